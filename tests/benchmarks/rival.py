"""Stored charges a second over one connection, beside localstripe, from 1,000 stored in each."""

import itertools
import json
from functools import partial
from pathlib import Path

from tests.benchmarks.load import Run, serving, with_bare_sockets
from tests.benchmarks.sales import sale_bodies
from tests.support.environments import python_with
from tests.support.processes import free_port, running
from tests.support.shop import TRANSACT

STORED = 1000
ROUNDS = 10
SECONDS = 0.25
SERVER = Path(__file__).with_name("localstripe_server.py")
HEADERS = {"Authorization": "Bearer sk_test_1", "Content-Type": "application/x-www-form-urlencoded"}
CARD = "card[number]=4242424242424242&card[exp_month]=12&card[exp_year]=2035&card[cvc]=123"


def charge_bodies(localstripe):
    def create(path, body):
        return json.loads(localstripe.send("POST", path, body.encode(), HEADERS).data)["id"]

    customer = create("/v1/customers", f"source={create('/v1/tokens', CARD)}")
    return itertools.repeat(f"amount=1999&currency=usd&customer={customer}".encode())


def measure(folder):
    port = free_port()
    command = [python_with("localstripe==1.15.10"), SERVER, str(port)]
    with (
        serving(folder / "ours") as ours,
        running(command, folder / "theirs", port, "/js.stripe.com/v3/") as theirs,
    ):
        our_caller, their_caller = (
            ({}, sale_bodies(ours.new_shop())),
            (HEADERS, charge_bodies(theirs)),
        )
        loads = {
            "Tenderbox": partial(
                with_bare_sockets, ours.port, TRANSACT, [our_caller], expect=b"1|1|1|"
            ),
            "localstripe": partial(
                with_bare_sockets, port, "/v1/charges", [their_caller], expect=b"succeeded"
            ),
        }
        for load in loads.values():
            for _ in range(STORED):
                load(seconds=0)  # One request.
        rounds = [[load(seconds=SECONDS) for load in loads.values()] for _ in range(ROUNDS)]
    runs = [sum(same, Run()) for same in zip(*rounds, strict=True)]
    for name, run in zip(loads, runs, strict=True):
        stored = f"{STORED:,} to {STORED + len(run.latencies):,} stored"
        times = run.rate / runs[1].rate
        print(f"{name:<14}{run.rate:>6.0f} a second{times:>7.1f} times, with {stored}")
