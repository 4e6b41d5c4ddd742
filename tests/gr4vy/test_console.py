import pytest

from tests.support.gift_shop import reviewed


def test_a_gift_card_is_issued_spent_and_traced_to_its_transaction(console, gift_shop):
    page = console.open("gift-cards").press(
        "Issue", balance="$40", currency="AUD", expires_at="2031-01-01"
    )
    card = gift_shop.shop.items("/gift-cards")[0]
    assert card["number"] in page.content
    paid = gift_shop.pay(5000, {"number": card["number"], "pin": card["pin"], "amount": 1500})

    page = console.open(page.url)
    order = page.follow(page.ids()[0])
    assert (page.text("balance"), order.text("taken")) == ("25.00", "50.00")
    assert (paid["id"] in order.content, len(order.all("rect"))) == (True, 2)


def test_a_mistyped_gift_card_is_explained_and_its_secrets_are_not_shown_again(console):
    page = console.open("gift-cards").press("Issue", balance="7", number="60350010000", pin="8421")
    assert page.text("number-error") == "A gift card number is 16 to 19 digits."
    assert (page.inputs["balance"], page.inputs["number"], page.inputs["pin"]) == ("7", "", "")


@pytest.mark.parametrize(
    ("button", "status"), [("Accept", "capture_succeeded"), ("Reject", "authorization_voided")]
)
def test_a_review_is_decided_on_the_transactions_page(console, gift_shop, button, status):
    held = gift_shop.pay(900, gift_shop.gift(100), intent="capture", **reviewed())
    page = console.open("gift-card-transactions").follow(held["id"][:8]).press(button)
    assert (gift_shop.fetch(held)["status"], button in page.buttons) == (status, False)


def test_a_held_transaction_waits_in_the_review_queue_too(console, gift_shop):
    held = gift_shop.pay(900, **reviewed())
    assert "Nothing is waiting" in console.open("review").press("Approve").content
    assert gift_shop.fetch(held)["intent_outcome"] == "succeeded"
