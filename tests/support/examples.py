"""Run the manual's examples against a real server, and compare them with their `# =>` lines."""

import re
import socket
import subprocess
import sys
from contextlib import contextmanager

from tests.support.docs import code_blocks
from tests.support.processes import clean_environment, free_port, wait_until

GATEWAY = "http://127.0.0.1:8295"
SHOPS = ("http://127.0.0.1:8296", "http://127.0.0.1:8298")
WALKTHROUGH = "docs/walkthrough.md"

_CALLS_THE_GATEWAY = f"{GATEWAY}|TENDERBOX_PORT"
_STRICT_SHELL = 'set -e -o pipefail; curl() { command curl --silent --fail-with-body "$@"; }\n'
_FIXTURE = (
    f"from pytest_tenderbox import Server\ntenderbox = Server({GATEWAY!r}).create_merchant()\n"
)


def shell_examples(page):
    """List the shell blocks that call a server, but not those that install or start one."""
    starts = re.compile(r"^(make|tenderbox|docker|pipx?|sudo) ", re.MULTILINE)
    blocks = [block for block in code_blocks(page, "sh") if not starts.search(block)]
    return blocks if re.search(_CALLS_THE_GATEWAY, "".join(blocks)) else []


def run_shell(script, gateway_url, shop_url):
    return _run(["bash", "-c"], _STRICT_SHELL + script, gateway_url, shop_url)


def run_python(script, gateway_url, shop_url):
    """Run a script that may use `tenderbox`, as a test with the fixture would."""
    return _run([sys.executable, "-c"], _FIXTURE + script, gateway_url, shop_url)


def _run(command, script, gateway_url, shop_url):
    script = script.replace(GATEWAY, gateway_url)
    for shop in SHOPS:
        script = script.replace(shop, shop_url)
    env = clean_environment(TENDERBOX_PORT=gateway_url.rpartition(":")[2])
    done = subprocess.run([*command, script], capture_output=True, text=True, env=env, timeout=60)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.replace("\N{BYTE ORDER MARK}", "")


def assert_prints_what_it_says(script, output):
    """Check that each `# =>` line is printed, in order. Its `...` stands for any text."""
    printed = iter(output.splitlines())
    for promised in re.findall(r"^# => (.*)", script, re.MULTILINE):
        pattern = ".*".join(map(re.escape, promised.split("...")))
        assert any(re.fullmatch(pattern, line) for line in printed), f"{promised}\n{output}"


@contextmanager
def relay_endpoint():
    """Run the walk-through's endpoint on a free port, and yield its address."""
    [script] = code_blocks(WALKTHROUGH, "python")
    port = free_port()

    def is_listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen([sys.executable, "-c", script.replace("8298", str(port))]) as process:
        try:
            wait_until(is_listening, "the relay endpoint")
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()
