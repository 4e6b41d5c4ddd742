"""A merchant's side of the wallet API, for tests."""

import itertools
import json
from urllib.parse import urlencode, urlsplit

from tests.support.shopper import Page

CUSTOMER = {"hsid": "5c0e7a52-93d1-4b68-a2f4-7e1b0d6c8f10"}
NOBODY = "00000000-0000-4000-8000-000000000000"
CONSENT = {
    "merchantConsentId": "terms-4",
    "collectionTimestamp": "2030-01-15T17:59:00Z",
    "collectionDetails": {"type": "WEB", "web": {"ipAddress": "203.0.113.9", "userAgent": "A"}},
}
SHARES = (6500, 2500)

_references = itertools.count(1)


def statuses(payment, parts="paymentAllocations"):
    """List the payment's status, and then each allocation's."""
    return " ".join(each["status"] for each in (payment, *payment[parts]))


def errors(payment):
    return [each.get("error", {}).get("code") for each in payment["paymentAllocations"]]


def refusal(answer):
    assert answer.json["status"] == answer.status
    return answer.status, answer.json["title"], answer.json["detail"]


class WalletShop:
    def __init__(self, shop):
        self.shop = shop

    def call(self, method, path, body=None, headers=None, base="/ccg/v2"):
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        own = {"Authorization": "Bearer any", "X-Merchant-Id": self.shop.account["id"]}
        headers = {name: value for name, value in (own | (headers or {})).items() if value}
        return self.shop.site.send(method, base + path, data, headers)

    def card(self, behaviour="approve", **options):
        wanted = {"customer": CUSTOMER, "type": "CARD", "behaviour": behaviour} | options
        return self.shop.control("POST", "/wallet-methods", wanted)

    def bank(self, behaviour="approve", **options):
        return self.card(behaviour, type="BANK_ACCOUNT", **options)

    def method(self, method):
        return self.shop.control("GET", f"/wallet-methods/{method['id']}")

    def balances(self, *methods):
        return [self.method(each)["balance"] for each in methods]

    def reference(self):
        return f"visit-{next(_references)}"

    def body(self, *methods, amounts=SHARES, **fields):
        shares = list(zip(methods, amounts, strict=False))
        return {
            "merchantTransactionId": self.reference(),
            "amount": sum(amount for _, amount in shares),
            "customer": CUSTOMER,
            "paymentAllocations": [{"paymentMethodId": m["id"], "amount": n} for m, n in shares],
            "consent": CONSENT,
        } | fields

    def attempt(self, *methods, headers=None, **fields):
        return self.call("POST", "/payments", self.body(*methods, **fields), headers)

    def submit(self, *methods, **fields):
        answer = self.attempt(*methods, **fields)
        assert answer.status == 202, answer.text
        return answer.json["data"]

    def poll(self, payment):
        return self.call("GET", f"/payments/{payment['id']}")

    def fetch(self, payment):
        return self.poll(payment).json["data"]

    def pay(self, *methods, **fields):
        """Submit a payment, and return it as its first poll shows it."""
        return self.fetch(self.submit(*methods, **fields))

    def hold(self, *methods, **fields):
        return self.pay(*methods, authorizeCard=True, **fields)

    def capture(self, payment, **body):
        return self.call("PATCH", f"/payments/{payment['id']}/capture", body)

    def cancel(self, payment, **body):
        body = {"paymentCancellationReason": "DUPLICATE"} | body
        return self.call("PATCH", f"/payments/{payment['id']}/cancel", body)

    def ask_refund(self, payment, *amounts, **fields):
        """Request a refund, with an amount for each allocation or None to leave it out."""
        shares = zip(payment["paymentAllocations"], amounts, strict=False)
        body = {
            "merchantTransactionId": self.reference(),
            "paymentId": payment["id"],
            "refundAllocations": [
                {"paymentAllocationId": each["id"], "amount": n} for each, n in shares if n
            ],
        }
        return self.call("POST", "/refunds", body | fields)

    def poll_refund(self, answer):
        assert answer.status == 202, answer.text
        return self.call("GET", f"/refunds/{answer.json['data']['id']}")

    def refund(self, payment, *amounts, **fields):
        return self.poll_refund(self.ask_refund(payment, *amounts, **fields)).json["data"]

    def event(self, payment, index, event):
        body = {"allocation_id": payment["paymentAllocations"][index]["id"], "event": event}
        self.shop.control("POST", "/wallet-events", body)
        return self.fetch(payment)

    def ask_session(self, payment=None, **fields):
        payment = {"merchantTransactionId": self.reference(), "amount": 9000} | (payment or {})
        return self.call("POST", "/sessions", {"payment": payment, "customer": CUSTOMER} | fields)

    def session(self, payment=None, **fields):
        answer = self.ask_session(payment, **fields)
        assert answer.status == 200, answer.text
        return answer.json["data"]

    def poll_session(self, session):
        return self.call("GET", f"/sessions/{session['sessionId']}")

    def page(self, session):
        return Page(self.shop.site.send("GET", urlsplit(session["hostedUrl"]).path))

    def check_out(self, session, typed, action="pay", attempt=None):
        """Submit the hosted page, and return the one that follows."""
        form = {"attempt": attempt or self.page(session).inputs["attempt"], "action": action}
        answer = self.shop.site.send(
            "POST",
            urlsplit(session["hostedUrl"]).path,
            urlencode(form | typed).encode(),
            {"Content-Type": "application/x-www-form-urlencoded"},
        )
        return self.page(session) if answer.status == 303 else Page(answer)

    def webhooks(self):
        """List the queued webhooks, oldest first."""
        return [json.loads(each["body"]) for each in self.shop.items("/deliveries")[::-1]]

    def events(self):
        return [webhook["name"] for webhook in self.webhooks()]
