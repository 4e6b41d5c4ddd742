"""The journal entry for one Authorize.Net request."""

from datetime import datetime
from functools import partial

from gateway.authorize_net.replies import emails, posts
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.charges import wants_partial_approval
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import card_type
from gateway.authorize_net.webhooks import payment_events
from gateway.services import journal
from gateway.services.callers import Caller
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork

_VERDICTS = {1: Verdict.APPROVED, 2: Verdict.DECLINED, 3: Verdict.ERROR, 4: Verdict.HELD}


def entry_for(
    result: Result, request: Request, settings: Settings, caller: Caller, now: datetime
) -> JournalEntry:
    """Build the journal entry for a result. The caller adds the reply."""
    entry = note_for(f"{result.reason:d}: {result.explanation}", request, settings, caller, now)
    entry.verdict = _VERDICTS[result.response_code]
    entry.response_code, entry.reason_code = result.response_code, int(result.reason)
    entry.remarks[:0] = map(request.mask, result.remarks)
    if instrument := result.instrument:
        entry.summary += f" {card_type(instrument) or 'card'} {instrument.last_four}"
    if result.payment:
        entry.payment_id, entry.split_tender_id = result.payment.id, result.payment.split_tender_id
    if result.group:
        entry.split_tender_id = result.group.id
    return entry


def note_for(
    explanation: str, request: Request, settings: Settings, caller: Caller, now: datetime
) -> JournalEntry:
    """Build the entry of a request that had no result, such as one that only showed a page."""
    remarks = list(request.remarks)
    if (request.version or settings.version) == "3.0" and wants_partial_approval(request, settings):
        remarks.append("Partial authorization needs version 3.1, so it was off for this request.")
    return JournalEntry(
        created_at=now,
        caller=caller.address,
        method=caller.method,
        path=caller.path,
        login=request.masked.login,
        summary=request.summary,
        request=list(request.masked_fields),
        verdict=Verdict.SHOWN,
        explanation=request.mask(explanation),
        remarks=remarks,
    )


def record(
    work: UnitOfWork,
    result: Result,
    request: Request,
    entry: JournalEntry,
    *,
    silent_post: bool = True,
) -> None:
    """Journal a result, and store the Silent Post, webhooks and e-mail that follow from it."""
    journal.record(work, entry)
    if silent_post:
        posts.queue_silent_post(work, result, request, entry)
    payment_events.announce(work, result, request, entry)
    emails.mail_receipts(work, result, request)


def record_step(
    work: UnitOfWork, caller: Caller, result: Result, request: Request, how: str
) -> JournalEntry:
    """Journal and log a result that has no reply of its own. `how` says how it came about."""
    entry = entry_for(result, request, Settings.of(work.merchant), caller, work.now)
    entry.login, entry.reply = work.merchant.login, f"({how}: {result.text})"
    record(work, result, request, entry)
    work.after_commit.append(partial(journal.log_entry, entry))
    return entry
