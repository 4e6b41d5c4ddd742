from datetime import timedelta

from gateway.services import settlement
from tests.support.shop import DAY, HOUR


def test_the_batch_settles_at_the_cutoff_and_not_before(shop):
    trans_id = shop.sale().id
    shop.advance(6 * HOUR - 1)
    assert shop.status(trans_id) == "captured"
    shop.advance(1)
    assert shop.status(trans_id) == "settled"


def test_the_cutoff_is_in_the_merchants_zone(site):
    shop = site.new_shop(time_zone="asia/tokyo", cutoff_time="9:30 PM")
    assert shop.control("GET", "/clock")["next_settlement_at"] == "2030-01-16T12:30:00.000Z"


def test_a_new_cutoff_time_applies_from_tomorrow_once_todays_batch_has_run(shop):
    shop.configure(cutoff_time="11:00")
    assert shop.control("GET", "/clock")["next_settlement_at"] == "2030-01-15T19:00:00.000Z"
    shop.advance(2 * HOUR)
    shop.configure(cutoff_time="13:00")
    assert shop.control("GET", "/clock")["next_settlement_at"] == "2030-01-16T21:00:00.000Z"


def test_waiting_and_moving_the_clock_give_the_same_results(new_site):
    site = new_site()

    def books_after(pass_time):
        shop = site.new_shop()
        shop.sale()
        shop.authorize()
        shop.open_group()
        pass_time(shop)
        ends = [(each["status"], each["ended_at"]) for each in shop.items("/transactions")]
        return ends, [batch["settled_at"] for batch in shop.items("/batches")]

    def wait(shop):
        for _ in range(40):
            site.time.now += timedelta(days=1)
            shop.control("GET", "/clock")

    expired = ("expired", "2030-02-14T18:00:00.000Z")
    cutoff = "2030-01-16T00:00:00.000Z"
    expected = [expired, expired, ("settled", cutoff)], [cutoff]
    assert books_after(lambda shop: shop.advance(40 * DAY)) == expected
    assert books_after(wait) == expected


def test_an_authorization_lasts_thirty_days_to_the_second(shop):
    trans_id = shop.authorize().id
    shop.advance(30 * DAY - 1)
    assert shop.status(trans_id) == "authorized"
    shop.advance(1)
    assert shop.status(trans_id) == "expired"


def test_a_batch_totals_its_payments(shop):
    shop.refund(shop.settled_sale("50").id, "5")
    shop.sale("7")
    shop.void(shop.sale("8").id)
    shop.sale(zip="46282")
    open_authorization = shop.authorize().id
    (batch,) = shop.settle()
    assert (batch["charge_count"], batch["charge_total"]) == (1, "7.00")
    assert (batch["refund_count"], batch["refund_total"]) == (1, "5.00")
    assert (batch["void_count"], batch["decline_count"]) == (1, 1)
    assert shop.transaction(open_authorization)["batch_id"] is None


def test_a_batch_may_be_longer_than_a_chunk_and_larger_than_64_bits(shop):
    count = settlement.CHUNK_SIZE + 1
    for _ in range(count):
        shop.sale("9" * 15)
    assert shop.settle()[0]["charge_total"] == f"{count * int('9' * 15)}.00"


def test_the_clock_goes_back_only_before_the_first_transaction(shop):
    assert shop.set_clock("2012-01-15T12:00:00Z")["now"] == "2012-01-15T12:00:00.000Z"
    trans_id = shop.sale(exp_date="0112").id
    assert shop.call("POST", "/clock", {"advance_seconds": -1}).status == 409
    shop.advance(DAY)
    assert shop.status(trans_id) == "settled"


def test_each_merchant_has_its_own_clock(site, shop):
    trans_id = shop.sale().id
    site.new_shop().advance(5 * DAY)
    assert shop.status(trans_id) == "captured"
