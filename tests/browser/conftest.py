import sys

import pytest
from playwright.sync_api import sync_playwright

from tests.support.needs import headless_chromium
from tests.support.processes import ROOT, free_port, running

# Every name but loopback's fails to resolve, so no page and no background task can leave it.
FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *localhost",
    "--disable-quic",
    "--disable-gpu",
    "--js-flags=--max-opt=1",  # No script runs for long enough to repay the optimizing compilers.
]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=headless_chromium(), args=FLAGS)


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        context.set_default_timeout(15_000)
        yield context.new_page()


@pytest.fixture
def kettle_shop(page, server, live_shop, tmp_path):
    """The example shop, open at a new order."""
    port, account = free_port(), live_shop.account
    command = [sys.executable, "-m", "flask", "--app", ROOT / "docs/example_shop", "run"]
    env = {
        f"GATEWAY_{name.upper()}": account[name]
        for name in ("login", "transaction_key", "signature_key")
    }
    env["GATEWAY_URL"] = server.url
    with running([*command, "--port", str(port)], tmp_path, port, "/", env) as shop:
        page.goto(shop.url)
        page.get_by_role("button", name="Buy").click()
        yield shop
