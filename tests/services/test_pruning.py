"""What has expired is removed at a daily cut-off, a day or more after its last use."""

from sqlalchemy import func, select

from gateway.store import tables
from tests.support.accept_shop import AcceptShop
from tests.support.gift_shop import GiftShop
from tests.support.shop import DAY, HOUR
from tests.support.shopper import direct_post


def count_rows(shop, table):
    with shop.site.gateway.database.reading() as transaction:
        return transaction.query(select(func.count(table.c.id).label("rows")))[0]["rows"]


def test_nonces_tokens_sessions_and_idempotency_keys_are_pruned(new_site):
    shop = new_site().new_shop()
    api, gifts, before = AcceptShop(shop), GiftShop(shop), count_rows(shop, tables.documents)
    nonce = api.nonce()
    api.form(), api.profile_token(api.store().customer), gifts.post("/checkout/sessions", {})
    gifts.pay(900, headers={"Idempotency-Key": "1"})
    shop.advance(23 * HOUR)
    assert count_rows(shop, tables.documents) == before + 5
    assert api.sale(payment=nonce).code == "E00115"
    shop.advance(DAY)
    assert count_rows(shop, tables.documents) == before + 1
    assert api.sale(payment=nonce).code == "E00114"
    shop.advance(30 * DAY)  # A checkout session may last that long.
    assert count_rows(shop, tables.documents) == before


def test_a_spent_fingerprint_is_kept_until_neither_clock_would_take_it(new_site):
    site = new_site()
    shop = site.new_shop()
    direct_post(shop)
    shop.advance(5 * DAY)
    assert count_rows(shop, tables.spent_fingerprints) == 1
    site.time.advance(2 * DAY)
    shop.timestamp()
    assert count_rows(shop, tables.spent_fingerprints) == 0
