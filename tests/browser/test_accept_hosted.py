"""Accept Hosted and the hosted profile pages, in Chromium."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.accept_shop import PAYMENT_PAGE, AcceptShop, serve_pages
from tests.support.example_shop import statuses
from tests.support.processes import wait_until


@pytest.fixture
def api(live_shop):
    live_shop.configure(duplicate_window=0)
    return AcceptShop(live_shop)


@pytest.fixture
def communicator(receiver):
    return f"{receiver.url}/communicator"


@pytest.fixture
def post_token(page, server, receiver):
    """Opens a hosted page from a shop's, and returns the iframe. `heard` gathers the messages."""

    def post(token, path=PAYMENT_PAGE, target="hosted", root=server.url):
        serve_pages(
            receiver,
            f"""<script>heard = []</script><iframe name="hosted" width="600" height="1400"></iframe>
            <form method="post" target="{target}" action="{root}{path}">
            <input type="hidden" name="token" value="{token}"><button>Go</button></form>""",
        )
        page.goto(receiver.url)
        page.get_by_role("button", name="Go").click()
        return page.frame_locator("iframe")

    return post


def message(page, action):
    found = "(start) => heard.find((each) => each.startsWith(start))"
    return page.wait_for_function(found, arg=f"action={action}").json_value()


def test_in_the_window_a_double_click_and_a_reload_charge_once(page, api, receiver, post_token):
    back = {"url": f"{receiver.url}/done", "showReceipt": False}
    post_token(api.ask_for_form(ReturnOptions=back)["token"], target="_self")
    page.get_by_role("button", name="Visa 1111").click()
    page.get_by_role("button", name="Pay").dblclick()
    expect(page.locator("#divThankYou")).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Continue").click()
    expect(page).to_have_url(back["url"])
    assert len(api.shop.items("/transactions")) == 1


def test_in_an_iframe_the_communicator_hears_the_size_a_cancel_and_the_result(
    page, api, receiver, communicator, post_token
):
    token = api.ask_for_form(
        ReturnOptions={"showReceipt": False, "cancelUrl": f"{receiver.url}/cancelled"},
        IFrameCommunicatorUrl={"url": communicator},
    )["token"]
    form = post_token(token)
    assert re.fullmatch(r"action=resizeWindow&width=600&height=\d{3,4}", message(page, "resize"))
    form.get_by_role("button", name="Cancel").click()
    assert message(page, "cancel") == "action=cancel"

    form.get_by_label("Card Number").fill("4111 1111 1111 1111")
    form.get_by_label("Expiration Date").fill("4/35")
    form.get_by_label("First Name").fill('Zoë "Z"')
    form.get_by_label("First Name").press("Enter")
    response = json.loads(message(page, "transactResponse").partition("&response=")[2])
    assert response["billTo"] == {"firstName": 'Zoë "Z"'}
    assert api.shop.status(response["transId"]) == "captured"
    expect(form.locator("#divThankYou")).to_be_hidden()


def test_in_another_sites_iframe_an_error_or_a_decline_comes_into_view(
    page, server, api, post_token
):
    page.set_viewport_size({"width": 800, "height": 400})
    root = server.url.replace("127.0.0.1", "pay.localhost")
    form = post_token(api.ask_for_form()["token"], root=root)
    form.get_by_label("Card Number").fill("4111 1111 1111 1111")
    form.get_by_label("Zip").fill("46282")
    form.get_by_role("button", name="Pay", exact=True).click()
    expect(form.locator("#error_x_exp_date")).to_be_in_viewport()
    form.get_by_label("Expiration Date").fill("4/35")
    form.get_by_role("button", name="Pay", exact=True).click()
    expect(form.get_by_text("This transaction has been declined.")).to_be_in_viewport()


def test_a_profile_page_tells_its_path_and_a_successful_save(
    page, server, api, receiver, communicator, post_token
):
    token = api.profile_token(api.store().customer, IFrameCommunicatorUrl=communicator)
    pages = post_token(token, "/customer/manage")
    message(page, "resize")
    embedded = next(each for each in receiver.requests if each.path.endswith("communicator"))
    assert embedded.headers["Referer"] == f"{server.url}/customer/manage"
    pages.get_by_role("button", name="Add a New Payment Method").click()
    pages.get_by_role("button", name="MasterCard 0015").click()
    pages.get_by_role("button", name="Save").click()
    assert message(page, "successful") == "action=successfulSave"
    pages.get_by_role("button", name="Delete Visa ****1111").click()
    expect(pages.locator(".record")).to_have_text([re.compile("MasterCard")])


def test_the_example_shop_takes_a_hosted_payment_and_hears_its_webhooks(
    page, live_shop, kettle_shop
):
    for _ in range(2):
        kettle_shop.send("POST", "/register-webhook")
    assert kettle_shop.send("POST", "/webhook", b"{}").status == 403
    page.locator("#accept-hosted button").click()
    form = page.frame_locator("#payment")
    form.get_by_role("button", name="Visa 1111").click()
    expect(form.get_by_label("Card Code")).to_have_value("123")
    form.get_by_role("button", name="Pay").click()
    expect(page.locator("#status")).to_have_text("paid")

    [paid] = live_shop.items("/transactions")
    live_shop.void(paid["id"])
    wait_until(lambda: live_shop.last_delivery()["status"] == "delivered", "the webhook")
    page.reload()
    expect(page.locator("#events li")).to_have_text(
        [f"authcapture.created of {paid['id']}", f"void.created of {paid['id']}"]
    )


def test_the_example_shop_keeps_one_payment_from_two_tabs(page, live_shop, kettle_shop):
    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    tabs = {page: "Visa 1111", other_tab: "MasterCard 0015"}
    for tab, card in tabs.items():
        tab.locator("#accept-hosted button").click()
        tab.frame_locator("#payment").get_by_role("button", name=card).click()
        expect(tab.frame_locator("#payment").get_by_label("Card Code")).to_have_value("123")
    for tab in tabs:
        tab.frame_locator("#payment").get_by_role("button", name="Pay").click()
        expect(tab.locator("#status")).to_have_text("paid")

    assert statuses(live_shop) == [("100.00", "captured"), ("100.00", "voided")]
