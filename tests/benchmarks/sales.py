"""Stored sales a second, beside an empty Flask route in the same server."""

import itertools
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from tests.benchmarks.load import Run, with_bare_sockets
from tests.support.processes import serving
from tests.support.shop import TRANSACT

ROUNDS = 30
SECONDS = 0.25
ROUTES = {"Empty Flask route": "/empty", "SQL of a sale, alone": "/sql", "Stored sale": TRANSACT}
CUSTOMER = {
    "version": "3.1",
    "delim_data": "TRUE",
    "type": "AUTH_CAPTURE",
    "card_code": "123",
    "description": "Two tickets",
    "first_name": "Ada",
    "last_name": "Tester",
    "address": "1 Main St",
    "city": "Bellevue",
    "state": "WA",
    "zip": "98004",
    "email": "ada@example.com",
}


def sale_bodies(shop):
    """Each has an invoice number of its own, so the duplicate check runs and passes."""
    template = shop.sale_form("19.99", **CUSTOMER, invoice_num="NUMBER")
    return (template.replace(b"NUMBER", b"%d" % n) for n in itertools.count())


def measure(folder):
    command = [sys.executable, str(Path(__file__).with_name("baseline.py"))]
    with serving(folder, command=command) as server:
        shop = server.new_shop()
        bodies = sale_bodies(shop)
        print(f"{ROUNDS} alternating rounds of {SECONDS} s")
        sold = sum(_compare(server, [({}, bodies)] * connections) for connections in (1, 8))
        with closing(sqlite3.connect(server.instance / "tenderbox.db")) as database:
            assert database.execute("SELECT count(*) FROM payments").fetchone() == (sold,)


def _compare(server, callers):
    """Print the figures, and return how many sales were made."""

    def load(path):
        expect = b"1|1|1|" if path == TRANSACT else b""
        return with_bare_sockets(server.port, path, callers, expect=expect, seconds=SECONDS)

    warm_up = load(TRANSACT)
    rounds = [[load(path) for path in ROUTES.values()] for _ in range(ROUNDS)]
    runs = [sum(same_route, Run()) for same_route in zip(*rounds, strict=True)]
    title = f"Connections: {len(callers)}"
    print(f"\n{title:<24}{'a second':>10}{'of empty':>10}{'p50 ms':>9}{'p99 ms':>9}{'p99/p50':>9}")
    for name, run in zip(ROUTES, runs, strict=True):
        p50, p99 = run.percentile_ms(50), run.percentile_ms(99)
        share = run.rate / runs[0].rate
        print(f"{name:<24}{run.rate:>10.0f}{share:>10.0%}{p50:>9.2f}{p99:>9.2f}{p99 / p50:>9.1f}")
    return len(warm_up.latencies) + len(runs[-1].latencies)
