import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.ledger.cards import ISSUED_RANGES, new_card_number
from gateway.ledger.instruments import Brand, brand_of, parse_card_number, passes_luhn
from gateway.ledger.money import MAX_CENTS, format_amount, parse_amount


@given(st.integers(0, MAX_CENTS))
def test_a_printed_amount_reads_back_as_the_same_cents(cents):
    assert parse_amount(format_amount(cents)) == cents


@pytest.mark.parametrize(
    ("typed", "cents"),
    [("25", 2500), (" 25.5 ", 2550), (".5", 50), ("$1,025.50", 102550), ("3.100", 310)],
)
def test_amounts_are_read_as_people_type_them(typed, cents):
    assert parse_amount(typed) == cents


@pytest.mark.parametrize("typed", ["", ".", "25,50", "1.005", "-1", "1e3", "NaN", "٣", "1" * 16])
def test_an_amount_that_would_need_a_guess_is_refused(typed):
    with pytest.raises(ValueError, match="mount"):
        parse_amount(typed)


@pytest.mark.parametrize(
    ("number", "brand"),
    [
        ("4007000000027", Brand.VISA),
        ("2223000010309703", Brand.MASTERCARD),
        ("370000000000002", Brand.AMERICAN_EXPRESS),
        ("6011000000000012", Brand.DISCOVER),
        ("3088000000000017", Brand.JCB),
        ("38000000000006", Brand.DINERS_CLUB),
        ("201400000000009", Brand.ENROUTE),
        ("9000000000000001", None),
    ],
)
def test_a_number_names_its_brand(number, brand):
    assert brand_of(parse_card_number(number)) is brand


@given(st.integers(0, 15), st.integers(1, 9))
def test_any_single_wrong_digit_fails_the_luhn_check(position, shift):
    digits = list("4111111111111111")
    digits[position] = str((int(digits[position]) + shift) % 10)
    assert not passes_luhn("".join(digits))


@pytest.mark.parametrize("brand", ISSUED_RANGES)
def test_an_issued_number_is_valid_and_of_its_brand(brand):
    assert brand_of(parse_card_number(new_card_number(brand))) is brand
