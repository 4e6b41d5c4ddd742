"""Talking to the user's driver: one JSON object a line, in each direction."""

import json
import re
import threading
from collections import deque
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from queue import Empty, SimpleQueue
from subprocess import Popen, TimeoutExpired
from typing import IO, Any

from gateway.ledger.money import format_amount, parse_amount

STATES = ("paid", "unpaid", "pending")
_LOG_LINES_KEPT = 8
_LONGEST_QUOTE = 200
# A line that opens like this is meant as an answer, even if it is broken.
_ANSWER = re.compile(r"\s*\{\s*([\"'}]|$)")
_EXPECTED = {
    "order": '{"amount": "42.49"}',
    "pay": '{}, or {"form": {"action": "https://…", "fields": {…}}}',
    "status": '{"state": "paid"} (or "unpaid" or "pending"), perhaps with "paid" and "fulfilled"',
}
_EXPECTED_OF_THE_OTHERS = '{}, or {"unsupported": true}'


class DriverError(Exception):
    """The driver answered nonsense, so the scenario has no verdict."""


class DriverGone(DriverError):
    """The driver has died or hung, so no later scenario can be played either."""


@dataclass(frozen=True)
class Belief:
    """What the shop says of an order."""

    state: str
    paid: Decimal | None = None
    fulfilled: int | None = None

    def __str__(self) -> str:
        paid = "" if self.paid is None or self.state != "paid" else f", {self.paid:.2f}"
        again = f", fulfilled {self.fulfilled} times" if (self.fulfilled or 0) > 1 else ""
        return f"{self.state}{paid}{again}"


@dataclass(frozen=True)
class BrowserForm:
    """A form that the shop's page has the shopper's browser post to the gateway."""

    action: str
    fields: list[tuple[str, str]]


class Driver:
    def __init__(
        self, process: Popen[bytes], timeout: float, show_log: Callable[[str], object]
    ) -> None:
        assert process.stdin is not None
        self._process, self._input, self._timeout = process, process.stdin, timeout
        self._show_log = show_log
        self._answers: SimpleQueue[str | None] = SimpleQueue()
        self._question = self._answer = ""
        self.log: deque[str] = deque(maxlen=_LOG_LINES_KEPT)
        self._readers = [
            threading.Thread(target=self._read, args=(stream,), daemon=True)
            for stream in (process.stdout, process.stderr)
        ]
        for reader in self._readers:
            reader.start()

    def order(self, name: str) -> Decimal:
        price = self._amount(self._ask("order", {"amount"}, order=name).get("amount"), "order")
        if price < 1:
            raise self._nonsense("order", "The check needs an order of at least 1.00.")
        return price

    def pay(self, name: str, card: dict[str, str], *, again: bool) -> BrowserForm | bool:
        """Returns the form to post, if there is one, or else whether the action is supported."""
        repeat = {"again": True} if again else {}
        keys = {"form", *["unsupported"] * again}
        answer = self._ask("pay", keys, order=name, card=card, **repeat)
        match answer.get("form"):
            case None:
                return not answer.get("unsupported")
            case {"action": str(action), "fields": dict(fields)}:
                return BrowserForm(action, [*_pairs(fields)])
        raise self._nonsense("pay")

    def status(self, name: str) -> Belief:
        answer = self._ask("status", {"state", "paid", "fulfilled"}, order=name)
        state = str(answer.get("state")).lower()
        paid, count = answer.get("paid"), answer.get("fulfilled")
        count = int(count) if isinstance(count, bool) else count
        if state not in STATES or not re.fullmatch(r"None|[0-9]{1,9}", str(count)):
            raise self._nonsense("status")
        amount = None if paid is None else self._amount(paid, "status")
        return Belief(state, amount, None if count is None else int(count))

    def try_to(self, action: str, **details: object) -> bool:
        """Ask for an optional action. Returns whether the shop has it."""
        return not self._ask(action, {"unsupported"}, **details).get("unsupported")

    def close(self) -> None:
        """Tell the driver that there is no more to do."""
        with suppress(OSError):
            self._input.close()

    def _ask(self, action: str, keys: Collection[str], **details: object) -> dict[str, Any]:
        if not self._answers.empty() and (extra := self._next_line()):
            while not self._answers.empty() and self._next_line():
                pass
            raise DriverError(
                f"The driver answered {self._question} twice, the second time with "
                f"{_shortened(extra)}. Print logs that are JSON to standard error."
            )
        self._question = json.dumps({"do": action, **details})
        with suppress(OSError):  # If it has died, the next line says so.
            self._input.write(f"{self._question}\n".encode())
            self._input.flush()
        self._answer = self._next_line(_EXPECTED.get(action, _EXPECTED_OF_THE_OTHERS))
        try:
            answer = json.loads(self._answer, parse_float=Decimal)
        except ValueError:
            raise self._nonsense(action, "That is not JSON on one line.") from None
        if not set(answer or ()) <= set(keys):
            raise self._nonsense(action)
        return dict(answer)

    def _next_line(self, expected: str = "an answer") -> str:
        try:
            line = self._answers.get(timeout=self._timeout)
        except Empty:
            raise DriverGone(
                f"The driver did not answer {self._question} within {self._timeout:g} s. "
                f"Expected {expected} on one line, flushed. --timeout gives it longer."
            ) from None
        if line is None:
            for reader in self._readers:
                reader.join(1)  # Its last words are usually the cause.
            with suppress(TimeoutExpired):
                self._process.wait(1)
            status = self._process.poll()
            ending = "closed its output" if status is None else f"ended with the status {status}"
            asked = f" Expected {expected} for {self._question}." if self._question else ""
            raise DriverGone(f"The driver {ending}.{asked}")
        return line

    def _amount(self, sent: object, action: str) -> Decimal:
        try:
            return Decimal(format_amount(parse_amount(str(sent))))
        except ValueError:
            raise self._nonsense(action, "An amount is like 42.49.") from None

    def _nonsense(self, action: str, hint: str = "") -> DriverError:
        expected = _EXPECTED.get(action, _EXPECTED_OF_THE_OTHERS)
        return DriverError(
            f"To {_shortened(self._question)} the driver answered {_shortened(self._answer)}. "
            f"Expected {expected}. {hint}".rstrip()
        )

    def _read(self, stream: IO[bytes]) -> None:
        is_output = stream is self._process.stdout
        with suppress(OSError, ValueError):  # The stream is closed when the check ends.
            for data in stream:
                line = data.decode("utf-8-sig", "replace").rstrip()
                # PHP writes an empty object as an empty array.
                if is_output and (_ANSWER.match(line) or line == "[]"):
                    self._answers.put(line)
                elif line:
                    self.log.append(_shortened(line))
                    self._show_log(line)
        if is_output:
            self._answers.put(None)


def _pairs(fields: dict[str, object]) -> list[tuple[str, str]]:
    """List a form's fields. A list gives one that is repeated, as line items are."""
    listed = {name: value if isinstance(value, list) else [value] for name, value in fields.items()}
    return [
        (name, str(each)) for name, values in listed.items() for each in values if each is not None
    ]


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_QUOTE else line[: _LONGEST_QUOTE - 1] + "…"
