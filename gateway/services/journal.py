"""Writing journal entries within their size limits, and the log line for each."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import TypeVar

from gateway.services.gateway import Gateway
from gateway.store.logs import MAX_TEXT_LENGTH, NO_MERCHANT, Journal
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import one_line, shorten

log = logging.getLogger("tenderbox")

T = TypeVar("T")

MAX_FIELDS = 200
MAX_VALUE_LENGTH = 1000
MAX_REMARKS = 20
_MAX_LABEL_LENGTH = 80


def record(work: UnitOfWork, entry: JournalEntry) -> None:
    entry.remarks[:0] = work.remarks
    _add(work.journal, entry)


def _add(journal: Journal, entry: JournalEntry) -> None:
    entry.login, entry.summary, entry.method, entry.path = (
        one_line(shorten(text, _MAX_LABEL_LENGTH))
        for text in (entry.login, entry.summary, entry.method, entry.path)
    )
    entry.explanation = one_line(shorten(entry.explanation, MAX_VALUE_LENGTH))
    entry.remarks = entry.remarks[:MAX_REMARKS]
    _shorten_request(entry)
    if len(entry.reply) > MAX_TEXT_LENGTH or len(entry.reply_values) > MAX_FIELDS:
        entry.reply = shorten(entry.reply, MAX_TEXT_LENGTH)
        entry.reply_values = [shorten(text, 255) for text in entry.reply_values[:MAX_FIELDS]]
    journal.add(entry)


def record_without_merchant(gateway: Gateway, entry: JournalEntry) -> None:
    """Journal a request that named no known merchant."""
    with gateway.database.writing() as transaction:
        _add(Journal(transaction, NO_MERCHANT), entry)


@contextmanager
def read_without_merchant(gateway: Gateway) -> Iterator[Journal]:
    with gateway.database.reading() as transaction:
        yield Journal(transaction, NO_MERCHANT)


def log_entry(entry: JournalEntry, suffix: str = "") -> None:
    """Log an entry, once it is committed."""
    remarks = f" [{' '.join(entry.remarks)}]" if entry.remarks else ""
    verdict = "" if entry.verdict is Verdict.SHOWN else f"{entry.verdict} "
    outcome = f"{verdict}{entry.explanation}{suffix}{remarks}"
    log.info(f"{entry.login or '-'}  {entry.summary}  {outcome}")


def masked_fields(
    fields: Sequence[T], mask: Callable[[T], tuple[str, str]]
) -> list[tuple[str, str]]:
    """Mask the fields that the journal will keep. The rest become blanks, only to be counted."""
    return [*map(mask, fields[:MAX_FIELDS]), *[("", "")] * (len(fields) - MAX_FIELDS)]


def _shorten_request(entry: JournalEntry) -> None:
    if len(entry.request) <= MAX_FIELDS and sum(map(len, chain(*entry.request))) < MAX_VALUE_LENGTH:
        return
    kept: list[tuple[str, str]] = []
    room = MAX_TEXT_LENGTH
    for name, value in entry.request[:MAX_FIELDS]:
        if len(name) + len(value) > MAX_VALUE_LENGTH:
            name, value = shorten(name, _MAX_LABEL_LENGTH), shorten(value, MAX_VALUE_LENGTH)
        room -= len(name) + len(value)
        if room < 0:
            break
        kept.append((name, value))
    if left_out := len(entry.request) - len(kept):
        entry.remarks.append(f"The journal left out the last {left_out} fields of this request.")
    entry.request = kept
