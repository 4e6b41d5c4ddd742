"""One authenticated request, from its fields to its result."""

from collections.abc import Callable, Container
from dataclasses import replace

from gateway.authorize_net import reasons
from gateway.authorize_net.reasons import Refusal, refuse_first
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.requests.validation import read_request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import capture_and_void, charges, refunds, sandbox
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.instruments import (
    Instrument,
    Method,
    brand_of,
    parse_card_number,
    without_separators,
)
from gateway.ledger.refusals import Refused
from gateway.store.unit_of_work import Work

Handler = Callable[[Work, Request], Result]

_HANDLERS = {
    TransactionType.AUTH_CAPTURE: charges.charge,
    TransactionType.AUTH_ONLY: charges.charge,
    TransactionType.CAPTURE_ONLY: charges.charge,
    TransactionType.PRIOR_AUTH_CAPTURE: capture_and_void.capture,
    TransactionType.VOID: capture_and_void.void,
    TransactionType.CREDIT: refunds.credit,
}


def process(
    work: Work,
    form: Form,
    *,
    required: tuple[str, ...] | None = None,
    forced_reason: int | None = None,
    handler: Handler | None = None,
) -> Result:
    """`required` names the optional fields that a charge needs, if not the payment form's.

    `handler` takes the place of the one for the form's type.
    """
    settings = work.merchant.settings
    if required is not None:
        settings = replace(settings, form_required=required)
    test = is_test(form, settings)
    try:
        if forced_reason and (test or not charges.can_enact(form, forced_reason)):
            slot = reasons.placeholder_for(forced_reason)
            raise Refusal(forced_reason, "a fault ordered this reply; nothing changed", slot=slot)
        request = read_request(form, settings, work.merchant.local(work.now).date())
        request.forced_reason = forced_reason
        handler = handler or _HANDLERS[request.type]
        result = sandbox.test_result(request) if test else handler(work, request)
    except Refusal as refusal:
        result = refuse(refusal, form, settings)
    except Refused as refused:
        result = refuse(Refusal.of(refused), form, settings)
    if form.split_tender_id and result.group is None and not test:  # A relay gives its status.
        named = parsers.or_none(parsers.record_id, form.split_tender_id)
        result.group = work.split_tenders.get(named or 0)
    return result


def check_order(work: Work, form: Form, still_to_come: Container[str]) -> None:
    """Raise what would refuse an order whatever a shopper puts in the fields still to come."""
    settings = work.merchant.settings
    try:
        read_request(form, settings, work.merchant.local(work.now).date())
    except Refusal as first:
        refuse_first([each for each in (first, *first.others) if each.field not in still_to_come])
    try:
        if not is_test(form, settings):
            charges.group_to_join(work, form)
    except Refused as refused:
        raise Refusal.of(refused) from None


def refuse(refusal: Refusal, form: Form, settings: Settings) -> Result:
    result = Result.refused(refusal, instrument_as_sent(form))
    result.test = is_test(form, settings)
    return result


def is_test(form: Form, settings: Settings) -> bool:
    return settings.test_mode or (form.flag("x_test_request") and not settings.ignore_test_request)


def instrument_as_sent(form: Form) -> Instrument | None:
    """An error shows the end of even an invalid number, but a brand only for a valid one."""
    method = form.method
    number = without_separators(
        form.get("x_card_num" if method is Method.CARD else "x_bank_acct_num")
    )
    if not number:
        return None
    try:
        return Instrument(method, number[-4:], brand_of(parse_card_number(number)))
    except ValueError:
        return Instrument(method, number[-4:])
