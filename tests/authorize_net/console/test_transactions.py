import csv
import io

import pytest

from gateway.authorize_net.console import download
from gateway.console import frame
from tests.support.console import Console
from tests.support.processes import wait_until
from tests.support.shop import BANK, DAY, MASTERCARD, VISA

CARD = {"x_card_num": VISA, "x_exp_date": "12/35"}


def test_a_transaction_offers_what_its_state_allows(shop, console):
    page = console.open(f"transactions/{shop.authorize('1250.00').id}")
    assert (page.buttons, page.inputs["amount"]) == (["Void", "Capture"], "1,250.00")
    page = page.press("Capture", amount="1,000")
    assert (page.buttons, "Captured/Pending Settlement" in page.content) == (["Void"], True)
    shop.settle()
    page = console.open(page.url)
    assert page.buttons == ["Refund"]
    refund = page.press("Refund", amount="400")
    assert "Refund/Pending Settlement" in refund.content
    assert console.open(page.url).inputs["amount"] == "600.00"
    assert "Voided" in refund.press("Void").content


def test_a_split_tender_offers_what_its_state_allows(shop, console):
    first, _ = shop.open_group()
    page = console.open(f"split-tenders/{first.split_id}")
    assert page.buttons == ["Release Transactions", "Void"]
    assert console.open(f"transactions/{first.id}").buttons == page.buttons
    assert page.press("Release Transactions").buttons == ["Void"]
    shop.settle()
    assert console.open(page.url).buttons == []


def test_a_payment_that_waits_to_join_a_split_tender_cannot_be_captured(shop, console):
    first, _ = shop.open_group()
    shop.configure(mismatch_filter="authorize_and_hold")
    alone = shop.authorize("5.00", ship_to_zip="1")
    joining = shop.authorize("70.00", ship_to_zip="1", split_tender_id=first.split_id)
    assert "Capture" in console.open(f"transactions/{alone.id}").buttons
    assert "Capture" not in console.open(f"transactions/{joining.id}").buttons
    shop.capture(joining.id)
    assert f"to join split tender {first.split_id}" in shop.last_entry()["explanation"]


@pytest.mark.parametrize(
    ("typed", "message"), [("11", "cannot be greater"), ("1,50", "Give an amount")]
)
def test_a_refused_amount_is_explained_and_kept(shop, console, typed, message):
    trans_id = shop.authorize("10.00").id
    page = console.open(f"transactions/{trans_id}").press("Capture", amount=typed)
    assert (message in page.text("amount-error"), page.inputs["amount"]) == (True, typed)
    assert shop.status(trans_id) == "authorized"
    assert console.open(page.url).url.endswith(f"/transactions/{trans_id}")


def test_a_click_is_journalled_and_silently_posted_like_a_request(shop, console, receiver):
    trans_id = shop.settled_sale(invoice_num="A-1", **BANK).id
    shop.configure(silent_post_url=receiver.url)
    console.open(f"transactions/{trans_id}").press("Refund")
    assert shop.last_entry()["summary"] == "CREDIT 10.00 Bank Account 9012"
    assert wait_until(lambda: receiver.requests, "the post")[0].fields["x_invoice_num"] == "A-1"


def test_a_held_member_offers_to_release_its_order(shop, console):
    first, _ = shop.open_group()
    console.open(f"transactions/{first.id}").press("Release Transactions")
    assert shop.status(first.id) == "captured"


def test_several_can_be_captured_or_voided_at_once(shop, console):
    ids = [shop.authorize().id, shop.authorize().id, shop.sale().id]
    page = console.open("unsettled").press("Capture selected", id=ids[1:])
    assert ("Captured 1 of 2." in page.content, "was captured before" in page.content) == (
        True,
        True,
    )
    page.press("Void selected", id=ids[:1])
    assert [shop.status(each) for each in ids] == ["voided", "captured", "captured"]


def test_settle_now_moves_transactions_from_the_unsettled_list_into_a_batch(shop, console):
    expired = shop.authorize().id
    shop.advance(30 * DAY)
    sale, open_one = shop.sale("1234.50").id, shop.authorize().id
    page = console.open("unsettled")
    assert page.ids() == [open_one, sale]
    batches = page.press("Settle now")
    assert "1,234.50 in charges" in batches.content
    assert batches.follow(shop.transaction(sale)["batch_id"]).ids() == [sale]
    assert (console.open("unsettled").ids(), shop.status(expired)) == ([open_one], "expired")


def test_search_finds_by_each_criterion_and_by_several(shop, console):
    early = shop.settled_sale(first_name="Zoë", last_name="Tester", invoice_num="A-1").id
    shop.advance(2 * DAY)
    bank = shop.settled_sale(last_name="Tester", cust_id="C7", **BANK).id
    group = shop.open_group()[0]
    declined = shop.sale(card_num=MASTERCARD, zip="46282", first_name=b"Zo\xeb").id
    expected = [
        ({"id": f" {early} "}, [early]),
        ({"split_tender_id": group.split_id}, [group.id]),
        ({"invoice_num": "a-1"}, [early]),
        ({"cust_id": "c7"}, [bank]),
        ({"first_name": "ZOË"}, [declined, early]),
        ({"last_name": "tester"}, [bank, early]),
        ({"last_name": "tester", "paid_by": "visa"}, [early]),
        ({"last_name": "tester", "unsettled": "TRUE"}, []),
        ({"first_name": "zoë", "status": "declined", "unsettled": "TRUE"}, [declined]),
        ({"last_name": "%"}, []),
        ({"last_four": "XXXX0015"}, [declined]),
        ({"status": "held"}, [group.id]),
        ({"paid_by": "bank_account"}, [bank]),
        ({"unsettled": "TRUE"}, [declined, group.id]),
        ({"settled_to": "2030-01-15"}, [early]),
        ({"settled_from": "2030-01-16", "settled_to": "2030-01-17"}, [bank]),
        ({"settled_from": "2030-01-18"}, []),
    ]
    page = console.open("transactions")
    assert [(typed, page.press("Search", **typed).ids()) for typed, _ in expected] == expected


def test_an_invalid_criterion_is_explained(console):
    page = console.open("transactions").press(
        "Search", id="9" * 40, settled_to="soon", last_name="X"
    )
    assert ({"id-error", "settled_to-error"} <= set(page.elements), page.inputs["last_name"]) == (
        True,
        "X",
    )


@pytest.mark.parametrize(
    ("query", "order"),
    [
        ("", [4, 3, 2, 1, 0]),
        ("sort=id&ascending=true", [0, 1, 2, 3, 4]),
        ("sort=amount", [1, 4, 2, 0, 3]),
        ("sort=customer&ascending=true", [4, 3, 1, 2, 0]),
    ],
)
def test_lists_page_by_key_in_any_order(shop, console, monkeypatch, query, order):
    monkeypatch.setattr(frame, "PAGE_SIZE", 2)
    sales = [("5", "Z"), ("100", "b"), ("5", "B"), ("1", "A"), ("5", None)]
    ids = [shop.sale(amount, last_name=name).id for amount, name in sales]
    page = console.open(f"unsettled?{query}")
    seen = page.ids() + (page := page.follow("Next")).ids() + (page := page.follow("Next")).ids()
    assert (seen, "Next" in page.content) == ([ids[index] for index in order], False)


def rows_of(console, path, **options):
    return list(csv.DictReader(io.StringIO(console.open(path).html, newline=""), **options))


def test_the_csv_has_the_vendors_54_columns(shop, console):
    order = {
        "first_name": b"Zo\xeb",
        "company": 'Tea, "Ltd"',
        "ship_to_zip": "1",
        "tax": "2",
        "po_num": "P",
    }
    reply, card = shop.open_group(invoice_num="A", **order)
    shop.capture(split_tender_id=reply.split_id)
    shop.settled_sale(**BANK)
    bank, row = rows_of(console, "download.csv")
    assert len(row) == 54
    assert {name: value for name, value in row.items() if value} == {
        "Transaction ID": reply.id,
        "Transaction Status": "Settled Successfully",
        **dict.fromkeys(["Settlement Amount", "Authorization Amount", "Total Amount"], "30.00"),
        **dict.fromkeys(["Settlement Currency", "Authorization Currency", "Currency"], "USD"),
        **dict.fromkeys(
            ["Settlement Date/Time", "Submit Date/Time"], "15-Jan-2030 10:00:00 AM PST"
        ),
        "Authorization Code": reply[5],
        "Reference Transaction ID": "Not Applicable",
        "Transaction Type": "Authorization w/ Auto Capture",
        "Address Verification Status": "Y - Street and 5-digit ZIP match",
        **dict.fromkeys(["Fraudscreen Applied", "Partial Capture Status"], "Not Applicable"),
        "Recurring Billing Transaction": "N",
        "Card Number": "XXXX" + card["last_four"],
        "Expiration Date": "XXXX",
        "Invoice Number": "A",
        "Customer First Name": "Zoë",
        "Company": 'Tea, "Ltd"',
        "Ship - To ZIP": "1",
        "L2 - Tax": "2.00",
        **dict.fromkeys(["L2 - Freight", "L2 - Duty", "Available Card Balance"], "0.00"),
        "L2 - Tax Exempt": "FALSE",
        "L2 - Purchase Order Number": "P",
        "Order Number": reply.split_id,
        "Approved Amount": "30.00",
        "Market Type": "eCommerce",
        "Product": "Card Not Present",
    }
    assert (bank["Bank Account Number"], bank["Routing Number"]) == ("XXXX9012", "XXXX2882")
    assert bank["Address Verification Status"] == "P - AVS Not Applicable"
    tabbed, _ = rows_of(console, "download.txt", delimiter="\t")
    assert (tabbed["Method"], tabbed["Card Number"], tabbed["Expiration Date"]) == ("H", "", "")


def test_the_csv_with_cavv_has_16_more_columns(shop, console):
    sale = shop.settled_sale()
    shop.refund(sale.id, "1.00")
    refund, row = rows_of(console, "download.cavv.csv")
    assert row.items() > rows_of(console, "download.csv")[1].items()
    assert list(row.items())[49:52] == (
        [("CAVV Results Code", "2"), ("Business Day", "15-Jan-2030"), ("Order Number", "")]
    )
    assert (len(row), list(row)[-1], row["Reserved20"]) == (70, "Reserved20", "")
    assert (refund["Reference Transaction ID"], refund["Business Day"]) == (sale.id, "")


def test_the_tab_delimited_file_follows_the_search_across_chunks(shop, console, monkeypatch):
    monkeypatch.setattr(download, "_CHUNK_SIZE", 2)
    ids = [shop.sale(card_num=MASTERCARD, address="1 Main St").id for _ in range(5)]
    shop.sale()
    page = console.open("transactions?paid_by=mastercard")
    link = next(each["href"] for each in page.all("a") if each["text"] == "Tab-delimited")
    rows = rows_of(console, link, delimiter="\t")
    assert [row["Transaction ID"] for row in rows] == ids[::-1]
    assert [rows[0][name] for name in ("Response Code", "Method", "Action Code", "Address")] == (
        ["1", "M", "AUTH_CAPTURE", "1 Main St"]
    )


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", " =1", "\t=1"])
@pytest.mark.parametrize(("path", "delimiter"), [("download.csv", ","), ("download.txt", "\t")])
def test_text_that_looks_like_a_formula_stays_text(shop, console, text, path, delimiter):
    shop.sale(type="CAPTURE_ONLY", auth_code=text, description=text)
    (row,) = rows_of(console, path, delimiter=delimiter)
    assert (row["Invoice Description"][0], row["Authorization Code"][0]) == ("'", "'")


def test_the_terminal_asks_for_another_card_after_a_partial_approval(shop, console):
    short = CARD | {"x_card_num": shop.card("30")["number"], "x_allow_partial_auth": "TRUE"}
    page = console.open("terminal").press("Submit", x_amount="100", x_last_name="Tester", **short)
    assert [page.inputs[name] for name in ("x_amount", "x_last_name", "x_card_num")] == [
        "70.00",
        "Tester",
        "",
    ]
    page = page.press("Submit", x_zip="46282", **CARD)
    assert ("has been declined" in page.content, page.inputs["x_card_num"]) == (True, VISA)
    assert "Completed" in page.press("Submit", x_zip="").content


@pytest.mark.parametrize(
    ("typed", "kind", "method"),
    [
        (CARD | {"x_type": "AUTH_ONLY", "x_trans_id": "left over"}, "authorization", "card"),
        (CARD | {"x_type": "CAPTURE_ONLY", "x_auth_code": "A1"}, "forced_sale", "card"),
        (
            {"x_method": "ECHECK", "x_bank_aba_code": "121042882", "x_bank_acct_num": "1"},
            "sale",
            "bank_account",
        ),
        ({"x_type": "CREDIT", "x_card_num": "1111", "x_trans_id": None}, "refund", "card"),
    ],
)
def test_the_terminal_takes_each_type_and_method(shop, console, typed, kind, method):
    original = shop.settled_sale().id
    typed = {name: value or original for name, value in typed.items()}
    page = console.open("terminal").press("Submit", x_amount="5", **typed)
    made = shop.transaction(page.url.rpartition("/")[2])
    assert (made["kind"], made["method"], made["amount"]) == (kind, method, "5.00")


def test_the_terminal_puts_each_error_beside_its_field_and_keeps_no_secret(console):
    typed = {
        "x_amount": "5",
        "x_card_num": "4532015112830366",
        "x_card_code": "1",
        "x_city": "Bellevue",
    }
    page = console.open("terminal").press("Submit", **typed)
    assert {"x_exp_date-error", "x_card_code-error"} <= set(page.elements)
    assert [page.inputs[name] for name in typed] == ["5", "", "", "Bellevue"]
    assert "again: they are never kept" in page.content
    page = page.press("Submit", x_amount="10,50", x_freight="abc", x_card_code="901", **CARD)
    assert {"x_amount-error", "x_freight-error"} <= set(page.elements)
    assert page.inputs["x_card_code"] == "901"


def test_paying_the_rest_offers_only_the_tax_and_freight_that_no_payment_has(shop, console):
    first, _ = shop.open_group(tax="8.00", freight="5.00")
    more = {"split_tender_id": first.split_id, "allow_partial_auth": "true", "tax": "2.00"}
    shop.sale("70.00", card_num=shop.card("20.00")["number"], **more)

    def offered():
        inputs = console.open(f"split-tenders/{first.split_id}").follow("Pay the rest").inputs
        return [inputs[name] for name in ("x_amount", "x_tax", "x_freight")]

    assert offered() == ["50.00", "0.00", "0.00"]
    shop.void(first.id)
    assert offered() == ["80.00", "6.00", "5.00"]


@pytest.mark.parametrize(("button", "status"), [("Approve", "captured"), ("Decline", "declined")])
def test_the_review_queue_decides_holds_of_both_kinds(shop, console, button, status):
    ids = []
    for action in ("hold", "authorize_and_hold"):
        shop.configure(mismatch_filter=action)
        ids.insert(0, shop.sale(ship_to_zip="1").id)
    queue, other_tab = console.open("review"), console.open("review")
    assert queue.ids() == ids
    assert "Shipping-Billing Mismatch Filter" in queue.follow(ids[0]).content
    assert queue.press(button).press(button).ids() == []
    assert [shop.status(each) for each in ids] == [status] * 2
    assert "not waiting for a fraud review" in other_tab.press(button).content


def test_a_typed_capture_of_zero_is_refused_rather_than_taken_as_in_full(shop, console):
    trans_id = shop.authorize().id
    page = console.open(f"transactions/{trans_id}").press("Capture", amount="0")
    assert ("above 0.00" in page.content, shop.status(trans_id)) == (True, "authorized")


def test_a_customer_id_can_be_searched_for_together_with_an_invoice(console, shop):
    wanted = shop.sale(invoice_num="A1", cust_id="C1").id
    shop.sale("2", invoice_num="A1", cust_id="C2")
    assert console.open("transactions?invoice_num=A1&cust_id=C1").ids() == [wanted]


def test_the_csv_tells_of_a_partial_capture(shop, console):
    shop.capture(shop.authorize("10.00").id, amount="4.00")
    shop.sale()
    rows = csv.DictReader(console.open("download.csv").html.splitlines())
    statuses = [each["Partial Capture Status"] for each in rows]
    assert statuses == ["Not Applicable", "Captured in part"]


def test_lists_name_the_currency_that_was_paid_in(site):
    shop = site.new_shop(currency="CAD")
    console = Console(site, shop.login)
    shop.open_group()
    shop.sale()
    [batch] = shop.fail_settlement()
    shop.reset_batch(batch)
    shop.configure(currency="USD")
    assert batch["currency"] == "CAD"
    for path in ("batches", "unsettled", "transactions", "split-tenders"):
        assert "CAD" in console.open(path).content, path
