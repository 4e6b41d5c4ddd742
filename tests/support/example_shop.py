"""The manual's example shop, as a process of its own."""

import sys

from tests.support.processes import ROOT, free_port, running

FOLDER = ROOT / "docs/example_shop"
DRIVER = FOLDER / "driver.py"
WAYS = ("aim", "accept-js", "sim", "dpm", "accept-hosted")


def running_example_shop(merchant, folder):
    port = free_port()
    env = {
        f"GATEWAY_{name.upper()}": merchant.account[name]
        for name in ("login", "transaction_key", "signature_key")
    }
    env["GATEWAY_URL"] = merchant.site.url
    command = [sys.executable, "-m", "flask", "--app", FOLDER, "run", "--port", str(port)]
    return running(command, folder, port, "/", env)


def statuses(merchant):
    """Each transaction's amount and status at the gateway, oldest first."""
    return [(each["amount"], each["status"]) for each in merchant.items("/transactions")[::-1]]
