"""A correct, ordinary request to a JSON API gets no remark. The routes are the vendors' own."""

import re
from functools import cached_property

import pytest
from flask import Flask

from gateway.vendors import VENDORS
from tests.support.gift_shop import CARD, PAYPAL
from tests.support.journal import assert_no_remark
from tests.support.wallet_shop import CUSTOMER
from tests.support.webhook_shop import rest_call

REST, GR4VY, CCG = "/rest/v1", "/gr4vy", "/ccg/v2"
# What these ask for is not emulated, so no request to them is correct.
ALWAYS_REFUSED = (
    "POST /gr4vy/gift-cards/activations",
    "POST /gr4vy/gift-cards/issuances",
    "POST /gr4vy/payment-services/verify",
    "GET /gr4vy/transactions/<id>/settlements/<settlement_id>",
)
SERVICE = {
    "payment_service_definition_id": "mock-card",
    "display_name": "Cards",
    "accepted_currencies": ["AUD"],
    "accepted_countries": ["AU"],
    "fields": [{"key": "secret_key", "value": "made-up"}],
}
GIFT_SERVICE = {
    "gift_card_service_definition_id": "mock-gift-card",
    "display_name": "Gifts",
    "fields": [],
}


def all_routes():
    app = Flask(__name__)
    for blueprint in (each for vendor in VENDORS for each in vendor.blueprints):
        app.register_blueprint(blueprint)
    return [
        f"{method} {rule.rule}"
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith((REST, GR4VY, CCG)) and "<login>" not in rule.rule
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"})
    ]


class Records:
    """What a route may need to name. Each is made when it is first asked for."""

    def __init__(self, shop, gifts, wallet, url):
        self.shop, self.gifts, self.wallet, self.url = shop, gifts, wallet, url
        self.webhook = {"url": url, "eventTypes": ["net.authorize.payment.authcapture.created"]}

    def made(self, path, body=None):
        return self.gifts.post(path, body)["id"]

    def notification(self):
        rest_call(self.shop, "POST", "/webhooks", self.webhook)
        self.shop.sale()
        listed = rest_call(self.shop, "GET", "/notifications").json["notifications"]
        return listed[0]["notificationId"]

    def inactive_webhook(self):
        webhook = self.webhook | {"status": "inactive"}
        return rest_call(self.shop, "POST", "/webhooks", webhook).json["webhookId"]

    buyer = cached_property(lambda self: self.gifts.buyer()["id"])
    sale = cached_property(lambda self: self.gifts.pay(500, intent="capture")["id"])
    refund = property(lambda self: self.made(f"/transactions/{self.sale}/refunds", {"amount": 1}))
    payment = cached_property(lambda self: self.wallet.pay(self.wallet.card()))


def hold(r):
    return r.wallet.hold(r.wallet.card())["id"]


# A part of a path is filled by the longest key that the route, up to that part, ends with.
IDS = {
    "webhooks/<id>": Records.inactive_webhook,
    "notifications/<id>": Records.notification,
    "transactions/<id>": lambda r: r.sale,
    "<capture_id>": lambda r: r.gifts.ids(f"/transactions/{r.sale}/captures")[0],
    "<refund_id>": lambda r: r.refund,
    "buyers/<id>": lambda r: r.buyer,
    "<buyer_id>": lambda r: r.buyer,
    "shipping-details/<id>": lambda r: r.made(f"/buyers/{r.buyer}/shipping-details"),
    "payment-methods/<id>": lambda r: r.made("/payment-methods", CARD),
    "gift-cards/<id>": lambda r: r.made("/gift-cards", r.gifts.gift()),
    "checkout/sessions/<id>": lambda r: r.made("/checkout/sessions"),
    "payment-services/<id>": lambda r: r.made("/payment-services", SERVICE),
    "payment-service-definitions/<id>": lambda r: "mock-card",
    "gift-card-services/<id>": lambda r: r.made("/gift-card-services", GIFT_SERVICE),
    "gift-card-service-definitions/<id>": lambda r: "mock-gift-card",
    "webhook-subscriptions/<id>": lambda r: r.made("/webhook-subscriptions", {"url": r.url}),
    "merchant-accounts/<id>": lambda r: r.shop.login,
    "v2/payments/<id>": lambda r: r.payment["id"],
    "v2/refunds/<id>": lambda r: r.wallet.ask_refund(r.payment).json["data"]["id"],
    "v2/sessions/<id>": lambda r: r.wallet.session()["sessionId"],
}
# These routes need a record in another state.
OTHER_IDS = {
    "/gr4vy/transactions/<id>/capture": lambda r: r.gifts.pay(500)["id"],
    "/gr4vy/transactions/<id>/void": lambda r: r.gifts.pay(500)["id"],
    "/gr4vy/transactions/<id>/cancel": lambda r: r.gifts.pay(500, payment_method=PAYPAL)["id"],
    "/ccg/v2/payments/<id>/capture": hold,
    "/ccg/v2/payments/<id>/cancel": hold,
}
QUERIES = {
    "/rest/v1/notifications": lambda r: "?deliveryStatus=Failed&limit=10",
    "/gr4vy/transactions": lambda r: "?status=capture_succeeded&limit=20",
    "/gr4vy/buyers/payment-methods": lambda r: f"?buyer_id={r.buyer}",
    "/gr4vy/buyers/gift-cards": lambda r: f"?buyer_id={r.buyer}",
    "/ccg/v2/payments": lambda r: f"?merchantTransactionId={r.payment['merchantTransactionId']}",
}
# Every route that takes a body has one here, for all its methods.
BODIES = {
    "/rest/v1/webhooks": lambda r: r.webhook | {"name": "Orders"},
    "/rest/v1/webhooks/<id>": lambda r: {"status": "active"},
    "/rest/v1/webhooks/<id>/pings": lambda r: [],
    "/gr4vy/transactions": lambda r: {
        "amount": 500,
        "currency": "AUD",
        "payment_method": CARD | {"security_code": "123", "redirect_url": r.url},
        "gift-cards": [r.gifts.gift(100)],
        "cart_items": [{"name": "Tea", "quantity": 1, "unit_amount": 500}],
        "browser_info": {"user_agent": "A"},
        "async_capture": False,  # The SDK always sends this.
    },
    "/gr4vy/transactions/<id>": lambda r: {"metadata": {"cart": "7"}},
    "/gr4vy/transactions/<id>/capture": lambda r: {"amount": 400},
    "/gr4vy/transactions/<id>/void": lambda r: None,
    "/gr4vy/transactions/<id>/cancel": lambda r: None,
    "/gr4vy/transactions/<id>/refunds": lambda r: {"amount": 100, "reason": "Returned"},
    "/gr4vy/transactions/<id>/refunds/all": lambda r: {},
    "/gr4vy/buyers": lambda r: {"billing_details": {"address": {"postal_code": "2000"}}},
    "/gr4vy/buyers/<id>": lambda r: {"display_name": "Ada"},
    "/gr4vy/buyers/<buyer_id>/shipping-details": lambda r: {"first_name": "Ada"},
    "/gr4vy/buyers/<buyer_id>/shipping-details/<id>": lambda r: {"first_name": "Ada"},
    "/gr4vy/payment-methods": lambda r: CARD | {"buyer_id": r.buyer},
    "/gr4vy/payment-methods/<id>": lambda r: {"expiration_date": "12/36"},
    "/gr4vy/gift-cards": lambda r: r.gifts.gift(),
    "/gr4vy/gift-cards/balances": lambda r: {"items": [r.gifts.gift()]},
    "/gr4vy/checkout/sessions": lambda r: {"amount": 500, "currency": "AUD"},
    "/gr4vy/checkout/sessions/<id>": lambda r: {"metadata": {"cart": "7"}},
    "/gr4vy/checkout/sessions/<id>/fields": lambda r: {"payment_method": CARD},
    "/gr4vy/payment-services": lambda r: SERVICE,
    "/gr4vy/payment-services/<id>": lambda r: {"active": True},
    "/gr4vy/payment-options": lambda r: {"currency": "AUD", "locale": "en"},
    "/gr4vy/gift-card-services": lambda r: GIFT_SERVICE,
    "/gr4vy/gift-card-services/<id>": lambda r: {"display_name": "Vouchers"},
    "/gr4vy/webhook-subscriptions": lambda r: {"url": r.url},
    "/gr4vy/webhook-subscriptions/<id>": lambda r: {"active": True},
    "/gr4vy/webhook-subscriptions/<id>/rotate-secret": lambda r: {"delta": 60},
    "/gr4vy/merchant-accounts": lambda r: {"id": f"of-{r.buyer}", "display_name": "Outlet"},
    "/gr4vy/merchant-accounts/<id>": lambda r: {"display_name": "Outlet"},
    "/ccg/v2/payments": lambda r: r.wallet.body(
        r.wallet.card(), r.wallet.bank(), customer=CUSTOMER | {"firstName": "Ada"}
    ),
    "/ccg/v2/payments/<id>/capture": lambda r: {"amount": 100},
    "/ccg/v2/payments/<id>/cancel": lambda r: {"paymentCancellationReason": "ABANDONED"},
    "/ccg/v2/payment-methods/search": lambda r: {"customer": CUSTOMER},
    "/ccg/v2/refunds": lambda r: {"merchantTransactionId": "R1", "paymentId": r.payment["id"]},
    "/ccg/v2/sessions": lambda r: {
        "payment": {"merchantTransactionId": "S1", "amount": 500},
        "customer": CUSTOMER,
        "appearance": {"theme": "light"},
    },
}


def filled(rule, records):
    def part(found):
        if rule in OTHER_IDS:
            return OTHER_IDS[rule](records)
        key = max((key for key in IDS if rule[: found.end()].endswith(key)), key=len)
        return IDS[key](records)

    return re.sub(r"<\w+>", part, rule)


@pytest.mark.parametrize("route", [each for each in all_routes() if each not in ALWAYS_REFUSED])
def test_a_route(shop, gift_shop, wallet, receiver, route):
    records, (method, rule) = Records(shop, gift_shop, wallet, receiver.url), route.split()
    path, body = filled(rule, records), None
    if method == "GET" and rule in QUERIES:
        path += QUERIES[rule](records)
    elif method not in ("GET", "DELETE"):
        body = BODIES[rule](records)
    callers = {REST: lambda *call: rest_call(shop, *call), GR4VY: gift_shop.call, CCG: wallet.call}
    prefix = next(each for each in callers if path.startswith(each))
    assert callers[prefix](method, path.removeprefix(prefix), body).status < 300
    assert_no_remark(shop)


def test_a_buyers_approval(shop, gift_shop):
    gift_shop.decide(gift_shop.pay(500, payment_method=PAYPAL), "approve")
    assert_no_remark(shop)


def test_a_wallet_checkout(shop, wallet):
    page = wallet.check_out(wallet.session(), {wallet.card()["id"]: "90.00"})
    assert page.text("outcome").startswith("Thank you")
    assert_no_remark(shop)
