"""The example shop and the gateway's pages, in Chromium."""

import html
from urllib.parse import parse_qsl, urlencode

import pytest
from playwright.sync_api import expect

from tests.support.example_shop import statuses
from tests.support.receiver import has_valid_hashes
from tests.support.shop import MASTERCARD, TRANSACT, VISA
from tests.support.shopper import signed_order


def pay_on_the_form(page, number):
    page.get_by_label("Card Number").fill(number)
    page.get_by_label("Expiration Date").fill("4/35")
    page.get_by_label("Expiration Date").press("Enter")


def post_from_a_shop(page, shop, target="_self", root=None, **fields):
    pairs = parse_qsl(shop.form(**signed_order(shop, **fields)).decode())
    inputs = "".join(f'<input type="hidden" name="{n}" value="{html.escape(v)}">' for n, v in pairs)
    page.set_content(
        f'<form method="post" target="{target}" action="{root or shop.site.url}{TRANSACT}">{inputs}'
        '<button>Go</button></form><iframe name="hidden"></iframe>'
    )
    page.get_by_role("button", name="Go").click()


def mistype_the_second_card(page, shop):
    """Pay 30.00 by Direct Post. A wrong digit leads to the gateway's form, so pay 25.00 there."""
    page.locator("#dpm [name=x_card_num]").fill(shop.card("30.00")["number"])
    page.locator("#dpm button").click()
    expect(page.locator("#due")).to_have_text("70.00")
    page.locator("#dpm [name=x_card_num]").fill("4111111111111112")
    page.locator("#dpm button").click()
    pay_on_the_form(page, shop.card("25.00")["number"])
    expect(page.locator("#spanBalanceDue")).to_have_text("US $45.00")


def test_three_cards_pay_one_order_on_the_hosted_form(page, live_shop, kettle_shop):
    first, second = live_shop.card("30.00"), live_shop.card("25.00", brand="discover")
    page.locator("#sim button").click()
    page.get_by_label("First Name").first.fill("Zoë <b>")
    page.get_by_role("button", name=f"Visa {first['last_four']} Prepaid").click()
    expect(page.get_by_label("Card Number")).to_have_value(first["number"])
    page.locator("#btnSubmit").dblclick()
    expect(page.locator("#spanBalanceDue")).to_have_text("US $70.00")
    page.reload()
    pay_on_the_form(page, second["number"])
    expect(page.locator("#spanBalanceDue")).to_have_text("US $45.00")
    expect(page.get_by_label("First Name").first).to_have_value("Zoë <b>")
    pay_on_the_form(page, "5424 0000 0000 0015")

    expect(page.locator("#status")).to_have_text("paid")
    assert statuses(live_shop) == [
        ("30.00", "captured"),
        ("25.00", "captured"),
        ("45.00", "captured"),
    ]


def test_a_direct_post_pays_and_returns_to_the_shop(page, live_shop, kettle_shop):
    page.locator("#dpm button").click()
    expect(page.locator("#status")).to_have_text("paid")
    assert statuses(live_shop) == [("100.00", "captured")]


def test_two_direct_posts_pay_one_order_and_the_second_signs_the_split_tender(
    page, live_shop, kettle_shop
):
    page.locator("#dpm [name=x_card_num]").fill(live_shop.card("30.00")["number"])
    page.locator("#dpm button").click()
    expect(page.locator("#due")).to_have_text("70.00")
    page.locator("#dpm button").click()
    expect(page.locator("#status")).to_have_text("paid")
    assert statuses(live_shop) == [("30.00", "captured"), ("70.00", "captured")]
    assert [each["remarks"] for each in live_shop.items("/journal") if each["remarks"]] == []


def test_three_cards_pay_after_a_mistyped_second_card(page, live_shop, kettle_shop):
    mistype_the_second_card(page, live_shop)
    pay_on_the_form(page, MASTERCARD)

    expect(page.locator("#status")).to_have_text("paid")
    assert statuses(live_shop) == [(each, "captured") for each in ("30.00", "25.00", "45.00")]


def test_the_shop_starts_over_when_its_split_tender_is_cancelled_on_the_gateways_form(
    page, live_shop, kettle_shop
):
    mistype_the_second_card(page, live_shop)
    page.get_by_role("button", name="Cancel Order").click()
    expect(page.locator("#due")).to_have_text("100.00")
    page.locator("#dpm button").click()

    expect(page.locator("#status")).to_have_text("paid")
    assert statuses(live_shop) == [("30.00", "voided"), ("25.00", "voided"), ("100.00", "captured")]


def test_the_merchant_refunds_a_bank_account_from_the_back_office(page, live_shop, kettle_shop):
    page.locator("#sim button").click()
    page.get_by_role("radio", name="Bank Account").check()
    bank = {"name": "First Bank", "acct_num": "123456789", "aba_code": "121042882"}
    for name, value in (bank | {"acct_name": "Ada Tester"}).items():
        page.locator(f"[name=x_bank_{name}]").fill(value)
    page.locator("#btnSubmit").click()
    expect(page.locator("#status")).to_have_text("paid")
    live_shop.advance(14 * 86400)

    page.goto(kettle_shop.url)
    page.get_by_role("link", name="Back office").click()
    page.get_by_label("Amount to refund").fill("12.50")
    page.get_by_role("button", name="Refund").click()
    expect(page.get_by_role("cell", name="87.50")).to_be_visible()


def test_a_used_fingerprint_brings_the_shopper_back_to_the_order(page, live_shop, kettle_shop):
    form = page.locator("#dpm").evaluate("form => [...new FormData(form)]")
    live_shop.send(urlencode([*map(tuple, form), ("x_zip", "46282")]).encode())
    page.locator("#dpm button").click()
    expect(page.locator("#message")).to_have_text("This transaction cannot be accepted.")


def test_the_shops_own_server_completes_a_split_tender(page, live_shop, kettle_shop):
    page.locator("#aim [name=x_card_num]").fill(live_shop.card("30.00")["number"])
    page.locator("#aim button").click()
    expect(page.locator("#due")).to_have_text("70.00")
    page.locator("#aim button").click()
    expect(page.locator("#status")).to_have_text("paid")
    assert statuses(live_shop) == [("30.00", "captured"), ("70.00", "captured")]


def test_the_shop_voids_a_second_payment_for_a_paid_order(page, live_shop, kettle_shop):
    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    page.locator("#dpm button").click()
    expect(page.locator("#status")).to_have_text("paid")
    other_tab.locator("#dpm [name=x_card_num]").fill(MASTERCARD)
    other_tab.locator("#dpm button").click()
    expect(other_tab.locator("#transactions")).to_contain_text("$100.00, voided")
    assert statuses(live_shop) == [("100.00", "captured"), ("100.00", "voided")]


def test_cancel_order_gives_the_money_back_and_returns_to_the_shop(page, live_shop, kettle_shop):
    card = live_shop.card("30.00")
    page.locator("#sim button").click()
    expect(page.locator("#btnCancelOrder")).to_be_hidden()
    pay_on_the_form(page, card["number"])
    page.get_by_role("button", name="Cancel Order").click()
    expect(page.locator("#status")).to_have_text("open")
    assert (statuses(live_shop), live_shop.balance(card)) == ([("30.00", "voided")], "30.00")


@pytest.mark.parametrize("host", ["127.0.0.1", "pay.localhost"])
def test_back_and_reload_show_the_order_as_it_stands(page, server, live_shop, receiver, host):
    live_shop.configure(allow_partial_auth=True)
    card, root = live_shop.card("30.00"), server.url.replace("127.0.0.1", host)
    post_from_a_shop(page, live_shop, root=root, show_form="PAYMENT_FORM", cancel_url=receiver.url)
    pay_on_the_form(page, card["number"])
    expect(page.locator("#spanBalanceDue")).to_have_text("US $70.00")
    for move in (page.go_back, page.reload):
        move(wait_until="commit")
        expect(page.locator("#spanBalanceDue")).to_have_text("US $70.00")
    page.get_by_role("button", name="Cancel Order").click()
    expect(page).to_have_url(receiver.url)
    assert (statuses(live_shop), live_shop.balance(card)) == ([("30.00", "voided")], "30.00")
    page.go_back(wait_until="commit")
    expect(page.locator("#divCancelled")).to_be_visible()


def test_without_javascript_back_and_cancel_still_give_the_money_back(browser, live_shop, receiver):
    live_shop.configure(allow_partial_auth=True)
    card = live_shop.card("30.00")
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        post_from_a_shop(page, live_shop, show_form="PAYMENT_FORM", cancel_url=receiver.url)
        pay_on_the_form(page, card["number"])
        expect(page.locator("#spanBalanceDue")).to_be_visible()
        page.go_back()
        page.get_by_role("link", name="Cancel").click()
        expect(page).to_have_url(receiver.url)
    assert (statuses(live_shop), live_shop.balance(card)) == ([("30.00", "voided")], "30.00")


def test_an_order_that_the_merchant_voided_says_so_and_leads_back(page, live_shop, kettle_shop):
    page.locator("#sim button").click()
    pay_on_the_form(page, live_shop.card("30.00")["number"])
    expect(page.locator("#spanBalanceDue")).to_be_visible()
    live_shop.void(live_shop.items("/transactions")[0]["id"])
    pay_on_the_form(page, MASTERCARD)
    expect(page.get_by_role("heading")).to_have_text("This order can no longer be paid.")
    page.get_by_role("link", name="Return to").click()
    expect(page.locator("#status")).to_have_text("open")
    assert statuses(live_shop) == [("30.00", "voided")]


def test_a_relay_that_the_shop_rejects_leaves_the_payment_standing(page, live_shop, kettle_shop):
    # The old key still signs the form, but the result is signed with one that the shop lacks.
    live_shop.control("POST", "/keys", {"key": "signature_key"})
    page.locator("#dpm button").click()
    expect(page.get_by_text("An error occurred while trying to report")).to_be_visible()
    assert live_shop.last_delivery()["answer_status"] == 403
    assert statuses(live_shop) == [("100.00", "captured")]


def test_a_script_in_a_relays_answer_runs_but_cannot_use_the_control_api(
    page, live_shop, receiver, relay
):
    script = f"""<script>
        const api = "/control/v1/merchants/{live_shop.login}";
        const attempts = [fetch(api), fetch(api + "/settle", {{method: "POST", mode: "no-cors"}})];
        Promise.allSettled(attempts).then(([read]) => document.title = origin + " " + read.status);
    </script>"""
    receiver.behave = lambda handler: handler.answer(script.encode())
    post_from_a_shop(page, live_shop, card_num=VISA, exp_date="1235", **relay)
    expect(page).to_have_title("null rejected")
    assert statuses(live_shop) == [("100.00", "captured")]


def test_a_relays_answer_in_a_hidden_iframe_can_lead_on(page, live_shop, receiver, relay):
    def leave_by_script(handler):
        body = f"<script>location = '{receiver.url}/next'</script>"
        handler.answer(
            body.encode() if handler.command == "POST" else b"Arrived", Content_Type="text/html"
        )

    receiver.behave = leave_by_script
    page.goto(receiver.url)
    post_from_a_shop(page, live_shop, "hidden", card_num=VISA, exp_date="1235", **relay)
    expect(page.frame_locator("iframe").get_by_text("Arrived")).to_be_visible()


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_the_receipts_button_brings_valid_hashes_to_the_shop(page, live_shop, receiver, method):
    link = {
        "receipt_link_url": receiver.url,
        "receipt_link_method": method,
        "receipt_link_text": "On",
    }
    post_from_a_shop(page, live_shop, card_num=VISA, exp_date="1235", first_name="Zoë", **link)
    with page.expect_response(lambda response: response.url.startswith(receiver.url)):
        page.get_by_role("button", name="On").click()
    received = receiver.requests[0]
    received.body = received.body or received.path.partition("?")[2].encode()
    assert (received.method, has_valid_hashes(received.fields, live_shop.account)) == (method, True)


def test_the_form_works_on_a_phone_without_javascript(browser, live_shop):
    phone = {"viewport": {"width": 360, "height": 700}, "java_script_enabled": False}
    with browser.new_context(**phone) as context:
        page = context.new_page()
        post_from_a_shop(
            page,
            live_shop,
            show_form="PAYMENT_FORM",
            description="x" * 200,
            footer_html_payment_form="<form><input name=q></form>",
        )
        page.get_by_role("radio", name="Bank Account").check()
        expect(page.get_by_label("Card Number")).to_be_hidden()
        page.get_by_role("radio", name="Credit Card").check()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        pay_on_the_form(page, MASTERCARD)
        expect(page.locator("#divThankYou")).to_be_visible()
