"""The Merchant Interface, in Chromium."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def home(page, server, live_shop):
    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.goto(f"{server.url}/merchant/{live_shop.login}/")
    yield page.url
    assert complaints == []


def test_a_tester_allows_partial_payments_then_releases_and_settles_one(page, live_shop, home):
    page.get_by_role("link", name="Settings").click()
    page.get_by_role("link", name="Partial Authorization").click()
    page.get_by_label("Allow Partial Payments").check()
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_role("status")).to_contain_text("saved")

    reply = live_shop.sale("100.00", card_num=live_shop.card("30.00")["number"])
    assert reply.code == "4/295"

    page.get_by_role("link", name="Split Tenders").click()
    page.get_by_role("link", name=reply.split_id).click()
    expect(page.locator("#due")).to_have_text("70.00")
    page.get_by_role("button", name="Release Transactions").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Completed")
    page.get_by_role("link", name="Unsettled Transactions").click()
    page.get_by_role("button", name="Settle now").click()
    expect(page.get_by_role("status")).to_contain_text("30.00 in charges")
    assert live_shop.status(reply.id) == "settled"


def test_the_journal_shows_requests_as_they_arrive(page, live_shop, home):
    page.goto(home + "journal")
    expect(page.get_by_text("No requests yet")).to_be_visible()
    live_shop.sale("42.00")
    expect(page.get_by_text("AUTH_CAPTURE 42.00")).to_be_visible(timeout=15_000)


def test_a_credential_is_copied_whole_by_keyboard(page, live_shop, home):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.locator(".clipped button").press("Enter")
    expect(page.locator(".clipped button")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == live_shop.account["signature_key"]


def test_a_reset_happens_only_after_its_question(page, live_shop, home):
    live_shop.sale()
    page.goto(home + "settings")
    page.get_by_role("button", name="Reset…").click()
    page.get_by_role("button", name="Keep it").click()
    assert len(live_shop.items("/transactions")) == 1
    page.get_by_role("button", name="Reset…").click()
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("was reset")


def test_the_rest_of_a_held_order_is_paid_with_a_picked_card(page, live_shop, home):
    first, _ = live_shop.open_group(tax="8.00")
    page.get_by_role("searchbox").fill(first.split_id)
    page.keyboard.press("Enter")
    page.get_by_role("link", name=f"{first.split_id} 100.00").click()
    page.get_by_role("link", name="Pay the rest").click()
    expect(page.get_by_label("Tax", exact=True)).to_have_value("0.00")
    page.get_by_role("button", name="Visa 1111").click()
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#kept")).to_have_text("100.00")
