"""Importing 10,000 and 100,000 rows: time, memory, and another merchant's longest wait."""

import statistics
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

from pytest_tenderbox import Server

from gateway.authorize_net.console.download import FORMATS
from tests.benchmarks.load import seconds_of, serving
from tests.benchmarks.memory import peak_mb
from tests.support import downloads

SIZES, ROUNDS, DAYS = (10_000, 100_000), 3, 100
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


def import_on_a_new_server(folder, file, count, *, with_sales=False):
    with serving(folder) as server, ThreadPoolExecutor(1) as thread:
        shop, other = server.new_shop(), server.new_shop()
        merchant = Server(server.url).merchant(shop.login)
        importing, waits = thread.submit(seconds_of, merchant.import_transactions, file), []
        while with_sales and not importing.done():
            waits.append(seconds_of(other.sale))
        seconds = importing.result()
        assert sum(each["charge_count"] for each in shop.everything("/batches")) == count
        return seconds, peak_mb(server.process.pid), waits


def measure(folder):
    files, runs = {count: folder / f"{count}.csv" for count in SIZES}, {each: [] for each in SIZES}
    known = {name: value for name, value in downloads.SALE.items() if name in COLUMNS}
    for count, path in files.items():
        with path.open("w", newline="") as file:
            downloads.write(file, rows(count), base=COLUMNS | known)
    for turn in range(ROUNDS):  # The machine's speed drifts, so the sizes take turns.
        for count, path in files.items():
            runs[count].append(import_on_a_new_server(folder / f"{count}-{turn}", path, count))
    seconds = {count: statistics.median(run[0] for run in runs[count]) for count in SIZES}
    for count in SIZES:
        memory = max(run[1] for run in runs[count])
        print(f"{count:7,} rows            {seconds[count]:7.1f} s, with a peak of {memory:.0f} MB")
    small, large = SIZES
    print(f"The larger takes        {seconds[large] / seconds[small]:7.1f} times as long")
    *_, waits = import_on_a_new_server(folder / "busy", files[large], large, with_sales=True)
    print(f"Another's slowest sale  {max(waits):7.2f} s, of {len(waits)}")
