"""Validating a payment profile, by an authorization that is only a test or is voided at once."""

from dataclasses import replace

from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.requests.field_names import EXTRAS
from gateway.authorize_net.requests.request import Extra, Origin, ReplyOptions
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import constructors, dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.services import payments
from gateway.store.unit_of_work import UnitOfWork

NO_VALIDATION, TEST_MODE, LIVE_MODE = "none", "testMode", "liveMode"
MODES = (NO_VALIDATION, TEST_MODE, LIVE_MODE, "oldLiveMode")

_ORDER = {
    "invoice_num": "none",
    "po_num": "none",
    "description": "Test transaction for ValidateCustomerPaymentProfile.",
}


def validate(work: UnitOfWork, payer: Payer, mode: str, card_code: str, origin: Origin) -> Result:
    """Run one validation, which the caller must publish."""
    amount, stored = _amount(work, payer, mode), payer.stored(card_code)
    request = constructors.stored_charge(
        TransactionType.AUTH_ONLY,
        amount,
        # The vendor's reports do not tie a validation to its profile.
        replace(stored, profile=None, text={**stored.text, **_ORDER}),
        replace(
            origin,
            summary=f"Validation for {format_amount(amount)}",
            required=None,
            why_never_partial="a validation is never approved in part",
            is_always_test=mode == TEST_MODE,
        ),
        extras=dict.fromkeys(EXTRAS, Extra(0)),
        tax_exempt=False,
        reply=ReplyOptions(email_customer=False),
    )
    result = dispatch.submit(work, request)
    if result.payment and result.payment.is_live:
        payments.void(work, result.payment)
        result.explanation += ", and was voided at once"
    return result


def _amount(work: UnitOfWork, payer: Payer, mode: str) -> int:
    assert payer.payment_profile is not None
    if mode == TEST_MODE:
        return 1_00
    is_card = payer.payment_profile.instrument.method is Method.CARD
    can_be_zero = is_card and Settings.of(work.merchant).zero_amount_auth
    return 0 if mode == LIVE_MODE and can_be_zero else 1
