"""`python -m tests.support.releases` keeps a small database for later versions to open.

Beside its SQL goes what the control API said of it. Never write over one that has been released.
"""

import json
import sqlite3
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

from gateway.store import migrations
from tests.support.api_shop import ApiShop
from tests.support.gift_shop import PAYPAL, GiftShop
from tests.support.processes import ROOT
from tests.support.shop import BANK
from tests.support.shopper import hosted_form
from tests.support.sites import open_site
from tests.support.subscription_shop import SubscriptionShop
from tests.support.wallet_shop import WalletShop

FOLDER = ROOT / "tests" / "store" / "released"
LISTS = """transactions split-tenders batches cards gift-cards gift-card-transactions wallet-methods
    wallet-payments profiles subscriptions deliveries emails faults journal"""
NOWHERE = "http://127.0.0.1:9/"


def fill(shop):
    """One of each kind of record, and of each kind of unfinished business."""
    for days in (0, 300):
        shop.return_echeck(shop.settled_sale("6.00", **BANK).id, after_days=days)
    shop.sale("7.00")
    shop.fail_settlement()
    shop.sale("8.00", **BANK)
    shop.refund(shop.settled_sale("20.00", last_name=b"M\xfcller").id, "5.00")
    hosted_form(shop).pay()
    profiles = SubscriptionShop(shop)
    profiles.subscribe()
    stored = profiles.store(shop.card("9.00")["number"])
    profiles.add_address(stored.customer, {"city": "Oslo"})
    profiles.charge(stored, "4.00", kind="AuthOnly")
    shop.configure(silent_post_url=NOWHERE, wallet_webhook_url=NOWHERE, email_merchant=True)
    ApiShop(shop).open_group()
    gifts, wallet = GiftShop(shop), WalletShop(shop)
    gifts.pay(900, gifts.issued("20.00", 100), buyer_id=gifts.buyer()["id"], store=True)
    gifts.pay(900, payment_method=PAYPAL)
    card = wallet.card(balance="200.00")
    wallet.refund(wallet.pay(card), 100)
    wallet.pay(card, wallet.bank())
    wallet.session()
    old = {"id": 60_100_000_001, "amount": "12.00", "last_four": "0027", "status": "authorized"}
    shop.control("POST", "/transactions", old)
    shop.configure(issuer_hold_days=3)
    shop.void(shop.sale("2.00", card_num=shop.card("30.00")["number"]).id)
    shop.fault("reason", reason_code=19, match={"invoice": "later"})


def write(name):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        shop = open_site(stack, Path(folder), background=False).new_shop({"login": "shop"})
        fill(shop)
        answers = {
            f"/{each}": shop.control("GET", f"/{each}") for each in [*LISTS.split(), "settings"]
        }
        with closing(sqlite3.connect(Path(folder) / "tenderbox.db")) as database:
            (FOLDER / f"{name}.sql").write_text("\n".join(database.iterdump()) + "\n")
    (FOLDER / f"{name}.json").write_text(json.dumps(answers, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    write(migrations.revisions()[-1])
