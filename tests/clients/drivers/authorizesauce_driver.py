"""Runs one AuthorizeSauce call, and prints the transaction id or the error."""

import json
import sys
from datetime import date
from urllib.parse import urljoin

from authorize import Address, AuthorizeClient, AuthorizeResponseError, CreditCard

url, login, key, action, *arguments = sys.argv[1:]
assert url.startswith("http://127.0.0.1:")
client = AuthorizeClient(login, key)
client._transaction.url = url
client._customer.url = client._recurring.url = urljoin(url, "/soap/v1/Service.asmx?WSDL")
card = client.card(CreditCard("4111111111111111", "2035", "05", "123", "Zoë", "Tester"))


def use_a_saved_card():
    saved = client.card(card.credit_card, Address("1 Main St", zip_code="98004"), "a@b.test").save()
    saved.update(exp_year="2036", exp_month="01", first_name="Ada", email="new@b.test")
    saved.auth("3.00").void()
    client._customer.credit(*saved.uid.split("|"), "1.00")
    assert saved.get_payment_info()["first_name"] == "Ada"
    paid = saved.capture("5.00", "900")
    saved.delete()
    return paid


def subscribe():
    made = card.recurring("9", date(2030, 2, 1), months=1, trial_amount="1", trial_occurrences=1)
    made.update(amount="12")
    made.delete()
    return made


actions = {
    "subscribe": subscribe,
    "saved": use_a_saved_card,
    "sale": card.capture,
    "authorize": card.auth,
    "capture": lambda uid, amount: client.transaction(uid).settle(amount),
    "void": lambda uid: client.transaction(uid).void(),
    "refund": lambda uid, amount: client.transaction(uid).credit("1111", amount),
}
try:
    print(json.dumps({"id": actions[action](*arguments).uid}))
except AuthorizeResponseError as error:
    print(json.dumps({"reason": error.full_response["response_reason_code"]}))
