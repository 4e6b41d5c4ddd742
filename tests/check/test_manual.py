"""The manual's page on the check says what the product does, and its drivers run."""

import json
import re
import shutil
import sys

import pytest

from gateway.check.scenarios import SCENARIOS
from tests.support.docs import code_blocks
from tests.support.needs import need
from tests.support.processes import ROOT, tenderbox
from tests.support.programs import OLD_SHOP

DRIVERS = {
    "PHP": ("php", "docs/drivers/driver.php"),
    "Python": (sys.executable, "docs/drivers/driver.py"),
}


def check(*arguments):
    return tenderbox("check", *OLD_SHOP, *arguments, cwd=ROOT)


@pytest.mark.parametrize("language", DRIVERS)
def test_a_driver_to_copy_gets_a_verdict_in_every_scenario_that_applies(language):
    need(shutil.which(DRIVERS[language][0]), "php-cli")
    ran = check("--json", "--", *DRIVERS[language])

    results = {each["name"]: each["result"] for each in json.loads(ran.stdout)["scenarios"]}
    assert (results["three-cards"], results["reply-lost"]) == ("passed", "failed")
    assert set(results.values()) == {"passed", "failed", "skipped"}


def test_a_user_who_leaves_out_the_shops_login_is_told_to_give_it():
    ran = tenderbox("check", "--", *DRIVERS["Python"], cwd=ROOT)

    assert "another login, give --login" in " ".join(ran.stdout.split())
    assert ran.returncode == 2


def test_the_failure_in_the_readme_is_a_real_one():
    def without_numbers(text):
        return " ".join(re.sub(r"\b\d{4,}\b", "", text).split())

    [shown] = code_blocks("README.md", "text")
    ran = check("--only", "second-card-reply-lost", "--", *DRIVERS["Python"])

    assert without_numbers(shown) in without_numbers(ran.stdout)


def test_every_scenario_and_finding_is_in_the_manual():
    sources = [
        ROOT / "gateway/check/judge.py",
        *(ROOT / "gateway/authorize_net/audit").glob("*.py"),
    ]
    pattern = r'(?:code=|_error\(\s*|_warning\(\s*)"([a-z-]+)"'
    codes = {code for each in sources for code in re.findall(pattern, each.read_text())}
    manual = (ROOT / "docs/checking.md").read_text()

    assert {"charged-twice", "wrong-amount"} <= codes
    names = codes | {each.name for each in SCENARIOS}
    assert [name for name in names if f"`{name}`" not in manual] == []
