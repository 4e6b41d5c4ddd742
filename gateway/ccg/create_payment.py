"""Accepting a payment, or refusing it at once. A refusal stores nothing."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from gateway.ccg import customers, responses, webhooks
from gateway.ccg.records import State, WalletPayment
from gateway.ccg.settings import BANK_ACCOUNT
from gateway.ccg.wallets import WalletMethod
from gateway.errors import NotFound, Rejected
from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.money import format_amount
from gateway.services import payments
from gateway.store.unit_of_work import Work
from gateway.text import quote

MAX_SUBMISSIONS = 5
_ECHOED = (
    "description",
    "partialAuthorization",
    "statementDescriptorSuffix",
    "metadata",
    "consent",
    "agent",
)

Wanted = Mapping[str, Any]  # A request that has been through its schema.


def find(work: Work, payment_id: str) -> WalletPayment:
    return _unless_v1(work.orders(WalletPayment).require(payment_id, "wallet payment"))


def find_by_reference(work: Work, reference: str) -> WalletPayment:
    payment = work.orders(WalletPayment).with_reference(reference)
    if payment is None:
        raise NotFound(f"No payment has the merchantTransactionId {quote(reference)}.")
    return _unless_v1(payment)


def submit(work: Work, wanted: Wanted, **origin: Any) -> tuple[WalletPayment, bool]:
    """The payment, and whether it is new. `origin` is further fields of it. Raises `Rejected`."""
    _check_allocations(work, wanted)
    previous = work.orders(WalletPayment).with_reference(wanted["merchantTransactionId"])
    if previous and work.merchant.settings.duplicate_id == "replay" and "session_id" not in origin:
        _check_submissions(previous)
        previous.submissions += 1
        webhooks.save_and_announce(work, previous)
        return previous, False
    payment = _build(work, wanted, origin)
    if previous:
        require_reusable(previous)
        _check_same_order(previous, payment)
        payment.public_id, payment.submissions = previous.public_id, previous.submissions + 1
    start(work, payment, State.PENDING)
    return payment, True


def start(work: Work, payment: WalletPayment, status: State) -> None:
    """Put a call in flight."""
    payment.status, payment.act_at = status, work.now + processing_delay(work)
    webhooks.save_and_announce(work, payment)


def processing_delay(work: Work) -> timedelta:
    return timedelta(seconds=work.merchant.settings.processing_delay_seconds)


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


def _check_allocations(work: Work, wanted: Wanted) -> None:
    settings, shares = work.merchant.settings, wanted["paymentAllocations"]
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


def _build(work: Work, wanted: Wanted, origin: Mapping[str, Any]) -> WalletPayment:
    customer = customers.find(work, wanted["customer"])
    payment = WalletPayment(
        reference=wanted["merchantTransactionId"],
        owner=customer.public_id if customer else None,
        currency=wanted["currencyCode"],
        total=wanted["amount"],
        is_pre_auth=wanted["authorizeCard"],
        mixes_payment_types=wanted["mixesPaymentTypes"],
        customer=wanted["customer"],
        echoed={name: wanted[name] for name in _ECHOED if name in wanted},
        **origin,
        **work.stamps,
    )
    for share in wanted["paymentAllocations"]:
        if method := method_for(work, payment, share["paymentMethodId"]):
            card_id = payments.card_id_of(work, method.digest)
            shape = responses.method(method, work.now)
            payment.add_tender(share["amount"], method.instrument, card_id, method=shape)
        else:
            unknown = {"id": share["paymentMethodId"]}
            payment.add_tender(share["amount"], Instrument(Method.CARD, ""), None, method=unknown)
    return payment


def method_for(work: Work, payment: WalletPayment, method_id: str) -> WalletMethod | None:
    """One of the customer's own, or one that they typed in at the checkout."""
    method = work.documents(WalletMethod).find(method_id)
    return method if method and method.owner in (payment.owner, payment.session_id) else None
