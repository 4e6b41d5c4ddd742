"""The merchant and cards that a new database starts with."""

from dataclasses import replace
from datetime import datetime

from gateway.accounts import credentials
from gateway.config import DEMO_LOGIN
from gateway.services import baselines, cards, merchants
from gateway.store.statements import Transaction
from gateway.store.work import Work

CARDS = {
    "4000000000063000": 30_00,
    "5100000000070100": 100_00,
    "6011000000052500": 25_00,
    "340000000085000": 50_00,
}


def create(transaction: Transaction, now: datetime) -> None:
    merchant = merchants.add(
        transaction,
        now,
        login=DEMO_LOGIN,
        transaction_key=credentials.DEMO_TRANSACTION_KEY,
        signature_key=credentials.DEMO_SIGNATURE_KEY,
        md5_secret=credentials.DEMO_MD5_SECRET,
    )
    work = Work(transaction, merchant, now)
    funded = [
        baselines.as_json(cards.describe(work, *card, keep_number=True)) for card in CARDS.items()
    ]
    baselines.adopt(work, replace(baselines.of_merchant(work), cards=funded))
