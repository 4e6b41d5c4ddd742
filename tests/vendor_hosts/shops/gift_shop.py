"""Pays through Gr4vy's SDK, which is given no URL."""

import sys

from gr4vy import Gr4vy

client = Gr4vy(id="acme", server=sys.argv[2], merchant_account_id=sys.argv[1], bearer_auth="any")
card = {"method": "card", "number": "4111111111111111", "expiration_date": "12/35"}
print(client.transactions.create(amount=5000, currency="AUD", payment_method=card).status)
