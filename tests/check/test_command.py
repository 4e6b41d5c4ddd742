"""What `tenderbox check` prints and returns, and how it meets a broken driver."""

import re
import sys
from xml.etree import ElementTree

import pytest

from tests.check.conftest import JUDGED_SHOP
from tests.support.processes import tenderbox

ORDER = """print('{"amount": "10.00"}', flush=True)"""


def driver(*answers):
    """A driver that runs one statement for each line that it reads, and then waits."""
    steps = "".join(f"input()\n{each}\n" for each in answers)
    return ("--", sys.executable, "-c", f"import sys\n{steps}sys.stdin.read()")


def unwrapped(text):
    return " ".join(text.split())


def test_a_failure_reads_as_a_story_with_a_command_to_repeat_it():
    only = ("--only", "second-card-reply-lost")
    ran = tenderbox("check", "--login", "oldShop", *only, "--", *JUDGED_SHOP, "gives-up")

    story = re.sub(r"\b\d{4,}\b", "N", ran.stdout).splitlines()
    assert story[:5] == [
        "passed  approved",
        "FAILED  second-card-reply-lost         42.49 at stake, for the shopper",
        "  1. Prepaid Visa N paid 30.00 of 42.49, and split tender N was opened.",
        "  2. Visa N paid the other 12.49, but the reply was lost.",
        "  The shop says: unpaid.   The gateway will collect: 42.49.",
    ]
    assert (
        "Repeat it: tenderbox check --only second-card-reply-lost --login oldShop -- " in story[-3]
    )
    assert (story[-1], ran.returncode) == ("1 passed, 1 failed.", 1)
    assert "audit" not in ran.stderr


def test_inside_a_run_the_check_uses_that_server():
    inner = (sys.executable, "-m", "gateway", "check", "--only", "declined", "--", *JUDGED_SHOP)
    ran = tenderbox("run", "--", *inner)

    assert (ran.returncode, ran.stderr.count("Merchant Interface")) == (0, 1)
    assert "2 passed." in ran.stdout


@pytest.mark.parametrize(("mistake", "status"), [("gives-up", 0), ("captures", 1)])
def test_an_expected_failure_fails_the_run_only_once_it_passes(check, mistake, status):
    flags = ("--only", "reply-lost", "--expect-failure", "Reply_Lost")
    ran = check(*flags, "--", *JUDGED_SHOP, mistake)

    assert ran.returncode == status
    assert ("remove its --expect-failure" in ran.stdout) == bool(status)


def test_junit_has_each_scenario_with_its_story(check, tmp_path):
    flags = ("--junit", tmp_path / "check.xml", "--only", "reply-lost,post-with-bad-hash")
    check(*flags, "--", *JUDGED_SHOP, "gives-up")

    suite = ElementTree.parse(tmp_path / "check.xml").getroot()
    assert [(each.get("name"), each[0].tag) for each in suite] == [
        ("approved", "system-out"),
        ("reply-lost", "failure"),
        ("post-with-bad-hash", "skipped"),
    ]
    assert "the reply was lost" in suite[1][0].text
    assert [suite.get(each) for each in ("tests", "failures", "skipped")] == ["3", "1", "1"]


def test_nothing_else_is_played_until_a_plain_approval_passes(check):
    ran = check("--", *JUDGED_SHOP, "amount-in-cents")

    assert ran.stdout.endswith("1 failed, 27 skipped. A plain approval must pass first.\n")
    assert ran.returncode == 1


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (["print('oops'); sys.exit(3)"], ["ended with the status 3", "The driver printed: oops"]),
        (["""print('{"amount": 10', flush=True)"""], ['answered {"amount": 10.', "not JSON"]),
        (["""print('{"price": "10"}', flush=True)"""], ['{"price": "10"}', 'Expected {"amount"']),
        (["""print('{"amount": "ten"}', flush=True)"""], ["An amount is like 42.49"]),
        ([ORDER, "print('{}', flush=True)"], ["Nothing was charged to a good card"]),
        (
            [
                ORDER,
                """print('{"form": {"action": "http://shop.test/", "fields": {}}}', flush=True)""",
            ],
            ["http://shop.test/", "posts nowhere else"],
        ),
    ],
)
def test_a_broken_driver_gets_no_verdict_and_is_told_what_was_expected(check, answers, expected):
    ran = check(*driver(*answers))

    assert ran.stdout.startswith("NO VERDICT approved")
    assert [each for each in expected if each not in unwrapped(ran.stdout)] == []
    assert ran.returncode == 2


def test_a_driver_that_hangs_is_told_the_question_that_it_left_open(check):
    ran = check("--timeout", "0.2", *driver("pass"))

    assert 'did not answer {"do": "order"' in unwrapped(ran.stdout)
    assert ran.returncode == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--only", "reply-lots", "true"], "Did you mean reply-lost?"),
        (["--junit", "/no/such/check.xml", "true"], "There is no folder /no/such"),
        (["--workers", "2", "true"], "--workers is for a server that the check starts"),
        (["no-such-driver"], "Cannot run the driver no-such-driver"),
    ],
)
def test_a_mistake_on_the_command_line_is_named(check, arguments, message):
    ran = check(*arguments)

    assert message in ran.stderr
    assert ran.returncode == 2


def test_a_waiting_fault_is_not_left_to_spoil_the_scenarios(check, live_shop):
    live_shop.fault("http_error")

    assert "has faults waiting" in check("--", *JUDGED_SHOP).stderr
