"""The audit, and a page that shows its count, with 10,000 and 100,000 payments. In process."""

from contextlib import ExitStack
from functools import partial

from tests.benchmarks.load import logging_to, seconds_of
from tests.benchmarks.sales import CUSTOMER
from tests.benchmarks.scale import copy_the_first_sale, row
from tests.support.console import Console
from tests.support.sites import open_site

SIZES = (10_000, 100_000)
OPEN_GROUPS = 20


def steps_with(stack, folder, size):
    shop = open_site(stack, folder).new_shop()
    shop.sale(**CUSTOMER)
    copy_the_first_sale(folder / "tenderbox.db", size - 1)
    for _ in range(OPEN_GROUPS):
        shop.open_group()
    assert len(shop.items("/audit")) >= OPEN_GROUPS
    console = Console(shop.site, shop.login)
    return {
        "GET M/audit": partial(shop.items, "/audit"),
        "The Audit page": partial(console.open, "audit"),
        "Another page": partial(console.open, "batches"),
    }


def measure(folder):
    with ExitStack() as stack, logging_to(folder / "log"):
        steps = [steps_with(stack, folder / str(size), size) for size in SIZES]
        for name in steps[0]:
            turns = [[seconds_of(each[name]) for each in steps] for _ in range(10)]
            row(f"{name}, ms", [min(each) * 1000 for each in zip(*turns, strict=True)])
