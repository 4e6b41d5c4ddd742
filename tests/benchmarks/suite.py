"""A pytest suite of 200 tests, start included, beside the same calls to WireMock."""

import itertools
import json
import shutil
import statistics
import subprocess
import sys

from tests.benchmarks.load import seconds_of, serving, with_bare_sockets
from tests.benchmarks.sales import sale_bodies
from tests.support.environments import node_modules_with
from tests.support.processes import clean_environment, free_port, running
from tests.support.shop import TRANSACT

RUNS = 7
# Each test is seven calls, of which the fixture makes two.
OURS = """
import pytest

@pytest.mark.parametrize("number", range(200))
def test_order(tenderbox, number):
    first = tenderbox.charge("100.00", tenderbox.prepaid_card("30.00"), x_allow_partial_auth=True)
    second = tenderbox.charge("70.00", x_split_tender_id=first.split_tender_id)
    assert tenderbox.settle()[0].charge_total == 100
    assert tenderbox.refund(second, "20.00").approved
"""
# Seven too. The replies come from a file that each reset loads again, which is its cheapest way.
THEIRS = """
import http.client, os, subprocess, time
import pytest

connection = http.client.HTTPConnection("127.0.0.1", int(os.environ["PORT"]))

def call(path, body=b""):
    connection.request("POST", path, body)
    answer = connection.getresponse()
    data = answer.read()
    assert answer.status == 200
    return data

@pytest.fixture(scope="session")
def wiremock():
    with subprocess.Popen(os.environ["COMMAND"].split("\\t"), stdout=subprocess.DEVNULL) as process:
        for _ in range(3000):
            try:
                call("/__admin/reset")
                break
            except OSError:
                connection.close()
                time.sleep(0.02)
        yield
        process.kill()

@pytest.mark.parametrize("number", range(200))
def test_order(wiremock, number):
    call("/__admin/reset")
    for _ in range(6):
        assert call("/gateway/transact.dll", b"x_amount=70.00").startswith(b"1|1|1|")
"""


def wiremock_command(folder, port):
    [jar] = (node_modules_with("wiremock@3.13.2") / "wiremock").rglob("*.jar")
    canned = {"request": {"method": "POST", "url": TRANSACT}, "response": {"body": "1|1|1|" * 50}}
    (folder / "mappings").mkdir(exist_ok=True)
    (folder / "mappings/sale.json").write_text(json.dumps(canned))
    options = ["--bind-address", "127.0.0.1", "--port", port, "--use-chunked-encoding", "never"]
    return [*map(str, ["java", "-jar", jar, "--root-dir", folder, *options])]


def run_suite(folder, name, *plugins, **env):
    command = [sys.executable, "-m", "pytest", "-q", *plugins, name]
    env = clean_environment(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", **env)
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=300)
    assert "200 passed" in done.stdout, done.stdout


def measure(folder):
    if not (shutil.which("java") and shutil.which("npm")):
        print("This needs java and npm.")
        return
    (folder / "test_ours.py").write_text(OURS)
    (folder / "test_theirs.py").write_text(THEIRS)

    def with_wiremock():
        port = free_port()
        command = "\t".join(wiremock_command(folder, port))
        run_suite(folder, "test_theirs.py", PORT=str(port), COMMAND=command)

    wiremock_command(folder, 0)  # Downloads it, outside the timing.
    suites = {
        "Tenderbox": lambda: run_suite(folder, "test_ours.py", "-p", "tenderbox"),
        "WireMock": with_wiremock,
    }
    turns = [[seconds_of(suite) for suite in suites.values()] for _ in range(RUNS)]
    for name, times in zip(suites, zip(*turns, strict=True), strict=True):
        print(f"{name:<12}{statistics.median(times):6.2f} s ({min(times):.2f} to {max(times):.2f})")
    compare_when_warm(folder)


def compare_when_warm(folder):
    port = free_port()
    command = [*wiremock_command(folder, port), "--no-request-journal"]
    with serving(folder / "ours") as ours, running(command, folder / "theirs", port, "/__admin/"):
        bodies = sale_bodies(ours.new_shop())
        rates = {ours.port: [], port: []}
        for _, each in itertools.product(range(20), rates):
            run = with_bare_sockets(each, TRANSACT, [({}, bodies)], expect=b"1|1|1|", seconds=0.75)
            rates[each].append(run.rate)
    our_rate, their_rate = (statistics.median(each[10:]) for each in rates.values())
    times = their_rate / our_rate
    print(f"Warm: {our_rate:.0f} sales a second, and {their_rate:.0f} canned, or {times:.1f} times")
