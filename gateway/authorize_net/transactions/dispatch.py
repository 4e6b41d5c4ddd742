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
from gateway.merchants.faults import Action, RequestFacts
from gateway.services import faults
from gateway.services.balances import recording_changes
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import readable

Handler = Callable[[UnitOfWork, Request], Result]

_HANDLERS = {
    TransactionType.AUTH_CAPTURE: charges.charge,
    TransactionType.AUTH_ONLY: charges.charge,
    TransactionType.CAPTURE_ONLY: charges.charge,
    TransactionType.PRIOR_AUTH_CAPTURE: capture_and_void.capture,
    TransactionType.VOID: capture_and_void.void,
    TransactionType.CREDIT: refunds.credit,
}


def process(
    work: UnitOfWork,
    request: Request,
    *,
    required: tuple[str, ...] | None = None,
    handler: Handler | None = None,
) -> Result:
    """Validate an authenticated request, and carry it out.

    `required` names the optional fields that a charge needs, if not the payment form's. `handler`
    takes the place of the one for the request's type.
    """
    settings, forced = Settings.of(work.merchant), request.forced_reason
    if required is not None:
        settings = replace(settings, form_required=required)
    test = is_test(request, settings)
    try:
        if forced and (test or not charges.can_force(request, forced)):
            slot = reasons.placeholder_for(forced)
            raise ReasonCodeError(forced, "a fault ordered this reply; nothing changed", slot=slot)
        validate(request, settings, work.merchant.local(work.now).date())
        if test:
            refused_credit = refunds.refusal_in_test_mode(work, request)
            result = refused_credit or sandbox.test_result(work, request)
        else:
            with recording_changes(work) as changes:
                result = (handler or _HANDLERS[request.type])(work, request)
            result.changes = changes
    except ReasonCodeError as refusal:
        result = refuse(refusal, request, settings)
    except RuleViolation as refused:
        result = refuse(ReasonCodeError.of(refused), request, settings)
    if request.split_tender_id and result.group is None and not test:  # A relay gives its status.
        result.group = work.split_tenders.get(parsers.id_or_zero(request.split_tender_id))
    return result


def process_with_faults(
    work: UnitOfWork,
    request: Request,
    handler: Handler | None = None,
    *,
    required: tuple[str, ...] | None = None,
) -> Result:
    """Process a request that came over the wire, applying any fault that is waiting for it."""
    fault = faults.fire_on_request(work, partial(fault_facts, work, request))
    if fault and fault.action is Action.HTTP_ERROR:
        refusal = ReasonCodeError(
            Reason.INTERNAL_ERROR, f"a fault answered HTTP {fault.status} instead"
        )
        result = refuse(refusal, request, Settings.of(work.merchant))
        result.is_withheld = True
        return result
    request.forced_reason = fault.reason_code if fault else None
    return process(work, request, required=required, handler=handler)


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
    result = Result.refused(refusal, request.instrument_as_sent)
    result.test = is_test(request, settings)
    return result


def is_test(request: Request, settings: Settings) -> bool:
    is_asked_for = request.is_test and not settings.ignore_test_request
    return settings.test_mode or is_asked_for or request.is_always_test


def fault_facts(work: UnitOfWork, request: Request) -> RequestFacts:
    """Describe a request for matching faults. What it leaves out is taken from its original."""
    amount, invoice = request.amount_as_sent, request.order.invoice_num
    instrument = request.instrument_as_sent
    if original := work.payments.get(parsers.id_or_zero(request.transaction_id)):
        amount, instrument = amount or original.amount, original.instrument
        invoice = invoice or PaymentDetails(original).order.invoice_num
    last_four = instrument.last_four if instrument else ""
    return RequestFacts(request.type, amount, readable(invoice).strip(), last_four)
