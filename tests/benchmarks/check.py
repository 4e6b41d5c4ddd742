"""The whole check of the example shop, its server's start included, beside 3,000 sales."""

import sys
import time
from pathlib import Path

from tests.benchmarks.load import Run, serving, with_bare_sockets
from tests.benchmarks.sales import sale_bodies
from tests.support.example_shop import WAYS
from tests.support.processes import TENDERBOX, tenderbox
from tests.support.shop import TRANSACT

SALES = 3000
TIMED_DRIVER = (sys.executable, Path(__file__).with_name("timed_driver.py"))


def measure(folder):
    print(f"{'Seconds':<16}{'whole':>8}{'shop':>8}{'check':>8}{'sales':>8}{'check/sales':>13}")
    with serving(folder) as server:
        bodies = sale_bodies(server.new_shop())
        for way in WAYS:
            # The machine's speed drifts, so half of the sales come before and half after.
            sales = _sell(server, bodies, SALES // 2)
            whole, shop = _check(way, folder / "seconds")
            sales += _sell(server, bodies, SALES // 2)
            own, limit = whole - shop, SALES / sales.rate
            print(f"{way:<16}{whole:>8.1f}{shop:>8.1f}{own:>8.1f}{limit:>8.1f}{own / limit:>13.2f}")


def _sell(server, bodies, count):
    run = Run()
    while len(run.latencies) < count:
        run += with_bare_sockets(
            server.port, TRANSACT, [({}, bodies)], expect=b"1|1|1|", seconds=0.1
        )
    return run


def _check(way, record):
    """Return the seconds of the whole command, and those in which it waited for the shop."""
    started = time.perf_counter()
    ran = tenderbox("check", "--", *TIMED_DRIVER, record, way, command=TENDERBOX, seconds=600)
    assert ran.returncode == 0, ran.stdout
    return time.perf_counter() - started, float(record.read_text())
