from decimal import Decimal

import pytest

from tests.support.api_shop import card
from tests.support.profile_shop import paying_with
from tests.support.shop import BANK, DAY, MASTERCARD, VISA
from tests.support.shopper import hosted_form


def test_a_sale_is_told_with_its_keys_in_the_vendors_order(shop, listener, receiver):
    sale = shop.sale("9.60", invoice_num="Zoë")
    [told] = listener.notifications()
    assert list(told) == ["notificationId", "eventType", "eventDate", "webhookId", "payload"]
    assert (told["eventDate"], told["webhookId"]) == ("2030-01-15T18:00:00Z", listener.id)
    assert receiver.last.body.decode().endswith(
        f'"payload":{{"responseCode":1,"authCode":"{sale[5]}","avsResponse":"Y","authAmount":9.60,'
        f'"invoiceNumber":"Zoë","entityName":"transaction","id":"{sale.id}"}}}}'
    )
    assert shop.last_delivery()["transaction_id"] == sale.id


def test_each_type_of_transaction_has_its_own_event(shop, listener):
    authorized = shop.authorize("10.00")
    shop.capture(authorized.id, amount="7.00")
    forced = shop.sale("3.00", type="CAPTURE_ONLY", auth_code="ABC123")
    shop.void(forced.id)
    shop.settle()
    refund = shop.refund(authorized.id, "2.00")
    assert [
        (event, each["id"], str(each["authAmount"]), each["avsResponse"], "authCode" in each)
        for event, each in listener.heard()
    ] == [
        ("authorization.created", authorized.id, "10.00", "Y", True),
        ("priorAuthCapture.created", authorized.id, "7.00", "Y", True),
        ("capture.created", forced.id, "3.00", "P", True),
        ("void.created", forced.id, "3.00", "P", False),
        ("refund.created", refund.id, "2.00", "P", False),
    ]


def test_declines_errors_tests_repeats_expiry_and_settlement_fire_nothing(shop, listener):
    voided, captured, _left_to_expire = shop.sale(), shop.authorize(), shop.authorize()
    shop.void(voided.id), shop.capture(captured.id)
    listener.heard()
    codes = [
        shop.sale(zip="46282").code,
        shop.sale(card_num="1").code,
        shop.sale(test_request="TRUE").code,
        shop.void(voided.id).code,
        shop.capture(captured.id).code,
    ]
    shop.advance(40 * DAY)
    assert (codes, listener.heard()) == (["2/2", "3/6", "1/1", "1/310", "1/311"], [])


def test_every_way_in_fires_the_event(shop, api, console, listener):
    stored = api.store()
    listener.heard()
    shop.sale(**BANK), api.sale(), api.charge(stored), api.pay(stored, "11.00")
    hosted_form(shop).pay()
    console.open("terminal").press("Submit", x_amount="5", x_card_num=VISA, x_exp_date="1235")
    assert listener.names() == ["authcapture.created"] * 6


def test_the_reference_is_the_ref_id_of_the_request_behind_the_event(api, listener):
    order = {"transactionType": "authOnlyTransaction", "amount": "5", "payment": card()}
    made = api.call("createTransaction", refId="first", transactionRequest=order)
    void = {"transactionType": "voidTransaction", "refTransId": made.id}
    api.call("createTransaction", refId=VISA, transactionRequest=void)
    assert [each["merchantReferenceId"] for _, each in listener.heard()] == ["first", "XXXX1111"]


def test_a_live_validation_is_told_as_an_authorization_before_the_profile(api, listener):
    api.create(paying_with(), mode="liveMode")
    assert listener.names() == ["authorization.created", "created", "paymentProfile.created"]


def test_a_split_tender_is_told_only_once_it_is_covered(shop, listener):
    first, _ = shop.open_group()
    shop.sale("70.00", split_tender_id=first.split_id, zip="46282")
    assert listener.heard() == []
    rest = shop.sale("70.00", card_num=MASTERCARD, split_tender_id=first.split_id)
    assert [(event, each["id"], each["authAmount"]) for event, each in listener.heard()] == [
        ("authcapture.created", first.id, Decimal(30)),
        ("authcapture.created", rest.id, Decimal(70)),
    ]


def test_a_released_authorization_is_told_and_then_any_capture_of_it(shop, api, listener):
    released, captured = (shop.open_group(type="AUTH_ONLY")[0] for _ in range(2))
    api.update_group(released.split_id, "completed")
    shop.capture(split_tender_id=captured.split_id)
    assert listener.events() == [
        ("authorization.created", released.id),
        ("authorization.created", captured.id),
        ("priorAuthCapture.created", captured.id),
    ]


def test_the_void_of_a_groups_last_member_is_told(shop, listener):
    first, _ = shop.open_group()
    shop.void(first.id)
    assert listener.events() == [("void.created", first.id)]


def test_a_groups_void_is_told_for_each_member_but_not_one_members_while_it_is_held(shop, listener):
    first, _ = shop.open_group()
    second, third = (shop.sale(each, split_tender_id=first.split_id) for each in ("5", "6"))
    shop.void(second.id)
    assert listener.heard() == []
    shop.void(split_tender_id=first.split_id)
    assert listener.events() == [("void.created", first.id), ("void.created", third.id)]


@pytest.mark.parametrize(
    ("action", "spelt"), [("hold", "hold"), ("authorize_and_hold", "authAndHold")]
)
def test_a_fraud_hold_and_its_review_never_fire_the_sales_own_event(shop, listener, action, spelt):
    shop.configure(amount_filter=action, amount_upper_limit="5")
    for decision in ("approve", "decline"):
        shop.control("POST", f"/transactions/{shop.sale().id}/review", {"decision": decision})
    heard = listener.heard()
    assert [(event, each["responseCode"]) for event, each in heard] == [
        ("fraud.held", 4),
        ("fraud.approved", 1),
        ("fraud.held", 4),
        ("void.created", 1),
        ("fraud.declined", 1),
    ]
    assert heard[3][1] == heard[4][1]
    assert "authCode" not in heard[4][1]
    assert heard[0][1]["fraudList"] == [{"fraudFilter": "Amount Filter", "fraudAction": spelt}]


def test_a_filter_that_only_reports_is_listed_in_the_sales_event(shop, listener):
    shop.configure(amount_filter="report", amount_upper_limit="5")
    shop.sale()
    [(event, payload)] = listener.heard()
    assert (event, payload["fraudList"][0]["fraudAction"]) == ("authcapture.created", "report")
