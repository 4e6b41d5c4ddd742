import pytest

from tests.support.gift_shop import buyer_with
from tests.support.shop import VISA


def headings(page):
    return [element["text"].split(" The newest")[0].strip() for element in page.all("h2")]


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


@pytest.mark.parametrize("typed", ["10", "10.00", "$10", "10.00 USD", "usd 10.0", "-10.00"])
def test_an_amount_is_not_crowded_out_by_amounts_that_look_like_it(shop, console, typed):
    wanted = shop.sale("10.00", invoice_num="B")
    for number, amount in enumerate(["100.00"] * 11 + ["0.10"]):
        shop.sale(amount, invoice_num=f"A{number}")
    assert console.open("search", query_string={"q": typed}).ids() == [wanted.id]
    assert console.open("transactions").press("Search", amount=typed).ids() == [wanted.id]


def test_an_amount_in_another_currency_is_not_found(shop, gift_shop, console):
    shop.sale("70.00")
    gift_shop.pay(7000, currency="AUD")
    gift_shop.pay(700, currency="AUD")
    assert headings(console.open("search?q=70.00+USD"))[:1] == ["Transactions by amount"]
    assert "Gift-Card" not in found(console, "70.00 USD")
    assert len(found(console, "70.00 AUD")["Gift-Card"]) == 1
    assert console.open("transactions?amount=70+AUD").ids() == []


@pytest.mark.parametrize(
    ("invoice", "typed"),
    [
        *(("#1001", "#1001"), ("#1001", "1001"), ("1001", "#1001")),
        *((each, each) for each in ("20261224193700", "2026122419370012", "5424000000000015")),
    ],
)
def test_an_invoice_number_is_found_whatever_it_looks_like(shop, console, invoice, typed):
    paid = shop.sale(invoice_num=invoice)
    shop.sale(invoice_num="other")
    page = console.open("search", query_string={"q": typed})
    assert (headings(page)[0], page.ids()) == ("Transactions by invoice number", [paid.id])


def test_each_hit_says_why_it_matched(shop, gift_shop, console):
    shop.sale("5.00", invoice_num="1111", description="Blue kettle")
    shop.open_group()
    gift_shop.pay(900, buyer=buyer_with("zoe@example.com"))
    assert headings(console.open("search?q=1111"))[:2] == [
        "Transactions by invoice number",
        "Transactions by last four digits",
    ]
    assert "matches its description" in console.open("search?q=blue+kettle").content
    assert "matches its email address" in console.open("search?q=zoe@example.com").content
    assert "30.00 USD, 100.00 requested" in console.open("search?q=100.00").content
    assert "Transactions" not in found(console, "description")


def test_a_list_that_is_cut_short_says_so_and_leads_to_the_rest(shop, console):
    ids = [shop.sale(f"1.{each:02}", invoice_num=("#7", "7")[each % 2]).id for each in range(52)]
    ids.reverse()
    page = console.open("search?q=7")
    assert (page.ids(), "The newest 10." in page.content) == (ids[:10], True)
    page = page.follow("Show all")
    assert page.ids() + page.follow("Next").ids() == ids


def test_an_email_address_is_found_in_any_letter_case(shop, console):
    paid = shop.sale("12.34", email="Zoë@example.com")
    shop.sale("5.00", email="other@example.com")
    assert found(console, "ZOË@example.com")["Transactions"] == [f"transactions/{paid.id}"]
    assert console.open("transactions").press("Search", email="zoË@Example.com").ids() == [paid.id]


def test_a_split_tender_comes_with_its_refunds(shop, console):
    first, _ = shop.open_group()
    rest = shop.sale("70.00", split_tender_id=first.split_id)
    shop.refund(shop.settled_sale("9.00").id, "1.00")
    refund = shop.refund(rest.id, "5.00")
    page = console.open(f"transactions?split_tender_id={first.split_id}")
    assert page.ids() == [refund.id, rest.id, first.id]
    rows = page.follow("Download CSV").html.splitlines()[1:]
    assert [row.partition(",")[0] for row in rows] == page.ids()
    group = console.open(f"transactions/{refund.id}").follow(first.split_id)
    assert group.url.endswith(f"split-tenders/{first.split_id}")


def test_an_id_that_has_no_page_leads_to_the_request_that_gave_it(gift_shop, console):
    assert "Journal" in found(console, gift_shop.post("/checkout/sessions")["id"])


@pytest.mark.parametrize("number", [VISA, "6035001001234561111"])
def test_a_whole_card_number_is_never_shown_again(shop, console, number):
    for _ in range(11):
        shop.sale()
    page = console.open("search", query_string={"q": number})
    assert (number in page.html, len(page.follow("Show all").ids())) == (False, 11)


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
