"""npm's `react-acceptjs`, unmodified, reaching the emulator under the vendor's names."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.accept_shop import AcceptShop, serve_pages
from tests.support.environments import REACT_SHOP, node_modules_with
from tests.support.needs import headless_chromium, need
from tests.support.processes import clean_environment

# As that package asks a shop to write it.
COMMUNICATOR = """<script>onmessage = (event) =>
    parent.parent.AuthorizeNetIFrame.onReceiveCommunication(event.data)</script>"""


@pytest.fixture(scope="module")
def bundle():
    need(shutil.which("npm"), "npm")
    modules = node_modules_with(*REACT_SHOP)
    source = Path(__file__).with_name("shops") / "react_shop.jsx"
    command = [modules / ".bin/esbuild", "--bundle", "--minify", source]
    return subprocess.check_output(command, env=clean_environment(NODE_PATH=modules), text=True)


@pytest.fixture(scope="module")
def browser(server):
    with sync_playwright() as playwright:
        arguments = server.client.browser_arguments
        yield playwright.chromium.launch(executable_path=headless_chromium(), args=arguments)


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1200, "height": 1600}) as context:
        context.set_default_timeout(15_000)
        yield context.new_page()


@pytest.fixture
def open_shop(page, bundle, receiver, live_shop):
    """Opens a flow, and returns the hosts that the browser goes on to ask."""

    def open_flow(**config):
        keys = {"apiLoginID": live_shop.login, "clientKey": live_shop.account["client_key"]}
        shop = f"<script>config = {json.dumps(config | {'authData': keys})}</script>"
        shop += '<div id="shop"></div><script src="/bundle"></script>'
        serve_pages(receiver, shop, bundle=bundle, communicator=COMMUNICATOR)
        hosts = set()
        page.on("request", lambda request: hosts.add(request.url.split("/")[2].split(".")[0]))
        page.goto(receiver.url)
        return hosts

    return open_flow


def result_of(page):
    return page.wait_for_function("window.result").json_value()


def pay(shop, result):
    return AcceptShop(shop).sale(payment={"opaqueData": result["opaqueData"]}).outcome


@pytest.mark.parametrize(
    ("environment", "expected"),
    [("SANDBOX", {"jstest", "apitest"}), ("PRODUCTION", {"js", "api2"})],
)
def test_its_hook_gets_a_nonce(page, live_shop, open_shop, environment, expected):
    hosts = open_shop(flow="hook", environment=environment)
    page.get_by_role("button", name="Check out").click()
    assert pay(live_shop, result_of(page)) == "Ok 1/1"
    assert hosts == {"127", *expected}


def test_its_hosted_form_gets_a_nonce_from_the_dialog(page, live_shop, open_shop):
    open_shop(flow="dialog", environment="SANDBOX")
    page.wait_for_function("window.AcceptUI")
    page.get_by_role("button", name="Check out").click()
    dialog = page.frame_locator("#AcceptUIContainer.show iframe")
    dialog.get_by_role("button", name="Visa 1111").click()
    for label in ("First Name", "Last Name", "Zip"):  # The component requires them by default.
        dialog.get_by_label(label).fill("98004" if label == "Zip" else "Pat")
    dialog.get_by_role("button", name="Pay").click()
    assert pay(live_shop, result_of(page)) == "Ok 1/1"


def test_its_iframe_pays_on_accept_hosted(page, live_shop, receiver, open_shop):
    token = AcceptShop(live_shop).ask_for_form(
        ReturnOptions={"showReceipt": False},
        IFrameCommunicatorUrl={"url": f"{receiver.url}/communicator"},
    )["token"]
    hosts = open_shop(flow="hosted", environment="PRODUCTION", token=token)
    page.get_by_role("button", name="Check out").click()
    form = page.frame_locator("iframe")
    form.get_by_role("button", name="Visa 1111").click()
    expect(form.get_by_label("Card Code")).to_have_value("123")
    form.get_by_role("button", name="Pay").click()
    assert live_shop.status(result_of(page)["transId"]) == "captured"
    assert "accept" in hosts
