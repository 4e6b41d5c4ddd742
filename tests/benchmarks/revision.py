"""This checkout beside a git revision, taking turns: each API, memory and a large settlement."""

import itertools
import subprocess
import sys
from contextlib import ExitStack

from tests.benchmarks.apis import APIS
from tests.benchmarks.load import Run, seconds_of, serving, with_bare_sockets
from tests.benchmarks.memory import memory_mb
from tests.benchmarks.sales import CUSTOMER
from tests.benchmarks.scale import copy_the_first_sale, row, settle_all
from tests.support.processes import ROOT, TENDERBOX

ROUNDS, SECONDS = 30, 0.2
SETTLED, SETTLEMENTS = 100_000, 3


def install(revision, folder):
    """Install a revision with its own dependencies, and return its command."""
    archive, environment = folder / "source.tar", folder / "environment"
    subprocess.run(
        ["git", "archive", "--prefix=source/", "-o", archive, revision], cwd=ROOT, check=True
    )
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    subprocess.run([environment / "bin/pip", "install", "--quiet", archive], check=True)
    return [str(environment / "bin/tenderbox")]


def compare_payments(folder, commands):
    with ExitStack() as stack:
        servers = [
            stack.enter_context(serving(folder / str(number), command=command))
            for number, command in enumerate(commands)
        ]
        for api, (path, expect, requests) in APIS.items():
            callers = {server: [requests(server.new_shop())] for server in servers}
            runs = dict.fromkeys(servers, Run())
            for _, server in itertools.product(range(ROUNDS), servers):
                runs[server] += with_bare_sockets(
                    server.port, path, callers[server], expect=expect, seconds=SECONDS
                )
            row(f"{api}, a second", [run.rate for run in runs.values()], 0)
        row("Memory, MB", [memory_mb(server.process.pid) for server in servers], 0)


def settlement_seconds(folder, command):
    with serving(folder, command=command) as server:
        shop = server.new_shop()
        shop.sale(**CUSTOMER)
        copy_the_first_sale(server.instance / "tenderbox.db", SETTLED - 1)
        seconds = seconds_of(settle_all, shop)
        assert shop.items("/batches")[0]["charge_count"] == SETTLED
    return seconds


def measure(folder, revision="HEAD"):
    commands = (install(revision, folder), TENDERBOX)
    print(f"{'':<32}{revision:>12}{'checkout':>12}{'ratio':>8}")
    compare_payments(folder, commands)
    turns = [
        [settlement_seconds(folder / f"{turn}-{n}", each) for n, each in enumerate(commands)]
        for turn in range(SETTLEMENTS)
    ]
    row(f"Settling {SETTLED:,}, seconds", [min(each) for each in zip(*turns, strict=True)])
