"""Stored payments a second on each API and database, by 8 connections with a merchant each."""

import itertools
import json
from contextlib import ExitStack

from tests.benchmarks.load import Run, serving, with_bare_sockets
from tests.benchmarks.sales import sale_bodies
from tests.support import postgres
from tests.support.api_shop import API, ApiShop, card
from tests.support.gift_shop import CARD, GiftShop, token
from tests.support.shop import TRANSACT
from tests.support.wallet_shop import WalletShop

CONNECTIONS = 8
ROUNDS = 6
SECONDS = 0.5


def numbered(template):
    return (template.replace("NUMBER", str(n)).encode() for n in itertools.count())


def api_sales(format):
    def requests(shop):
        order = {"transactionType": "authCaptureTransaction", "amount": "19.99", "payment": card()}
        order["order"] = {"invoiceNumber": "NUMBER"}
        text = ApiShop(shop, format).text("createTransaction", transactionRequest=order)
        return {}, numbered(text.replace("NUMBER", f"{format}NUMBER"))

    return requests


def gift_payments(shop):
    gift = GiftShop(shop).issued("1000000.00", 100)
    body = {"amount": 900, "currency": "AUD", "payment_method": CARD, "gift_cards": [gift]}
    headers = {"Authorization": f"Bearer {token()}", "X-Gr4vy-Merchant-Account-Id": shop.login}
    return headers, numbered(json.dumps(body | {"intent": "capture"}))


def wallet_payments(shop):
    wallet = WalletShop(shop)
    body = wallet.body(wallet.card(), wallet.card(), merchantTransactionId="NUMBER", consent=None)
    return {"Authorization": "any", "X-Merchant-Id": shop.account["id"]}, numbered(json.dumps(body))


# For each API: its path, what a good answer holds, and a merchant's headers and bodies.
APIS = {
    "transact.dll": (TRANSACT, b"1|1|1|", lambda shop: ({}, sale_bodies(shop))),
    "XML": (API, b"<responseCode>1<", api_sales("xml")),
    "JSON": (API, b'"responseCode":"1"', api_sales("json")),
    "Gift card and card": ("/gr4vy/transactions", b'"intent_outcome":"succeeded"', gift_payments),
    "Wallet, two cards": ("/ccg/v2/payments", b"INITIATED", wallet_payments),
}


def measure(folder):
    with ExitStack() as stack:
        databases = {"SQLite": lambda: None}
        if postgres.programs():
            databases["PostgreSQL"] = stack.enter_context(
                postgres.cluster(durable=True)
            ).new_database
        servers = {
            f"{name} x{workers}": stack.enter_context(
                serving(folder / f"{name}{workers}", "--workers", workers, database=new_database())
            )
            for (name, new_database), workers in itertools.product(databases.items(), (1, 2))
        }
        print(f"{'By workers':<20}" + "".join(f"{name:>15}" for name in servers))
        for api, (path, expect, requests) in APIS.items():
            callers = {
                server: [requests(server.new_shop()) for _ in range(CONNECTIONS)]
                for server in servers.values()
            }
            runs = dict.fromkeys(callers, Run())
            for _, server in itertools.product(range(ROUNDS), callers):
                runs[server] += with_bare_sockets(
                    server.port, path, callers[server], expect=expect, seconds=SECONDS
                )
            print(f"{api:<20}" + "".join(f"{run.rate:>15.0f}" for run in runs.values()), flush=True)
