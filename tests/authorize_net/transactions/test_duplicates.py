import pytest

from tests.support.shop import MASTERCARD

SAME = {"invoice_num": "A"}


def test_the_same_request_within_two_minutes_is_a_duplicate(shop):
    shop.sale(**SAME)
    shop.advance(119)
    assert shop.sale(**SAME)[1, 3, 5, 6, 7] == ("3", "11", "", "P", "0")
    shop.advance(1)
    assert shop.sale(**SAME).code == "1/1"


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"amount": "10.01"}, "1/1"),
        ({"card_num": MASTERCARD}, "1/1"),
        ({"exp_date": "1135"}, "1/1"),
        ({"type": "AUTH_ONLY"}, "1/1"),
        ({"invoice_num": "B"}, "1/1"),
        ({"po_num": "1"}, "1/1"),
        ({"cust_id": "1"}, "1/1"),
        ({"last_name": "B"}, "1/1"),
        ({"duplicate_window": "120"}, "1/1"),
        ({"duplicate_window": ""}, "1/1"),
        ({"amount": "10", "exp_date": "12/2035"}, "3/11"),
        ({"description": "other", "card_code": "123", "email": "a@b.c"}, "3/11"),
    ],
)
def test_only_some_fields_are_compared(shop, change, code):
    shop.sale(**SAME)
    assert shop.sale(**SAME | change).code == code


@pytest.mark.parametrize(
    ("window", "seconds", "code"),
    [
        ("0", 0, "1/1"),
        ("-5", 0, "1/1"),
        ("", 119, "3/11"),
        ("soon", 119, "3/11"),
        ("600", 599, "3/11"),
        ("99999", 28799, "3/11"),
        ("99999", 28800, "1/1"),
    ],
)
def test_the_request_can_choose_the_window(shop, window, seconds, code):
    shop.sale(duplicate_window=window, **SAME)
    shop.advance(seconds)
    assert shop.sale(duplicate_window=window, **SAME).code == code


def test_the_account_can_turn_the_check_off(site):
    shop = site.new_shop(duplicate_window=0)
    assert [shop.sale(**SAME).code for _ in range(2)] == ["1/1", "1/1"]


@pytest.mark.parametrize("card_code", ["900", None])
def test_with_the_window_field_the_reply_carries_the_original(shop, card_code):
    fields = SAME | {"duplicate_window": "", "zip": "46201", "card_code": card_code}
    first, second = shop.sale(**fields), shop.sale(**fields)
    assert second.code == "3/11"
    assert second[5, 6, 7, 38, 39] == first[5, 6, 7, 38, 39]


def test_declines_are_remembered_but_give_no_authorization_code(shop):
    fields = SAME | {"duplicate_window": "60", "zip": "46205"}
    declined = shop.sale(**fields)
    assert shop.sale(**fields)[3, 5, 7] == ("11", "", declined.id)


def test_errors_are_not_remembered(shop):
    assert [shop.sale(card_code=code, **SAME).code for code in ("?", "123")] == ["3/78", "1/1"]


def test_a_partial_approval_is_remembered_under_the_amount_requested(shop):
    fields = SAME | {"zip": "46225", "allow_partial_auth": "true"}
    assert [shop.sale(**fields).code for _ in range(2)] == ["4/295", "3/11"]


def test_a_refund_can_be_a_duplicate_but_its_own_checks_come_first(shop):
    trans_id = shop.settled_sale("10.00").id
    assert [shop.refund(trans_id, "2", **SAME).code for _ in range(2)] == ["1/1", "3/11"]
    assert [shop.refund(trans_id, "8", **SAME).code for _ in range(2)] == ["1/1", "3/55"]
