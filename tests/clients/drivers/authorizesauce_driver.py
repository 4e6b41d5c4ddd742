"""Runs one AuthorizeSauce call, and prints the transaction id or the error."""

import json
import sys

from authorize import AuthorizeClient, AuthorizeResponseError, CreditCard

url, login, key, action, *arguments = sys.argv[1:]
assert url.startswith("http://127.0.0.1:")
client = AuthorizeClient(login, key)
client._transaction.url = url
card = client.card(CreditCard("4111111111111111", "2035", "05", "123", "Zoë", "Tester"))
actions = {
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
