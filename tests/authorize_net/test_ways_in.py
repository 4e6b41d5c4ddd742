"""Every way of paying is held to the same rules, and is journalled as it came."""

from dataclasses import replace

import pytest

from gateway.authorize_net.vendor import AUTHORIZE_NET
from gateway.authorize_net.vocabulary import SILENT_POST
from tests.support.accept_shop import AcceptShop
from tests.support.api_shop import card
from tests.support.profile_shop import paying_with
from tests.support.shop import DAY
from tests.support.webhook_shop import Listener

LONG_ADDRESS = "2001:db8:85a3:1234:5678:8a2e:370:7334"
WRONG_DIGIT = "4111111111111112"
CJK_NAME = "\u5c71" * 20


@pytest.fixture
def api(shop):
    return AcceptShop(shop)


@pytest.mark.parametrize("order", [{}, {"currencyCode": "usd"}, {"currencyCode": "USD"}])
def test_a_hosted_form_that_can_be_paid_gets_no_warning(shop, api, order):
    token = api.ask_for_form(order)["token"]
    assert shop.remarks() == ""
    api.open(token).pay()
    assert shop.last_entry()["verdict"] == "approved"


def test_a_long_ipv6_address_is_blocked(shop, api):
    shop.configure(blocked_ips=[LONG_ADDRESS])
    assert shop.sale(customer_ip=LONG_ADDRESS).code == "2/250"
    assert api.sale(customerIP=LONG_ADDRESS).outcome == "Error 2/250 errors"


def test_a_name_that_the_schema_allows_is_kept_whole(api):
    direct = api.sale(billTo={"firstName": CJK_NAME})
    stored = api.pay(api.stored(api.create(paying_with(firstName=CJK_NAME))))
    names = {api.details(each.id)["billTo"]["firstName"] for each in (direct, stored)}
    assert names == {CJK_NAME}


def test_a_number_with_a_wrong_digit_has_no_brand_whether_typed_or_stored(api):
    typed, stored = api.sale(payment=card(WRONG_DIGIT)), api.pay(api.store(WRONG_DIGIT))
    assert [each["transactionResponse"]["accountType"] for each in (typed, stored)] == ["", ""]


def test_the_journal_shows_no_fields_that_nobody_sent(shop, api):
    api.subscribe()
    shop.advance(20 * DAY)
    assert shop.last_entry()["summary"].startswith("Subscription")
    assert shop.last_entry()["request"] == []


@pytest.mark.parametrize("step", ["post", "retry"])
def test_a_delivery_that_raises_has_failed_and_does_not_block_the_next(new_site, receiver, step):
    def crash(*_):
        raise RuntimeError("This kind of delivery is broken.")

    channels = dict(AUTHORIZE_NET.hooks.channels)
    channels[SILENT_POST] = replace(channels[SILENT_POST], **{step: crash})
    vendor = replace(AUTHORIZE_NET, hooks=replace(AUTHORIZE_NET.hooks, channels=channels))
    shop = new_site(vendors=[vendor]).new_shop(silent_post_url="http://127.0.0.1:9/")
    listener = Listener(shop, receiver)
    shop.sale()
    assert listener.names() == ["authcapture.created"]
    [post] = [each for each in shop.items("/deliveries") if each["kind"] == SILENT_POST]
    assert post["status"] == "failed"
