"""A form marks exactly the fields that it cannot do without."""

import pytest

from tests.support.profile_shop import ProfileShop
from tests.support.shop import VISA

CARD = {"card_number": VISA, "expiry": "12/35"}
NAMES = {"bill_first_name": "Ada", "bill_last_name": "Tester"}
TERMS = {"amount": "5", "length": "1", "start_date": "2031-01-01", "total_occurrences": "3"}
# These belong to a choice that the form does not start with, so they are hidden.
OF_OTHER_CHOICES = {"routing_number", "account_number", "x_bank_aba_code", "x_bank_acct_num"}
OF_OTHER_CHOICES |= {"x_trans_id", "x_auth_code"}


@pytest.mark.parametrize(
    ("path", "button", "needed"),
    [
        ("terminal", "Submit", {"x_amount": "5", "x_card_num": VISA, "x_exp_date": "1235"}),
        ("new-subscription", "Submit", TERMS | CARD | NAMES),
        ("profiles/{}/payment-profiles/new", "Save", CARD | {"card_number": "4007000000027"}),
        ("cards", "Issue", {"balance": "5"}),
        ("gift-cards", "Issue", {"balance": "5"}),
        ("wallets", "Store", {"customer": "pat"}),
    ],
)
def test_the_marked_fields_are_enough_and_each_is_needed(shop, console, path, button, needed):
    page = console.open(path.format(ProfileShop(shop).store().customer))
    marked = {each["name"] for each in page.all("input") if "aria-required" in each}
    assert marked - OF_OTHER_CHOICES == needed.keys()
    for name in needed:
        assert page.press(button, **needed | {name: ""}).status == 422, name
    assert page.press(button, **needed).status == 200
