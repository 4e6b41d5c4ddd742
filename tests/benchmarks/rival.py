"""Stored charges a second over one connection, beside localstripe, from 1,000 stored in each."""

import http.client
import json
import time
from contextlib import closing
from functools import partial
from pathlib import Path

from tests.benchmarks.sales import sale_bodies
from tests.support.environments import python_with
from tests.support.processes import free_port, running, serving
from tests.support.shop import TRANSACT

STORED = 1000
ROUNDS, EACH = 10, 20
HEADERS = {"Authorization": "Bearer sk_test_1", "Content-Type": "application/x-www-form-urlencoded"}
CARD = b"card[number]=4242424242424242&card[exp_month]=12&card[exp_year]=2035&card[cvc]=123"


def post(connection, path, body, expect):
    connection.request("POST", path, body, HEADERS)
    answer = connection.getresponse().read()
    assert expect in answer, answer
    return answer


def seconds_for(count, charge):
    started = time.perf_counter()
    for _ in range(count):
        charge()
    return time.perf_counter() - started


def measure(folder):
    port = free_port()
    command = [
        python_with("localstripe==1.15.10"),
        Path(__file__).with_name("localstripe_server.py"),
        str(port),
    ]
    with (
        serving(folder / "ours") as ours,
        running(command, folder / "theirs", port, "/js.stripe.com/v3/"),
        closing(http.client.HTTPConnection("127.0.0.1", ours.port, timeout=30)) as to_us,
        closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30)) as to_them,
    ):
        bodies = sale_bodies(ours.new_shop())
        token = json.loads(post(to_them, "/v1/tokens", CARD, b"tok_"))["id"]
        customer = json.loads(post(to_them, "/v1/customers", f"source={token}", b"cus_"))["id"]
        order = f"amount=1999&currency=usd&customer={customer}"
        charges = {
            "Tenderbox": lambda: post(to_us, TRANSACT, next(bodies), b"1|1|1|"),
            "localstripe": partial(post, to_them, "/v1/charges", order, b"succeeded"),
        }
        for charge in reversed(charges.values()):
            seconds_for(STORED, charge)
        rounds = [[seconds_for(EACH, charge) for charge in charges.values()] for _ in range(ROUNDS)]
    rates = [ROUNDS * EACH / sum(seconds) for seconds in zip(*rounds, strict=True)]
    for name, rate in zip(charges, rates, strict=True):
        print(f"{name:<14}{rate:>8.0f} a second{rate / rates[1]:>8.1f} times")
