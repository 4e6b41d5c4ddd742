"""A settlement fails whole, and nothing in it settles until it is reset."""

import pytest

from gateway.services.settlement import CHUNK_SIZE
from tests.support.api_shop import ApiShop
from tests.support.shop import BANK, DAY, HOUR


@pytest.fixture
def api(shop):
    return ApiShop(shop)


def test_only_captured_payments_fail_and_a_reset_sends_all_with_the_next_batch(shop, api):
    card = shop.card("100.00")
    paying = {"card_num": card["number"]}
    refund = shop.refund(shop.settled_sale("30.00", **paying).id, "10.00", **paying).id
    sale, voided = shop.sale("20.00", **paying).id, shop.sale().id
    shop.void(voided)
    ids, submitted = [refund, sale, voided], api.details(sale)["submitTimeUTC"]

    [failed] = shop.fail_settlement()

    assert [*map(api.status, ids)] == ["settlementError", "settlementError", "voided"]
    assert api.details(sale)["batch"]["settlementState"] == "settlementError"
    report = api.call("getBatchStatistics", batchId=failed["id"])["batch"]
    shop.sale()
    shop.advance(DAY)
    assert [each["status"] for each in shop.items("/batches")] == ["settled", "failed", "settled"]
    assert shop.balance(card) == "50.00"

    assert shop.reset_batch(failed) == failed | {"status": "reset"}

    unsettled = api.call("getUnsettledTransactionList")["transactions"]
    assert [each["transId"] for each in unsettled] == ids[::-1]
    assert api.call("getBatchStatistics", batchId=failed["id"])["batch"] == report
    assert api.call("getTransactionList", batchId=failed["id"])["totalNumInResultSet"] == "0"
    [again] = shop.settle()
    assert (again["charge_total"], again["refund_total"]) == ("20.00", "10.00")
    assert (api.details(sale)["submitTimeUTC"], shop.balance(card)) == (submitted, "60.00")


@pytest.mark.parametrize(("paid_by", "name"), [({}, "Credit Card"), (BANK, "eCheck")])
def test_the_merchant_is_mailed_and_can_neither_refund_nor_void(shop, paid_by, name):
    sale = shop.sale("20.00", **paid_by)
    [batch] = shop.fail_settlement()
    mail = shop.items("/emails")[0]
    assert mail["subject"] == f"Failed {name} Settlement Report for Test Merchant"
    assert (
        f"Batch ID: {batch['id']}\nBusiness Day: 15-Jan-2030\nSettlement Status: F" in mail["body"]
    )
    assert (shop.refund(sale.id, "1", **paid_by).code, shop.void(sale.id).code) == ("3/54", "3/16")
    assert "is in a failed batch" in shop.last_entry()["explanation"]


def test_the_fault_waits_for_a_settlement_with_something_in_it_and_fails_all_its_batches(shop):
    shop.fault("fail_batch")
    shop.advance(3 * DAY)
    assert (shop.sale().code, shop.sale(**BANK).code) == ("1/1", "1/1")
    shop.advance(DAY)
    assert [each["status"] for each in shop.items("/batches")] == ["failed", "failed"]
    assert shop.items("/faults") == []


def test_a_batch_of_several_chunks_fails_whole_and_is_reset_whole(shop):
    for _ in range(CHUNK_SIZE + 1):
        shop.sale("1.00")
    [failed] = shop.fail_settlement()
    assert {each["status"] for each in shop.everything("/transactions")} == {"settlement_error"}
    assert sum("Failed" in each["subject"] for each in shop.items("/emails")) == 1
    shop.reset_batch(failed)
    assert shop.settle()[0]["charge_count"] == CHUNK_SIZE + 1


def test_a_refusal_says_why_and_changes_nothing(shop):
    batches = []
    for settle in (shop.settle, shop.fail_settlement, shop.fail_settlement):
        shop.sale()
        batches += settle()
    shop.advance(30 * DAY)
    shop.reset_batch(batches[1])
    shop.advance(1)
    before = shop.items("/transactions")
    reasons = ["has settled", "has been reset already", "failed more than 30 days ago"]
    for batch, why in zip(batches, reasons, strict=True):
        answer = shop.call("POST", f"/batches/{batch['id']}/reset")
        assert (answer.status, why in answer.json["detail"]) == (409, True)
    assert shop.call("POST", "/batches/7/reset").status == 404
    narrowed = shop.call("POST", "/faults", {"action": "fail_batch", "match": {"amount": "5"}})
    assert (narrowed.status, narrowed.json["errors"][0]["field"]) == (422, "match.amount")
    assert (shop.items("/transactions"), shop.items("/faults")) == (before, [])


def test_a_tester_fails_and_resets_a_batch_with_buttons(shop, console):
    sale = shop.sale()
    console.open("faults").press("Add fault", action="fail_batch")
    page = console.open("batches").press("Settle now")
    assert "failed to settle 10.00" in page.content
    assert "Settlement Error" in console.open(f"transactions/{sale.id}").content
    assert ("Reset" in page.press("Reset").buttons, shop.status(sale.id)) == (False, "captured")


@pytest.mark.parametrize("ending", ["batch list", "statistics", "list", "details", "reset"])
def test_the_audit_warns_until_the_shop_has_read_of_it_or_it_is_reset(shop, api, ending):
    other, sale = shop.settled_sale("5.00"), shop.sale("20.00")
    api.call("getSettledBatchList")
    [batch] = shop.fail_settlement()
    api.details(other.id)
    [finding] = shop.items("/audit")
    assert [finding[key] for key in ("code", "severity", "amount", "transaction_ids")] == (
        ["failed-batch-never-read", "warning", "20.00", [sale.id]]
    )
    {
        "batch list": lambda: api.call("getSettledBatchList"),
        "statistics": lambda: api.call("getBatchStatistics", batchId=batch["id"]),
        "list": lambda: api.call("getTransactionList", batchId=batch["id"]),
        "details": lambda: api.details(sale.id),
        "reset": lambda: shop.reset_batch(batch),
    }[ending]()
    assert shop.items("/audit") == []


def test_moving_the_clock_once_or_in_steps_gives_the_same_result(site):
    def story(steps):
        shop = site.new_shop(issuer_hold_days=2)
        card = shop.card("30.00")
        for days in (1, 3, 5):
            shop.return_echeck(shop.settled_sale(days, **BANK).id, after_days=days)
        shop.void(shop.sale("20.00", card_num=card["number"]).id)
        shop.fault("fail_batch", times=2)
        for _ in range(steps):
            shop.advance(7 * 24 * HOUR // steps)
        kept = {
            "/transactions": ("status", "amount", "created_at", "ended_at", "issuer_hold"),
            "/batches": ("status", "method", "settled_at", "return_total"),
            "/emails": ("subject", "created_at"),
            "/cards": ("balance",),
        }
        return {
            path: [[each[key] for key in keys] for each in shop.items(path)]
            for path, keys in kept.items()
        }

    at_once = story(1)
    assert at_once == story(28)
    assert [each[0] for each in at_once["/batches"][:4]] == ["settled"] * 2 + ["failed"] * 2
