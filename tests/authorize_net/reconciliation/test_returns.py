"""A bank returns a settled eCheck, and only the reports tell the shop."""

import csv

import pytest

from tests.support.api_shop import ApiShop
from tests.support.shop import BANK, DAY, HOUR


@pytest.fixture(params=["xml", "json"])
def api(request, shop):
    return ApiShop(shop, request.param)


def listed(api, batch_id):
    found = api.call("getTransactionList", batchId=batch_id)
    assert int(found["totalNumInResultSet"]) == len(found["transactions"])
    return found["transactions"]


def statistics(api, batch):
    [row] = api.call("getBatchStatistics", batchId=batch["id"])["batch"]["statistics"]
    return row


def findings(shop):
    return [(each["code"], each["amount"], each["at_risk"]) for each in shop.items("/audit")]


def test_the_original_only_gains_its_returned_item_which_the_next_batch_has(shop, api, receiver):
    sale = shop.settled_sale("25.00", cust_id="C-7", **BANK)
    before = api.details(sale.id)
    assert listed(api, before["batch"]["batchId"])[0]["hasReturnedItems"] == "false"
    shop.configure(silent_post_url=receiver.url)
    shop.control("POST", "/webhooks", {"url": receiver.url})
    shop.advance(HOUR)

    item_id = shop.return_echeck(sale.id, "R02")["returned_item_id"]

    times = {"dateUTC": "2030-01-15T19:00:00Z", "dateLocal": "2030-01-15T11:00:00"}
    returned = {"id": item_id, **times, "code": "R02", "description": "Account Closed"}
    assert api.details(sale.id) == before | {"returnedItems": [returned]}
    assert listed(api, before["batch"]["batchId"])[0]["hasReturnedItems"] == "true"
    [batch] = shop.settle()
    assert [(each["transId"], each["transactionStatus"]) for each in listed(api, batch["id"])] == (
        [(item_id, "returnedItem")]
    )
    item, copied = api.details(item_id), ("customer", "payment", "order", "settleAmount")
    assert [item[name] for name in copied] == [before[name] for name in copied]
    assert (item["refTransId"], item["responseReasonCode"]) == (sale.id, "1")
    assert shop.items("/deliveries") == []
    assert f"Transaction {sale.id}: 25.00, R02 Account Closed" in shop.items("/emails")[0]["body"]


def test_statistics_split_returns_by_kind_and_name_chargebacks_only_if_there_is_one(shop, api):
    first, second, third = (shop.settled_sale(each, **BANK).id for each in ("10", "20", "40"))
    refund = shop.refund(first, "3.00", **BANK).id
    shop.settle()
    shop.return_echeck(refund, "R23")
    shop.return_echeck(second, "R10", chargeback=False)
    card = shop.sale()
    cards, echecks = sorted(shop.settle(), key=lambda batch: batch["method"] != "card")
    assert list(statistics(api, cards))[-1] == "errorCount"
    assert "hasReturnedItems" not in listed(api, shop.transaction(card.id)["batch_id"])[0]
    row = statistics(api, echecks)
    assert (row["chargeAmount"], echecks["return_total"]) == ("0.00", "23.00")
    assert list(row.items())[8:] == [
        *(("returnedItemAmount", "23.00"), ("returnedItemCount", "2")),
        ("correctionNoticeCount", "0"),
        *(("chargeReturnedItemsAmount", "20.00"), ("chargeReturnedItemsCount", "1")),
        *(("refundReturnedItemsAmount", "3.00"), ("refundReturnedItemsCount", "1")),
    ]
    shop.return_echeck(third, "R10")
    row = statistics(api, shop.settle()[0])
    names = ("returnedItem", "chargeback", "chargeChargeBack", "refundChargeBack")
    assert [row[f"{name}Amount"] for name in names] == ["40.00", "40.00", "40.00", "0.00"]
    assert shop.refund(first, "10.00", **BANK).code == "1/1"  # Its returned refund paid nothing.


def test_neither_the_original_nor_its_item_can_be_refunded_or_voided(shop):
    sale = shop.settled_sale(**BANK)
    for each in (shop.return_echeck(sale.id)["returned_item_id"], sale.id):
        assert (shop.refund(each, "1", **BANK).code, shop.void(each).code) == ("3/54", "3/16")


def test_a_returned_item_does_not_count_towards_a_velocity_limit(site):
    shop = site.new_shop(hourly_velocity_filter="decline", hourly_velocity=2)
    shop.return_echeck(shop.settled_sale(**BANK).id)
    assert shop.sale().code == "1/1"


@pytest.mark.parametrize(("typed", "code"), [(" r1 ", "R01"), (9, "R09"), ("R85", "R85")])
def test_a_code_may_be_typed_loosely(shop, typed, code):
    assert shop.return_echeck(shop.settled_sale(**BANK).id, typed)["return_code"] == code


def test_a_refusal_says_why_and_changes_nothing(shop, wallet):
    card, settled, waiting, done = (shop.settled_sale(**each).id for each in ({}, *[BANK] * 3))
    shop.return_echeck(waiting, after_days=2)
    item = shop.return_echeck(done)["returned_item_id"]
    unsettled = shop.sale(**BANK).id
    wallet.pay(wallet.card(), wallet.bank())
    before, good = shop.items("/transactions"), {"code": "R01"}
    for trans_id, body, status, why in [
        (settled, {}, 422, "code: "),
        *((settled, {"code": bad}, 422, "R01 to R85") for bad in ("R00", "R86", "C01", "")),
        *((settled, good | {"after_days": bad}, 422, "after_days") for bad in (-1, 1.5, 366)),
        (card, good, 409, "was paid by"),
        (unsettled, good, 409, "settle the batch first"),
        (waiting, good, 409, "to be returned on 2030-01-17"),
        (done, good, 409, "was returned by the bank"),
        (item, good, 409, "is a returned item"),
        (before[0]["id"], good, 409, "no Authorize.Net eCheck"),
        ("7", good, 404, "no transaction"),
    ]:
        answer = shop.call("POST", f"/transactions/{trans_id}/return", body)
        assert (answer.status, why in answer.json["detail"]) == (status, True), answer.text
    assert shop.items("/transactions") == before


def test_an_imported_echeck_can_be_returned(shop):
    old = {"id": 60_100_000_001, "amount": "12.00", "last_four": "9012", "method": "bank_account"}
    shop.control("POST", "/transactions", old | {"status": "settled"})
    item = shop.transaction(shop.return_echeck(old["id"])["returned_item_id"])
    assert (item["original_id"], item["imported"]) == (str(old["id"]), False)
    assert shop.settle()[0]["return_total"] == "12.00"


def test_a_subscription_goes_on_and_its_returned_payment_stays_counted(shop, console):
    account = {"routing_number": "121042882", "account_number": "123456789", "name_on_account": "A"}
    plan = shop.control("POST", "/subscriptions", {"amount": "9.00", "payment": account})
    shop.advance(2 * DAY)
    path = f"/subscriptions/{plan['id']}"
    before, [paid] = shop.control("GET", path), shop.items(f"{path}/payments")
    assert shop.return_echeck(paid["transaction_id"])["status"] == "returned"
    assert (shop.control("GET", path), shop.items(f"{path}/payments")) == (before, [paid])
    assert findings(shop) == [("return-never-read", "9.00", "merchant")]
    assert "Paid Returned" in console.open(path[1:]).content
    assert "9.00 in returns" in console.open("batches").press("Settle now").content


def test_a_split_tenders_page_shows_what_was_kept(shop, console):
    first, _ = shop.open_group(type="AUTH_ONLY")
    echeck = shop.settled_sale("70.00", split_tender_id=first.split_id, **BANK)
    shop.return_echeck(echeck.id)
    assert shop.void(split_tender_id=first.split_id).code == "3/16"
    shop.capture(first.id)
    page = console.open(f"split-tenders/{first.split_id}")
    figures = [page.text(name) for name in ("captured", "voided", "returned", "kept")]
    assert figures == ["100.00", "0.00", "70.00", "30.00"]
    assert "The bank returned 70.00: R01 Insufficient Funds" in page.content
    assert "Returned by the bank70.00" in console.open(f"transactions/{first.id}").content


def test_a_tester_returns_it_on_its_page_and_the_other_pages_agree(shop, console):
    sale, other = (shop.settled_sale("25.00", **BANK).id for _ in range(2))
    shop.return_echeck(other)
    page = console.open(f"transactions/{sale}").press("Return", after_days="soon")
    assert (page.status, page.text("after_days-error")) == (422, "Give a whole number.")
    page = page.press("Return", code="R10", after_days="2")
    assert ("17-Jan-2030" in page.text("return"), "Return" in page.buttons) == (True, False)
    shop.advance(3 * DAY)
    item = shop.transaction(sale)["returned_item_id"]

    returns = console.open("returns")
    assert returns.ids()[::2] == [other, sale]
    for wanted in (sale, item):
        found = returns.press("Search", id=wanted)
        assert (found.ids(), "Chargeback" in found.content) == ([sale, item], True)
    assert console.open("transactions?status=settled").ids() == [other, sale]
    rows = csv.DictReader(console.open("download.csv").html.splitlines())
    names = ("Transaction Status", "Reference Transaction ID", "Settlement Date/Time")
    shown = {row["Transaction ID"]: [row[name] for name in names] for row in rows}
    assert shown[item] == ["Returned Item", sale, "17-Jan-2030 04:00:00 PM PST"]
    assert shown[sale] == ["Settled Successfully", "Not Applicable", "15-Jan-2030 10:00:00 AM PST"]


@pytest.mark.parametrize("read", ["original", "item", "unsettled", "old batch", "new batch"])
def test_the_audit_warns_until_the_shop_has_read_a_report_that_shows_it(shop, api, read):
    other, sale = shop.settled_sale("5.00", **BANK), shop.settled_sale("25.00", **BANK)
    api.details(sale.id)
    original = shop.return_echeck(sale.id)
    api.details(other.id), listed(api, shop.transaction(other.id)["batch_id"])
    assert findings(shop) == [("return-never-read", "25.00", "merchant")]
    {
        "original": lambda: api.details(sale.id),
        "item": lambda: api.details(original["returned_item_id"]),
        "unsettled": lambda: api.call("getUnsettledTransactionList"),
        "old batch": lambda: listed(api, original["batch_id"]),
        "new batch": lambda: listed(api, shop.settle()[0]["id"]),
    }[read]()
    assert findings(shop) == []
