"""A merchant's side of the gift-card API, for tests."""

import hashlib
import itertools
import json
from base64 import urlsafe_b64encode
from functools import cache
from urllib.parse import urlsplit

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec

from tests.support.processes import wait_until
from tests.support.shop import VISA

CARD = {"method": "card", "number": VISA, "expiration_date": "12/35"}
PAYPAL = {
    "method": "paypal",
    "country": "AU",
    "currency": "AUD",
    "redirect_url": "http://127.0.0.1/back?cart=7",
}
FAR_FUTURE = 4_000_000_000

KEY = ec.derive_private_key(2**400 + 7, ec.SECP521R1())
_PEM, _FORMATS = serialization.Encoding.PEM, serialization.PublicFormat
PUBLIC_KEY = KEY.public_key().public_bytes(_PEM, _FORMATS.SubjectPublicKeyInfo).decode()
PRIVATE_KEY = KEY.private_bytes(
    _PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
).decode()

_numbers = itertools.count(6035_0010_0000_0000_001)


@cache
def _kid():
    members = json.loads(jwt.algorithms.ECAlgorithm.to_jwk(KEY.public_key()))
    digest = hashlib.sha256(json.dumps(members, sort_keys=True, separators=(",", ":")).encode())
    return urlsafe_b64encode(digest.digest()).decode().rstrip("=")


def token(*scopes, key=KEY, **claims):
    usual = {"scopes": scopes or ["*.read", "*.write"], "nbf": 0, "exp": FAR_FUTURE}
    usual |= {"iss": "tests", "jti": "once"}
    claims = {name: value for name, value in (usual | claims).items() if value is not None}
    return jwt.encode(claims, key, "ES512", {"kid": _kid()})


_USUAL_TOKEN = token()


def buyer_with(email=None, postal_code=None):
    return {"billing_details": {"email_address": email, "address": {"postal_code": postal_code}}}


def reviewed():
    return {"buyer": buyer_with("review@gr4vy.com")}


def pick(record, names):
    return tuple(record[name] for name in names.split())


def redemptions(transaction, names="status"):
    picked = [pick(each, names) for each in transaction["gift_card_redemptions"]]
    return picked if " " in names else [value for (value,) in picked]


def complaint(answer):
    """Return an error's status and the pointer of its first detail."""
    details = answer.json["details"]
    return answer.status, details[0]["pointer"] if details else None


class GiftShop:
    def __init__(self, shop):
        self.shop = shop

    def call(self, method, path, body=None, headers=None):
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        own = {
            "Authorization": f"Bearer {_USUAL_TOKEN}",
            "X-Gr4vy-Merchant-Account-Id": self.shop.login,
        }
        headers = {name: value for name, value in (own | (headers or {})).items() if value}
        return self.shop.site.send(method, f"/gr4vy{path}", data, headers)

    def get(self, path):
        answer = self.call("GET", path)
        assert answer.status == 200, answer.text
        return answer.json

    def post(self, path, body=None, headers=None):
        answer = self.call("POST", path, body, headers)
        assert answer.status in (200, 201), answer.text
        return answer.json

    def ids(self, path):
        return [item["id"] for item in self.get(path)["items"]]

    @staticmethod
    def gift(amount=None, pin="09000"):
        """Make up a new gift card, whose PIN is its balance."""
        return {"number": str(next(_numbers)), "pin": pin} | ({"amount": amount} if amount else {})

    def issued(self, balance, amount=None, **terms):
        card = self.shop.control("POST", "/gift-cards", {"balance": balance, **terms})
        return {"number": card["number"], "pin": card["pin"], "amount": amount}

    def balance(self, gift):
        key = (
            {"id": gift["id"]} if "id" in gift else {name: gift[name] for name in ("number", "pin")}
        )
        return self.post("/gift-cards/balances", {"items": [key]})["items"][0]["balance"]

    def attempt(self, amount, *gifts, headers=None, **fields):
        body = {"amount": amount, "currency": "AUD", "payment_method": CARD, "gift_cards": gifts}
        return self.call("POST", "/transactions", body | fields, headers)

    def pay(self, amount, *gifts, **fields):
        answer = self.attempt(amount, *gifts, **fields)
        assert answer.status == 201, answer.text
        return answer.json

    def fetch(self, transaction):
        return self.get(f"/transactions/{transaction['id']}")

    def act(self, transaction, verb, body=None, headers=None):
        return self.call("POST", f"/transactions/{transaction['id']}/{verb}", body, headers)

    def refund_gift(self, transaction, index=0, **fields):
        target_id = transaction["gift_card_redemptions"][index]["id"]
        body = {"target_type": "gift-card-redemption", "target_id": target_id, **fields}
        return self.act(transaction, "refunds", body)

    def refunds(self, transaction, names="target_type amount"):
        found = self.get(f"/transactions/{transaction['id']}/refunds")["items"]
        return [pick(refund, names) for refund in reversed(found)]

    def decide(self, transaction, decision):
        path = urlsplit(transaction["payment_method"]["approval_url"]).path
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        return self.shop.site.send("POST", path, f"decision={decision}".encode(), form)

    def review(self, transaction, decision, **options):
        body = {"transaction_id": transaction["id"], "decision": decision, **options}
        return self.shop.control("POST", "/gift-card-reviews", body)

    def buyer(self, **fields):
        return self.post("/buyers", fields)

    def store(self, gift, buyer=None):
        return self.post("/gift-cards", gift | ({"buyer_id": buyer["id"]} if buyer else {}))

    def subscribe(self, url):
        return self.post("/webhook-subscriptions", {"url": url})

    def events(self):
        """List the names of the queued webhooks, oldest first."""
        return [json.loads(each["body"])["name"] for each in self.shop.items("/deliveries")[::-1]]

    def ended_deliveries(self, count):
        def ended():
            found = [d for d in self.shop.items("/deliveries") if d["duration_ms"] is not None]
            return len(found) >= count and found[::-1]

        return wait_until(ended, f"{count} deliveries")
