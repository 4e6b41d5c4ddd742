import pytest
from playwright.sync_api import expect

from tests.support.gift_shop import PAYPAL, GiftShop


@pytest.mark.parametrize(
    ("button", "status", "balance"),
    [("Approve", "capture_succeeded", 7200), ("Decline", "authorization_declined", 9000)],
)
def test_the_buyer_decides_on_the_approval_page_and_returns_to_the_shop(
    page, live_shop, receiver, button, status, balance
):
    gift_shop = GiftShop(live_shop)
    gift, method = gift_shop.gift(1800), PAYPAL | {"redirect_url": receiver.url}
    waiting = gift_shop.pay(5000, gift, payment_method=method, intent="capture")
    page.goto(waiting["payment_method"]["approval_url"])
    expect(page.locator(".total")).to_contain_text("32.00 AUD")
    page.get_by_role("button", name=button).click()
    expect(page.locator("body")).to_have_text("Thanks!")
    assert page.url.startswith(
        f"{receiver.url}?transaction_id={waiting['id']}&transaction_status={status}"
    )
    assert gift_shop.balance(gift) == balance
