"""A year of monthly billing, and what it does to another merchant meanwhile."""

import statistics
from concurrent.futures import ThreadPoolExecutor

from tests.benchmarks.load import seconds_of, serving
from tests.support.subscription_shop import SubscriptionShop

# How many subscriptions each run has. The machine's speed drifts, so the sizes take turns.
RUNS = [1, 1, 1, 100, 100, 100, 1000] * 2 + [1, 1, 1, 100, 100, 100]


def subscribed(server, count):
    shop = server.new_shop()
    for _ in range(count):
        SubscriptionShop(shop).subscribe()
    return shop


def move_a_year(shop):
    url = f"{shop.site.url}/control/v1/merchants/{shop.login}/clock"
    answer = shop.site.pool.request("POST", url, json={"set": "2031-01-15"}, timeout=600)
    assert answer.status == 200


def measure(folder):
    with serving(folder) as server:
        other, times = server.new_shop(), {count: [] for count in RUNS}
        sale = statistics.median(seconds_of(other.sale) for _ in range(300))
        for count in RUNS:
            shop = subscribed(server, count)
            times[count].append(seconds_of(move_a_year, shop))
            assert len(shop.items("/batches")) == 12
        seconds = {count: statistics.median(each) for count, each in times.items()}
        with ThreadPoolExecutor(1) as thread:
            moving, waits = thread.submit(move_a_year, subscribed(server, 1000)), []
            while not moving.done():
                waits.append(seconds_of(other.sale))
            moving.result()
    growth = seconds[1000] / seconds[100]
    print(f"A sale                      {sale * 1000:9.1f} ms")
    print(
        f"A year of 1 subscription    {seconds[1] * 1000:9.1f} ms, or {seconds[1] / sale:.0f} sales"
    )
    print(f"A year of 100               {seconds[100]:9.2f} s")
    print(f"A year of 1,000             {seconds[1000]:9.2f} s, or {growth:.1f} times that")
    print(f"Another's slowest sale then {max(waits) * 1000:9.0f} ms, of {len(waits)}")
