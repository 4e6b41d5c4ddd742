"""Lists and clock moves beside many waiting retries and subscriptions, at two sizes. In process."""

import sqlite3
from contextlib import ExitStack, closing
from functools import partial

from tests.benchmarks.load import logging_to, seconds_of
from tests.support.console import Console
from tests.support.processes import wait_until
from tests.support.sites import open_site
from tests.support.subscription_shop import SubscriptionShop
from tests.support.webhook_shop import rest_call

SIZES = ((40_000, 2_000), (400_000, 20_000))  # Of retries, and of subscriptions.


def copy_last_row(database, table, count):
    names = ", ".join(
        row[1] for row in database.execute(f"PRAGMA table_info({table})") if not row[5]
    )
    copies = "WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < ?)"
    last = f"(SELECT * FROM {table} ORDER BY id DESC LIMIT 1)"
    database.execute(
        f"{copies} INSERT INTO {table} ({names}) SELECT {names} FROM {last}, copies", [count]
    )


def times_with(folder, retries, subscriptions):
    with ExitStack() as stack:
        shop = open_site(stack, folder).new_shop()
        api = SubscriptionShop(shop)
        api.subscribe()
        shop.control("POST", "/webhooks", {"url": "http://127.0.0.1:9/"})
        shop.sale()
        wait_until(lambda: len(shop.items("/deliveries")) == 2, "the retry")
        with closing(sqlite3.connect(folder / "tenderbox.db")) as database, database:
            copy_last_row(database, "deliveries", retries)
            copy_last_row(database, "subscriptions", subscriptions)
        listing = partial(api.call, "ARBGetSubscriptionList", searchType="subscriptionActive")
        ten, by_name = {"limit": 10, "offset": 1}, {"orderBy": "lastName", "orderDescending": True}
        steps = {
            "One notification": partial(rest_call, shop, "GET", "/notifications?limit=1"),
            "One delivery": partial(shop.items, "/deliveries?limit=1"),
            "The deliveries page": partial(Console(shop.site, shop.login).open, "deliveries"),
            "A move of one second": partial(shop.advance, 1),
            "Ten subscriptions": partial(listing, paging=ten),
            "Ten, sorted by name": partial(listing, sorting=by_name, paging=ten),
        }
        return {name: min(seconds_of(step) for _ in range(5)) for name, step in steps.items()}


def measure(folder):
    with logging_to(folder / "log"):
        small, large = (times_with(folder / str(size[0]), *size) for size in SIZES)
    for name in small:
        print(f"{name:<24}{small[name] * 1000:>7.1f} ms{large[name] * 1000:>7.1f} ms")
