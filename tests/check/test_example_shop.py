"""People copy the example shop, so each of its ways of paying must pass the whole check."""

import json
import sys

import pytest

from tests.check.conftest import SPLIT_TENDER
from tests.support.example_shop import DRIVER, WAYS
from tests.support.processes import tenderbox

KNOWS_FROM_THE_REPLY = {
    "post-with-bad-hash": "The shop knows of a payment without any post, so none can mislead it."
}
HEARS_NO_DECLINE = {"decline-arrives-late": "The shop gets no post for a decline."}
NO_SPLIT_TENDER = dict.fromkeys(SPLIT_TENDER, "Accept Hosted never approves a part.")
SKIPPED = {
    "aim": KNOWS_FROM_THE_REPLY | HEARS_NO_DECLINE,
    "accept-js": KNOWS_FROM_THE_REPLY | HEARS_NO_DECLINE,
    "sim": HEARS_NO_DECLINE,
    "dpm": {},
    "accept-hosted": HEARS_NO_DECLINE | NO_SPLIT_TENDER,
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_paying_passes_with_no_warning(check, live_shop, way):
    ran = check("--json", "--", sys.executable, DRIVER, way)

    assert ran.returncode == 0, ran.stderr
    verdicts = json.loads(ran.stdout)["scenarios"]
    assert [each["name"] for each in verdicts if each["findings"]] == []
    assert {each["name"]: each["reason"] for each in verdicts if each["reason"]} == SKIPPED[way]
    assert live_shop.items("/audit") == []


def test_the_driver_names_the_ways_when_it_is_given_another():
    ran = tenderbox("check", "--", sys.executable, DRIVER, "paypal")

    assert "|".join(WAYS) in ran.stdout
    assert ran.returncode == 2
