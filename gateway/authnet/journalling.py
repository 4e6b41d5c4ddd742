"""The journal entry for one Authorize.Net request."""

from datetime import datetime

from gateway.access import Caller
from gateway.accounts.settings import Settings
from gateway.authnet import masking, parsing
from gateway.authnet.form import Form
from gateway.authnet.remarks import remarks_on
from gateway.authnet.result import Result
from gateway.authnet.vocabulary import card_type
from gateway.ledger.money import format_amount
from gateway.store.records import JournalEntry, Verdict

_VERDICTS = {1: Verdict.APPROVED, 2: Verdict.DECLINED, 3: Verdict.ERROR, 4: Verdict.HELD}
_STRAY_SECRET = (
    "Something like a card number or key was sent outside its own field. "
    "The reply has it as sent, and everything stored has it masked."
)


def entry_for(
    result: Result, form: Form, settings: Settings, caller: Caller, now: datetime
) -> JournalEntry:
    """Everything but the reply, which is the face's to add."""
    kept = masking.masked(form)
    remarks = [*result.remarks, *remarks_on(kept, settings)]
    if kept is not form:
        remarks.append(_STRAY_SECRET)
    payment = result.payment
    member_of = payment.split_tender_id if payment else None
    return JournalEntry(
        created_at=now,
        caller=caller.address,
        method=caller.method,
        path=caller.path,
        login=kept.get("x_login"),
        summary=_summary(result, kept),
        request=masking.masked_pairs(form),
        verdict=_VERDICTS[result.response_code],
        response_code=result.response_code,
        reason_code=int(result.reason),
        explanation=f"{result.reason:d}: {masking.mask_text(form, result.explanation)}",
        remarks=remarks,
        payment_id=payment.id if payment else None,
        split_tender_id=result.group.id if result.group else member_of,
    )


def _summary(result: Result, form: Form) -> str:
    """Such as `AUTH_CAPTURE 19.99 Visa 1111`."""
    words = [form.get("x_type").upper() or form.type]
    if (amount := parsing.or_none(parsing.signed_amount, form.get("x_amount"))) is not None:
        words.append(format_amount(amount))
    if result.instrument:
        words += [card_type(result.instrument) or "card", result.instrument.last_four]
    return " ".join(words)
