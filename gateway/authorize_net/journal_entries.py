"""The journal entry for one Authorize.Net request."""

from datetime import datetime

from gateway.authorize_net.requests import masking, parsers
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.remarks import remarks_on
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import card_type
from gateway.ledger.money import format_amount
from gateway.store.records import JournalEntry, Verdict
from gateway.web.access import Caller

_VERDICTS = {1: Verdict.APPROVED, 2: Verdict.DECLINED, 3: Verdict.ERROR, 4: Verdict.HELD}
_STRAY_SECRET = (
    "Something like a card number or key was sent outside its own field. "
    "The reply has it as sent, and everything stored has it masked."
)


def entry_for(
    result: Result, form: Form, settings: Settings, caller: Caller, now: datetime
) -> JournalEntry:
    """Everything but the reply, which is the face's to add."""
    entry = note_for(f"{result.reason:d}: {result.explanation}", form, settings, caller, now)
    entry.verdict = _VERDICTS[result.response_code]
    entry.response_code, entry.reason_code = result.response_code, int(result.reason)
    entry.remarks[:0] = [masking.mask_text(form, remark) for remark in result.remarks]
    if instrument := result.instrument:
        entry.summary += f" {card_type(instrument) or 'card'} {instrument.last_four}"
    if result.payment:
        entry.payment_id, entry.split_tender_id = result.payment.id, result.payment.split_tender_id
    if result.group:
        entry.split_tender_id = result.group.id
    return entry


def note_for(
    explanation: str, form: Form, settings: Settings, caller: Caller, now: datetime
) -> JournalEntry:
    """For a request that had no result, such as one that only showed the payment form."""
    kept = masking.masked(form)
    remarks = list(remarks_on(kept, settings))
    if kept is not form:
        remarks.append(_STRAY_SECRET)
    return JournalEntry(
        created_at=now,
        caller=caller.address,
        method=caller.method,
        path=caller.path,
        login=kept.get("x_login"),
        summary=_summary(kept),
        request=masking.masked_pairs(form),
        verdict=Verdict.SHOWN,
        explanation=masking.mask_text(form, explanation),
        remarks=remarks,
    )


def _summary(form: Form) -> str:
    kind = form.get("x_type").upper() or form.type
    amount = parsers.or_none(parsers.signed_amount, form.get("x_amount"))
    return kind if amount is None else f"{kind} {format_amount(amount)}"
