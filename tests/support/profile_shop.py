"""A merchant's side of the calls for stored profiles."""

import itertools
from types import SimpleNamespace
from typing import NamedTuple

from tests.support.api_shop import ApiShop, card
from tests.support.shop import VISA, Reply

BILL_TO = {"firstName": "Ada", "lastName": "Tester", "address": "1 Main St", "zip": "98004"}

_numbers = itertools.count(1)


class Stored(NamedTuple):
    customer: str
    payment: str

    @property
    def ids(self):
        return {"customerProfileId": self.customer, "customerPaymentProfileId": self.payment}


def delimited(line, delimiter=","):
    return Reply(SimpleNamespace(status=200, text=line), delimiter)


def paying_with(number=VISA, expiry="2035-12", **bill_to):
    return {"billTo": BILL_TO | bill_to, "payment": card(number, expiry)}


class ProfileShop(ApiShop):
    def create(self, *payment_profiles, mode=None, identity=None, **more):
        profile = identity or {"merchantCustomerId": f"C{next(_numbers)}"}
        profile = {**profile, "paymentProfiles": list(payment_profiles), **more}
        validation = {"validationMode": mode} if mode else {}
        return self.call("createCustomerProfile", profile=profile, **validation)

    def store(self, number=VISA, expiry="2035-12", **bill_to):
        return self.stored(self.create(paying_with(number, expiry, **bill_to)))

    def stored(self, reply):
        assert reply.code == "I00001", self.shop.last_entry()["explanation"]
        return Stored(reply["customerProfileId"], reply["customerPaymentProfileIdList"][0])

    def get(self, customer, **options):
        return self.call("getCustomerProfile", customerProfileId=customer, **options)["profile"]

    def add_payment(self, customer, payment_profile, **more):
        content = {"customerProfileId": customer, "paymentProfile": payment_profile}
        return self.call("createCustomerPaymentProfile", **content, **more)

    def update_payment(self, stored, payment_profile, **more):
        changed = payment_profile | {"customerPaymentProfileId": stored.payment}
        content = {"customerProfileId": stored.customer, "paymentProfile": changed}
        return self.call("updateCustomerPaymentProfile", **content, **more)

    def add_address(self, customer, address, **more):
        content = {"customerProfileId": customer, "address": address}
        return self.call("createCustomerShippingAddress", **content, **more)

    def profile_transaction(self, kind, options=None, **content):
        extra = {"extraOptions": options} if options else {}
        transaction = {f"profileTrans{kind}": content}
        reply = self.call("createCustomerProfileTransaction", transaction=transaction, **extra)
        reply.direct = "directResponse" in reply and delimited(reply["directResponse"])
        return reply

    def charge(
        self, stored, amount="10.00", options=None, kind="AuthCapture", address=None, **more
    ):
        shipping = {"customerShippingAddressId": address} if address else {}
        order = {"order": {"invoiceNumber": f"P{next(_numbers)}"}}
        content = {"amount": amount, **stored.ids, **shipping, **order, **more}
        return self.profile_transaction(kind, options, **content)

    def pay(self, stored, amount="10.00", kind="authCapture", **more):
        """By `createTransaction`."""
        paying = {"paymentProfileId": stored.payment}
        profile = {"customerProfileId": stored.customer, "paymentProfile": paying}
        return self.transact(kind, amount=amount, profile=profile, **more)

    def from_transaction(self, trans_id, **more):
        return self.call("createCustomerProfileFromTransaction", transId=trans_id, **more)
