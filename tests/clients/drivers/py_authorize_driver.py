"""Runs one story with PyPI's `Py-Authorize`, and prints what it made of the replies."""

import json
import sys

import authorize

url, login, key, action, *arguments = sys.argv[1:]
assert url.startswith("http://127.0.0.1:")
authorize.Configuration.configure(url, login, key)
CARD = {"card_number": "4111111111111111", "expiration_date": "04/2035", "card_code": "900"}


def profiles():
    customer = authorize.Customer.create({"email": "ada@example.test"}).customer_id
    paying = authorize.CreditCard.create(customer, CARD).payment_id
    address = authorize.Address.create(customer, {"city": "Oslo"}).address_id
    authorize.CreditCard.update(customer, paying, CARD | {"card_number": "XXXX1111"})
    authorize.CreditCard.validate(customer, paying, {"validation_mode": "testMode"})
    ids = {"customer_id": customer, "payment_id": paying, "address_id": address}
    paid = authorize.Transaction.sale({"amount": 5, **ids}).transaction_response.trans_id
    other = authorize.Customer.from_transaction(
        paid, {"customer": {"email": "b@b.test"}}
    ).customer_id
    found = authorize.Customer.details(customer).profile
    authorize.Customer.delete(customer)
    return {
        "mask": found.payments[0].payment.credit_card.card_number,
        "left": authorize.Customer.list().profile_ids == [other],
    }


def subscribe():
    terms = {"amount": 9, "interval_length": 1, "interval_unit": "months", "credit_card": CARD}
    made = authorize.Recurring.create(terms | {"start_date": "2030-02-01"}).subscription_id
    authorize.Recurring.update(made, {"name": "Tea club"})
    found = authorize.Recurring.list({"search_type": "subscriptionActive"})
    listed = found.subscription_details.subscription_detail
    authorize.Recurring.delete(made)
    return {"name": listed.name, "status": authorize.Recurring.details(made).status}


print(json.dumps({"profiles": profiles, "subscribe": subscribe}[action](*arguments)))
