"""The merchant, cards and wallet that a new database starts with."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from gateway.ccg import wallets
from gateway.config import DEMO_LOGIN
from gateway.merchants import credentials
from gateway.services import baselines, cards, merchants
from gateway.store.statements import Transaction
from gateway.store.unit_of_work import Work

MERCHANT_ID = "de300000-0000-4000-8000-000000000001"
CARDS = {
    "4000000000063000": 30_00,
    "5100000000070100": 100_00,
    "6011000000052500": 25_00,
    "340000000085000": 50_00,
}
CUSTOMER = {"hsid": "de300000-0000-4000-8000-0000000000c1"}
# By the end of each method's id.
WALLET: dict[str, dict[str, Any]] = {
    "a1": {"type": "CARD", "last_four": "1111", "nickname": "Everyday card"},
    "a2": {"type": "CARD", "last_four": "0015", "brand": "mastercard", "nickname": "Health card"},
    "a3": {"type": "CARD", "last_four": "0002", "behaviour": "decline", "nickname": "Declines"},
    "b1": {"type": "BANK_ACCOUNT", "last_four": "6789", "nickname": "Checking"},
}


def create(transaction: Transaction, now: datetime) -> None:
    merchant = merchants.add(
        transaction,
        now,
        public_id=MERCHANT_ID,
        login=DEMO_LOGIN,
        transaction_key=credentials.DEMO_TRANSACTION_KEY,
        signature_key=credentials.DEMO_SIGNATURE_KEY,
        md5_secret=credentials.DEMO_MD5_SECRET,
    )
    work = Work(transaction, merchant, now)
    funded = [
        baselines.as_json(cards.describe(work, *card, keep_number=True)) for card in CARDS.items()
    ]
    wallet = [
        wallets.describe(work, public_id=MERCHANT_ID[:-2] + end, customer=CUSTOMER, **method)
        for end, method in WALLET.items()
    ]
    baselines.adopt(work, replace(baselines.of_merchant(work), cards=funded, wallet_methods=wallet))
