"""A long move of the clock: the same as waiting, in turns, and safe from crashes and rivals."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import urllib3
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.authorize_net.settings.subscriptions import Notice
from gateway.services import clock
from tests.support.api_shop import card
from tests.support.processes import serving, serving_together, wait_until
from tests.support.shop import DAY, HOUR, MORNING, Shop
from tests.support.subscription_shop import NAMES, SubscriptionShop, schedule

PREPAID = "4012888818888"
WEEKLY = schedule(7, "days", "2030-01-16")
plans = st.fixed_dictionaries(
    {
        "paymentSchedule": st.builds(
            lambda interval, **rest: schedule(*interval, **rest),
            st.sampled_from([(7, "days"), (30, "days"), (1, "months")]),
            start=st.sampled_from(["2030-01-15", "2030-01-31", "2030-03-10"]),
            total=st.sampled_from([2, 5, 9999]),
            trial=st.just(1),
        ),
        "trialAmount": st.sampled_from(["0", "1"]),
        "payment": st.sampled_from([card(), card(PREPAID), card(expiry="2030-04")]),
        "billTo": st.sampled_from([NAMES, NAMES, NAMES | {"zip": "46282"}]),
    }
)


def history(site, terms, cutoff, moves):
    """All that happened, without the ids and codes that differ from one merchant to the next."""
    shop = site.new_shop(subscription_notices=list(Notice), email_merchant=True, cutoff_time=cutoff)
    shop.configure(silent_post_url="http://127.0.0.1:9/")
    shop.card("25.00", number=PREPAID)
    shop.authorize("3.00", card_num=PREPAID)  # It expires in mid-term, and gives the money back.
    for number, each in enumerate(terms):
        SubscriptionShop(shop).subscribe(**each, order={"invoiceNumber": number})
    for hours in moves:
        shop.advance(hours * HOUR)
    kept = {
        "transactions": "created_at amount status invoice_number",
        "batches": "settled_at charge_total decline_count",
        "subscriptions": "status past_occurrences next_payment_at",
        "emails": "created_at subject",
        "deliveries": "created_at",
        "journal": "created_at verdict reason_code",
        "cards": "balance",
    }
    return {
        name: [[each[key] for key in keys.split()] for each in shop.everything(f"/{name}")]
        for name, keys in kept.items()
    } | {"clock": shop.control("GET", "/clock")}


def test_one_long_move_gives_what_many_short_ones_do(new_site):
    site = new_site(background=False)

    @settings(max_examples=12)
    @given(
        st.lists(plans, min_size=1, max_size=3),
        st.sampled_from(["16:00", "02:00"]),  # The second is the very moment of the run.
        st.lists(st.sampled_from([5, 16, 24, 200, 700]), min_size=8, max_size=25),
    )
    def check(terms, cutoff, moves):
        assert history(site, terms, cutoff, [sum(moves)]) == history(site, terms, cutoff, moves)

    check()


def test_a_catch_up_in_many_turns_gives_what_one_turn_does(new_site, monkeypatch):
    site, terms = (
        new_site(background=False),
        [{"paymentSchedule": WEEKLY, "payment": card(PREPAID)}],
    )
    monkeypatch.setattr(clock, "_TURN_SECONDS", 60)
    in_one = history(site, terms, "16:00", [24 * 60])
    monkeypatch.setattr(clock, "_TURN_SECONDS", 0)
    assert history(site, terms, "16:00", [24 * 60]) == in_one


def test_waiting_bills_a_merchant_that_nobody_calls(new_site, receiver):
    site = new_site()
    SubscriptionShop(site.new_shop(silent_post_url=receiver.url)).subscribe(paymentSchedule=WEEKLY)
    site.time.advance(9 * DAY)
    wait_until(lambda: len(receiver.requests) == 2, "the posts")
    assert [each.fields["x_subscription_paynum"] for each in receiver.requests] == ["1", "2"]


def test_a_move_that_could_make_too_many_payments_is_refused_and_changes_nothing(xml_api, shop):
    xml_api.subscribe(paymentSchedule=WEEKLY)
    before = shop.control("GET", "/clock")
    answer = shop.call("POST", "/clock", {"set": "4000-01-01"})
    assert (answer.status, "up to 102,788 subscription payments" in answer.text) == (409, True)
    assert (shop.control("GET", "/clock"), shop.items("/transactions")) == (before, [])


def subscribe_many(shop, count=8):
    for _ in range(count):
        SubscriptionShop(shop).subscribe(paymentSchedule=WEEKLY)
    return count


def assert_each_week_is_billed_once(shop, count, weeks):
    paid = Counter(
        (each["subscription_id"], each["created_at"]) for each in shop.everything("/transactions")
    )
    assert (len(paid), set(paid.values())) == (count * weeks, {1})


def test_a_crash_in_mid_move_bills_no_date_twice_and_skips_none(tmp_path, new_database_url):
    database = new_database_url()
    with serving(tmp_path, database=database) as server, ThreadPoolExecutor(1) as thread:
        shop = server.new_shop()
        count = subscribe_many(shop)
        moving = thread.submit(shop.advance, 100 * 7 * DAY)
        wait_until(lambda: "payment 2:" in server.output, "the move to be under way")
        assert server.new_shop().sale().code == "1/1"
        server.process.kill()
        with pytest.raises(urllib3.exceptions.HTTPError):
            moving.result()
    with serving(tmp_path, database=database) as shop.site:
        assert_each_week_is_billed_once(shop, count, 100)


def test_two_servers_on_one_database_bill_each_date_once(tmp_path, new_database_url):
    database = new_database_url() or f"sqlite:///{tmp_path}/shared.db"
    with ExitStack() as stack, ThreadPoolExecutor(2) as threads:
        servers = serving_together(stack, tmp_path, database=database)
        shop = servers[0].new_shop()
        count = subscribe_many(shop)
        list(threads.map(lambda each: Shop(each, shop.account).advance(20 * 7 * DAY), servers))
        assert_each_week_is_billed_once(shop, count, 40)


def test_a_signal_ends_a_long_move_and_the_next_start_finishes_it(tmp_path, new_database_url):
    database, account = new_database_url(), ("--login", "shop", "--transaction-key", "key")
    with serving(tmp_path, *account, database=database) as server, ThreadPoolExecutor(2) as threads:
        shop = Shop(server, server.control("GET", "/merchants/shop"))
        shop.set_clock(MORNING)
        count = subscribe_many(shop)
        moving = threads.submit(shop.advance, 200 * 7 * DAY)
        wait_until(lambda: "payment 2:" in server.output, "the move to be under way")
        server.process.terminate()
        assert server.process.wait(30) == 0
        assert moving.result()["now"].startswith("2033-11")
        assert "payment 200:" not in server.output
        assert "Traceback" not in server.output
    with serving(tmp_path, *account, database=database) as shop.site:
        assert_each_week_is_billed_once(shop, count, 200)
