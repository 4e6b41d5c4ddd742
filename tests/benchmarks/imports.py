"""Importing 10,000 and 100,000 rows: time, memory, and another merchant's longest wait."""

import os
import statistics
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from pytest_tenderbox import Server

from gateway.authorize_net.console.download import FORMATS
from tests.benchmarks.load import seconds_of, serving
from tests.benchmarks.memory import peak_mb
from tests.support import downloads

RUNS = (10_000, 10_000, 100_000, 10_000, 10_000)  # The machine's speed drifts.
DAYS = 100
COLUMNS = dict.fromkeys(FORMATS["csv"].headers, "")


def rows(count):
    for number in range(count):
        day = date(2029, 10, 1) + timedelta(days=number * DAYS // count)
        yield {
            "Submit Date/Time": f"{day:%d-%b-%Y} 09:{number % 60:02d}:00 AM PST",
            "Settlement Date/Time": f"{day:%d-%b-%Y} 05:10:00 PM PST",
            "Card Number": f"XXXX{number * 7 % 10_000:04d}",
            "Invoice Number": f"A-{number}",
            "Customer ID": number * 7919 % 50_000,
            "Customer Last Name": f"Müller {number * 31 % 5000}",
            "Email": f"customer{number}@example.test",
        }


def processor_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


@contextmanager
def importer(folder, count):
    """Start a server, and yield it with a function that imports a file of that many rows."""
    known = {name: value for name, value in downloads.SALE.items() if name in COLUMNS}
    with serving(folder) as server:
        with (folder / "old.csv").open("w", newline="") as file:
            downloads.write(file, rows(count), base=COLUMNS | known)
        shop = server.new_shop()
        merchant = Server(server.url).merchant(shop.login)
        yield server, partial(merchant.import_transactions, folder / "old.csv")
        assert sum(each["charge_count"] for each in shop.everything("/batches")) == count


def measure(folder):
    runs = {count: [] for count in RUNS}
    for turn, count in enumerate(RUNS):
        with importer(folder / str(turn), count) as (server, run_import):
            pid = server.process.pid
            before, seconds = processor_seconds(pid), seconds_of(run_import)
            runs[count].append((seconds, processor_seconds(pid) - before, peak_mb(pid)))
    means = {
        count: [*map(statistics.mean, zip(*each, strict=True))] for count, each in runs.items()
    }
    means["Ratio"] = [large / small for small, large in zip(*means.values(), strict=True)]
    print("   Rows   Seconds  Processor   Peak MB")
    for name, figures in means.items():
        print(f"{name:>7}", *(f"{each:9.2f}" for each in figures))
    with (
        importer(folder / "busy", max(RUNS)) as (server, run_import),
        ThreadPoolExecutor(1) as pool,
    ):
        other, importing, waits = server.new_shop(), pool.submit(run_import), []
        while not importing.done():
            waits.append(seconds_of(other.sale))
        importing.result()
    print(f"Another's slowest sale {max(waits):.2f} s, of {len(waits)}")
