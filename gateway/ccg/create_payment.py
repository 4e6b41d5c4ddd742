"""Accepting a payment, or refusing it at once. A refusal stores nothing."""

from datetime import timedelta

from gateway.ccg import customers, responses, webhooks
from gateway.ccg.records import Allocation, State, WalletPayment
from gateway.ccg.requests import NewPayment, echoed
from gateway.ccg.settings import BANK_ACCOUNT, WalletSettings
from gateway.ccg.wallets import WalletMethod
from gateway.errors import NotFound, Rejected
from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.money import format_amount
from gateway.services.payments import card_id_of
from gateway.store.unit_of_work import UnitOfWork
from gateway.text import quote

MAX_SUBMISSIONS = 5


def find(work: UnitOfWork, payment_id: str) -> WalletPayment:
    return _unless_v1(work.orders(WalletPayment).require(payment_id, "wallet payment"))


def find_by_reference(work: UnitOfWork, reference: str) -> WalletPayment:
    payment = work.orders(WalletPayment).with_reference(reference)
    if payment is None:
        raise NotFound(f"No payment has the merchantTransactionId {quote(reference)}.")
    return _unless_v1(payment)


def submit(
    work: UnitOfWork,
    wanted: NewPayment,
    *,
    source: str | None,
    forced_failure: str | None = None,
    session_id: str | None = None,
    is_abandoned: bool = False,
) -> tuple[WalletPayment, bool]:
    """The payment, and whether it is new. `origin` is further fields of it. Raises `Rejected`."""
    _check_allocations(work, wanted)
    previous = work.orders(WalletPayment).with_reference(wanted["merchantTransactionId"])
    if previous and WalletSettings.of(work.merchant).duplicate_id == "replay" and not session_id:
        _check_submissions(previous)
        previous.submissions += 1
        webhooks.save_and_notify(work, previous)
        return previous, False
    payment = _build(work, wanted, session_id)
    payment.source, payment.forced_failure = source, forced_failure
    payment.is_abandoned = is_abandoned
    if previous:
        require_reusable(previous)
        _check_same_order(previous, payment)
        payment.public_id, payment.submissions = previous.public_id, previous.submissions + 1
    start(work, payment, State.PENDING)
    return payment, True


def start(work: UnitOfWork, payment: WalletPayment, status: State) -> None:
    """Put a call in flight."""
    payment.status, payment.act_at = status, work.now + processing_delay(work)
    webhooks.save_and_notify(work, payment)


def processing_delay(work: UnitOfWork) -> timedelta:
    return timedelta(seconds=WalletSettings.of(work.merchant).processing_delay_seconds)


def require_reusable(previous: WalletPayment) -> None:
    if previous.status != State.FAILED or previous.is_v1:
        raise Rejected(
            403,
            "merchantTransactionId has already been used",
            advice=f"that merchantTransactionId's payment is {previous.status}, and only a FAILED "
            "one can be tried again",
        )
    _check_submissions(previous)


def _check_submissions(previous: WalletPayment) -> None:
    if previous.submissions >= MAX_SUBMISSIONS:
        raise Rejected(
            422,
            "Retry limit exceeded for merchantTransactionId. "
            "Please use a new merchantTransactionId.",
        )


def _unless_v1(payment: WalletPayment) -> WalletPayment:
    if payment.is_v1:
        raise NotFound("That payment was made in v1, so no v2 route can see it.")
    return payment


def _check_allocations(work: UnitOfWork, wanted: NewPayment) -> None:
    settings, shares = WalletSettings.of(work.merchant), wanted["paymentAllocations"]
    ids = {share["paymentMethodId"] for share in shares}
    if len(ids) < len(shares):
        raise Rejected(400, "paymentAllocations cannot name the same paymentMethodId twice")
    if (shared := sum(share["amount"] for share in shares)) != wanted["amount"]:
        raise Rejected(
            400,
            "amount must equal the sum of the paymentAllocations amounts",
            advice=f"the shares add up to {format_amount(shared)}, "
            f"not {format_amount(wanted['amount'])}",
        )
    methods = filter(None, map(work.documents(WalletMethod).find, ids))
    has_debit = any(method.type == BANK_ACCOUNT for method in methods)
    for setting, applies, what in (
        ("split_tender_enabled", True, "Split tender"),
        ("split_pre_auth", wanted["authorizeCard"], "A split tender pre-authorization"),
        ("split_bank_accounts", has_debit, "Split tender with a bank account"),
    ):
        if len(shares) > 1 and applies and not getattr(settings, setting):
            message = f"{what} is not enabled for this merchant"
            raise Rejected(400, message, advice=f"{what.lower()} needs the setting {setting}")
    if has_debit and "consent" not in wanted:
        advice = "paying from a bank account needs the customer's consent"
        raise Rejected(400, "Consent is required!", advice=advice)


def _check_same_order(previous: WalletPayment, retry: WalletPayment) -> None:
    is_same_profile = retry.owner is not None and retry.owner == previous.owner
    for name, is_same in {
        "amount": retry.total == previous.total,
        "customer": is_same_profile or retry.customer == previous.customer,
        "authorizeCard": retry.is_pre_auth == previous.is_pre_auth,
    }.items():
        if not is_same:
            raise Rejected(400, f"{name} cannot change when a merchantTransactionId is reused")


def _build(work: UnitOfWork, wanted: NewPayment, session_id: str | None) -> WalletPayment:
    customer = customers.find(work, wanted["customer"])
    payment = WalletPayment(
        reference=wanted["merchantTransactionId"],
        owner=customer.public_id if customer else None,
        currency=wanted["currencyCode"],
        total=wanted["amount"],
        is_pre_auth=wanted["authorizeCard"],
        mixes_payment_types=wanted["mixesPaymentTypes"],
        customer=wanted["customer"],
        echoed=echoed(wanted),
        session_id=session_id,
        **work.timestamps,
    )
    for share in wanted["paymentAllocations"]:
        method = method_for(work, payment, share["paymentMethodId"])
        paid_by = method.instrument if method else Instrument(Method.CARD, "")
        card_id = card_id_of(work, method.digest) if method else None
        allocation = Allocation(payment.add_tender(share["amount"], paid_by, card_id))
        allocation.method = (
            responses.method(method, work.now) if method else {"id": share["paymentMethodId"]}
        )
    return payment


def method_for(work: UnitOfWork, payment: WalletPayment, method_id: str) -> WalletMethod | None:
    """One of the customer's own, or one that they typed in at the checkout."""
    method = work.documents(WalletMethod).find(method_id)
    return method if method and method.owner in (payment.owner, payment.session_id) else None
