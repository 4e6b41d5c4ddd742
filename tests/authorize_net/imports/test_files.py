"""Importing the vendor's download, also after a spreadsheet has saved it again."""

import io

import pytest

from tests.support.api_shop import ApiShop
from tests.support.console import Console, crawl, fill_with_activity
from tests.support.downloads import FIRST_ID, SALE, TAB_SALE, download, imported, upload
from tests.support.shop import DAY, VISA

ID = str(FIRST_ID)
SUBMITTED, SETTLED = "Submit Date/Time", "Settlement Date/Time"
TODAY = {SUBMITTED: "15-Jan-2030 09:00:00 AM PST", SETTLED: ""}


def oldest_first(shop, field):
    return [each[field] for each in shop.items("/transactions")][::-1]


def mistakes(shop, file, **options):
    answer = upload(shop, file, **options)
    assert (answer.status, shop.items("/transactions")) == (422, [])
    return {each["field"]: each["detail"] for each in answer.json["errors"]}


def test_a_row_becomes_a_transaction_with_its_facts_and_its_batch(shop):
    assert imported(shop, download())["summary"] == "Imported 1 transaction."
    assert shop.last_entry()["explanation"] == "imported 1 transaction"
    details = ApiShop(shop).details(ID)
    assert details["submitTimeUTC"] == "2029-12-14T00:30:00.000Z"
    assert details["batch"]["settlementTimeUTC"] == "2029-12-15T01:10:00Z"
    assert (details["authCode"], details["AVSResponse"]) == ("01A2B3", "Y")
    assert (details["billTo"], details["shipTo"]) == ({"lastName": "Müller"}, {"firstName": "Zoë"})
    assert shop.refund(ID, "1025.50", card_num="0027").code == "1/1"


@pytest.mark.parametrize("layout", ["csv", "txt"])
def test_our_own_download_goes_into_another_merchant_and_changes_nothing_in_its_own(
    shop, site, console, receiver, layout
):
    fill_with_activity(shop, receiver.url, last_name="=Zoë")
    file = console.client.get(f"/merchant/{shop.login}/download.{layout}").data
    other = site.new_shop()
    count = imported(other, file)["added"]
    originals = [each for each in shop.items("/transactions") if each["family"] == "authorize_net"]
    if layout == "csv":
        originals = [
            e for e in originals if e["status"] not in ("returned_item", "settlement_error")
        ]
    else:  # This layout has no status by which to leave those out, and no eCheck's number.
        originals = [
            e | {"last_four": ""} if e["method"] == "bank_account" else e for e in originals
        ]
    assert imported(shop, file)["already_there"] == count == len(originals)
    for name in ("id", "amount", "method", "last_four", "last_name", "invoice_number"):
        assert oldest_first(other, name)[::-1] == [each[name] for each in originals], name
    if layout == "csv":
        statuses = [
            {"held": "authorized", "returned": "settled"}.get(each["status"], each["status"])
            for each in originals
        ]
        assert oldest_first(other, "status")[::-1] == statuses
    pages = crawl(Console(site, other.login).open, other.login)
    assert {page.status for page in pages.values()} == {200}
    assert {ApiShop(other).details(each["id"])["transId"] for each in originals} == {
        each["id"] for each in originals
    }


def test_each_status_comes_in_as_it_stands_today(shop):
    authorization = {"Transaction Status": "Authorized/Pending Capture", SETTLED: ""}
    labels = ("Voided", "Declined", "Expired", "General Error", "FDS - Pending Review")
    rows = [authorization, authorization | TODAY]
    rows += [{"Transaction Status": label} | (TODAY if "FDS" in label else {}) for label in labels]
    report = imported(shop, download(*rows))
    assert (report["added"], report["expired"], report["left_out"]) == (6, 2, 1)
    expected = ["expired", "authorized", "voided", "declined", "expired", "pending_review"]
    assert oldest_first(shop, "status") == expected
    assert shop.settle() == []
    reviewed = shop.control("POST", f"/transactions/{FIRST_ID + 6}/review", {"decision": "approve"})
    assert reviewed["status"] == "captured"


def test_a_partial_capture_and_an_old_refund_limit_what_is_left_to_refund(shop):
    captured = {"Transaction Type": "Authorization Only", "Settlement Amount": "100.00"}
    refund = dict.fromkeys(("Settlement Amount", "Authorization Amount", "Total Amount"), "(30.00)")
    refund |= {"Transaction Status": "Refund", "Reference Transaction ID": ID}
    imported(shop, download(captured, refund))
    [batch] = shop.items("/batches")
    assert (batch["charge_total"], batch["refund_total"]) == ("100.00", "30.00")
    codes = [shop.refund(ID, amount, card_num="0027").code for amount in ("70.01", "70.00")]
    assert codes == ["3/55", "1/1"]


def test_the_tab_layout_has_settled_what_a_cut_off_has_passed(shop):
    today = {SUBMITTED: TODAY[SUBMITTED]}
    rows = [{}, today, today | {"Action Code": "AUTH_ONLY"}, {"Response Code": "2.0"}]
    rows += [{"Action Code": "VOID"}, {"Method": "H", "Card Number": ""}, {"Response Code": "3"}]
    imported(shop, download(*rows, base=TAB_SALE, separator="\t"))
    expected = ["settled", "captured", "authorized", "declined", "voided", "settled"]
    assert oldest_first(shop, "status") == expected
    assert oldest_first(shop, "brand") == ["mastercard"] * 5 + [None]


def test_a_dry_run_and_a_second_run_change_nothing(shop):
    file = download({}, TODAY | {"Transaction Status": "Captured/Pending Settlement"})
    assert imported(shop, file, dry_run="true")["added"] == 2
    assert shop.items("/transactions") == shop.items("/batches") == shop.items("/journal") == []
    imported(shop, file)
    shop.void(FIRST_ID + 1)
    before = [shop.items(path) for path in ("/transactions", "/batches", "/journal")]
    assert imported(shop, file)["summary"] == "Imported 0 transactions. Already there: 2."
    assert [shop.items(path) for path in ("/transactions", "/batches", "/journal")] == before


def test_an_id_that_is_another_payments_stops_the_import(shop):
    taken = shop.sale("7.00").id
    answer = upload(shop, download({}, {"Transaction ID": taken}))
    assert answer.json["detail"] == (
        f"Row 3, Transaction ID: This merchant has another transaction {taken}, "
        "of 7.00 by card 1111."
    )
    assert len(shop.items("/transactions")) == 1


@pytest.mark.parametrize(
    "file",
    [
        download(separator=";").encode("cp1252"),
        download(separator="\t").encode("utf-16"),
        download().encode("utf-8-sig"),
        download().replace("\r\n", "\r"),
        "sep=;\nTransactions, December\n;;\n" + download(separator=";") + ";;\nTotal;;1025.50\n",
        download() + download(),
        download(base=dict(reversed(SALE.items()))).replace("Total Amount", " TOTAL_AMOUNT"),
    ],
    ids=["Windows-1252", "UTF-16", "BOM", "old Mac", "title and total", "joined", "columns"],
)
def test_a_file_that_was_saved_another_way_reads_the_same(shop, file):
    imported(shop, file)
    [found] = shop.items("/transactions")
    assert (found["id"], found["amount"], found["last_name"]) == (ID, "1025.50", "Müller")


@pytest.mark.parametrize(
    "typed",
    [
        *("12/13/2029 16:30", "13/12/2029 16:30", "13.12.2029 16:30", "12/13/29 4:30:00 PM"),
        *("2029-12-13 16:30:00", "2029-12-14T00:30:00Z", "13-Dec-29 16:30", "47465,6875"),
        *("Thursday, December 13, 2029 4:30 pm", "13-Dec-2029 07:30:00 PM EST"),
    ],
)
def test_a_time_may_be_spelled_as_a_spreadsheet_does(shop, typed):
    imported(shop, download({SUBMITTED: typed}))
    assert oldest_first(shop, "created_at") == ["2029-12-14T00:30:00.000Z"]


def test_the_order_of_day_and_month_comes_from_the_file_or_the_option_and_is_never_guessed(site):
    unsure, shops = {SUBMITTED: "2/11/2029 8:00"}, [site.new_shop() for _ in range(2)]
    assert "date order" in mistakes(shops[0], download(unsure))[f"Row 2, {SUBMITTED}"]
    imported(shops[0], download(unsure), date_order="month-first")
    imported(shops[1], download(unsure, {SUBMITTED: "30/11/2029"}))
    days = [oldest_first(each, "created_at")[0][:10] for each in shops]
    assert days == ["2029-02-11", "2029-11-02"]


@pytest.mark.parametrize("typed", ["1025.5", "$1,025.50", "1.025,50", "1 025,5 €", "USD 1025.50"])
def test_an_amount_may_be_spelled_as_a_spreadsheet_does(shop, typed):
    imported(shop, download({"Settlement Amount": typed}))
    assert oldest_first(shop, "amount") == ["1025.50"]


@pytest.mark.parametrize(
    ("column", "typed", "advice"),
    [
        ("Transaction ID", "6.01E+10", "scientific notation"),
        ("Transaction ID", "6,01E+10", "scientific notation"),
        ("Transaction ID", "1234567890123", "12 digits"),
        ("Transaction ID", "", "empty"),
        ("Transaction ID", ID, "Row 2 has this id too"),
        ("Invoice Number", "2.02912E+11", "scientific notation"),
        ("Transaction Status", "Paid", "Settled Successfully"),
        ("Total Amount", "-5.00", "not negative"),
        ("Total Amount", "1.03E+03", "scientific notation"),
        ("Total Amount", "1.020", "thousands or decimals"),
        ("Card Number", VISA, "last four"),
        ("Currency", "$", "USD"),
        (SUBMITTED, "31-Feb-2029", "Give a date"),
        (SUBMITTED, "########", "Give a date"),
        (SUBMITTED, "16-Jan-2030", "after the merchant's clock"),
        (SUBMITTED, "13-Dec-2029 16:30 CET", "time_zone"),
    ],
)
def test_a_mistake_is_named_by_row_and_column_and_nothing_goes_in(shop, column, typed, advice):
    found = mistakes(shop, download({}, {column: typed, "Invoice Description": "Other"}, {}))
    assert list(found) == [f"Row 3, {column}"]
    assert advice in found[f"Row 3, {column}"]
    assert VISA not in str(found)


@pytest.mark.parametrize(
    ("file", "place", "advice"),
    [
        (b"", "The file", "Transaction ID"),
        (bytes(range(256)) * 999, "The file", "Transaction ID"),
        (b"PK\x03\x04", "The file", "Save the sheet as CSV"),
        (download().replace("Total Amount", "Sum"), "Row 1", "no Total Amount"),
        (download().replace("Reserved7", "Currency"), "The file, Currency", "Two columns"),
        (download().replace('"', "").replace("A-17", "A,17"), "Row 2", "more cells"),
        (download({}, {}).replace('kettle"', "kettle", 1), "Row 2", "quotation mark"),
        (download({}, {})[:-60], "Row 3", "cut short"),
    ],
    ids=["empty", "binary", "xlsx", "no column", "two columns", "shifted", "quote", "cut"],
)
def test_a_file_that_is_no_download_says_why(shop, file, place, advice):
    assert advice in mistakes(shop, file)[place]


def test_only_the_first_ten_mistakes_are_listed(shop):
    assert len(mistakes(shop, download(*[{"Total Amount": "x"}] * 30))) == 10


def test_card_numbers_in_text_are_masked_in_every_row_of_a_long_file(shop, console):
    text = {"Invoice Description": f"{'x' * 200} {VISA}", "Invoice Number": VISA}
    imported(shop, download(*[text] * 200))
    assert {each["description"][200:] for each in shop.everything("/transactions")} == {" XXXX1111"}
    assert len(console.open(f"transactions?invoice_num={VISA}").ids()) == 50
    assert VISA.encode() not in shop.site.stored()


def test_the_audit_blames_the_shop_for_its_own_payments_and_not_for_imported_ones(shop):
    waiting = TODAY | {"Transaction Status": "Authorized/Pending Capture"}
    imported(shop, download({}, {}, *[waiting] * 101))
    own = shop.authorize().id
    shop.advance(20 * DAY)
    assert [each["transaction_ids"] for each in shop.items("/audit")] == [[own]]


def test_the_page_checks_imports_and_lists_mistakes(shop, console):
    def press(label, text):
        return console.open("imports").press(label, file=(io.BytesIO(text.encode()), "old.csv"))

    assert "Choose a file" in console.open("imports").press("Import").content
    wrong = press("Import", download({"Transaction ID": "6.01E+10"}))
    assert (wrong.status, "Row 2, Transaction ID" in wrong.content) == (422, True)
    assert "would import 1 transaction" in press("Check only", download()).content
    assert shop.items("/transactions") == []
    assert press("Import", download()).ids() == [ID]
