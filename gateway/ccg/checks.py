"""The checks on each method, which come after the 202 and before any money moves."""

from gateway.ccg.create_payment import method_for
from gateway.ccg.records import Allocation, Error, WalletPayment
from gateway.ccg.settings import BANK_ACCOUNT, WalletSettings
from gateway.ccg.wallets import ACTIVE, WalletMethod
from gateway.store.unit_of_work import UnitOfWork


def check(work: UnitOfWork, payment: WalletPayment, allocation: Allocation) -> Error | None:
    is_known = "paymentMethodDetails" in allocation.method
    method = method_for(work, payment, allocation.method["id"]) if is_known else None
    if method is None:
        return Error(code="payment_method_not_found", message="payment method not found")
    if unusable := why_unusable(work, method):
        return unusable
    if payment.mixes_payment_types:
        return Error(code="payment_type_not_allowed", message="SALE and PRE_AUTH cannot be mixed")
    if payment.is_pre_auth and method.type == BANK_ACCOUNT:
        return Error(
            code="payment_type_not_allowed", message="a bank account cannot be pre-authorized"
        )
    return None


def why_unusable(work: UnitOfWork, method: WalletMethod) -> Error | None:
    settings = WalletSettings.of(work.merchant)
    if (status := method.status_at(work.now)) != ACTIVE:
        return Error(code="payment_method_invalid", message=f"payment method is {status}")
    if method.type not in settings.enabled_method_types:
        return Error(
            code="payment_method_not_enabled", message=f"{method.type} is not enabled for merchant"
        )
    if method.manufacturer_card and not settings.manufacturer_cards_enabled:
        return Error(
            code="payment_method_not_enabled", message="manufacturer cards are not enabled"
        )
    return None
