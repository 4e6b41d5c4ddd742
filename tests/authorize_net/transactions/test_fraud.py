import pytest

from tests.support.api_shop import ApiShop
from tests.support.processes import wait_until
from tests.support.shop import BANK, DAY, HOUR
from tests.support.shopper import hosted_form


def wary_shop(site, action, **settings):
    return site.new_shop(amount_filter=action, amount_upper_limit="50.00", **settings)


def review(shop, trans_id, decision):
    return shop.control("POST", f"/transactions/{trans_id}/review", {"decision": decision})


@pytest.mark.parametrize(
    ("action", "code", "status", "balance"),
    [
        ("off", "1/1", "captured", "40.00"),
        ("report", "1/1", "captured", "40.00"),
        ("authorize_and_hold", "4/253", "authorized_pending_review", "40.00"),
        ("hold", "4/252", "pending_review", "100.00"),
        ("decline", "2/251", "declined", "100.00"),
    ],
)
def test_each_action_has_its_own_outcome(site, action, code, status, balance):
    shop = wary_shop(site, action)
    card = shop.card("100.00")
    reply = shop.sale("60.00", card_num=card["number"])
    assert (reply.code, reply.amount) == (code, "60.00")
    assert (shop.status(reply.id), shop.balance(card)) == (status, balance)
    assert ("Amount Filter" in shop.last_entry()["explanation"]) is (action != "off")


def test_the_amount_limits_are_inclusive(site):
    shop = wary_shop(site, "decline", amount_lower_limit="5.00")
    codes = [shop.sale(amount)[3] for amount in ("4.99", "5.00", "50.00", "50.01")]
    assert codes == ["251", "1", "1", "251"]


@pytest.mark.parametrize(("name", "seconds"), [("daily", DAY), ("hourly", HOUR), ("ip", HOUR)])
def test_a_velocity_filter_counts_the_charges_in_its_period(site, name, seconds):
    shop = site.new_shop(**{f"{name}_velocity_filter": "decline", f"{name}_velocity": 2})
    address = {"customer_ip": "203.0.113.9"}
    assert [shop.sale(**address)[3] for _ in range(2)] == ["1", "1"]
    shop.advance(seconds - 1)
    assert shop.sale(**address)[3] == "251"
    assert shop.sale(customer_ip="203.0.113.10")[3] == ("1" if name == "ip" else "251")
    shop.advance(seconds)
    assert shop.sale(**address)[3] == "1"


@pytest.mark.parametrize(("city", "reason"), [(None, "1"), (" BELLEVUE", "1"), ("Seattle", "251")])
def test_the_mismatch_filter_compares_what_was_sent_of_the_shipping_address(site, city, reason):
    shop = site.new_shop(mismatch_filter="decline")
    assert shop.sale(city="Bellevue", zip="98004", ship_to_city=city)[3] == reason


def test_a_blocked_address_is_reason_250(site):
    shop = site.new_shop(blocked_ips=["203.0.113.0/28", "198.51.100.7"])
    addresses = ["203.0.113.9", "198.51.100.7", "203.0.113.16", "unknown", None]
    assert [shop.sale(customer_ip=each)[3] for each in addresses] == ["250", "250", "1", "1", "1"]


def test_a_blocked_address_is_named_first_and_wins_over_another_decline(site):
    shop = wary_shop(site, "decline", mismatch_filter="report", blocked_ips=["203.0.113.9"])
    assert shop.sale("60", customer_ip="203.0.113.9", ship_to_zip="1").code == "2/250"
    assert shop.last_entry()["explanation"].endswith(
        "IP Address Blocking: 203.0.113.9 is listed (blocked_ips); "
        "Amount Filter: amount_upper_limit is 50.00 (amount_filter); "
        "Shipping-Billing Mismatch Filter: x_ship_to_zip differs from x_zip (mismatch_filter)"
    )


def test_the_most_severe_action_wins(site):
    shop = wary_shop(site, "authorize_and_hold", mismatch_filter="hold")
    assert shop.sale("60", ship_to_zip="1").code == "4/252"


def test_the_text_of_a_hold_is_the_merchants_to_choose(site):
    assert wary_shop(site, "hold").sale("60")[4].startswith("Your order has been received.")
    assert wary_shop(site, "hold", fraud_hold_text="We will call.").sale("60")[4] == "We will call."


@pytest.mark.parametrize("action", ["hold", "authorize_and_hold"])
@pytest.mark.parametrize(
    ("kind", "decision", "status", "reason", "balance"),
    [
        ("AUTH_CAPTURE", "approve", "captured", 1, "40.00"),
        ("AUTH_ONLY", "approve", "authorized", 1, "40.00"),
        ("AUTH_CAPTURE", "decline", "declined", 254, "100.00"),
    ],
)
def test_a_hold_waits_for_its_review(site, action, kind, decision, status, reason, balance):
    shop = wary_shop(site, action)
    card = shop.card("100.00")
    trans_id = shop.sale("60", type=kind, card_num=card["number"]).id
    assert shop.settle() == []
    after = review(shop, trans_id, decision)
    assert (after["status"], after["reason_code"], shop.balance(card)) == (status, reason, balance)
    assert (
        shop.call("POST", f"/transactions/{trans_id}/review", {"decision": decision}).status == 409
    )


@pytest.mark.parametrize(
    ("fields", "reason"),
    [({"zip": "46282"}, 2), ({"zip": "46205"}, 27), ({"card_code": "901"}, 65), (BANK, 2)],
)
def test_approving_an_unauthorized_hold_asks_the_issuer_then(site, fields, reason):
    shop = wary_shop(site, "hold")
    after = review(shop, shop.sale("160", **fields).id, "approve")
    assert (after["status"], after["reason_code"]) == ("declined", reason)


@pytest.mark.parametrize(("action", "days"), [("hold", 5), ("authorize_and_hold", 30)])
def test_a_hold_that_nobody_reviews_expires(site, action, days):
    shop = wary_shop(site, action)
    card = shop.card("100.00")
    trans_id = shop.sale("60", card_num=card["number"]).id
    shop.advance(days * DAY - 1)
    assert shop.status(trans_id).endswith("pending_review")
    shop.advance(1)
    assert (shop.status(trans_id), shop.balance(card)) == ("expired", "100.00")


def test_a_follow_up_joins_its_split_tender_only_once_it_is_approved(shop):
    split_ids = [shop.open_group()[0].split_id for _ in range(2)]
    shop.configure(amount_filter="authorize_and_hold", amount_upper_limit="50")
    joining, too_late = (shop.sale("70", split_tender_id=each).id for each in split_ids)
    assert shop.group(split_ids[0])["remaining"] == "70.00"
    review(shop, joining, "approve")
    assert (shop.group(split_ids[0])["status"], shop.status(joining)) == ("completed", "captured")

    assert shop.capture(too_late).code == "3/16"
    shop.capture(split_tender_id=split_ids[1])
    assert f"{too_late}, on a fraud hold, can now only be" in shop.last_entry()["explanation"]
    assert (
        shop.call("POST", f"/transactions/{too_late}/review", {"decision": "approve"}).status == 409
    )
    assert shop.void(too_late).code == "1/1"


@pytest.mark.parametrize("action", ["hold", "authorize_and_hold"])
@pytest.mark.parametrize("ending", ["void", "void after release", "void of the member", "expiry"])
def test_a_follow_up_on_a_fraud_hold_is_voided_with_its_split_tender(shop, action, ending):
    first, short = shop.open_group()
    shop.configure(amount_filter=action, amount_upper_limit="50")
    shop.advance(29 * DAY if ending == "expiry" else 0)
    card = shop.card("100.00")
    follow_up = shop.sale("70", split_tender_id=first.split_id, card_num=card["number"]).id
    unrelated = shop.sale("70").id
    if ending == "void after release":
        shop.capture(split_tender_id=first.split_id)
    if ending == "expiry":
        shop.advance(DAY)
    elif ending == "void of the member":
        shop.void(first.id)
        assert f"{follow_up}, on a fraud hold, was voided" in shop.last_entry()["explanation"]
    else:
        shop.void(split_tender_id=first.split_id)
    assert (shop.balance(short), shop.balance(card)) == ("30.00", "100.00")
    assert shop.status(follow_up) == "voided"
    assert shop.status(unrelated).endswith("pending_review")


@pytest.mark.parametrize(
    ("decision", "status", "balance"),
    [("approve", "settled", "60.00"), ("decline", "voided", "100.00")],
)
def test_an_authorized_hold_can_be_captured_and_still_waits_for_its_review(
    site, decision, status, balance
):
    shop = wary_shop(site, "authorize_and_hold")
    card = shop.card("100.00")
    trans_id = shop.authorize("60", card_num=card["number"]).id
    codes = [shop.capture(trans_id, amount=amount).code for amount in ("61", "40", "40")]
    assert codes == ["3/47", "1/1", "1/311"]
    assert (shop.settle(), shop.status(trans_id)) == ([], "authorized_pending_review")
    review(shop, trans_id, decision)
    shop.settle()
    assert (shop.status(trans_id), shop.balance(card)) == (status, balance)


@pytest.mark.parametrize(
    ("action", "kind"), [("hold", "AUTH_ONLY"), ("authorize_and_hold", "AUTH_CAPTURE")]
)
def test_no_other_hold_can_be_captured(site, action, kind):
    shop = wary_shop(site, action)
    assert shop.capture(shop.sale("60", type=kind).id).code == "3/16"


def test_a_short_card_is_declined_rather_than_held_in_part(site):
    shop = wary_shop(site, "authorize_and_hold", allow_partial_auth=True)
    assert shop.sale("60", card_num=shop.card("30")["number"]).code == "2/2"
    assert shop.last_entry()["explanation"].endswith("to be held is all or nothing")


def test_test_mode_stops_a_review(site):
    shop = wary_shop(site, "hold")
    trans_id = shop.sale("60").id
    shop.configure(test_mode=True)
    assert (
        shop.call("POST", f"/transactions/{trans_id}/review", {"decision": "approve"}).status == 409
    )


def test_a_hold_is_relayed_and_its_review_goes_by_silent_post(site, receiver, relay):
    shop = wary_shop(site, "hold", silent_post_url=receiver.url)
    assert hosted_form(shop, invoice_num="A", **relay).pay().kind == "relayed"
    review(shop, receiver.last.fields["x_trans_id"], "approve")
    wait_until(lambda: len(receiver.requests) == 2, "the Silent Post")
    results = [
        (each.fields["x_response_reason_code"], each.fields["x_invoice_num"])
        for each in receiver.requests
    ]
    assert results == [("252", "A"), ("1", "A")]


@pytest.mark.parametrize(
    ("result", "trigger", "decline"),
    [("avs", {"zip": "46205"}, "2/27"), ("ccv", {"card_code": "901"}, "2/65")],
)
def test_an_enhanced_filter_replaces_its_basic_setting(site, result, trigger, decline):
    shop, name = site.new_shop(), f"enhanced_{result}"
    shop.configure(**{f"{name}_filter": True, f"{name}_hold": []})
    assert "FDSFilters" not in ApiShop(shop).details(shop.sale(**trigger).id)
    for letters, code, action in [
        ("report", "1/1", "report"),
        ("hold", "4/253", "authAndHold"),
        ("decline", decline, "decline"),
    ]:
        shop.configure(**{f"{name}_{letters}": ["n"]})
        reply = shop.sale(**trigger)
        assert (reply.code, shop.sale().code) == (code, "1/1")
        assert ApiShop(shop).details(reply.id)["FDSFilters"] == [
            {"name": f"Enhanced {result.upper()} Handling Filter", "action": action}
        ]


def test_an_enhanced_hold_is_authorized_in_full_and_settles_once_approved(site):
    shop = wary_shop(site, "report", enhanced_avs_filter=True)
    card = shop.card("100.00")
    paying = {"card_num": card["number"], "zip": "46209", "allow_partial_auth": "true"}
    held = shop.sale("60.00", **paying)
    assert (held.code, len(held[5]), shop.balance(card)) == ("4/253", 6, "40.00")
    details = ApiShop(shop).details(held.id)
    assert (details["FDSFilterAction"], len(details["FDSFilters"])) == ("authAndHold", 2)
    short = shop.sale("45.00", **paying)
    assert (short.code, "FDSFilters" in ApiShop(shop).details(short.id)) == ("2/2", False)
    review(shop, held.id, "approve")
    assert shop.settle()[0]["charge_total"] == "60.00"


def test_an_approved_review_is_not_held_again_for_its_avs_result(site):
    shop = wary_shop(site, "hold", enhanced_avs_filter=True)
    approved = review(shop, shop.sale("60.00", zip="46205").id, "approve")
    assert (approved["status"], approved["reason_code"]) == ("captured", 1)


def test_a_decline_by_either_result_outranks_a_hold_by_the_other(site):
    shop, both = site.new_shop(enhanced_avs_filter=True), {"zip": "46205", "card_code": "901"}
    assert shop.sale(**both).code == "2/65"
    shop.configure(enhanced_avs_decline=["N"])
    assert shop.sale(**both).code == "2/45"
