"""The check never blames a correct shop, and catches each mistake where it should."""

import pytest

from gateway.check.scenarios import SCENARIOS
from tests.check.conftest import JUDGED_SHOP, SPLIT_TENDER

ABOUT_POSTS = {
    *("post-repeated", "post-lost", "post-with-bad-hash"),
    *("decline-arrives-late", "voided-by-merchant"),
}
# Each of the shop's switches, with the finding that each of these scenarios must give.
MISTAKES = {
    "amount-in-cents": {"approved": "charged-too-much"},
    "ships never-captures": {"approved": "never-captured"},
    "decline-as-paid": dict.fromkeys(
        ("declined", "declined-then-approved", "second-card-declined"), "paid-but-not-collected"
    ),
    "error-as-paid": dict.fromkeys(
        ("gateway-error", "second-card-gateway-error"), "paid-but-not-collected"
    ),
    "hold-as-paid": dict.fromkeys(
        ("held-then-approved", "held-then-declined", "second-card-held"), "paid-but-not-collected"
    ),
    "hold-as-decline": {"held-then-approved": "held-but-unpaid"},
    "part-as-whole": dict.fromkeys(
        ("short-card-then-second", "short-card-abandoned"), "paid-but-not-collected"
    ),
    "never-voids": {"short-card-cancelled": "cancelled-but-held"},
    "no-split-tender-id": dict.fromkeys(
        ("short-card-then-second", "three-cards"), "paid-but-not-collected"
    ),
    "charges-each-submit": {"paid-twice": "charged-too-much"},
    "retries-blindly": dict.fromkeys(("reply-lost", "reply-garbled"), "charged-too-much"),
    "duplicate-as-failure": {"reply-lost-then-retry": "charged-but-unpaid"},
    "gives-up": dict.fromkeys(
        ("reply-lost", "second-card-reply-lost", "second-card-garbled"), "charged-but-unpaid"
    ),
    "direct-post no-job": {"post-lost": "charged-but-unpaid"},
    "receipt no-job": dict.fromkeys(("reply-lost", "reply-garbled"), "charged-but-unpaid"),
    "direct-post trusts-any-post": {"post-with-bad-hash": "paid-but-not-collected"},
    "direct-post books-repeats": {"post-repeated": "fulfilled-twice"},
    "direct-post late-decline-cancels": {"decline-arrives-late": "charged-but-unpaid"},
    "ignores-voids": {"voided-by-merchant": "paid-but-not-collected"},
    "ignores-refused-refund": dict.fromkeys(
        ("refund-before-settlement", "part-refund-before-settlement"), "wrong-amount"
    ),
    "voids-for-a-part": {"part-refund-before-settlement": "refunded-too-much"},
    "refunds-whole-dollars": {"part-refund": "wrong-amount"},
    "refunds-one-card": {"split-tender-refund": "wrong-amount"},
}


def outcomes(verdicts):
    """The result and the findings' codes of each scenario that did not simply pass."""
    return {
        name: (each["result"], *(finding["code"] for finding in each["findings"]))
        for name, each in verdicts.items()
        if each["result"] != "passed" or each["findings"]
    }


@pytest.mark.parametrize(
    ("manner", "skipped"),
    [
        ("captures", {"post-with-bad-hash"}),
        ("ships", {"post-with-bad-hash"}),
        ("opts-out", {"post-with-bad-hash", *SPLIT_TENDER}),
        ("captures direct-post", set()),
        ("captures receipt", ABOUT_POSTS),
    ],
)
def test_a_correct_shop_gets_no_finding_whatever_its_manner(judge, manner, skipped):
    verdicts = judge(manner)

    assert outcomes(verdicts) == dict.fromkeys(skipped, ("skipped",))
    assert len(verdicts) == 28


@pytest.mark.parametrize("mistake", MISTAKES)
def test_each_mistake_fails_its_scenarios(judge, mistake):
    expected = {name: ("failed", code) for name, code in MISTAKES[mistake].items()}

    found = outcomes(judge(mistake, only=expected))

    assert {name: outcome[:2] for name, outcome in found.items()} == expected


def test_every_scenario_catches_a_mistake():
    assert {name for each in MISTAKES.values() for name in each} == {s.name for s in SCENARIOS}


def test_a_group_that_the_scheduled_jobs_leave_open_is_only_a_warning(judge):
    verdicts = judge("never-voids", only=["short-card-abandoned"])

    assert outcomes(verdicts) == {"short-card-abandoned": ("passed", "split-tender-left-open")}


def test_a_finding_names_the_scenarios_payments_and_journal_entries(judge, live_shop):
    (finding,) = judge("gives-up", only=["reply-lost"])["reply-lost"]["findings"]

    assert (finding["amount"], finding["at_risk"]) == ("42.49", "shopper")
    assert finding["transaction_ids"] == [live_shop.items("/transactions")[0]["id"]]
    assert finding["journal_entry_ids"] == [live_shop.items("/journal")[0]["id"]]


def test_a_reply_that_only_the_browser_missed_gets_advice_that_fits(judge):
    verdict = judge("receipt no-job", only=["reply-lost"])["reply-lost"]

    assert verdict["story"][1:] == ["The shop ran its scheduled jobs, a day later."]
    assert "browser may never come back" in verdict["findings"][0]["advice"]


def test_a_repeated_submission_is_one_step_of_the_story_and_names_a_duplicate(judge):
    verdicts = judge("gives-up", only=["paid-twice", "reply-lost-then-retry"])

    again = "The shopper sent the same submission again, which"
    assert verdicts["paid-twice"]["story"][1] == f"{again} charged nothing."
    retry = verdicts["reply-lost-then-retry"]
    assert retry["story"][1:] == [f"{again} was refused as a duplicate."]
    assert "double click" in retry["findings"][0]["advice"]


def test_money_that_is_set_apart_in_two_ways_reads_as_one_phrase(check):
    ran = check("--only", "second-card-held", "--", *JUDGED_SHOP, "hold-as-decline")

    phrase = "0.00, with 30.00 in an open split tender and 12.49 under review."
    assert phrase in " ".join(ran.stdout.split())
