"""Nothing from before a reset appears after it, whatever was under way."""

import pytest

from tests.support.processes import wait_until
from tests.support.shopper import hosted_form


def reset(shop):
    shop.control("POST", "/reset")


def delete(shop):
    shop.control("DELETE", "")


def delete_and_create(shop):
    delete(shop)
    shop.site.control("POST", "/merchants", {"login": shop.login})


def everything(shop):
    return [each for name in ("emails", "deliveries", "journal") for each in shop.items(f"/{name}")]


def start_over_at_each_post(receiver, start_over, shop, status=500):
    receiver.behave = lambda handler: (start_over(shop), handler.answer(status=status))


@pytest.mark.parametrize("start_over", [reset, delete_and_create])
@pytest.mark.parametrize("status", [200, 500])
def test_a_relay_in_flight_writes_nothing_afterwards(shop, receiver, relay, start_over, status):
    shop.fault("duplicate_delivery")
    start_over_at_each_post(receiver, start_over, shop, status)
    page = hosted_form(shop, **relay).pay()
    assert (page.kind == "relayed") == (status == 200)
    assert (everything(shop), len(receiver.requests)) == ([], 1)


def test_the_caller_still_gets_the_answer_if_the_merchant_is_gone(shop, receiver, relay, caplog):
    start_over_at_each_post(receiver, delete, shop, 200)
    assert shop.sale(**relay).line == "Thanks!"
    assert "Traceback" not in caplog.text


@pytest.mark.parametrize("start_over", [reset, delete_and_create])
def test_nor_does_a_post_that_is_sent_again(shop, receiver, relay, start_over):
    shop.sale(**relay)
    start_over_at_each_post(receiver, start_over, shop)
    again = shop.control("POST", f"/deliveries/{shop.last_delivery()['id']}/resend")
    assert (again["status"], everything(shop)) == ("failed", [])


@pytest.mark.parametrize("start_over", [reset, delete_and_create])
def test_nor_does_a_webhook_that_fails(wallet, shop, receiver, start_over, caplog):
    shop.configure(wallet_webhook_url=receiver.url)
    method = wallet.card()
    start_over_at_each_post(receiver, start_over, shop)
    with caplog.at_level("INFO", "tenderbox"):
        wallet.attempt(method)
        wait_until(lambda: "failed: the answer had status 500" in caplog.text, "the webhook")
    assert everything(shop) == []
