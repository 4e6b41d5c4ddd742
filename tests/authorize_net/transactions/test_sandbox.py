import pytest

from gateway.authorize_net.reasons import TABLE
from tests.support.shop import AMEX, MASTERCARD, VISA

PARTIAL = {"allow_partial_auth": "true"}


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"zip": "46225", **PARTIAL}, ("295", "1.23", "10.00", "")),
        ({"zip": "46225-1234", **PARTIAL}, ("295", "1.23", "10.00", "")),
        ({"amount": "462.25", **PARTIAL}, ("295", "1.23", "462.25", "")),
        ({"zip": "46225"}, ("1", "10.00", "", "")),
        ({"zip": "46225", "amount": "1.23", **PARTIAL}, ("1", "1.23", "", "")),
        ({"zip": "46226"}, ("1", "10.00", "10.00", "1.23")),
        ({"zip": "46227"}, ("1", "10.00", "10.00", "-1.23")),
        ({"amount": "462.28"}, ("1", "462.28", "462.28", "0.00")),
        ({"zip": "46226", "amount": "462.27"}, ("1", "462.27", "462.27", "1.23")),
        ({"zip": "46282"}, ("2", "10.00", "", "")),
        ({"amount": "70.02"}, ("1", "70.02", "", "")),
    ],
)
def test_trigger_zips_and_amounts_steer_the_issuer(shop, fields, expected):
    assert shop.sale(**fields)[3, 10, 54, 55] == expected


def test_a_real_balance_outranks_a_balance_trigger(shop):
    number = shop.card("50.00")["number"]
    assert shop.sale(card_num=number, zip="46225", **PARTIAL)[3, 55] == ("1", "40.00")


@pytest.mark.parametrize(
    ("zip_code", "number", "letter", "code"),
    [
        ("46201", VISA, "A", "1/1"),
        ("46203", VISA, "E", "2/27"),
        ("46204", VISA, "G", "2/27"),
        ("46205", VISA, "N", "2/27"),
        ("46206", VISA, "P", "1/1"),
        ("46207", VISA, "R", "2/27"),
        ("46208", VISA, "S", "2/27"),
        ("46209", VISA, "U", "2/27"),
        ("46211", VISA, "W", "1/1"),
        ("46214", MASTERCARD, "X", "1/1"),
        ("46217", VISA, "Z", "1/1"),
        ("46214", VISA, "Y", "1/1"),
        ("46204", AMEX, "Y", "1/1"),
        (None, VISA, "Y", "1/1"),
    ],
)
def test_the_zip_chooses_the_avs_result_and_the_default_filter_acts(
    shop, zip_code, number, letter, code
):
    reply = shop.sale(zip=zip_code, card_num=number)
    assert (reply[6], reply.code) == (letter, code)


def test_the_card_code_chooses_its_result_and_only_a_mismatch_is_rejected(shop):
    results = [shop.sale(card_code=code)[3, 39] for code in range(900, 905)]
    assert results == [("1", "M"), ("65", "N"), ("1", "S"), ("1", "U"), ("1", "P")]


def test_both_filters_together_give_45_and_the_issuers_code(shop):
    reply = shop.sale(zip="46205", card_code="901")
    assert (reply.code, len(reply[5]), shop.status(reply.id)) == ("2/45", 6, "declined")


def test_the_filters_follow_the_settings(site):
    shop = site.new_shop(avs_reject=["a"], card_code_reject=["P"])
    assert (shop.sale(zip="46205").code, shop.sale(zip="46201").code) == ("1/1", "2/27")
    assert [shop.sale(card_code=code).code for code in ("901", "123", None)] == [
        "1/1",
        "2/65",
        "1/1",
    ]


def test_test_mode_checks_the_fields_and_stores_nothing(shop):
    card = shop.card("1.00")
    reply = shop.sale(test_request="TRUE", card_num=card["number"], zip="46282")
    assert reply[3, 4] == ("1", "(TESTMODE) This transaction has been approved.")
    assert reply[5, 6, 7, 39, 40, 52] == ("000000", "P", "0", "", "", "Visa")
    error = shop.sale("?", test_request="y")
    assert error[3, 4, 5] == ("5", "(TESTMODE) A valid amount is required.", "000000")
    assert (shop.items("/transactions"), shop.balance(card)) == ([], "1.00")


def test_test_mode_looks_up_no_ids_and_no_duplicates(site):
    shop = site.new_shop(test_mode=True)
    replies = [shop.capture("5"), shop.void("5"), shop.refund("5", "1")]
    replies += [shop.sale(invoice_num="A", test_request="FALSE") for _ in range(2)]
    assert {(reply.code, reply.id) for reply in replies} == {("1/1", "0")}


def test_the_account_can_ignore_the_test_flag(site):
    assert site.new_shop(ignore_test_request=True).sale(test_request="TRUE").id != "0"


def test_in_test_mode_one_card_gives_the_reason_equal_to_the_amount(site):
    shop = site.new_shop(test_mode=True)
    for reason, wording in TABLE.items():
        reply = shop.sale(f"{reason}.50", card_num="4222222222222")
        assert reply.code == f"{wording.response_code}/{reason}"
        assert "%s" not in reply[4]
    assert shop.sale("9999", card_num="4222222222222").code == "1/1"
    assert site.new_shop().sale("27", card_num="4222222222222").code == "1/1"
