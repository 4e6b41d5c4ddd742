"""Checkout sessions, in which the customer chooses the methods and divides the amount."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import cast

from gateway.ccg import create_payment, customers, payments, wallets, webhooks
from gateway.ccg.records import Session, State, WalletPayment
from gateway.ccg.requests import NewPayment, NewSession, Share
from gateway.ccg.settings import CARD, WalletSettings
from gateway.ccg.wallets import Behaviour, WalletMethod
from gateway.errors import ApiError
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

DECLINED_CARD = "4000000000000002"
CONSENT_TEXT = "I agree to a debit of my bank account."  # A session may give its own instead.
_GUEST = "The customer could not be created, so this is a guest's session with one method"


def create(work: UnitOfWork, body: NewSession, *, with_wallet: bool, source: str | None) -> Session:
    """Start a checkout session. Raises `ApiError`."""
    settings = WalletSettings.of(work.merchant)
    reference = body["payment"]["merchantTransactionId"]
    if previous := work.orders(WalletPayment).with_reference(reference, exactly=True):
        create_payment.require_reusable(previous)
    identity = body.get("customer", {})
    is_known = with_wallet and identity and not settings.wallet_customer_creation_fails
    if with_wallet and not is_known:
        why = "wallet_customer_creation_fails is on" if identity else "no customer was named"
        work.remarks.append(f"{_GUEST}: {why}.")
    expires_at = work.now + timedelta(minutes=settings.session_timeout_minutes)
    session = Session(
        reference=reference,
        owner=customers.find_or_create(work, identity).public_id if is_known else None,
        terms=body["payment"],
        customer=identity if is_known else {},
        source=source,
        expires_at=expires_at,
        due_at=expires_at,
        **work.timestamps,
    )
    if "agent" in body:
        session.terms["agent"] = body["agent"]
    work.documents(Session).add(session)
    work.schedule_catch_up(expires_at)
    return session


def offered_methods(work: UnitOfWork, session: Session) -> list[WalletMethod]:
    return wallets.enabled_in(work, session.owner) if session.owner else []


def pay(
    work: UnitOfWork,
    session: Session,
    shares: Mapping[str, int],
    consent: JsonObject | None = None,
    *,
    is_abandoned: bool = False,
    forced_failure: str | None = None,
) -> WalletPayment:
    """Submit the session's payment. `shares` maps method ids to amounts."""
    if not 1 <= len(shares) <= 2:
        remedy = "Give an amount for one or two of your payment methods."
        raise create_payment.Mendable(remedy, advice=f"{len(shares)} were chosen", remedy=remedy)
    allocations = [Share(paymentMethodId=id, amount=amount) for id, amount in shares.items()]
    payer = {"customer": session.customer, "paymentAllocations": allocations}
    body = cast(NewPayment, {**session.terms, **payer})
    terms = body.pop("consent", {"merchantConsentText": CONSENT_TEXT})
    if consent:
        body["consent"] = terms | consent
    payment, _ = create_payment.submit(
        work,
        body,
        source=session.source,
        session_id=session.public_id,
        is_abandoned=is_abandoned,
        forced_failure=forced_failure,
    )
    session.order_id = payment.id
    work.documents(Session).store(session, work.now)
    return payment


def pay_by_new_card(
    work: UnitOfWork, session: Session, number: str, expiry: date, forced_failure: str | None
) -> WalletPayment:
    """Pay with a card that is entered on the page, and is not saved to any wallet."""
    card = WalletMethod(
        owner=session.public_id,
        expiry_month=expiry.month,
        expiry_year=expiry.year,
        behaviour=Behaviour.DECLINE if number == DECLINED_CARD else Behaviour.APPROVE,
        **wallets.describe(work, {"number": number, "type": CARD}),
        **work.timestamps,
    )
    work.documents(WalletMethod).add(card)
    try:
        return pay(
            work, session, {card.public_id: session.terms["amount"]}, forced_failure=forced_failure
        )
    except ApiError:
        work.documents(WalletMethod).remove(card)
        raise


def update_from_payment(work: UnitOfWork, payment: WalletPayment) -> None:
    """End the payment's session, if it has one and there is nothing left to try."""
    if not payment.session_id or payment.is_in_flight:
        return
    session = work.documents(Session).find(payment.session_id)
    if session is None or session.status != State.CREATED:
        return
    will_fail = payment.with_status(State.FAILED)  # It may still be waiting for the other debit.
    if payment.status in (State.COMPLETED, State.AUTHORIZED, State.ACCEPTED) and not will_fail:
        _close(work, session, State.COMPLETED)
    elif payment.status != State.FAILED or payment.submissions >= create_payment.MAX_SUBMISSIONS:
        _close(work, session, State.FAILED)


def abandon(work: UnitOfWork, session: Session, status: State) -> WalletPayment | None:
    """Close a cancelled or expired session, and return the payment that this undid, if any."""
    _close(work, session, status)
    payment = work.orders(WalletPayment).get(session.order_id)
    if payment is None or payment.status not in (State.PENDING, State.PROCESSING):
        return None
    payments.fail(work, payment, "The customer left before the payment was finished.")
    webhooks.save_and_notify(work, payment)
    return payment


def _close(work: UnitOfWork, session: Session, status: State) -> None:
    session.status, session.due_at = status, None
    work.documents(Session).store(session, work.now)
