"""The vendor's test values: amounts, PINs, postal codes, card codes and e-mail addresses."""

from gateway.gr4vy.records import BillingDetails
from gateway.ledger.issuer import Decision
from gateway.merchants.faults import ForcedFailure

DECLINED, FAILED = "authorization_declined", "authorization_failed"
FORCED_REFUSALS = {
    ForcedFailure.DECLINED: (DECLINED, "issuer_decline"),
    ForcedFailure.FAILED: (FAILED, "service_error"),
}

_DECLINES = """
    canceled_payment_method disputed_transaction duplicate_transaction expired_authorization
    expired_payment_method incorrect_billing_address incorrect_country incorrect_currency
    incorrect_cvv incorrect_expiry_date insufficient_funds issuer_decline other_decline
    requires_buyer_authentication refused_transaction service_decline suspected_fraud
    unavailable_payment_method unknown_payment_method unsupported_transaction
    unsupported_payment_method cancelled_buyer_approval
"""
_FAILURES = """
    insufficient_service_permissions invalid_amount invalid_payment_method
    invalid_service_configuration invalid_service_credentials invalid_service_response
    invalid_tax_identifier missing_billing_address missing_cvv
"""
REFUSALS_BY_AMOUNT = {
    amount: (status, code)
    for first, status, codes in ((200001, DECLINED, _DECLINES), (300001, FAILED, _FAILURES))
    for amount, code in enumerate(codes.split(), start=first)
}

_GIFT_ERRORS = """
    invalid_gift_card expired_card inactive_card invalid_service_credentials invalid_amount
    incorrect_currency insufficient_funds invalid_service_configuration operation_canceled
    service_error service_network_error unknown_error
"""
GIFT_ERRORS = {code: f"{number:04d}" for number, code in enumerate(_GIFT_ERRORS.split())}
_GIFT_ERRORS_BY_DIGITS = {digits: code for code, digits in GIFT_ERRORS.items()}
_LONGEST_PIN = 12
_REFUND_FAILURES = {1: ForcedFailure.DECLINED, 2: ForcedFailure.FAILED}

SAMPLE_DEBIT_CARD = "4622943127013705"
_AVS_RESULTS = {"77": "no_match", "88": "partial_match_postcode", "99": "partial_match_address"}
_CVV_RESULTS = {"222": "not_provided", "333": "no_match"}
_FRAUD_DECISIONS = {name: name for name in ("accept", "reject", "review", "error")} | {
    "timeout": "exception"
}


def decline_code(decision: Decision) -> str | None:
    """Put the issuer's refusal, if it is one, in the vendor's words."""
    if decision.approved is not None:
        return None
    return "incorrect_currency" if decision.is_other_currency else "insufficient_funds"


def pin_error(pin: str) -> str | None:
    """Return the error that a test PIN triggers. With none, the PIN is the opening balance."""
    if pin[0] in "123":
        return _GIFT_ERRORS_BY_DIGITS.get(pin[1:], "unknown_error")
    is_number = pin.isascii() and pin.isdigit() and len(pin) <= _LONGEST_PIN
    return None if is_number else "invalid_gift_card"


def raw_gift_error(code: str | None) -> tuple[str | None, str | None]:
    """Return the gift-card service's own code and message for an error."""
    if code is None:
        return None, None
    if code == "operation_canceled":
        return "0", None
    message = "Card expired" if code == "expired_card" else code.replace("_", " ").capitalize()
    return f"1{GIFT_ERRORS[code]}", f"{message}."


def gift_refund_failure(amount: int) -> ForcedFailure | None:
    return _REFUND_FAILURES.get(amount % 10)


def avs_result(billing: BillingDetails | None) -> str:
    postal_code = ((billing and billing["address"]) or {}).get("postal_code") or ""
    results = (result for digits, result in _AVS_RESULTS.items() if digits in postal_code)
    return next(results, "match")


def cvv_result(security_code: str) -> str:
    return _CVV_RESULTS.get(security_code, "match")


def fraud_decision(billing: BillingDetails | None) -> str:
    name, _, domain = ((billing and billing["email_address"]) or "").lower().partition("@")
    return _FRAUD_DECISIONS.get(name, "skipped") if domain == "gr4vy.com" else "skipped"
