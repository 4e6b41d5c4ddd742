import json
import sys

import pytest

from tests.support.processes import ROOT, tenderbox

JUDGED_SHOP = (sys.executable, ROOT / "tests/support/judged_shop.py")


@pytest.fixture
def check(server, live_shop):
    """Runs `tenderbox check` for a merchant of the test's own."""
    return lambda *arguments: tenderbox(
        "check", "--url", server.url, "--merchant", live_shop.login, *arguments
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
