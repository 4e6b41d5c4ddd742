"""Pays twice with django-payments, and prints what it made of each reply."""

import json
import sys
from decimal import Decimal
from types import SimpleNamespace

import django
from django.conf import settings

settings.configure(PAYMENT_HOST="localhost", SECRET_KEY="made-up")
django.setup()

from payments import RedirectNeeded  # noqa: E402
from payments.authorizenet import AuthorizeNetProvider  # noqa: E402

url, login, key = sys.argv[1:]
assert url.startswith("http://127.0.0.1:")
provider = AuthorizeNetProvider(login, key, endpoint=url)


class Payment(SimpleNamespace):
    def change_status(self, status, message=""):
        self.status, self.message = status, message

    def get_success_url(self):
        return "/paid"

    def save(self, **_):
        pass

    def __getattr__(self, name):
        return ""


def pay(postcode):
    payment = Payment(
        id=1,
        status="waiting",
        total=Decimal("19.99"),
        currency="USD",
        billing_first_name="Zoë",
        billing_address_1="1 Main St",
        billing_postcode=postcode,
    )
    card = {
        "number": "4111111111111111",
        "expiration_0": "5",
        "expiration_1": "2035",
        "cvv2": "123",
    }
    try:
        errors = list(provider.get_form(payment, data=card).non_field_errors())
    except RedirectNeeded:
        errors = []
    return {"status": payment.status, "id": payment.transaction_id, "errors": errors}


print(json.dumps([pay("98004"), pay("46282")]))
