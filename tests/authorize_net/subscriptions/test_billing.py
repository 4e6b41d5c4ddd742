"""The daily run."""

import hashlib
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.authorize_net.settings.subscriptions import Notice
from gateway.authorize_net.subscriptions.schedule import Schedule
from tests.support.api_shop import BANK_ACCOUNT, card
from tests.support.processes import wait_until
from tests.support.profile_shop import Stored, paying_with
from tests.support.shop import MASTERCARD
from tests.support.subscription_shop import NAMES, schedule

DECLINES = {"billTo": NAMES | {"zip": "46282"}}


def test_months_count_from_the_start_and_each_payment_settles_in_a_batch_of_its_own(xml_api, shop):
    made = xml_api.subscribe(paymentSchedule=schedule(total=4, trial=1), trialAmount="1.00")
    xml_api.go_to("2031-01-01")
    paid = shop.items("/transactions")[::-1]
    assert [(each["created_at"][:16], each["amount"], each["status"]) for each in paid] == [
        ("2030-01-31T10:00", "1.00", "settled"),
        ("2030-02-28T10:00", "10.00", "settled"),
        ("2030-03-31T09:00", "10.00", "settled"),  # 02:00 Pacific, in summer time.
        ("2030-04-30T09:00", "10.00", "settled"),
    ]
    settled = [each["settled_at"][:16] for each in shop.items("/batches")[::-1]]
    assert settled == [
        "2030-02-01T00:00",
        "2030-03-01T00:00",
        "2030-03-31T23:00",
        "2030-04-30T23:00",
    ]
    assert xml_api.state(made) == "expired"
    first, second = (xml_api.details(each["id"]) for each in paid[:2])
    assert (first["recurringBilling"], second["recurringBilling"]) == ("false", "true")
    assert (second["subscription"], "profile" in second) == ({"id": made, "payNum": "2"}, True)
    assert [each["payNum"] for each in xml_api.read(made)["arbTransactions"]] == list("4321")


def test_one_that_starts_today_after_the_run_is_paid_tomorrow_and_later_dates_stay(xml_api):
    made = xml_api.subscribe(paymentSchedule=schedule(7, "days", "2030-01-15"))
    xml_api.go_to("2030-01-23")
    assert xml_api.attempts(made) == [("2030-01-16", 1, "paid"), ("2030-01-22", 2, "paid")]


@given(
    st.sampled_from([(7, "days"), (365, "days"), (1, "months"), (5, "months")]),
    st.dates(date(2030, 1, 1), date(2032, 12, 31)),
    st.integers(-40, 1500),
    st.sampled_from([1, 3, 9999]),
)
def test_counting_the_payments_until_a_date_agrees_with_listing_them(interval, start, days, total):
    plan = Schedule(length=interval[0], unit=interval[1], start=start, total=total)
    day = start + timedelta(days)
    listed = [n for n in range(1, 250) if plan.has(n) and plan.date_of(n) <= day]
    assert plan.count_until(day) == len(listed)


def test_a_schedule_that_runs_past_the_calendar_is_taken(xml_api):
    for plan in (schedule(12, total=32000), schedule(365, "days", "9999-12-31", 32000)):
        assert (
            xml_api.state(
                xml_api.subscribe(paymentSchedule=plan, payment={"bankAccount": BANK_ACCOUNT})
            )
            == "active"
        )


def test_the_silent_post_names_the_payment_and_its_hash_has_no_login(xml_api, shop, receiver):
    shop.configure(silent_post_url=receiver.url)
    made = xml_api.subscribe(customer={"id": "M1", "phoneNumber": "555"})
    xml_api.go_to("2030-02-01")
    shop.fault("reason", reason_code=2)
    xml_api.go_to("2030-03-01")
    wait_until(lambda: len(receiver.requests) == 2, "the posts")
    paid, declined = (each.fields for each in receiver.requests)
    assert receiver.requests[0].pairs[-2:] == [
        ("x_subscription_id", made),
        ("x_subscription_paynum", "1"),
    ]
    signed = shop.account["md5_secret"] + paid["x_trans_id"] + "10.00"
    assert (paid["x_MD5_Hash"], paid["x_SHA2_Hash"]) == (
        hashlib.md5(signed.encode()).hexdigest().upper(),
        "",
    )
    shown = [paid[f"x_{name}"] for name in ("type", "cust_id", "phone", "tax", "cvv2_resp_code")]
    assert shown == ["auth_capture", "M1", "555", "0.00", ""]
    assert (
        declined["x_response_code"],
        declined["x_auth_code"],
        declined["x_subscription_paynum"],
    ) == ("2", "", "2")


def test_a_prepaid_card_runs_dry_in_mid_term_and_the_subscription_stays_active(xml_api, shop):
    shop.configure(allow_partial_auth=True)
    prepaid = shop.card("25.00")
    made = xml_api.subscribe(payment=card(prepaid["number"]))
    xml_api.go_to("2030-04-01")
    entry = shop.last_entry()
    assert entry["summary"].startswith(f"Subscription {made}, payment 3: 10.00")
    assert ("5.00" in entry["explanation"], "stays active" in entry["explanation"]) == (True, True)
    shop.control("POST", f"/cards/{prepaid['id']}/top-up", {"amount": "5"})
    xml_api.go_to("2030-05-01")
    assert [each[1:] for each in xml_api.attempts(made)] == [
        (1, "paid"),
        (2, "paid"),
        (3, "failed"),
        (4, "paid"),
    ]


@pytest.mark.parametrize(
    ("settings", "payment", "response", "cause"),
    [
        ({}, card(expiry="2030-01"), "The credit card has expired.", "expired in 01/2030"),
        ({"test_mode": True}, card(), "General error.", "test_mode"),
        (
            {"accept_echeck": False},
            {"bankAccount": BANK_ACCOUNT},
            "ACH transactions are not",
            "accept_echeck",
        ),
    ],
)
def test_a_general_error_makes_no_transaction_and_no_post(
    xml_api, shop, receiver, settings, payment, response, cause
):
    made = xml_api.subscribe(payment=payment)
    xml_api.go_to("2030-02-01")
    shop.configure(silent_post_url=receiver.url, **settings)
    xml_api.go_to("2030-03-01")
    assert cause in shop.last_entry()["explanation"]
    latest = xml_api.read(made)["arbTransactions"][0]
    assert ("transId" in latest, latest["response"].startswith(response)) == (False, True)
    assert (len(shop.items("/transactions")), shop.items("/deliveries"), xml_api.state(made)) == (
        1,
        [],
        "active",
    )


def test_a_free_trial_uses_its_numbers_and_the_first_real_payment_can_suspend(xml_api):
    made = xml_api.subscribe(**DECLINES, paymentSchedule=schedule(trial=2), trialAmount="0")
    xml_api.go_to("2030-04-01")
    assert [each[2] for each in xml_api.attempts(made)] == ["free", "free", "failed"]
    assert xml_api.state(made) == "suspended"


def test_a_failed_first_payment_suspends_and_the_next_date_terminates(xml_api, shop):
    made = xml_api.subscribe(**DECLINES)
    xml_api.go_to("2030-02-27")
    assert "is terminated on 2030-02-28 unless" in shop.last_entry()["explanation"]
    assert xml_api.state(made) == "suspended"
    xml_api.go_to("2030-06-01")
    assert "so it is terminated" in shop.last_entry()["explanation"]
    assert (xml_api.state(made), len(xml_api.attempts(made))) == ("terminated", 1)


@pytest.mark.parametrize("through_the_profile", [False, True])
def test_an_update_has_a_payment_that_never_succeeded_tried_again_in_the_next_run(
    xml_api, through_the_profile
):
    reply = xml_api.try_to_subscribe(**DECLINES)
    made = reply["subscriptionId"]
    xml_api.go_to("2030-02-10")
    if through_the_profile:
        xml_api.update_payment(Stored(*reply["profile"].values()), paying_with(MASTERCARD))
    else:
        xml_api.change(made, billTo={"zip": "98004"})
    assert xml_api.state(made) == "active"
    xml_api.go_to("2030-03-01")
    assert xml_api.attempts(made) == [
        ("2030-01-31", 1, "failed"),
        ("2030-02-11", 1, "paid"),
        ("2030-02-28", 2, "paid"),
    ]
    assert [each["attemptNum"] for each in xml_api.read(made)["arbTransactions"]] == list("121")


def test_a_new_start_date_moves_the_whole_schedule(xml_api):
    made = xml_api.subscribe(**DECLINES)
    xml_api.go_to("2030-02-10")
    xml_api.change(made, paymentSchedule={"startDate": "2030-03-05"}, billTo={"zip": "1"})
    xml_api.go_to("2030-04-06")
    assert xml_api.attempts(made)[1:] == [("2030-03-05", 1, "paid"), ("2030-04-05", 2, "paid")]


def test_the_first_payment_after_new_details_suspends_and_is_then_skipped(xml_api):
    made = xml_api.subscribe()
    xml_api.go_to("2030-02-10")
    xml_api.change(made, **DECLINES)
    xml_api.go_to("2030-03-10")
    assert xml_api.state(made) == "suspended"
    xml_api.change(made, billTo={"zip": "1"})
    xml_api.go_to("2030-04-01")
    assert [each[1:] for each in xml_api.attempts(made)] == [
        (1, "paid"),
        (2, "failed"),
        (3, "paid"),
    ]


def test_a_new_amount_does_not_make_the_next_payment_a_first_one(xml_api, shop):
    made = xml_api.subscribe()
    xml_api.go_to("2030-02-10")
    xml_api.change(made, amount="11")
    shop.fault("reason", reason_code=2, match={"amount": "11.00"})
    xml_api.go_to("2030-03-10")
    assert (xml_api.attempts(made)[-1][2], xml_api.state(made)) == ("failed", "active")


def test_with_automatic_retry_any_failure_suspends_until_an_update_and_nothing_is_lost(
    xml_api, shop
):
    shop.configure(automatic_retry=True)
    made = xml_api.subscribe()
    xml_api.go_to("2030-02-10")
    shop.fault("reason", reason_code=2)
    xml_api.go_to("2030-04-10")
    assert xml_api.state(made) == "suspended"
    xml_api.change(made, name="Again")
    xml_api.go_to("2030-04-20")
    assert xml_api.attempts(made)[1:] == [
        ("2030-02-28", 2, "failed"),
        ("2030-04-11", 2, "paid"),
        ("2030-04-12", 3, "paid"),
    ]


def test_a_fraud_hold_counts_as_paid(xml_api, shop):
    shop.configure(amount_filter="hold", amount_upper_limit="5")
    made = xml_api.subscribe()
    xml_api.go_to("2030-02-01")
    assert (xml_api.attempts(made)[0][2], xml_api.state(made)) == ("paid", "active")


def test_a_faults_remark_stays_with_the_payment_that_it_failed(xml_api, shop):
    for _ in range(2):
        xml_api.subscribe()
    shop.fault("reason", reason_code=19)
    xml_api.go_to("2030-02-01")
    second, first = shop.items("/journal")[:2]
    assert (first["reason_code"], len(first["remarks"]), second["remarks"]) == (19, 1, [])


def subjects(shop):
    return [(each["created_at"][:10], each["subject"]) for each in shop.items("/emails")[::-1]]


def test_the_customer_is_mailed_only_for_an_approval_and_only_by_its_own_setting(xml_api, shop):
    shop.configure(email_customer=True)
    xml_api.subscribe(customer={"email": "a@b.test"})
    xml_api.go_to("2030-02-01")
    shop.configure(email_subscriber=True)
    shop.fault("reason", reason_code=2)
    xml_api.go_to("2030-04-01")
    assert [day for day, _ in subjects(shop)] == ["2030-03-31"]


def test_the_merchant_gets_each_notice_once_from_the_run_that_causes_it(xml_api, shop):
    shop.configure(subscription_notices=[each for each in Notice if each != "daily_summary"])
    xml_api.subscribe(**DECLINES)
    xml_api.subscribe(
        payment=card(expiry="2030-04"), paymentSchedule=schedule(start="2030-03-15", total=3)
    )
    xml_api.go_to("2031-01-01")
    assert subjects(shop) == [
        ("2030-01-31", "Failed Transaction Notice"),
        ("2030-01-31", "Subscription Suspension"),
        ("2030-02-28", "Subscription Termination"),
        ("2030-03-31", "Credit Card Expiration"),
        ("2030-04-15", "Subscription Due for Expiration"),
        ("2030-05-15", "Failed Transaction Notice"),
        ("2030-05-15", "Subscription Expiration"),
    ]


def test_one_summary_lists_all_of_a_runs_payments(xml_api, shop):
    shop.configure(subscription_notices=["daily_summary"])
    paid, failed = xml_api.subscribe(), xml_api.subscribe(**DECLINES)
    xml_api.go_to("2030-02-01")
    [mail] = shop.items("/emails")
    failures, _, successes = mail["body"].partition("Successful.csv")
    assert (f"\n{failed},1," in failures, f"\n{paid},1," in successes) == (True, True)
