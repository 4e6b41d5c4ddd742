"""Memory after 100,000 real sales, and another merchant's longest wait while they settle."""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from tests.benchmarks.load import seconds_of, serving
from tests.benchmarks.memory import memory_mb
from tests.benchmarks.sales import sale_bodies
from tests.benchmarks.scale import settle_all
from tests.support.console import fill_with_activity
from tests.support.receiver import Receiver

SALES = 100_000


def measure(folder):
    with serving(folder) as server, Receiver() as receiver:
        shop, other = server.new_shop(), server.new_shop()
        fill_with_activity(server.new_shop(), receiver.url)  # So that every API has been loaded.
        for body in islice(sale_bodies(shop), SALES):
            assert shop.send(body).data.startswith(b"1|1|1|")
        print(f"Memory of all processes     {memory_mb(server.process.pid):7.0f} MB")
        with ThreadPoolExecutor(1) as thread:
            settling, waits = thread.submit(seconds_of, settle_all, shop), []
            while not settling.done():
                waits.append(seconds_of(other.sale))
        assert shop.items("/batches")[0]["charge_count"] == SALES
    print(f"The settlement              {settling.result():7.2f} s")
    share = max(waits) / settling.result()
    print(f"Another's slowest sale      {max(waits):7.2f} s, or {share:.1%} of it, of {len(waits)}")
