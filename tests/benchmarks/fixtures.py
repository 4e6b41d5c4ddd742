"""What a test suite pays: a fresh merchant, a server's start, and the plugin when it is unused."""

import statistics
import subprocess
import sys
import time

from pytest_tenderbox import Server

from tests.benchmarks.load import seconds_of, serving
from tests.support.processes import TENDERBOX, clean_environment, free_port

MERCHANTS = 300
LAUNCHES = 21


def compare(title, first, second, repeats):
    """Each is a name and a function that returns seconds. They take turns."""
    times = [(first[1](), second[1]()) for _ in range(repeats)]
    medians = [statistics.median(each) * 1000 for each in zip(*times, strict=True)]
    print(
        f"{title}: {first[0]} {medians[0]:.1f} ms, {second[0]} {medians[1]:.1f} ms, "
        f"ratio {medians[0] / medians[1]:.2f}"
    )


def first_answer():
    port, started = free_port(), time.perf_counter()
    command = [*TENDERBOX, "serve", "--ephemeral", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=clean_environment()) as process:
        try:
            Server(f"http://127.0.0.1:{port}").wait_until_ready()
            return time.perf_counter() - started
        finally:
            process.terminate()


def python(*arguments, folder):
    command = [sys.executable, *arguments]
    return lambda: seconds_of(
        lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True)
    )


def measure(folder):
    with serving(folder / "server") as running:
        server = Server(running.url)
        shop = server.create_merchant()
        numbers = iter(range(MERCHANTS))
        fresh = ("create", lambda: seconds_of(server.create_merchant))
        sale = ("one sale", lambda: seconds_of(lambda: shop.charge(1, x_invoice_num=next(numbers))))
        compare("A fresh merchant", fresh, sale, MERCHANTS)
        whole = ("create and delete", lambda: seconds_of(lambda: server.create_merchant().delete()))
        numbers = iter(range(MERCHANTS, 2 * MERCHANTS))
        compare("The whole fixture", whole, sale, MERCHANTS)

    imports = python("-c", "import flask, flask_sqlalchemy, marshmallow", folder=folder)
    compare("Start-up", ("first answer", first_answer), ("imports", imports), LAUNCHES)

    (folder / "test_nothing.py").write_text("def test_nothing(): assert True")
    run = ("-m", "pytest", "-p", "no:schemathesis", "test_nothing.py")
    without = python(*run, "-p", "no:tenderbox", folder=folder)
    compare(
        "An unrelated test",
        ("with the plugin", python(*run, folder=folder)),
        ("without", without),
        LAUNCHES,
    )
