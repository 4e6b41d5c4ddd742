import pytest

from tests.support.gift_shop import buyer_with
from tests.support.shop import VISA


def found(console, text):
    """Map each heading of the results to the pages that it links to."""
    page = console.open("search", query_string={"q": text})
    assert page.status == 200
    groups, heading = {}, None
    for element in page.tags:
        if element["tag"] == "h2":
            heading = element["text"].split()[0]
        elif element["tag"] == "a" and heading:
            groups.setdefault(heading, []).append(element["href"].split("/", 3)[3])
    return groups


@pytest.mark.parametrize("typed", ["inv-7", "Pat@Example.com", "$1,234.50", "XXXX1111", VISA, None])
def test_a_payment_is_found_by_whatever_a_tester_knows_of_it(shop, console, typed):
    paid = shop.sale("1234.50", invoice_num="INV-7", email="pat@example.com")
    shop.sale("5.00", card_num="5424000000000015")
    assert found(console, typed or f" #{paid.id} ")["Transactions"] == [f"transactions/{paid.id}"]


def test_an_amount_is_read_with_its_currencys_decimals(gift_shop, console):
    gift_shop.pay(12345, currency="KWD")
    assert ["Transactions" in found(console, each) for each in ("12.345", "123.45")] == [
        True,
        False,
    ]


def test_an_id_that_has_no_page_leads_to_the_request_that_gave_it(gift_shop, console):
    assert "Journal" in found(console, gift_shop.post("/checkout/sessions")["id"])


def test_a_whole_card_number_is_never_shown_again(console):
    assert VISA not in console.open("search", query_string={"q": VISA}).html


def test_the_records_of_every_api_are_found(shop, gift_shop, wallet, console):
    first, _ = shop.open_group()
    gift = gift_shop.pay(4321, external_identifier="cart-9", buyer=buyer_with("zoe@example.com"))
    split = wallet.pay(card := wallet.card(), wallet.card(), merchantTransactionId="visit-9")
    profile = shop.control("POST", "/profiles", {"email": "kept@example.com"})
    terms = {"amount": "5", "payment": {"card_number": VISA}}
    for heading, texts in {
        "Split": [first.split_id],
        "Gift-Card": [gift["id"], "cart-9", "zoe@example.com", "43.21", "4321"],
        "Wallet": [split["id"], "visit-9", "90.00", wallet.refund(split)["id"]],
        "Wallets": [card["id"]],
        "Transactions": [split["paymentAllocations"][1]["id"], card["last_four"]],
        "Customer": [profile["id"], "kept@example.com"],
        "Subscriptions": [shop.control("POST", "/subscriptions", terms)["id"]],
        "Reason": ["54"],
    }.items():
        for text in texts:
            assert console.open(found(console, text)[heading][0]).status == 200, text


@pytest.mark.parametrize("typed", ["allow_partial_auth", "x_allow_partial_auth", "Partial pay"])
def test_a_setting_is_found_by_its_name_or_label(console, typed):
    link = "settings/partial-authorization#setting-allow_partial_auth"
    assert link in found(console, typed)["Settings"]
    assert "setting-allow_partial_auth" in console.open(link).elements


@pytest.mark.parametrize("typed", ["", "%", "\0", "9" * 40, "²²²²", "x" * 5000])
def test_odd_text_finds_nothing(shop, console, typed):
    shop.sale()
    assert found(console, typed) == {}


def test_another_merchants_records_are_not_found(site, console):
    paid = site.new_shop().sale("77.10", invoice_num="theirs")
    assert [found(console, text) for text in (paid.id, "theirs", "77.10")] == [{}] * 3
