"""Publishing what has happened: its journal entry, its log line, and the posts that it causes."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import TypeVar

from gateway.services import deliveries
from gateway.services.callers import Caller
from gateway.store.logs import MAX_TEXT_LENGTH, Journal
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import PreparedPost, UnitOfWork
from gateway.values.masking import Masker
from gateway.values.text import from_wire, one_line, shorten

log = logging.getLogger("tenderbox")

T = TypeVar("T")

MAX_FIELDS = 200
MAX_VALUE_LENGTH = 1000
MAX_REMARKS = 20
_MAX_LABEL_LENGTH = 80


def new_entry(
    caller: Caller, summary: str, explanation: str, verdict: Verdict = Verdict.DONE
) -> JournalEntry:
    return JournalEntry(
        caller=caller.address,
        method=caller.method,
        path=from_wire(caller.path.encode("latin-1", "replace")),
        summary=summary,
        verdict=verdict,
        explanation=explanation,
    )


def publish(
    work: UnitOfWork,
    entry: JournalEntry,
    posts: Sequence[PreparedPost] = (),
    *,
    is_logged: bool = True,
) -> None:
    """Store an entry with the remarks made so far. Queue its `posts`, then the prepared ones."""
    entry.created_at, entry.login = work.now, work.merchant.login
    entry.remarks[:0], work.remarks = work.remarks, []
    add(work.journal, entry)
    work.prepared_posts[:0] = posts
    deliveries.queue_prepared(work, entry)
    if is_logged:
        work.entries_to_log.append(entry)


@contextmanager
def separately(work: UnitOfWork) -> Iterator[None]:
    """Keep the remarks and posts made so far from an entry that the block publishes."""
    remarks, posts = work.remarks, work.prepared_posts
    work.remarks, work.prepared_posts = [], []
    try:
        yield
    finally:
        work.remarks[:0], work.prepared_posts[:0] = remarks, posts


def add(journal: Journal, entry: JournalEntry) -> None:
    """Store an entry, masked and within its limits. Its reply must be made of masked values."""
    masker = Masker(secrets=entry.secrets)
    kept = masker.excerpt
    entry.login, entry.summary, entry.method, entry.path = (
        one_line(kept(text, _MAX_LABEL_LENGTH))
        for text in (entry.login, entry.summary, entry.method, entry.path)
    )
    entry.explanation = one_line(kept(entry.explanation, MAX_VALUE_LENGTH))
    if entry.remarks:  # Two steps may make the same remark.
        distinct = list(dict.fromkeys(entry.remarks))[:MAX_REMARKS]
        entry.remarks = [kept(remark, MAX_VALUE_LENGTH) for remark in distinct]
    request, entry.request = entry.request, _kept_fields(entry.request[:MAX_FIELDS], masker)
    if left_out := len(request) - len(entry.request):
        entry.remarks.append(f"The journal left out the last {left_out} fields of this request.")
    if len(entry.reply) > MAX_TEXT_LENGTH or len(entry.reply_values) > MAX_FIELDS:
        entry.reply = shorten(entry.reply, MAX_TEXT_LENGTH)
        entry.reply_values = [shorten(text, 255) for text in entry.reply_values[:MAX_FIELDS]]
    journal.add(entry)


def _kept_fields(fields: list[tuple[str, str]], masker: Masker) -> list[tuple[str, str]]:
    """Mask and shorten a request's fields, and keep as many as there is room for."""
    # Most requests are short and have nothing to hide, which one look at all their text shows.
    all_text = "|".join(chain.from_iterable(fields))
    if masker.excerpt(all_text, MAX_VALUE_LENGTH) == all_text:
        return fields
    kept, room = [], MAX_TEXT_LENGTH
    for field in fields:
        name, value = (masker.excerpt(text, MAX_VALUE_LENGTH) for text in field)
        if (room := room - len(name) - len(value)) < 0:
            break
        kept.append((name, value))
    return kept


def log_entry(entry: JournalEntry, suffix: str = "") -> None:
    """Log an entry, once it is committed."""
    remarks = f" [{' '.join(entry.remarks)}]" if entry.remarks else ""
    verdict = "" if entry.verdict is Verdict.SHOWN else f"{entry.verdict} "
    outcome = f"{verdict}{entry.explanation}{suffix}{remarks}"
    log.info(f"{entry.login or '-'}  {entry.summary}  {outcome}")


def request_fields(
    fields: Sequence[T], hide_secret: Callable[[T], tuple[str, str]]
) -> list[tuple[str, str]]:
    """Convert the fields that the journal will keep. The rest become blanks, only to be counted."""
    return [*map(hide_secret, fields[:MAX_FIELDS]), *[("", "")] * (len(fields) - MAX_FIELDS)]
