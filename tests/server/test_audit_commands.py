"""The audit on the command line, and at the end of a `run`."""

import json
import sys

import pytest

from tests.support.processes import tenderbox

# Pays 100.00 with a card that holds 30.00, and then pays each amount into the split tender.
SHOP = """
import sys
from os import environ
from tests.support.shop import OverHttp
shop = OverHttp(environ["TENDERBOX_URL"]).new_shop()
group = shop.open_group()[0].split_id
for amount in sys.argv[1:]:
    shop.sale(amount, split_tender_id=group)
"""


def test_the_command_lists_the_findings_and_fails_only_on_an_error(server, live_shop):
    command = ("audit", "--url", server.url, "--merchant", live_shop.login)
    first, _ = live_shop.open_group()
    warned = tenderbox(*command)
    live_shop.sale("100.00", split_tender_id=first.split_id)
    failed = tenderbox(*command, "--json")

    assert warned.stdout.startswith("Warning split-tender-left-open: 30.00 at stake, for the shop")
    assert f"Transactions: {first.id}" in warned.stdout
    assert [each["code"] for each in json.loads(failed.stdout)["items"]] == ["order-overpaid"]
    assert (warned.returncode, failed.returncode) == (0, 1)


@pytest.mark.parametrize(
    ("flags", "amounts", "printed", "status"),
    [
        (["--fail-on-errors"], ["70.00"], None, 0),
        (["--fail-on-errors"], [], "Warning split-tender-left-open", 0),
        (["--fail-on-errors"], ["100.00"], "Error order-overpaid", 1),
        ([], ["100.00"], "Error order-overpaid", 0),
    ],
)
def test_a_run_ends_with_the_findings_of_every_merchant(flags, amounts, printed, status):
    ran = tenderbox("run", *flags, "--", sys.executable, "-c", SHOP, *amounts)

    assert ran.returncode == status
    assert printed in ran.stderr if printed else "audit" not in ran.stderr
