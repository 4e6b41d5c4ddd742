"""From an authenticated request to its result: faults, validation, and the handler for its type."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import partial

from gateway.authorize_net import reasons
from gateway.authorize_net.reasons import Reason, ReasonCodeError, raise_first
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.requests.validation import validate
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import capture_and_void, charges, refunds, sandbox
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.rules import RuleViolation
from gateway.merchants.faults import Action, Fault, RequestFacts
from gateway.services import faults
from gateway.services.balances import recording_changes
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import readable

_HANDLERS: dict[TransactionType, Callable[[UnitOfWork, Request], Result]] = {
    TransactionType.AUTH_CAPTURE: charges.charge,
    TransactionType.AUTH_ONLY: charges.charge,
    TransactionType.CAPTURE_ONLY: charges.charge,
    TransactionType.PRIOR_AUTH_CAPTURE: capture_and_void.capture,
    TransactionType.VOID: capture_and_void.void,
    TransactionType.CREDIT: refunds.credit,
}


def submit(work: UnitOfWork, request: Request) -> Result:
    """Carry out an authenticated request, unless a fault or validation stops it."""
    settings = Settings.of(work.merchant)
    describe = partial(fault_facts, work, request)
    why_wait = partial(_why_fault_waits, request, settings)
    fault = faults.fire(work, describe, request.origin.faults, why_wait)
    if fault and fault.action is Action.HTTP_ERROR:
        why = f"a fault answered HTTP {fault.status} instead"
        result = refuse(ReasonCodeError(Reason.INTERNAL_ERROR, why), request, settings)
        return replace(result, is_withheld=True)
    test = is_test(request, settings)
    forced = fault.reason_code if fault else request.origin.ordered_reason
    try:
        result = _carry_out(work, request, forced, is_test=test)
    except ReasonCodeError as refusal:
        result = refuse(refusal, request, settings)
    except RuleViolation as violation:
        result = refuse(ReasonCodeError.of(violation), request, settings)
    if request.split_tender_id and result.group is None and not test:  # A relay gives its status.
        result.group = work.split_tenders.get(parsers.id_or_zero(request.split_tender_id))
    return result


def _why_fault_waits(request: Request, settings: Settings, fault: Fault) -> str:
    """Keep a fault from ordering a partial approval that the real gateway could never send."""
    is_partial = fault.reason_code == Reason.PARTIALLY_APPROVED
    return charges.why_never_partial(request, settings) if is_partial else ""


def _carry_out(work: UnitOfWork, request: Request, forced: int | None, *, is_test: bool) -> Result:
    """Validate the request, and run its type's handler. `forced` is a fault's reason code."""
    if forced and (is_test or not charges.can_force(request, forced)):
        slot = reasons.placeholder_for(forced)
        raise ReasonCodeError(forced, "a fault ordered this reply; nothing changed", slot=slot)
    validate(request, Settings.of(work.merchant), work.merchant.local(work.now).date())
    if is_test:
        return refunds.refusal_in_test_mode(work, request) or sandbox.test_result(work, request)
    handler = partial(charges.charge, forced_reason=forced) if forced else _HANDLERS[request.type]
    with recording_changes(work, always=request.origin.records_changes) as changes:
        result = handler(work, request)
    result.changes = changes
    return result


def check_order(work: UnitOfWork, request: Request, still_to_come: Container[str]) -> None:
    """Raise any refusal that a shopper could not avoid by filling in the fields still to come."""
    settings = Settings.of(work.merchant)
    try:
        validate(request, settings, work.merchant.local(work.now).date())
    except ReasonCodeError as first:
        raise_first([each for each in (first, *first.others) if each.field not in still_to_come])
    try:
        if not is_test(request, settings):
            charges.group_to_join(work, request)
    except RuleViolation as refused:
        raise ReasonCodeError.of(refused) from None


def refuse(refusal: ReasonCodeError, request: Request, settings: Settings) -> Result:
    result = Result.refused(request, refusal)
    result.test = is_test(request, settings)
    return result


def is_test(request: Request, settings: Settings) -> bool:
    is_asked_for = request.is_test and not settings.ignore_test_request
    return settings.test_mode or is_asked_for or request.origin.is_always_test


def fault_facts(work: UnitOfWork, request: Request) -> RequestFacts:
    """Describe a request for matching faults. What it leaves out is taken from its original."""
    amount, invoice = request.amount, request.order.invoice_num
    instrument = request.tender.instrument
    if original := work.payments.get(parsers.id_or_zero(request.transaction_id)):
        amount, instrument = amount or original.amount, original.instrument
        invoice = invoice or PaymentDetails(original).order.invoice_num
    last_four = instrument.last_four if instrument else ""
    return RequestFacts(request.type, amount, readable(invoice).strip(), last_four)
