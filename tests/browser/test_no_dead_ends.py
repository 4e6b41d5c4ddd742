"""Everyday jobs in the Merchant Interface can be finished without leaving the browser."""

import pytest
from playwright.sync_api import expect

from tests.support.profile_shop import ProfileShop, paying_with

GIFT_NUMBER, PIN = "6035001009876543210", "80417"


@pytest.fixture
def home(server, live_shop):
    return f"{server.url}/merchant/{live_shop.login}/"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_search_says_why_and_how_many_and_leads_to_the_rest(page, live_shop, home):
    wanted = live_shop.sale("10.00", invoice_num="#1001", email="pat@example.com")
    for _ in range(12):
        live_shop.sale("100.00")
    page.goto(home)
    hits = page.locator("main a[href*='/transactions/']")
    for typed, why in {"10.00 USD": "amount", "#1001": "invoice number"}.items():
        page.get_by_role("searchbox").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator("h2").first).to_have_text(f"Transactions by {why}")
        expect(hits).to_contain_text([wanted.id])
    page.goto(home + "search?q=100")
    expect(page.locator("h2").first).to_contain_text("The newest 10.")
    page.get_by_role("link", name="Show all").first.click()
    expect(hits).to_have_count(12)
    page.goto(home + "transactions")
    page.get_by_label("Amount", exact=True).fill("$10")
    page.get_by_label("Email").fill("Pat@example.com")
    press(page, "Search")
    expect(hits).to_have_text([wanted.id])


def test_new_cards_do_not_push_the_first_ones_off_home_or_the_picker(page, live_shop, home):
    first = [live_shop.card("30.00")["number"] for _ in range(4)]
    for balance in ["5.00"] * 8 + ["0.00"] * 8:
        newest = live_shop.card(balance)["number"]
    page.goto(home)
    press(page, "Try a split tender")
    expect(page.locator("#kept")).to_have_text("100.00")
    for path, length in (("", 16), ("terminal", 4)):
        page.goto(home + path)
        for number in first:
            expect(page.get_by_text(number[-length:]).first).to_be_visible()
        assert newest not in page.content()


def test_subscribe_asks_for_a_missing_name_and_saves_it_only_with_the_rest(page, live_shop, home):
    profiles = ProfileShop(live_shop)
    stored = profiles.stored(profiles.create({"payment": paying_with()["payment"]}))
    page.goto(f"{home}profiles/{stored.customer}")
    page.get_by_role("link", name="Subscribe").click()
    page.get_by_label("First Name *").fill("Ada")
    page.get_by_label("Last Name *").fill("Lovelace")
    press(page, "Submit")
    expect(page.locator("#amount-error")).to_be_visible()
    assert "Lovelace" not in str(profiles.get(stored.customer))
    page.get_by_label("Amount *").fill("9.50")
    press(page, "Submit")
    expect(page.get_by_role("status")).to_contain_text("was created")
    assert profiles.get(stored.customer)["paymentProfiles"][0]["billTo"]["lastName"] == "Lovelace"


def test_a_gift_cards_number_and_pin_survive_an_error_without_coming_back(page, live_shop, home):
    page.goto(home + "gift-cards")
    page.get_by_label("Your own number").fill(GIFT_NUMBER)
    page.get_by_label("Your own PIN").fill(PIN)
    page.get_by_label("Balance").fill("lots")
    with page.expect_response(home + "gift-cards") as answer:
        press(page, "Issue")
    expect(page.locator("#balance-error")).to_be_visible()
    expect(page.get_by_label("Balance")).to_be_focused()
    expect(page.get_by_label("Your own PIN")).to_have_value(PIN)
    sent_back = answer.value.text()
    assert (GIFT_NUMBER in sent_back, f'"{PIN}"' in sent_back) == (False, False)
    page.get_by_label("Balance").fill("12")
    page.get_by_role("button", name="Issue").dblclick()
    expect(page.get_by_text("Gift card 3210 holds 12.00")).to_be_visible()
    assert len(live_shop.items("/gift-cards")) == 1


def test_a_gift_card_review_is_started_and_accepted(page, live_shop, home):
    page.goto(home + "gift-card-transactions")
    press(page, "Try a fraud review")
    press(page, "Accept")
    expect(page.get_by_role("heading", level=1)).to_contain_text("capture_succeeded")


def test_a_paypal_approval_is_started_and_leads_back(page, live_shop, home):
    page.goto(home + "gift-card-transactions")
    press(page, "Try PayPal")
    page.get_by_role("link", name="Open the approval page").click()
    press(page, "Approve")
    expect(page.get_by_role("heading", level=1)).to_contain_text("capture_succeeded")


def test_a_wallet_checkout_is_started_and_leads_back(page, live_shop, home):
    page.goto(home + "wallet-payments")
    page.get_by_role("button", name="Try a checkout").dblclick()
    page.get_by_label("Visa").fill("60")
    page.get_by_label("Mastercard").fill("30")
    press(page, "Pay")
    expect(page.get_by_role("status")).to_contain_text("Thank you")
    page.get_by_role("link", name="Back to the Merchant Interface").click()
    expect(page.locator("tbody tr")).to_contain_text(["COMPLETED"])
