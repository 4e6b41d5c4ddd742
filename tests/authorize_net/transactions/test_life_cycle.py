import pytest

from tests.support.shop import BANK, DAY, MASTERCARD, VISA


def payment_that_is(shop, state):
    if state == "declined":
        return shop.sale(zip="46282").id
    if state == "an unsettled credit":
        return shop.refund(shop.settled_sale().id, "1.00").id
    trans_id = shop.authorize().id
    if state in ("captured", "settled"):
        shop.capture(trans_id)
    if state == "settled":
        shop.settle()
    if state == "voided":
        shop.void(trans_id)
    if state == "expired":
        shop.advance(30 * DAY)
    return trans_id


@pytest.mark.parametrize(
    ("state", "capture", "void", "refund"),
    [
        ("authorized", "1/1", "1/1", "3/54"),
        ("captured", "1/311", "1/1", "3/54"),
        ("settled", "1/311", "3/16", "1/1"),
        ("voided", "3/16", "1/310", "3/54"),
        ("expired", "3/16", "3/16", "3/54"),
        ("declined", "3/16", "3/16", "3/54"),
        ("an unsettled credit", "3/16", "1/1", "3/54"),
    ],
)
def test_the_state_decides_what_can_follow(shop, state, capture, void, refund):
    assert shop.capture(payment_that_is(shop, state)).code == capture
    assert shop.void(payment_that_is(shop, state)).code == void
    assert shop.refund(payment_that_is(shop, state), "1.00").code == refund


@pytest.mark.parametrize(
    ("trans_id", "code", "refund_code"),
    [(None, "3/33", "3/33"), ("0", "3/33", "3/33"), ("abc", "3/15", "3/15"), ("7", "3/16", "3/54")],
)
def test_a_follow_on_needs_a_known_id(shop, trans_id, code, refund_code):
    assert (shop.capture(trans_id).code, shop.void(trans_id).code) == (code, code)
    assert shop.refund(trans_id, "1.00").code == refund_code


def test_another_merchants_id_is_unknown(site, shop):
    theirs = site.new_shop().authorize().id
    assert (shop.capture(theirs).code, shop.void(theirs).code) == ("3/16", "3/16")


def test_a_capture_may_be_for_less_but_not_more_and_happens_once(shop):
    trans_id = shop.authorize("10.00").id
    assert shop.capture(trans_id, amount="10.01").code == "3/47"
    assert {shop.capture(trans_id, amount=each).code for each in ("-1", "0.004")} == {"3/5"}
    assert shop.capture(trans_id, amount="6").amount == "6.00"
    assert shop.capture(trans_id, amount="4").code == "1/311"
    assert shop.transaction(trans_id)["amount"] == "6.00"


def test_a_void_only_echoes_its_amount_and_tolerates_card_fields(shop):
    trans_id = shop.sale("10.00").id
    assert shop.void(trans_id, amount="99", card_num="1111", exp_date="?")[3, 10] == ("1", "99.00")


def test_line_items_sent_with_a_capture_replace_the_originals(shop):
    trans_id = shop.authorize(line_item="a<|>Tea<|><|>1<|>10<|>N").id
    shop.capture(trans_id, line_item="b<|>Coffee<|><|>2<|>5<|>N")
    assert [item["name"] for item in shop.transaction(trans_id)["line_items"]] == ["Coffee"]


def test_capture_only_takes_an_outside_code_and_asks_no_issuer(shop):
    card = shop.card("1.00")
    reply = shop.sale(type="CAPTURE_ONLY", auth_code="Ab12", card_num=card["number"])
    assert reply[3, 5, 6, 12, 39] == ("1", "Ab12", "P", "capture_only", "")
    assert (shop.status(reply.id), shop.balance(card)) == ("captured", "1.00")


def test_a_refund_before_settlement_is_explained(shop):
    trans_id = shop.sale().id
    assert shop.refund(trans_id, "1.00").code == "3/54"
    assert shop.last_entry()["explanation"] == (
        f"54: transaction {trans_id} has not settled yet; settle the batch or void it"
    )


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"card_num": VISA}, "1/1"),
        ({"card_num": "XXXX1111", "exp_date": "XXXX"}, "1/1"),
        ({"card_num": "0015"}, "3/54"),
        ({"card_num": MASTERCARD}, "3/54"),
        ({"card_num": None}, "3/33"),
        ({"exp_date": "0120"}, "3/8"),
    ],
)
def test_a_refund_must_name_the_card_that_paid(shop, fields, code):
    assert shop.refund(shop.settled_sale().id, "1.00", **fields).code == code


def test_a_refund_is_a_new_transaction(shop):
    sale = shop.settled_sale()
    reply = shop.refund(sale.id, "4")
    assert reply[5, 6, 10, 12, 51, 52] == ("", "P", "4.00", "credit", "XXXX1111", "Visa")
    assert shop.transaction(reply.id)["original_id"] == sale.id


def test_refunds_never_exceed_the_settled_amount_and_voided_ones_do_not_count(shop):
    trans_id = shop.authorize("20.00").id
    shop.capture(trans_id, amount="10.00")
    shop.settle()
    first = shop.refund(trans_id, "6.00")
    assert shop.refund(trans_id, "4.01").code == "3/55"
    shop.void(first.id)
    assert shop.refund(trans_id, "10.00").code == "1/1"


@pytest.mark.parametrize(("settings", "days"), [({}, 120), ({"refund_window_days": 180}, 180)])
def test_the_refund_window_runs_from_settlement(site, settings, days):
    shop = site.new_shop(**settings)
    trans_id = shop.settled_sale().id
    shop.advance(days * DAY)
    assert shop.refund(trans_id, "1.00").code == "1/1"
    shop.advance(1)
    assert shop.refund(trans_id, "1.00").code == "3/54"


def test_an_unlinked_credit_needs_the_account_capability(shop):
    assert shop.sale(type="CREDIT").code == "3/33"
    shop.configure(unlinked_credits=True)
    assert shop.sale(type="CREDIT", trans_id="0").code == "1/1"
    assert shop.sale(type="CREDIT", exp_date=None).code == "3/33"
    assert shop.sale(type="CREDIT", trans_id="7").code == "3/54"
    assert shop.sale(type="CREDIT", echeck_type="WEB", **BANK).code == "3/247"
    assert shop.sale(type="CREDIT", **BANK).code == "1/1"
    assert shop.sale(type="CREDIT", bank_acct_type="BUSINESSCHECKING", **BANK).code == "1/1"


def test_an_echeck_is_refunded_by_the_last_four_of_its_account(shop):
    trans_id = shop.settled_sale(**BANK).id
    assert shop.refund(trans_id, "1", card_num="9012").code == "3/54"
    reply = shop.refund(trans_id, "1", method="ECHECK", bank_acct_num="9012", card_num=None)
    assert reply[3, 11, 51] == ("1", "ECHECK", "XXXX9012")


def test_an_echeck_above_the_ceiling_is_declined(shop):
    assert (shop.sale("100.00", **BANK).code, shop.sale("100.01", **BANK).code) == ("1/1", "2/2")
    shop.configure(echeck_ceiling=None)
    assert shop.sale("100.01", **BANK).code == "1/1"


def test_echecks_past_the_monthly_ceiling_are_declined_until_next_month(site):
    shop = site.new_shop(echeck_monthly_ceiling="150.00")
    codes = [shop.sale(amount, **BANK).code for amount in ("100", "50.01", "50", "0.01")]
    assert codes == ["1/1", "2/2", "1/1", "2/2"]
    shop.advance(17 * DAY)
    assert shop.sale("100", **BANK).code == "1/1"


@pytest.mark.parametrize("zero", ["0", "0.00"])
def test_a_capture_of_zero_is_a_capture_in_full(shop, zero):
    trans_id = shop.authorize("10.00").id
    assert shop.capture(trans_id, amount=zero)[1, 3, 10] == ("1", "1", "10.00")
    assert shop.transaction(trans_id)["captured"] == "10.00"


@pytest.mark.parametrize(("name", "code"), [("amount", "3/5"), ("tax", "3/76"), ("duty", "3/74")])
def test_an_amount_with_floating_point_noise_is_refused(shop, name, code):
    assert shop.sale(**{name: "59.970000000000006"}).code == code
    assert "round it to cents" in shop.last_entry()["explanation"]


def test_an_amount_with_very_many_zeros_is_not_masked_away(shop):
    assert shop.sale("1." + "0" * 100_000)[1, 3, 10] == ("1", "1", "1.00")


@pytest.mark.parametrize("mask", ["XXXX", "XXXXXX", "xx/xx", "XXXX-XX"])
def test_a_refund_takes_a_masked_expiry_date_and_a_charge_does_not(shop, mask):
    assert shop.refund(shop.settled_sale().id, "1.00", exp_date=mask).code == "1/1"
    assert shop.sale(exp_date=mask).code == "3/7"


@pytest.mark.parametrize("test_request", [None, "TRUE"])
def test_the_refund_of_an_unsettled_echeck_is_16_in_test_mode_too(shop, test_request):
    trans_id = shop.sale(**BANK).id
    refund = BANK | {"bank_acct_num": "9012", "test_request": test_request}
    assert shop.refund(trans_id, "1.00", **refund).code == "3/16"
    assert "an eCheck that has not settled" in shop.last_entry()["explanation"]
    shop.settle()
    assert shop.refund(trans_id, "1.00", **refund).code == "1/1"


def test_a_transaction_keeps_its_currency_when_the_accounts_changes(shop):
    sale, hold = shop.settled_sale().id, shop.authorize().id
    shop.configure(currency="EUR")
    assert shop.refund(sale, "1.00", currency_code="EUR").code == "3/39"
    assert shop.capture(hold, currency_code="EUR").code == "3/39"
    assert shop.transaction(shop.refund(sale, "1.00").id)["currency"] == "USD"
    shop.capture(hold)
    shop.sale("7.00")
    assert [batch["charge_total"] for batch in shop.settle()] == ["10.00", "7.00"]
