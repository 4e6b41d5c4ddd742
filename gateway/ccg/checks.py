"""The checks on each method, which come after the 202 and before any money moves."""

from gateway.ccg.create_payment import method_for
from gateway.ccg.records import Allocation, Error, WalletPayment
from gateway.ccg.settings import BANK_ACCOUNT
from gateway.ccg.wallets import ACTIVE, WalletMethod
from gateway.store.unit_of_work import Work


def objection(work: Work, payment: WalletPayment, allocation: Allocation) -> Error | None:
    is_known = "paymentMethodDetails" in allocation.method
    method = method_for(work, payment, allocation.method["id"]) if is_known else None
    if method is None:
        return _error("payment_method_not_found", "payment method not found")
    if unusable := why_unusable(work, method):
        return unusable
    if payment.mixes_payment_types:
        return _error("payment_type_not_allowed", "SALE and PRE_AUTH cannot be mixed")
    if payment.is_pre_auth and method.type == BANK_ACCOUNT:
        return _error("payment_type_not_allowed", "a bank account cannot be pre-authorized")
    return None


def why_unusable(work: Work, method: WalletMethod) -> Error | None:
    settings = work.merchant.settings
    if (status := method.status_at(work.now)) != ACTIVE:
        return _error("payment_method_invalid", f"payment method is {status}")
    if method.type not in settings.enabled_method_types:
        return _error("payment_method_not_enabled", f"{method.type} is not enabled for merchant")
    if method.manufacturer_card and not settings.manufacturer_cards_enabled:
        return _error("payment_method_not_enabled", "manufacturer cards are not enabled")
    return None


def _error(code: str, message: str) -> Error:
    return {"code": code, "message": message}
