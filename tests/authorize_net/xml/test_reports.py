import pytest

from tests.support.api_shop import BANK_ACCOUNT, ApiShop, card, settings
from tests.support.gift_shop import GiftShop
from tests.support.shop import BANK, DAY, HOUR, MASTERCARD


def ids(reply):
    return [each["transId"] for each in reply.get("transactions", ())]


def test_the_details_give_back_the_order_in_the_schemas_order(api):
    item = {"itemId": "1", "name": "Tea", "quantity": "2", "unitPrice": "1.5", "taxable": True}
    order = {
        "transactionType": "authOnlyTransaction",
        "amount": "20",
        "payment": card(cardCode="900"),
        "order": {"invoiceNumber": "A-1", "description": "Tea & cake"},
        "lineItems": {"lineItem": item},
        "tax": {"amount": "1", "name": "State"},
        "duty": {"amount": "2"},
        "shipping": {"amount": "3"},
        "poNumber": "PO-7",
        "customer": {"type": "business", "id": "c7", "email": "ada@example.com"},
        "billTo": {"firstName": "Ada", "phoneNumber": "555"},
        "shipTo": {"city": "Oslo"},
        "customerIP": "203.0.113.9",
    } | settings(recurringBilling="true")
    sale = api.call("createTransaction", refId="r1", transactionRequest=order).response
    api.transact("priorAuthCapture", amount="15", refTransId=sale["transId"])
    [batch] = api.shop.settle()
    reply = api.call("getTransactionDetails", transId=sale["transId"])
    assert list(reply["transaction"].items()) == [
        ("transId", sale["transId"]),
        ("submitTimeUTC", "2030-01-15T18:00:00.000Z"),
        ("submitTimeLocal", "2030-01-15T10:00:00.000"),
        ("transactionType", "authOnlyTransaction"),
        ("transactionStatus", "settledSuccessfully"),
        ("responseCode", "1"),
        ("responseReasonCode", "1"),
        ("responseReasonDescription", "Approval"),
        ("authCode", sale["authCode"]),
        ("AVSResponse", "Y"),
        ("cardCodeResponse", "M"),
        (
            "batch",
            {
                "batchId": batch["id"],
                "settlementTimeUTC": "2030-01-15T18:00:00Z",
                "settlementTimeLocal": "2030-01-15T10:00:00",
                "settlementState": "settledSuccessfully",
            },
        ),
        (
            "order",
            order["order"]
            | {
                "discountAmount": "0.00",
                "taxIsAfterDiscount": "false",
                "purchaseOrderNumber": "PO-7",
            },
        ),
        ("authAmount", "20.00"),
        ("settleAmount", "15.00"),
        ("tax", {"amount": "1.00"}),
        ("shipping", {"amount": "3.00"}),
        ("duty", {"amount": "2.00"}),
        ("lineItems", [item | {"quantity": "2.00000", "unitPrice": "1.50", "taxable": "true"}]),
        ("taxExempt", "false"),
        ("payment", card("XXXX1111", "XXXX", cardType="Visa")),
        *((name, order[name]) for name in ("customer", "billTo", "shipTo")),
        ("recurringBilling", "true"),
        ("customerIP", "203.0.113.9"),
        ("product", "Card Not Present"),
        ("marketType", "eCommerce"),
        ("networkTransId", sale["networkTransId"]),
    ]
    assert reply["transrefId"] == "r1"


def test_the_details_give_back_a_discount_and_cut_a_long_purchase_order_number(api):
    discount = {"discountAmount": "1.50", "taxIsAfterDiscount": "true"}
    paid = api.sale(order=discount, poNumber="x" * 26)
    assert api.details(paid.id)["order"] == discount | {"purchaseOrderNumber": "x" * 25}


def test_a_bank_account_is_masked(api):
    paid_by = api.details(api.sale(payment={"bankAccount": BANK_ACCOUNT}).id)["payment"]
    assert list(paid_by["bankAccount"].values()) == ["XXXX2882", "XXXX6789", "Ada", "WEB"]


def test_whatever_bytes_came_over_aim_the_details_can_be_read(api):
    sent = {"first_name": b"Zo\xeb", "company": "\uffff<&", "line_item": "a<|>b<|><|>two<|>1e9<|>?"}
    details = api.details(api.shop.sale(**sent).id)
    assert (details["billTo"]["firstName"], details["lineItems"][0]["quantity"]) == (
        "Zoë",
        "0.00000",
    )


def test_a_partly_approved_member_is_pending_release_until_its_group_closes(api):
    first = api.open_group()
    names = """transactionStatus responseCode requestedAmount authAmount settleAmount
        prepaidBalanceRemaining"""
    held = api.details(first.id)
    assert (
        " ".join(map(held.get, names.split()))
        == "authorizedPendingRelease 4 100.00 30.00 30.00 0.00"
    )
    api.update_group(held["splitTenderId"], "completed")
    assert api.details(first.id)["responseCode"] == "1"


def test_each_state_has_its_status_and_only_what_can_settle_an_amount(api):
    shop = api.shop
    lapsed, settled, voided = shop.authorize().id, shop.sale().id, shop.sale().id
    shop.void(voided)
    shop.advance(30 * DAY)
    refunded = shop.refund(settled, "1").id
    shop.settle()
    later = [shop.refund(settled, "2").id, shop.sale(zip="46282").id]
    found = map(api.details, [lapsed, voided, refunded, *later])
    assert [(each["transactionStatus"], each["settleAmount"]) for each in found] == [
        ("expired", "0.00"),
        ("voided", "0.00"),
        ("refundSettledSuccessfully", "1.00"),
        ("refundPendingSettlement", "2.00"),
        ("declined", "0.00"),
    ]


def test_no_report_shows_another_merchants_or_another_apis_payments(site, api):
    other = site.new_shop()
    theirs, [batch] = other.sale().id, other.settle()
    GiftShop(api.shop).pay(900)
    gifts = api.shop.items("/transactions")[0]["id"]
    for trans_id in (theirs, gifts, "9" * 30):
        assert api.call("getTransactionDetails", transId=trans_id).code == "E00040"
    for call in ("getTransactionList", "getBatchStatistics"):
        assert api.call(call, batchId=batch["id"]).code == "I00004"
    empty = api.call("getUnsettledTransactionList")
    assert (empty.code, empty["messages"]["resultCode"], "transactions" in empty) == (
        "I00004",
        "Ok",
        False,
    )


def test_the_unsettled_list_is_newest_first_with_voids_and_holds_and_can_be_paged(api):
    shop = api.shop
    shop.settled_sale()
    made = [shop.authorize("7").id, shop.void(shop.sale().id).id, shop.open_group()[0].id]
    listed = api.call("getUnsettledTransactionList")
    assert ids(listed) == made[::-1]
    assert [each["settleAmount"] for each in listed["transactions"]] == ["30.00", "0.00", "7.00"]
    sorting = {"orderBy": "submitTimeUTC", "orderDescending": False}
    pages = [
        api.call("getUnsettledTransactionList", sorting=sorting, paging={"limit": 2, "offset": n})
        for n in (1, 2, 3)
    ]
    assert [ids(page) for page in pages] == [made[:2], made[2:], []]
    assert {page["totalNumInResultSet"] for page in pages} == {"3"}
    for limit in (0, 1001):
        assert api.call("getTransactionList", paging={"limit": limit, "offset": 1}).code == "E00003"


def test_pending_approval_lists_only_fraud_holds(api):
    api.open_group()
    api.shop.configure(amount_filter="authorize_and_hold", amount_upper_limit="5")
    held = api.sale().id
    [entry] = api.call("getUnsettledTransactionList", status="pendingApproval")["transactions"]
    assert (entry["transId"], entry["transactionStatus"]) == (held, "FDSAuthorizedPendingReview")
    assert entry["fraudInformation"] == {
        "fraudFilterList": ["Amount Filter"],
        "fraudAction": "authAndHold",
    }
    assert api.details(held)["FDSFilters"] == [{"name": "Amount Filter", "action": "authAndHold"}]


def test_a_batch_has_one_statistic_for_each_account_type(api):
    shop = api.shop
    shop.refund(shop.settled_sale("50").id, "4")
    shop.advance(HOUR)
    made = [
        shop.sale("10"),
        shop.sale("20"),
        shop.sale("5", card_num=MASTERCARD),
        shop.sale(zip="46282"),
    ]
    shop.void(shop.sale().id)
    shop.sale("8", **BANK)
    shop.settle()
    since = {
        "firstSettlementDate": "2030-01-15T10:30:00",
        "lastSettlementDate": "2030-01-20T00:00:00",
    }
    cards, checks = api.call("getSettledBatchList", includeStatistics=True, **since)["batchList"]
    assert [" ".join(each.values()) for each in cards["statistics"] + checks["statistics"]] == [
        "Visa 30.00 2 4.00 1 1 1 0",
        "MasterCard 5.00 1 0.00 0 0 0 0",
        "eCheck 8.00 1 0.00 0 0 0 0 0.00 0 0 0.00 0 0.00 0",
    ]
    assert (cards["paymentMethod"], checks["paymentMethod"]) == ("creditCard", "eCheck")
    assert api.call("getBatchStatistics", batchId=cards["batchId"])["batch"] == cards
    listed = api.call("getTransactionList", batchId=cards["batchId"])
    assert {each.id for each in made} < set(ids(listed))
    assert listed["totalNumInResultSet"] == str(len(ids(listed))) == "6"


@pytest.mark.parametrize(
    ("first", "last", "code"),
    [
        (None, None, "I00004"),
        ("2030-01-15T10:00:00", "2030-01-15T10:00:00", "I00001"),
        ("2030-01-15T10:00:00Z", "2030-01-15T17:59:59Z", "I00004"),
        (None, "2030-01-16T09:00:00", "I00001"),
        ("2030-01-15T00:00:00", None, "E00013"),
        ("2030-01-01T00:00:00", "2030-01-15T24:00:00", "I00001"),
        ("2029-12-01T00:00:00", "2030-01-16T00:00:00", "E00013"),
        ("2030-01-16T00:00:00", "2030-01-15T00:00:00", "E00013"),
        (None, "0001-01-01T00:00:00", "E00013"),
        ("yesterday", None, "E00003"),
    ],
)
def test_batches_are_found_within_at_most_31_days_and_by_default_the_last_one(
    shop, first, last, code
):
    shop.advance(0.4)
    shop.settled_sale()
    shop.advance(DAY + 1)
    dates = {"firstSettlementDate": first, "lastSettlementDate": last}
    reply = ApiShop(shop).call("getSettledBatchList", **{k: v for k, v in dates.items() if v})
    assert (reply.code, "statistics" in reply.text) == (code, False)


def test_the_details_have_a_solution_and_a_cavv_result_only_if_the_payment_gave_cause(api):
    secure = {"authenticationIndicator": "5", "cardholderAuthenticationValue": "AAAB"}
    by_api = api.transact(
        "authCapture",
        amount="5",
        payment=card(),
        solution={"id": "A1000006"},
        cardholderAuthentication=secure,
    )
    details = api.details(by_api.id)
    assert (details["solution"], details["CAVVResponse"]) == ({"id": "A1000006"}, "2")
    assert api.details(api.shop.sale(solution_id="A7").id)["solution"] == {"id": "A7"}
    assert not {"solution", "CAVVResponse"} & set(api.details(api.sale().id))


def test_reports_that_are_switched_off_are_denied_in_the_vendors_words(api):
    api.shop.configure(transaction_details_api=False)
    assert api.call("getUnsettledTransactionList").message == (
        "Access denied. You do not have permissions to call the Transaction Details API."
    )
