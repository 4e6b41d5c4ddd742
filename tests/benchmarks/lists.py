"""The Merchant Interface's lists and searches, at 1,000 transactions and at 100,000."""

import contextlib
import statistics
import time
from datetime import timedelta

from gateway.app import create_app
from gateway.authnet import processing
from gateway.authnet.form import Form
from gateway.config import Config
from gateway.services import timekeeping
from gateway.services.core import EXTENSION_NAME
from tests.support.processes import serving
from tests.support.shop import MASTERCARD, VISA, InProcess

SIZES = (1_000, 100_000)
BATCHES = 5
REPEATS = 30
FIRST_ID = 2_200_000_001
PAGES = {
    "Home": "",
    "Unsettled": "unsettled",
    "All transactions": "transactions",
    "A late page": f"transactions?before={FIRST_ID + 200}",
    "One transaction": f"transactions/{FIRST_ID + 5}",
    "By invoice": "transactions?invoice_num=7",
    "By last name": "transactions?last_name=name3",
    "By last four": "transactions?last_four=0015",
    "By name and status": "transactions?last_name=name3&status=settled",
    "By settlement date": "transactions?settled_from=2030-01-15&settled_to=2030-01-15",
    "No such name": "transactions?last_name=nobody",
    "No such status": "transactions?status=voided",
    "No such card type": "transactions?paid_by=jcb",
    "Review queue": "review",
    "Batches": "batches",
}


def fill(instance, count):
    """Sales over five days, of which the last day's are unsettled."""
    app = create_app(Config(instance=instance), background=False)
    login = InProcess(app).new_shop({"login": "shop"}).login
    with contextlib.closing(app.extensions[EXTENSION_NAME]) as gateway:
        per_day = count // BATCHES
        for day in range(BATCHES):
            with gateway.work(login) as work:
                timekeeping.advance_clock(work, timedelta(days=1 if day else 0).total_seconds())
                for number in range(day * per_day, (day + 1) * per_day):
                    sale = {
                        "amount": f"{number % 97 + 1}",
                        "exp_date": "1235",
                        "invoice_num": number,
                    }
                    sale |= {
                        "card_num": VISA if number % 3 else MASTERCARD,
                        "last_name": f"Name{number % 10}",
                    }
                    form = Form((f"x_{name}", str(value)) for name, value in sale.items())
                    assert processing.process(work, form).reason == 1


def median_ms(servers, path):
    """For each server, taking turns so that both meet the same noise."""
    seconds = {server: [] for server in servers}
    for _ in range(REPEATS):
        for server in servers:
            started = time.perf_counter()
            assert server.send("GET", f"/merchant/shop/{path}").status == 200
            seconds[server].append(time.perf_counter() - started)
    return [statistics.median(each) * 1000 for each in seconds.values()]


def measure(folder):
    with contextlib.ExitStack() as stack:
        servers = []
        for size in SIZES:
            fill(folder / str(size) / "instance", size)
            servers.append(stack.enter_context(serving(folder / str(size))))
        print(f"{'Median ms':<22}{SIZES[0]:>10,}{SIZES[1]:>10,}{'ratio':>8}")
        for name, path in (PAGES | {"Unsettled, by amount": "unsettled?sort=amount"}).items():
            small, large = median_ms(servers, path)
            print(f"{name:<22}{small:>10.1f}{large:>10.1f}{large / small:>8.1f}")
