"""The config file, and reset and delete."""

import codecs

import pytest
from sqlalchemy import func, select

from gateway.errors import StartupError
from gateway.merchants.credentials import DEMO_MERCHANT_ID
from gateway.services import config_file
from gateway.store.tables import metadata
from tests.support.catalog import HOOKS
from tests.support.console import fill_with_activity
from tests.support.gift_shop import GiftShop
from tests.support.processes import ROOT
from tests.support.shop import Shop
from tests.support.wallet_shop import WalletShop

EXAMPLE = (ROOT / "instance" / "example.toml").read_text()
CARD = "4012888818888"


@pytest.fixture
def start(new_site, tmp_path):
    """Start, or start again, with this config file. Returns its first merchant."""

    def start_with(text=EXAMPLE):
        (tmp_path / "shop.toml").write_text(text)
        site = new_site(config_file=tmp_path / "shop.toml")
        return Shop(site, site.control("GET", "/merchants/legacyShop"))

    return start_with


def balances(shop):
    return [card["balance"] for card in shop.items("/cards")[::-1]]


def test_a_legacy_server_keeps_its_login_and_gets_its_settings_and_cards(start):
    shop = start()
    reply = shop.sale("100", tran_key="MadeUpKey1234567", card_num=CARD)
    assert (reply.code, reply.amount, len(reply.fields)) == ("4/295", "30.00", 68)
    assert CARD.encode() not in shop.site.stored()


def test_applying_the_same_file_again_changes_nothing(start):
    shop = start()
    shop.sale("10", card_num=CARD)
    settings = shop.configure(era="2019")
    again = start()
    assert (again.account, again.control("GET", "/settings")) == (shop.account, settings)
    assert (balances(again), len(again.items("/transactions"))) == (["20.00", "100.00"], 1)


def test_a_change_that_clashes_with_a_stored_setting_stops_the_start_and_changes_nothing(start):
    start().configure(amount_lower_limit="50")
    upper = EXAMPLE.replace('era = "2015"', 'amount_upper_limit = "10"')
    with pytest.raises(StartupError, match=r"shop\.toml: .* amount_upper_limit: This is below"):
        start(upper)
    assert start().control("GET", "/settings")["amount_upper_limit"] is None
    both = upper.replace(
        'amount_upper_limit = "10"', "amount_upper_limit = 10\namount_lower_limit = 1"
    )
    assert start(both).control("GET", "/settings")["amount_lower_limit"] == "1.00"


def test_what_changed_in_the_file_takes_effect(start):
    start().sale("10", card_num=CARD)
    edited = EXAMPLE.replace("pepper", "salt").replace('era = "2015"', "").replace("100.00", "5")
    shop = start(edited)
    assert (shop.account["md5_secret"], shop.control("GET", "/settings")["era"]) == ("salt", "2017")
    assert balances(shop) == ["20.00", "5.00"]


def test_a_reset_returns_a_merchant_to_its_file(start, receiver):
    shop = start()
    settings = shop.control("GET", "/settings")
    last_id = shop.sale("10", card_num=CARD).id
    shop.card("5")
    shop.configure(test_mode=True, cutoff_time="03:00")
    shop.fault("lose_reply")
    shop.advance(10**7)
    shop.control("POST", "/keys", {"key": "transaction_key"})

    assert shop.control("POST", "/reset") == shop.account
    assert (shop.control("GET", "/settings"), balances(shop)) == (settings, ["30.00", "100.00"])
    assert [shop.items(path) for path in ("/transactions", "/journal", "/faults")] == [[], [], []]
    clock = shop.control("GET", "/clock")
    assert (clock["offset_seconds"], clock["next_settlement_at"]) == (0, "2026-03-02T22:30:00.000Z")
    assert int(shop.sale().id) > int(last_id)


def test_a_reset_refills_the_demo_cards_and_keeps_a_merchants_first_settings(new_site):
    site = new_site()
    demo, own = Shop(site, site.control("GET", "/merchants/demoLogin01")), site.new_shop(era="2015")
    demo.sale(card_num="4000000000063000")
    own.configure(era="2019")
    for shop in (demo, own):
        shop.control("POST", "/reset")
    assert (
        demo.items("/cards")[-1].items()
        >= {"number": "4000000000063000", "balance": "30.00"}.items()
    )
    assert own.control("GET", "/settings")["era"] == "2015"


def test_deleting_a_merchant_leaves_no_row_of_it_and_keeps_the_others(new_site, receiver):
    site = new_site()

    def row_counts():
        with site.gateway.database.reading() as transaction:
            count = transaction.connection.scalar
            return {
                name: count(select(func.count()).select_from(t))
                for name, t in metadata.tables.items()
            }

    fill_with_activity(site.new_shop(), receiver.url)
    before, shop = row_counts(), site.new_shop()
    fill_with_activity(shop, receiver.url)
    assert shop.call("DELETE", "").status == 204
    assert row_counts() == before | {"journal": before["journal"] + 1}  # Its one unknown login.
    assert shop.call("GET", "").status == 404


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.replace('"30.00"', "30.0").replace('"2015"', "2015").encode(),
        lambda text: text.replace('"17:30"', "17:30:00").replace(f'"{CARD}"', CARD).encode(),
    ],
)
def test_a_file_as_people_save_and_type_it_reads_the_same(tmp_path, save):
    text = EXAMPLE.replace("era =", 'business_name = "Café"\nera =')
    (clean := tmp_path / "clean.toml").write_bytes(text.encode())
    (saved := tmp_path / "saved.toml").write_bytes(save(text))
    assert config_file.read(saved, HOOKS) == config_file.read(clean, HOOKS)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "allow_partial_auth",
            "allow_partial",
            "merchants[1].settings.allow_partial: Unknown name. Did you mean allow_partial_auth?",
        ),
        ('login = "secondShop"', "", "merchants[2].login: Missing data"),
        ("New_York", "New_Yrok", "Did you mean America/New_York?"),
        (CARD, CARD[:-1] + "9", "merchants[1].cards[1].number: A card number fails the Luhn check"),
        ('"100.00"', '"100,00"', "merchants[1].cards[2].balance: Give an amount"),
        ("2223 0000 1030 9703", CARD, "merchants[1].cards: The card ending 8888 is there twice."),
        (
            "era =",
            "amount_lower_limit = 5\namount_upper_limit = 4\nera =",
            "settings.amount_upper_limit",
        ),
        ("secondShop", "legacyShop", "merchants: The login legacyShop is there twice."),
        ('"pepper"', "pepper", "not valid TOML: Invalid value (at line 12"),
        ("pepper", "p\udce9pper", "line 12 is not valid utf-8"),
        (EXAMPLE, '[merchants]\nlogin = "a"', "[[merchants]], in double brackets"),
    ],
    ids=range(11),
)
def test_a_mistake_is_reported_with_its_file_and_key(tmp_path, old, new, message):
    path = tmp_path / "shop.toml"
    path.write_bytes(EXAMPLE.replace(old, new).encode(errors="surrogateescape"))
    with pytest.raises(StartupError) as refusal:
        config_file.read(path, HOOKS)
    assert str(refusal.value).startswith(f"{path}: ")
    assert message in str(refusal.value)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(StartupError, match=r"none\.toml: No such file"):
        config_file.read(tmp_path / "none.toml", HOOKS)


def test_the_examples_gift_card_pays_and_a_reset_refills_it(new_site):
    site = new_site(config_file=ROOT / "instance" / "example.toml")
    gift_shop = GiftShop(Shop(site, {"login": "legacyShop"}))
    gift = {"number": "6035001000000000017", "pin": "4321", "amount": 500}
    gift_shop.pay(900, gift)
    assert gift_shop.balance(gift) == 1300
    gift_shop.shop.control("POST", "/reset")
    assert (gift_shop.balance(gift), gift_shop.ids("/transactions")) == (1800, [])


def test_a_configured_wallet_keeps_its_ids_across_a_start_and_comes_back_at_a_reset(start):
    funded = EXAMPLE.replace("# balance", "balance")
    wallet = WalletShop(start(funded))
    card, bank = wallet.shop.items("/wallet-methods")[::-1]
    assert [each["id"] in EXAMPLE for each in (wallet.shop.account, card, bank)] == [True] * 3
    wallet.pay(card, customer={"enterpriseId": "patient-7"})
    wallet = WalletShop(start(funded))
    assert wallet.balances(card) == ["0.00"]
    wallet.shop.control("POST", "/reset")
    assert wallet.balances(card, bank) == ["65.00", None]


def test_a_merchant_cannot_be_configured_with_anothers_id(start):
    taken = EXAMPLE.replace("1e6ac100-0000-4000-8000-000000000001", DEMO_MERCHANT_ID)
    with pytest.raises(StartupError, match=r"shop\.toml: The merchant demoLogin01 has the id"):
        start(taken)


def test_changing_something_else_about_a_card_or_method_does_not_refill_it(start):
    funded = EXAMPLE.replace("# balance", "balance")
    shop = start(funded)
    wallet, gift = WalletShop(shop), {"number": "6035001000000000017", "pin": "4321"}
    card = shop.items("/wallet-methods")[1]
    wallet.pay(card, customer={"enterpriseId": "patient-7"})
    shop.control("PATCH", f"/wallet-methods/{card['id']}", {"behaviour": "decline"})
    GiftShop(shop).pay(900, gift | {"amount": 800})

    shop = start(funded.replace("2040", "2041").replace('"CARD"', '"CARD"\nnickname = "New"'))
    method = WalletShop(shop).method(card)
    assert (method["nickname"], method["balance"], method["behaviour"]) == (
        "New",
        "0.00",
        "decline",
    )
    assert GiftShop(shop).balance(gift) == 1000
