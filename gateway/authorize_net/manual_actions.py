"""What a signed-in merchant does by hand. It takes the same path as a posted request."""

from functools import partial

from gateway.authorize_net import journal_entries
from gateway.authorize_net.replies import emails
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transactions import details, dispatch, fraud_reviews, sandbox
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import METHOD_NAMES, TransactionType
from gateway.ledger.payments import Payment
from gateway.ledger.split_tenders import SplitTender
from gateway.services import cards, journal
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller


def submit(work: Work, caller: Caller, form: Form, required: tuple[str, ...] = ()) -> Result:
    result = dispatch.process(work, form, required=required)
    _record(work, caller, result, form)
    return result


def capture(work: Work, caller: Caller, payment: Payment, amount: str = "") -> Result:
    return _send(
        work, caller, TransactionType.PRIOR_AUTH_CAPTURE, trans_id=payment.id, amount=amount
    )


def void(work: Work, caller: Caller, payment: Payment) -> Result:
    return _send(work, caller, TransactionType.VOID, trans_id=payment.id)


def refund(work: Work, caller: Caller, payment: Payment, amount: str) -> Result:
    method = METHOD_NAMES.get(payment.instrument.method, "CC")  # Any other's is refused later.
    last_four = payment.instrument.last_four
    refund = {
        "x_type": "CREDIT",
        "x_trans_id": str(payment.id),
        "x_amount": amount,
        "x_method": method,
    }
    refund["x_card_num" if method == "CC" else "x_bank_acct_num"] = last_four
    order = details.form_of(payment).without({*refund, *(f"x_{name}" for name in details.EXTRAS)})
    return submit(work, caller, Form([*refund.items(), *order]))


def release_group(work: Work, caller: Caller, group: SplitTender) -> Result:
    return _send(work, caller, TransactionType.PRIOR_AUTH_CAPTURE, split_tender_id=group.id)


def void_group(work: Work, caller: Caller, group: SplitTender) -> Result:
    return _send(work, caller, TransactionType.VOID, split_tender_id=group.id)


def try_split_tender(work: Work, caller: Caller, *, finish: bool) -> Result:
    """Pay 100.00 with a new card that holds 30.00, and then perhaps the rest with another."""
    card = cards.issue(work, 30_00)
    order = {
        "version": "3.1",
        "exp_date": f"12/{work.now.year + 3}",
        "invoice_num": f"TRY-{card.id}",
    }
    order |= {"description": "A trial split tender", "first_name": "Ada", "last_name": "Tester"}
    pay = partial(_send, work, caller, TransactionType.AUTH_CAPTURE, **order)
    first = pay(amount="100.00", card_num=card.number, allow_partial_auth="TRUE")
    if not (finish and first.group):
        return first
    return pay(
        amount="70.00", card_num=sandbox.ORDINARY_TEST_CARDS[1], split_tender_id=first.group.id
    )


def review(work: Work, caller: Caller, payment: Payment, *, approve: bool) -> Result:
    result = fraud_reviews.decide(work, payment, approve=approve)
    _record(work, caller, result, details.form_of(payment))
    return result


def _send(work: Work, caller: Caller, kind: TransactionType, **fields: object) -> Result:
    pairs = [(f"x_{name}", str(value)) for name, value in fields.items()]
    return submit(work, caller, Form([("x_type", kind), *pairs]))


def _record(work: Work, caller: Caller, result: Result, form: Form) -> None:
    entry = journal_entries.entry_for(result, form, work.merchant.settings, caller, work.now)
    entry.login, entry.reply = work.merchant.login, f"(done by hand: {result.text})"
    emails.record(work, result, form, entry)
    work.after_commit.append(partial(journal.announce, entry))
