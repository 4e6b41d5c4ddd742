"""Playing the scenarios in turn, and reporting each verdict as text, JSON or JUnit XML."""

import textwrap
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from secrets import token_hex
from xml.etree.ElementTree import Element, SubElement, tostring

from gateway.check.driver import Driver, DriverError, DriverGone
from gateway.check.play import Failed, NoVerdict, Play, Skipped
from gateway.check.scenarios import SCENARIOS, Scenario
from gateway.testing.client import Merchant
from gateway.testing.findings import Finding
from gateway.values.text import for_xml

_WIDTH = 100


class Result(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"
    NO_VERDICT = "no_verdict"


@dataclass
class Verdict:
    name: str
    result: Result
    reason: str = ""  # Why it was skipped, or has no verdict.
    findings: Sequence[Finding] = ()
    story: list[str] = field(default_factory=list)
    comparison: str = ""  # What the shop says, beside what the gateway will collect.
    driver_log: Sequence[str] = ()
    is_expected_to_fail: bool = False
    was_played: bool = True

    @property
    def fails_the_run(self) -> bool:
        return self.result is (Result.PASSED if self.is_expected_to_fail else Result.FAILED)

    def as_json(self) -> dict[str, object]:
        return {
            "name": self.name,
            "result": self.result,
            "findings": [each.as_json() for each in self.findings],
            "reason": self.reason,
            "story": self.story,
            "expected_failure": self.is_expected_to_fail,
        }

    def as_text(self, repeat_command: str) -> str:
        label = self.result.replace("_", " ")
        label = label.upper() if self.result in (Result.FAILED, Result.NO_VERDICT) else label
        lines = [
            f"  {each.severity.title()}: {each.description} {each.advice}" for each in self.findings
        ]
        note = self.reason if self.result is Result.SKIPPED else ""
        if self.is_expected_to_fail and self.result is Result.FAILED:
            label, note, lines = "failed", "As expected.", []
        elif self.result is Result.FAILED:
            first = self.findings[0]
            note, lines = first.stake, [*self._numbered_story(), f"  {self.comparison}"]
            lines += [
                f"  {first.advice}",
                *(f"  Also: {each.description}" for each in self.findings[1:]),
            ]
        elif self.result is Result.NO_VERDICT:
            lines = [*self._numbered_story(), f"  {self.reason}"]
            lines += [f"  The driver printed: {line}" for line in self.driver_log]
        elif self.fails_the_run:
            label, note = "PASSED", "It was expected to fail: remove its --expect-failure."
        wrapped = [
            textwrap.fill(
                each, _WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
            for each in lines
        ]
        if label in ("FAILED", "NO VERDICT"):
            wrapped.append(f"  Repeat it: {repeat_command}")
        return "\n".join([f"{label:<7} {self.name:<30} {note}".rstrip(), *wrapped])

    def _numbered_story(self) -> list[str]:
        return [f"  {number}. {step}" for number, step in enumerate(self.story, start=1)]


def play_scenarios(
    merchant: Merchant, driver: Driver, only: Collection[str], expected_failures: Collection[str]
) -> Iterator[Verdict]:
    """Play the chosen scenarios, or all. `approved` goes first, and the rest depend on it."""
    settings, run_id, obstacle = merchant.settings(), token_hex(3), ""
    for number, scenario in enumerate(SCENARIOS, start=1):
        if only and scenario.name not in only and number > 1:
            continue
        if obstacle:
            verdict = Verdict(scenario.name, Result.SKIPPED, obstacle, was_played=False)
        else:
            verdict, is_gone = _play(scenario, merchant, driver, f"c{number}-{run_id}", settings)
            if is_gone:
                obstacle = "The driver is gone."
            elif number == 1 and verdict.result is not Result.PASSED:
                obstacle = "A plain approval must pass first."
        verdict.is_expected_to_fail = scenario.name in expected_failures
        yield verdict


def exit_status(verdicts: Sequence[Verdict]) -> int:
    if any(each.fails_the_run for each in verdicts):
        return 1
    # Even if `approved` was expected to fail, nothing else has been judged then.
    is_open = verdicts[0].result is not Result.PASSED
    return 2 if is_open or any(each.result is Result.NO_VERDICT for each in verdicts) else 0


def summary(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(each.result for each in verdicts)
    words = {Result.NO_VERDICT: "without a verdict"}
    parts = [f"{counts[each]} {words.get(each, each)}" for each in Result if counts[each]]
    warned = sum(each.result is Result.PASSED and bool(each.findings) for each in verdicts)
    remarks = [f"{warned} passed with a warning."] if warned else []
    remarks += {each.reason for each in verdicts if not each.was_played}
    return " ".join([", ".join(parts) + ".", *remarks])


def as_junit(verdicts: Sequence[Verdict], texts: Sequence[str]) -> bytes:
    suite = Element("testsuite", name="tenderbox check", tests=str(len(verdicts)))
    for verdict, text in zip(verdicts, map(for_xml, texts), strict=True):
        case = SubElement(suite, "testcase", classname="tenderbox.check", name=verdict.name)
        tag = {Result.PASSED: "system-out", Result.NO_VERDICT: "error"}.get(
            verdict.result, "skipped"
        )
        outcome = SubElement(case, "failure" if verdict.fails_the_run else tag)
        outcome.text = text
        if outcome.tag != "system-out":
            outcome.set("message", for_xml(verdict.reason) or text.partition("\n")[0])
    for total, tag in {"failures": "failure", "errors": "error", "skipped": "skipped"}.items():
        suite.set(total, str(len(suite.findall(f"testcase/{tag}"))))
    return bytes(tostring(suite, "utf-8", xml_declaration=True))


def _play(
    scenario: Scenario, merchant: Merchant, driver: Driver, order: str, settings: dict[str, object]
) -> tuple[Verdict, bool]:
    """Play one scenario. Returns its verdict, and whether the driver has died or hung."""
    verdict, play, is_gone = Verdict(scenario.name, Result.PASSED), None, False
    try:
        play = Play(merchant, driver, order, settings)
        scenario.play(play)
    except Failed:
        verdict.result = Result.FAILED
    except Skipped as why:
        return Verdict(scenario.name, Result.SKIPPED, str(why)), False
    except (NoVerdict, DriverError) as why:
        verdict = Verdict(scenario.name, Result.NO_VERDICT, str(why), driver_log=[*driver.log])
        is_gone = isinstance(why, DriverGone)
    driver.log.clear()
    if play:
        verdict.story = [f"{step}." for step in play.story]
        verdict.findings = () if verdict.reason else play.findings
        verdict.comparison = (
            f"The shop says: {play.belief}.   The gateway will collect: {play.money}."
        )
    return verdict, is_gone
