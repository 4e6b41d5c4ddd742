import pytest
from playwright.sync_api import sync_playwright

from tests.support.example_shop import running_example_shop
from tests.support.needs import headless_chromium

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
def kettle_shop(page, live_shop, tmp_path):
    """The example shop, open at a new order."""
    with running_example_shop(live_shop, tmp_path) as shop:
        page.goto(shop.url)
        page.get_by_role("button", name="Buy").click()
        yield shop
