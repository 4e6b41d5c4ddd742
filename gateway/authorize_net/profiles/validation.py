"""Validating a payment profile, by an authorization that is only a test or is voided at once."""

from functools import partial

from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Outcome
from gateway.ledger.instruments import Method
from gateway.merchants.faults import Action
from gateway.services import faults, payments
from gateway.store.unit_of_work import UnitOfWork

NO_VALIDATION, TEST_MODE, LIVE_MODE = "none", "testMode", "liveMode"
MODES = (NO_VALIDATION, TEST_MODE, LIVE_MODE, "oldLiveMode")

_FIELDS = {
    "x_type": "AUTH_ONLY",
    "x_invoice_num": "none",
    "x_po_num": "none",
    "x_description": "Test transaction for ValidateCustomerPaymentProfile.",
    **dict.fromkeys(("x_tax", "x_duty", "x_freight"), "0.00"),
    **dict.fromkeys(("x_tax_exempt", "x_email_customer"), "FALSE"),
    "x_duplicate_window": "0",
}


def validate(
    work: UnitOfWork, payer: Payer, mode: str, card_code: str = "", *, by_hand: bool = False
) -> Outcome:
    """Run one validation, which the caller must journal. Faults spare one that is done by hand."""
    amount = _amount(work, payer, mode)
    request = payer.request([*_FIELDS.items(), ("x_amount", amount), ("x_card_code", card_code)])
    request.profile = None  # The vendor's reports do not tie a validation to its profile.
    request.why_never_partial = "a validation is never approved in part"
    request.is_always_test = mode == TEST_MODE
    request.summary = f"Validation for {amount}"
    facts = partial(dispatch.fault_facts, work, request)
    if not by_hand and (fault := faults.fire(work, Action.REASON, facts)):
        request.forced_reason = fault.reason_code
    result = dispatch.process(work, request)
    if result.payment and result.payment.is_live:
        payments.void(work, result.payment)
        result.explanation += ", and was voided at once"
    return Outcome(result, request)


def _amount(work: UnitOfWork, payer: Payer, mode: str) -> str:
    assert payer.payment_profile is not None
    if mode == TEST_MODE:
        return "1.00"
    is_card = payer.payment_profile.instrument.method is Method.CARD
    can_be_zero = is_card and Settings.of(work.merchant).zero_amount_auth
    return "0.00" if mode == LIVE_MODE and can_be_zero else "0.01"
