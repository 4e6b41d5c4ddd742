"""Masking never changes what a shop relies on: its identifiers, its URLs and its amounts."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import parse_qsl, quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.accept_shop import ADDRESS, AcceptShop
from tests.support.api_shop import BANK_ACCOUNT
from tests.support.console import Console
from tests.support.gift_shop import PAYPAL, GiftShop
from tests.support.profile_shop import ProfileShop, paying_with
from tests.support.shop import AMEX, BANK, VISA, Shop
from tests.support.wallet_shop import WalletShop
from tests.support.webhook_shop import Listener, rest_call

CREATED = "net.authorize.customer.created"
# Words that look like card data, in too few digits to be a card number.
WORDS = ("CID", "cid", "cvv", "csc", "card_code", "cc_num", "tran_key", "XXXX", "a")
MARKS = ("-", "=", ":", "/", "_", ".", "")
DIGITS = st.text("0123456789", min_size=3, max_size=4)
PART = st.builds("{}{}{}".format, st.sampled_from(WORDS), st.sampled_from(MARKS), DIGITS)
PLAIN = st.lists(PART, min_size=1, max_size=2).map("-".join).filter(lambda text: len(text) <= 20)
# These pass the Luhn check, and differ in ways that a plain mask would lose.
LIKE_CARDS = (VISA, "4000000000061111", "4111 1111 1111 1111", "4111-1111-1111-1111", f"A{AMEX}")
PAIRS = st.lists(PLAIN | st.sampled_from(LIKE_CARDS), min_size=2, max_size=2, unique=True)


def profile_of(shop, identifier):
    return ProfileShop(shop).call("getCustomerProfile", merchantCustomerId=identifier)


def buyers_named(shop, identifier):
    return GiftShop(shop).ids(f"/buyers?external_identifier={quote(identifier)}")


def wallet_payment(shop, identifier):
    path = f"/payments?merchantTransactionId={quote(identifier)}"
    return WalletShop(shop).call("GET", path).json["data"]


@settings(max_examples=25)
@given(PLAIN)
def test_an_identifier_or_url_without_a_card_number_comes_back_exactly(site, receiver, text):
    url = f"{receiver.url}/{text}/"
    shop = site.new_shop(silent_post_url=url)
    api, gifts, wallet = AcceptShop(shop), GiftShop(shop), WalletShop(shop)
    hook = rest_call(shop, "POST", "/webhooks", {"url": url, "eventTypes": [CREATED]}).json
    sale = shop.sale(invoice_num=text, cust_id=text, po_num=text, extra=[("cid", text)])
    post = shop.last_delivery()
    details = api.details(sale.id)
    stored = api.stored(api.create(paying_with(), identity={"merchantCustomerId": text}))
    event = shop.last_delivery()
    subscription = api.subscribe(order={"invoiceNumber": text})
    paypal = gifts.pay(900, external_identifier=text, payment_method=PAYPAL | {"redirect_url": url})
    customer = {"enterpriseId": text}
    paid = wallet.pay(wallet.card(customer=customer), customer=customer, merchantTransactionId=text)
    assert {
        *(details["order"]["invoiceNumber"], details["order"]["purchaseOrderNumber"]),
        details["customer"]["id"],
        dict(parse_qsl(post["body"]))["cid"],
        api.get(stored.customer)["merchantCustomerId"],
        json.loads(event["body"])["payload"]["merchantCustomerId"],
        api.read(subscription)["order"]["invoiceNumber"],
        gifts.fetch(paypal)["external_identifier"],
        paid["merchantTransactionId"],
    } == {text}
    assert {hook["url"], post["url"], event["url"]} == {url}
    assert gifts.decide(paypal, "approve").headers["Location"].startswith(url)
    assert url in api.form(ReturnOptions={"cancelUrl": url}).html


@settings(max_examples=40)
@given(PAIRS)
def test_different_identifiers_never_collide(site, pair):
    shop = site.new_shop()
    api, gifts, wallet = ProfileShop(shop), GiftShop(shop), WalletShop(shop)
    made = {}
    for text in pair:
        assert profile_of(shop, text).code == "E00040"
        customer = {"enterpriseId": text}
        method = wallet.card(customer=customer)
        made[text] = (
            api.stored(api.create(paying_with(), identity={"merchantCustomerId": text})).customer,
            gifts.buyer(external_identifier=text)["id"],
            wallet.pay(method, customer=customer, merchantTransactionId=text)["id"],
            shop.sale(invoice_num=text).id,
        )
    for text, (profile, buyer, payment, sale) in made.items():
        found = profile_of(shop, text)["profile"]
        assert (found["customerProfileId"], found["merchantCustomerId"]) == (profile, text)
        page = Console(site, shop.login).open(f"profiles?search={quote(text)}")
        assert f"/profiles/{profile}" in page.html
        assert buyers_named(shop, text) == [buyer]
        paid = wallet_payment(shop, text)
        assert (paid["id"], paid["merchantTransactionId"]) == (payment, text)
        assert paid["status"] == "COMPLETED"
        page = Console(site, shop.login).open(f"transactions?invoice_num={quote(text)}")
        assert set(re.findall(r"/transactions/(\d+)", page.html)) == {sale}
    assert len({each["customer_id"] for each in shop.items("/wallet-methods")}) == 2
    assert VISA.encode() not in site.stored()


def test_an_amount_is_never_taken_for_a_card_number(shop, receiver):
    listener = Listener(shop, receiver)
    sale = shop.sale("4222222222222.00", tax="4222222222222")
    [(_, payload)] = listener.heard()
    assert str(payload["authAmount"]) == shop.transaction(sale.id)["amount"] == "4222222222222.00"
    assert ProfileShop(shop).details(sale.id)["tax"]["amount"] == "4222222222222.00"
    assert rest_call(shop, "GET", "/notifications").status == 200
    assert shop.card("4222222222222.00")["balance"] == "4222222222222.00"


def test_a_number_after_a_control_character_does_not_reach_a_webhook(site, shop, receiver):
    listener = Listener(shop, receiver)
    api = ProfileShop(shop, "json")
    api.create(identity={"merchantCustomerId": f"\x01{VISA}"})
    [(_, payload)] = listener.heard()
    assert re.fullmatch("\x01XXXX1111[a-z]{8}", payload["merchantCustomerId"])
    assert VISA.encode() not in site.stored()


def test_an_account_number_may_have_the_digits_of_the_routing_number(shop):
    api, digits = AcceptShop(shop), BANK_ACCOUNT["routingNumber"]
    account = BANK_ACCOUNT | {"accountNumber": digits}
    customer = api.stored(api.create({"payment": {"bankAccount": account}})).customer
    assert api.tokenize(data={"bankToken": account}).code == "I00001"
    page = api.open(api.profile_token(customer), "/customer/addPayment")
    page.save(x_method="ECHECK", x_bank_aba_code=digits, x_bank_acct_num=digits, **ADDRESS)
    assert len(api.get(customer)["paymentProfiles"]) == 2


def test_an_account_number_may_have_the_digits_of_an_id(shop):
    api = ProfileShop(shop)
    customer = api.store().customer
    account = BANK_ACCOUNT | {"accountNumber": customer}
    assert api.add_payment(customer, {"payment": {"bankAccount": account}}).code == "I00001"
    sale = shop.sale(**BANK)
    assert shop.void(sale.id, bank_acct_num=sale.id).code == "1/1"


@pytest.mark.parametrize("call", ["getBatchStatistics", "getTransactionList"])
def test_an_id_that_looks_like_a_card_number_is_merely_unknown(shop, call):
    assert ProfileShop(shop).call(call, batchId=VISA).code == "I00004"


@pytest.fixture
def upgraded(new_site, tmp_path):
    """A merchant whose records format 0010 wrote, with the masks of that time."""
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript(
            (Path(__file__).parent / "store/before_0011/identifiers.sql").read_text()
        )
    site = new_site(database=f"sqlite:///{tmp_path}/old.db")
    return Shop(site, site.control("GET", "/merchants/shop"))


@pytest.mark.parametrize("text", [VISA, "5424 0000 0000 0015", "CID-1001"])
def test_what_an_earlier_format_masked_is_still_found(upgraded, text):
    assert profile_of(upgraded, text).code == "I00001"
    assert len(buyers_named(upgraded, text)) == 1
    page = Console(upgraded.site, "shop").open(f"transactions?cust_id={quote(text)}")
    assert len(set(re.findall(r"/transactions/(\d+)", page.html))) == 1
    assert upgraded.send(upgraded.sale_form(invoice_num=text)).status == 503


def test_an_earlier_formats_mask_makes_a_duplicate_only_of_a_card_like_identifier(upgraded):
    def create(text):
        return ProfileShop(upgraded).create(identity={"merchantCustomerId": text}).code

    assert (create(VISA), create("CID-1002")) == ("E00039", "I00001")
    assert profile_of(upgraded, "CID-1002")["profile"]["merchantCustomerId"] == "CID-1002"
    assert wallet_payment(upgraded, AMEX)["status"] == "COMPLETED"
