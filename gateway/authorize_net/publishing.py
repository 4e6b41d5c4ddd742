"""The one way out for a result: its journal entry, Silent Post, webhooks and e-mail."""

from functools import partial

from gateway.authorize_net.replies import emails, posts, remarks
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.charges import describe_version, wants_partial_approval
from gateway.authorize_net.transactions.dispatch import fault_facts
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import card_type
from gateway.authorize_net.webhooks import payment_events
from gateway.ledger.money import format_amount
from gateway.services import journal
from gateway.services.callers import Caller
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork

_VERDICTS = {1: Verdict.APPROVED, 2: Verdict.DECLINED, 3: Verdict.ERROR, 4: Verdict.HELD}


def publish(
    work: UnitOfWork,
    result: Result,
    entry: JournalEntry,
    *,
    silent_post: bool = True,
    webhooks: bool = True,
    is_logged: bool = True,
) -> None:
    """Journal a result, queue its Silent Post and webhooks, and store its e-mail."""
    entry.explanation += remarks.clause_on_hash(work.merchant, result)
    if silent_post or webhooks:
        entry.explanation += remarks.clause_on_posts(work.merchant, result)
    caused = posts.silent_posts(work, result) if silent_post else []
    if caused:
        entry.remarks += remarks.on_silent_post(work.merchant, result)
    caused += payment_events.notifications_of(work, result) if webhooks else []
    describe = partial(fault_facts, work, result.request)
    journal.publish(work, entry, [(each, describe) for each in caused], is_logged=is_logged)
    emails.mail_receipts(work, result)


def publish_without_reply(
    work: UnitOfWork, caller: Caller, result: Result, *, with_posts: bool = True
) -> JournalEntry:
    """Publish a result that is no request's reply, such as a subscription's payment."""
    entry = entry_for(result, Settings.of(work.merchant), caller)
    entry.reply = f"({result.request.origin.how}: {result.text})"
    publish(work, result, entry, silent_post=with_posts, webhooks=with_posts)
    return entry


def entry_for(result: Result, settings: Settings, caller: Caller) -> JournalEntry:
    """Build the journal entry for a result. The caller adds the reply."""
    entry = note_for(f"{result.reason:d}: {result.explanation}", result.request, settings, caller)
    entry.verdict = _VERDICTS[result.response_code]
    entry.response_code, entry.reason_code = result.response_code, int(result.reason)
    entry.remarks[:0] = result.remarks + remarks.on_receipt(result)
    if instrument := result.instrument:
        entry.summary += f" {card_type(instrument) or 'card'} {instrument.last_four}"
    if result.payment:
        entry.payment_id, entry.split_tender_id = result.payment.id, result.payment.split_tender_id
    if result.group:
        entry.split_tender_id = result.group.id
    return entry


def note_for(
    explanation: str, request: Request, settings: Settings, caller: Caller
) -> JournalEntry:
    """Build the entry of a request that had no result, such as one that only showed a page."""
    amount = "" if request.amount is None else f" {format_amount(request.amount)}"
    summary = request.origin.summary or request.type + amount
    entry = journal.new_entry(caller, summary, explanation, Verdict.SHOWN)
    entry.request, entry.secrets = list(request.received.fields), request.received.secrets
    entry.remarks = list(request.received.remarks)
    version = request.reply.version or settings.version
    if version == "3.0" and wants_partial_approval(request, settings):
        entry.remarks.append(
            "Partial authorization needs version 3.1, so it was off for this request: "
            f"{describe_version(request, settings)}."
        )
    return entry
