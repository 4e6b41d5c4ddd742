"""Stored sales a second, beside an empty Flask route in the same server."""

import itertools
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from tests.benchmarks.load import Run, with_bare_sockets, with_http_client
from tests.support.processes import serving
from tests.support.shop import TRANSACT

CONNECTIONS = 8
ROUNDS = 12
SECONDS = 0.5
CLIENTS = {"Bare sockets": with_bare_sockets, "http.client threads": with_http_client}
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
    # A map, because threads cannot share a generator.
    return map(lambda n: template.replace(b"NUMBER", b"%d" % n), itertools.count())  # noqa: C417


def memory_mb(pid):
    """Resident memory of a process and its descendants: with shared pages split, and in full."""
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()[1:]
    sizes = {line.split()[0]: int(line.split()[1]) / 1024 for line in lines}
    totals = [(sizes["Pss:"], sizes["Rss:"])]
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        totals += [memory_mb(child) for child in listing.read_text().split()]
    return tuple(map(sum, zip(*totals, strict=True)))


def measure(folder):
    command = [sys.executable, str(Path(__file__).with_name("baseline.py"))]
    with serving(folder, command=command) as server:
        shop = server.new_shop()
        bodies = sale_bodies(shop)
        print(f"{CONNECTIONS} connections, {ROUNDS} alternating rounds of {SECONDS} s")
        sold = sum(_compare(server, bodies, client) for client in CLIENTS)
        with closing(sqlite3.connect(server.instance / "tenderbox.db")) as database:
            assert database.execute("SELECT count(*) FROM payments").fetchone() == (sold,)
        if sys.platform == "linux":
            pss, rss = memory_mb(server.process.pid)
            print(f"\nMemory after {sold} sales: {pss:.0f} MB PSS, {rss:.0f} MB summed RSS")


def _compare(server, bodies, client):
    """Print one client's figures, and return how many sales it made."""

    def load(path):
        expect = b"1|1|1|" if path == TRANSACT else b""
        return CLIENTS[client](
            server.port, path, bodies, expect=expect, connections=CONNECTIONS, seconds=SECONDS
        )

    warm_up = load(TRANSACT)
    rounds = [[load(path) for path in ROUTES.values()] for _ in range(ROUNDS)]
    runs = [sum(same_route, Run()) for same_route in zip(*rounds, strict=True)]
    print(f"\n{client:<24}{'a second':>10}{'of empty':>10}{'p50 ms':>9}{'p99 ms':>9}{'p99/p50':>9}")
    for name, run in zip(ROUTES, runs, strict=True):
        p50, p99 = run.percentile_ms(50), run.percentile_ms(99)
        share = run.rate / runs[0].rate
        print(f"{name:<24}{run.rate:>10.0f}{share:>10.0%}{p50:>9.2f}{p99:>9.2f}{p99 / p50:>9.1f}")
    return len(warm_up.latencies) + len(runs[-1].latencies)
