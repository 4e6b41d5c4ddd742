import json
import sys

import pytest

from gateway.check.scenarios import SCENARIOS
from tests.support.processes import ROOT, tenderbox

JUDGED_SHOP = (sys.executable, ROOT / "tests/support/judged_shop.py")
SPLIT_TENDER = {
    each.name for each in SCENARIOS if "card" in each.name or each.name == "split-tender-refund"
}


@pytest.fixture
def check(server, live_shop):
    """Runs `tenderbox check` for a merchant of the test's own."""
    return lambda *arguments: tenderbox(
        "check", "--url", server.url, "--merchant", live_shop.login, *arguments, seconds=300
    )


@pytest.fixture
def judge(check):
    """Checks the small shop with these switches, and returns each scenario's verdict by name."""

    def judge(switches, only=()):
        flags = [f"--only={each}" for each in only]
        ran = check("--json", *flags, "--", *JUDGED_SHOP, *switches.split())
        assert ran.stdout, ran.stderr
        return {each["name"]: each for each in json.loads(ran.stdout)["scenarios"]}

    return judge
