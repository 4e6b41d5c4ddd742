import json
import re

import pytest
import urllib3

from gateway.authorize_net.reasons import TABLE
from gateway.services import relays
from gateway.web import fault_responses
from tests.support.api_shop import ApiShop
from tests.support.processes import wait_until
from tests.support.shop import BANK, MASTERCARD
from tests.support.shopper import hosted_form


def statuses(shop):
    return [each["status"] for each in shop.items("/transactions")[::-1]]


@pytest.fixture
def waits(monkeypatch):
    """Record the delays that the gateway asks for, instead of waiting them out."""
    asked = []
    for module in (fault_responses, relays):
        monkeypatch.setattr(module, "time", type("Time", (), {"sleep": asked.append}))
    return asked


def test_a_fault_can_give_any_reason_in_the_table(shop):
    for reason, wording in TABLE.items():
        shop.fault("reason", reason_code=reason)
        reply = shop.sale()
        assert (reply.code, "%s" in reply[4]) == (f"{wording.response_code}/{reason}", False)


@pytest.mark.parametrize(
    ("reason", "stored", "balance"),
    [
        (19, [], "50.00"),
        (311, [], "50.00"),
        (2, ["declined"], "50.00"),
        (252, ["pending_review"], "50.00"),
        (253, ["authorized_pending_review"], "40.00"),
    ],
)
def test_the_stored_payment_agrees_with_a_faults_reason_and_a_retry_goes_through(
    shop, reason, stored, balance
):
    order = {"card_num": (card := shop.card("50"))["number"], "invoice_num": "A"}
    shop.fault("reason", reason_code=reason)
    shop.sale(**order)
    assert (statuses(shop), shop.balance(card)) == (stored, balance)
    assert shop.sale(**order).code == "1/1"


def test_a_faults_partial_approval_opens_a_real_split_tender(shop):
    shop.fault("reason", reason_code=295)
    reply = shop.sale("10.00")
    assert shop.group(reply.split_id)["remaining"] == "5.00"


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"allow_partial_auth": "false"}, "x_allow_partial_auth is false"),
        ({"version": "3.0"}, "a partial approval needs version 3.1"),
        (BANK, "only a card's AUTH_CAPTURE or AUTH_ONLY"),
        ({"type": "CAPTURE_ONLY", "auth_code": "ABC123"}, "only a card's AUTH_CAPTURE"),
    ],
)
def test_a_faults_partial_approval_waits_for_a_request_that_could_get_one(shop, fields, why):
    fault = shop.fault("reason", reason_code=295)
    assert shop.sale(**fields).code == "1/1"
    assert f"Fault {fault['id']} waits for another request: {why}" in shop.remarks()
    assert shop.sale(allow_partial_auth="true").code == "4/295"


def test_a_waiting_fault_lets_a_later_one_fire(shop):
    shop.fault("reason", reason_code=295)
    shop.fault("reason", reason_code=2)
    assert shop.sale(allow_partial_auth="false").code == "2/2"


def test_a_fault_fires_its_number_of_times_for_its_own_merchant_and_is_journalled(site, shop):
    fault = shop.fault("reason", reason_code=19, times=2)
    assert (site.new_shop().sale().code, shop.sale(tran_key="wrong").code) == ("1/1", "3/103")
    assert shop.sale().code == "3/19"
    assert shop.remarks() == f"Fault {fault['id']} fired: answer with reason 19."
    assert shop.items("/faults")[0]["times"] == 1
    assert ([shop.sale().code for _ in range(2)], shop.items("/faults")) == (["3/19", "1/1"], [])


def test_faults_fire_oldest_first_and_last_until_removed_when_unlimited(shop):
    shop.fault("reason", reason_code=20)
    lasting, _ = (
        shop.fault("reason", reason_code=21, times=None),
        shop.fault("reason", reason_code=22, times=9),
    )
    assert [shop.sale()[3] for _ in range(3)] == ["20", "21", "21"]
    assert shop.call("DELETE", f"/faults/{lasting['id']}").status == 204
    assert shop.sale()[3] == "22"
    shop.control("DELETE", "/faults")
    assert shop.sale()[3] == "1"


@pytest.mark.parametrize(
    ("match", "fields"),
    [
        ({"type": "auth_only"}, {"type": "AUTH_ONLY"}),
        ({"amount": "7"}, {"amount": "7.00"}),
        ({"invoice": "Zoë"}, {"invoice_num": b"Zo\xeb"}),
        ({"last_four": "0015"}, {"card_num": MASTERCARD}),
        ({"amount": "10", "last_four": "0015"}, {"card_num": MASTERCARD}),
    ],
)
def test_a_fault_waits_for_a_request_that_matches(shop, match, fields):
    shop.fault("reason", reason_code=19, match=match)
    assert (shop.sale().code, shop.sale(**fields).code) == ("1/1", "3/19")


@pytest.mark.parametrize("typed", ["getSettledBatchList", "GetSettledBatchListRequest"])
def test_a_fault_can_wait_for_one_api_call(shop, typed):
    def status_of(call):
        keys = {"name": shop.login, "transactionKey": shop.account["transaction_key"]}
        body = json.dumps({f"{call}Request": {"merchantAuthentication": keys}})
        return shop.site.send("POST", "/xml/v1/request.api", body).status

    assert shop.fault("http_error", match={"call": typed})["match"] == {
        "call": "getSettledBatchList"
    }
    assert (shop.sale().code, status_of("authenticateTest")) == ("1/1", 200)
    assert [status_of("getSettledBatchList") for _ in range(2)] == [503, 200]


def test_a_fault_on_the_payment_call_spares_a_posted_form(shop, console):
    console.open("faults").press("Add fault", call="createTransaction", reason_code="2")
    assert (shop.sale().code, ApiShop(shop).sale().outcome) == ("1/1", "Ok 2/2 errors")


def test_a_follow_on_matches_by_the_transaction_that_it_names(shop):
    other, wanted = shop.sale().id, shop.sale(invoice_num="A").id
    shop.fault("reason", reason_code=2, match={"invoice": "A", "last_four": "1111", "amount": "10"})
    assert (shop.void(other).code, shop.void(wanted).code) == ("1/1", "2/2")
    assert statuses(shop) == ["voided", "captured"]


def test_a_fault_applies_to_the_hosted_form_but_not_to_the_merchant_interface(shop, console):
    trans_id = shop.sale().id
    shop.fault("reason", reason_code=2)
    page = hosted_form(shop)
    console.open(f"transactions/{trans_id}").press("Void")
    assert page.pay().pay().kind == "receipt"
    assert statuses(shop) == ["voided", "declined", "captured"]


def test_an_http_error_charges_and_relays_nothing(shop, receiver, relay):
    shop.fault("http_error")
    shop.fault("http_error", status=500)
    assert [shop.send(shop.sale_form(**relay)).status for _ in range(2)] == [503, 500]
    assert (statuses(shop), receiver.requests) == ([], [])


def test_a_delay_comes_after_the_charge(shop, waits):
    shop.fault("delay", seconds=2.5)
    assert (shop.sale().code, waits, statuses(shop)) == ("1/1", [2.5], ["captured"])


def test_a_delayed_reply_holds_up_no_other_payment(live_shop):
    live_shop.fault("delay", seconds=3)
    url = live_shop.site.url + "/gateway/transact.dll"
    with (
        urllib3.PoolManager(retries=False) as impatient,
        pytest.raises(urllib3.exceptions.TimeoutError),
    ):
        impatient.request("POST", url, body=live_shop.sale_form(), timeout=0.3)
    wait_until(lambda: statuses(live_shop) == ["captured"], "the charge")
    assert live_shop.sale().code == "1/1"


def test_a_broken_reply_is_complete_but_unreadable(live_shop):
    live_shop.fault("broken_reply")
    assert (len(live_shop.sale().fields), statuses(live_shop)) == (1, ["captured"])


@pytest.mark.parametrize("action", ["cut_reply", "lose_reply"])
def test_after_a_lost_or_cut_reply_the_charge_stands_and_a_retry_is_a_duplicate(live_shop, action):
    live_shop.fault(action)
    with pytest.raises(urllib3.exceptions.ProtocolError) as failure:
        live_shop.sale(invoice_num="A")
    received, missing = map(int, re.findall(r"(\d+) (?:bytes read|more)", str(failure.value))[:2])
    assert received == (0 if action == "lose_reply" else (received + missing) // 2)
    assert (live_shop.sale(invoice_num="A").code, statuses(live_shop)) == ("3/11", ["captured"])


@pytest.mark.parametrize(("action", "posts"), [("drop_delivery", 0), ("duplicate_delivery", 2)])
@pytest.mark.parametrize("kind", ["relay", "silent post"])
def test_a_delivery_can_be_dropped_or_sent_twice(shop, receiver, relay, action, posts, kind):
    shop.configure(silent_post_url="" if kind == "relay" else receiver.url)
    shop.fault(action)
    shop.sale(**relay if kind == "relay" else {})
    expected = ["delivered"] * posts or ["failed"]
    wait_until(
        lambda: [each["status"] for each in shop.items("/deliveries")] == expected, "the end"
    )
    assert [each.body.decode() for each in receiver.requests] == [
        shop.last_delivery()["body"]
    ] * posts
    assert (statuses(shop), "fired" in shop.remarks()) == (["captured"], True)


@pytest.mark.parametrize(("seconds", "waited", "status"), [(4, 4, "delivered"), (60, 10, "failed")])
def test_a_relays_delay_counts_against_its_time_limit(shop, relay, waits, seconds, waited, status):
    shop.fault("delay_delivery", seconds=seconds)
    shop.sale(**relay)
    assert (waits, shop.last_delivery()["status"]) == ([waited], status)


def test_a_delayed_silent_post_is_overtaken(new_site, receiver):
    site = new_site()
    shop = site.new_shop(silent_post_url=receiver.url)
    shop.fault("delay_delivery", seconds=60)
    first, second = shop.sale().id, shop.sale().id
    wait_until(lambda: receiver.requests, "the second post")
    site.time.advance(60)
    wait_until(lambda: receiver.requests[1:], "the first post")
    assert [each.fields["x_trans_id"] for each in receiver.requests] == [second, first]


@pytest.mark.parametrize(
    ("order", "field"),
    [
        ({}, "action"),
        ({"action": "lose-reply"}, "action"),
        ({"action": "reason"}, "reason_code"),
        ({"action": "reason", "reason_code": 999}, "reason_code"),
        ({"action": "delay", "seconds": 301}, "seconds"),
        ({"action": "lose_reply", "seconds": 1}, "seconds"),
        ({"action": "http_error", "status": 404}, "status"),
        ({"action": "lose_reply", "times": 0}, "times"),
        ({"action": "lose_reply", "match": {"card": "1"}}, "match.card"),
        ({"action": "lose_reply", "match": {"call": "getBatches"}}, "match.call"),
    ],
)
def test_an_invalid_fault_is_refused(shop, order, field):
    assert [error["field"] for error in shop.call("POST", "/faults", order).json["errors"]] == [
        field
    ]
