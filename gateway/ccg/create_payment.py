"""Finding wallet payments and accepting new ones. A refused request stores nothing."""

from datetime import timedelta

from gateway.ccg import customers, responses, webhooks
from gateway.ccg.records import Allocation, PaymentTerms, State, WalletPayment
from gateway.ccg.requests import NewPayment, echoed
from gateway.ccg.settings import BANK_ACCOUNT, WalletSettings
from gateway.ccg.wallets import WalletMethod
from gateway.errors import ApiError, NotFound
from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.money import format_amount
from gateway.merchants.faults import RequestFacts
from gateway.services.payments import card_id_of
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

MethodsById = dict[str, WalletMethod]

MAX_SUBMISSIONS = 5
REFERENCE_USED = "merchantTransactionId has already been used"
_RETRY_LIMIT = (
    "Retry limit exceeded for merchantTransactionId. Please use a new merchantTransactionId."
)


class Mendable(ApiError):
    """A refusal that a shopper at the checkout can correct. `remedy` tells them how."""

    def __init__(self, message: str, *, advice: str, remedy: str) -> None:
        super().__init__(400, message, advice=advice)
        self.remedy = remedy


def find(work: UnitOfWork, payment_id: str) -> WalletPayment:
    return _require_v2(work.orders(WalletPayment).require(payment_id, "wallet payment"))


def find_by_reference(work: UnitOfWork, reference: str) -> WalletPayment:
    payment = work.orders(WalletPayment).with_reference(reference)
    if payment is None:
        raise NotFound(f"No payment has the merchantTransactionId {quote(reference)}.")
    return _require_v2(payment)


def submit(
    work: UnitOfWork,
    body: NewPayment,
    *,
    source: str | None,
    forced_failure: str | None = None,
    session_id: str | None = None,
    is_abandoned: bool = False,
) -> tuple[WalletPayment, bool]:
    """Accept a payment for processing, and return it with whether it is new. Raises `ApiError`."""
    ids = [each for share in body["paymentAllocations"] if (each := share["paymentMethodId"])]
    if len(set(ids)) < len(ids):
        raise ApiError(400, "paymentAllocations cannot name the same paymentMethodId twice")
    methods = {id: found for id in ids if (found := work.documents(WalletMethod).find(id))}
    _check_allocations(work, body, methods)
    previous = work.orders(WalletPayment).with_reference(
        body["merchantTransactionId"], exactly=True
    )
    if previous and WalletSettings.of(work.merchant).duplicate_id == "replay" and not session_id:
        _check_submissions(previous)
        previous.submissions += 1
        webhooks.save_and_notify(work, previous)
        return previous, False
    payment = _build(work, body, methods, session_id)
    payment.source, payment.forced_failure = source, forced_failure
    payment.is_abandoned = is_abandoned
    if previous:
        require_reusable(previous)
        _check_retry_matches(previous, payment)
        payment.public_id, payment.submissions = previous.public_id, previous.submissions + 1
    start(work, payment, State.PENDING)
    return payment, True


def start(work: UnitOfWork, payment: WalletPayment, status: State) -> None:
    """Queue a payment, capture or cancel, to be processed after the processing delay."""
    payment.status, payment.act_at = status, work.now + processing_delay(work)
    webhooks.save_and_notify(work, payment)


def fault_facts(terms: PaymentTerms, last_four: str) -> RequestFacts:
    kind = "AUTH_ONLY" if terms["authorizeCard"] else "AUTH_CAPTURE"
    return RequestFacts(kind, terms["amount"], terms["merchantTransactionId"], last_four)


def processing_delay(work: UnitOfWork) -> timedelta:
    return timedelta(seconds=WalletSettings.of(work.merchant).processing_delay_seconds)


def require_reusable(previous: WalletPayment) -> None:
    if previous.status != State.FAILED or previous.is_v1:
        advice = f"the payment with that id is {previous.status}; only a FAILED one can be retried"
        advice += ", and the duplicate_id setting can have a direct payment replayed instead"
        raise ApiError(403, REFERENCE_USED, advice=advice)
    _check_submissions(previous)


def unknown_allocation(payment: WalletPayment, name: str) -> ApiError:
    """Build the refusal of an id in a capture or a refund. Shops often send a method's instead."""
    message = f"{name} must name an allocation of this payment, once"
    ids = " or ".join(each.id for each in payment.allocations)
    return ApiError(400, message, advice=f"{message}: {ids}, and not a payment method's id")


def _check_submissions(previous: WalletPayment) -> None:
    if previous.submissions >= MAX_SUBMISSIONS:
        raise ApiError(422, _RETRY_LIMIT)


def _require_v2(payment: WalletPayment) -> WalletPayment:
    if payment.is_v1:
        raise NotFound("That payment was made in v1, so no v2 route can see it.")
    return payment


def _check_allocations(work: UnitOfWork, body: NewPayment, methods: MethodsById) -> None:
    settings, shares = WalletSettings.of(work.merchant), body["paymentAllocations"]
    if (total := sum(share["amount"] for share in shares)) != body["amount"]:
        message = "amount must equal the sum of the paymentAllocations amounts"
        sums = f"add up to {format_amount(total)}, not {format_amount(body['amount'])}"
        raise Mendable(message, advice=f"the shares {sums}", remedy=f"Your amounts {sums}.")
    has_debit = any(method.type == BANK_ACCOUNT for method in methods.values())
    for setting, applies, what in (
        ("split_tender_enabled", True, "Split tender"),
        ("split_pre_auth", body["authorizeCard"], "A split tender pre-authorization"),
        ("split_bank_accounts", has_debit, "Split tender with a bank account"),
    ):
        if len(shares) > 1 and applies and not getattr(settings, setting):
            message = f"{what} is not enabled for this merchant"
            advice = f"{what.lower()} needs the setting {setting}"
            raise Mendable(message, advice=advice, remedy="Pay the whole total with one method.")
    if has_debit and "consent" not in body:
        advice = "paying from a bank account needs the customer's consent"
        remedy = "To pay from your bank account, tick the box to agree to the debit."
        raise Mendable("Consent is required!", advice=advice, remedy=remedy)


def _check_retry_matches(previous: WalletPayment, retry: WalletPayment) -> None:
    is_same_profile = retry.owner is not None and retry.owner == previous.owner
    for name, is_same in {
        "amount": retry.total == previous.total,
        "customer": is_same_profile or retry.customer == previous.customer,
        "authorizeCard": retry.is_pre_auth == previous.is_pre_auth,
    }.items():
        if not is_same:
            raise ApiError(400, f"{name} cannot change when a merchantTransactionId is reused")


def _build(
    work: UnitOfWork, body: NewPayment, methods: MethodsById, session_id: str | None
) -> WalletPayment:
    customer = customers.find(work, body["customer"])
    payment = WalletPayment(
        reference=body["merchantTransactionId"],
        owner=customer.public_id if customer else None,
        currency=body["currencyCode"],
        total=body["amount"],
        is_pre_auth=body["authorizeCard"],
        mixes_payment_types=body["mixesPaymentTypes"],
        customer=body["customer"],
        echoed=echoed(body),
        session_id=session_id,
        **work.timestamps,
    )
    for share in body["paymentAllocations"]:
        method_id = share["paymentMethodId"]
        method = usable_by(payment, methods.get(method_id))
        instrument = method.instrument if method else Instrument(Method.CARD, "")
        card_id = card_id_of(work, method.digest) if method else None
        allocation = Allocation(payment.add_tender(share["amount"], instrument, card_id))
        if method:
            allocation.method = responses.method(method, work.now)
        elif method_id:
            allocation.method = {"id": method_id}
        else:
            work.remarks.append("An allocation has no valid paymentMethodId, so it will fail.")
    return payment


def usable_by(payment: WalletPayment, method: WalletMethod | None) -> WalletMethod | None:
    """Return a method only if it is in the customer's wallet, or was entered at the checkout."""
    return method if method and method.owner in (payment.owner, payment.session_id) else None
