"""When the clock goes back, what has ended stays ended, and the rest keeps the time it had left."""

import pytest

from tests.support.accept_shop import AcceptShop
from tests.support.console import Console
from tests.support.gift_shop import CARD, GiftShop
from tests.support.shop import DAY, HOUR

# Each of these starts something that lasts a while, and returns a check of whether it still does.


def old_key(shop, disable_old=False):
    page = Console(shop.site, shop.login).open("settings/api-credentials-keys")
    page.press("New Transaction Key", disable_old=disable_old)
    return lambda: AcceptShop(shop).call("authenticateTest").code == "I00001"


def nonce(shop):
    payment = AcceptShop(shop).nonce()
    return lambda: AcceptShop(shop).sale(payment=payment).code == "I00001"


def payment_page(shop):
    api = AcceptShop(shop)
    token = api.ask_for_form()["token"]
    return lambda: "x_card_num" in api.open(token).inputs


def profile_page(shop):
    api = AcceptShop(shop)
    token = api.profile_token(api.store().customer)
    return lambda: "x_card_num" in api.open(token, "/customer/addPayment").inputs


def unknown_profile(shop):
    api = AcceptShop(shop)
    shop.fault("unknown_profile", seconds=30)
    customer = api.store().customer
    return lambda: api.call("getCustomerProfile", customerProfileId=customer).code == "E00040"


def checkout_session(shop):
    gifts = GiftShop(shop)
    path = f"/checkout/sessions/{gifts.post('/checkout/sessions', {})['id']}/fields"
    return lambda: gifts.call("PUT", path, {"payment_method": CARD}).status < 300


def old_webhook_secret(shop):
    gifts = GiftShop(shop)
    created = gifts.post("/webhook-subscriptions", {"url": "http://127.0.0.1/", "active": False})
    path = f"/webhook-subscriptions/{created['id']}"
    gifts.post(f"{path}/rotate-secret", {"delta": 60})
    return lambda: gifts.get(path)["rotating"]


@pytest.mark.parametrize(
    ("moves", "lasts"),
    [
        ([25 * HOUR, -25 * HOUR], False),
        ([25 * HOUR, -9 * DAY], False),
        ([-9 * DAY], True),
        ([-9 * DAY, 25 * HOUR], False),
        ([6000 * 365 * DAY, -6000 * 365 * DAY], False),
    ],
    ids=["ended", "ended, and further back", "running", "running out", "ended long ago"],
)
@pytest.mark.parametrize(
    "start",
    [
        *(old_key, nonce, payment_page, profile_page, unknown_profile),
        *(checkout_session, old_webhook_secret),
    ],
)
def test_going_back_adds_to_no_lifetime(shop, start, moves, lasts):
    still_lasts = start(shop)
    for seconds in moves:
        shop.advance(seconds)
    assert still_lasts() is lasts


def test_a_key_that_was_disabled_at_once_stays_so_back_at_real_time(shop, console):
    still_works = old_key(shop, disable_old="on")
    assert "back at real time" in console.open("clock").press("Back to real time").html
    assert not still_works()


def test_so_does_a_key_that_the_control_api_replaced(shop):
    shop.control("PATCH", "", {"transaction_key": "AnotherKey123456"})
    shop.advance(-DAY)
    assert shop.sale().code == "3/103"
