"""Checkout sessions, which hold an order's details and the card that a browser has sent."""

from dataclasses import dataclass
from datetime import datetime

from gateway.errors import ApiError, KeyPath, NotFound
from gateway.gr4vy.records import Source
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded


@dataclass(kw_only=True)
class CheckoutSession(Document):
    KIND = "gr4vy.checkout_session"

    order: Loaded  # A transaction takes from this whatever its own request leaves out.
    expires_at: datetime
    source: Source | None = None
    cvv_result: str = "match"  # This is worked out when the card comes, since its code is not kept.
    is_used: bool = False


def require_open(work: UnitOfWork, public_id: str) -> CheckoutSession:
    """Load a session that can still pay. Raises `NotFound`."""
    session = work.documents(CheckoutSession).require(public_id, "checkout session")
    if session.is_used:
        raise NotFound("That checkout session has been used, and each can be used once.")
    if session.expires_at <= work.now:
        raise NotFound("That checkout session has expired, by the merchant's clock.")
    return session


def named_at(work: UnitOfWork, public_id: str, path: KeyPath) -> CheckoutSession:
    """Load the session that a request's body names. Raises `ApiError`."""
    try:
        return require_open(work, public_id)
    except NotFound as missing:
        message = "The checkout session could not be found"
        raise ApiError(400, message, path=path, advice=str(missing)) from None


def source_in(session: CheckoutSession, path: KeyPath) -> Source:
    if session.source is None:
        advice = f"nothing has been PUT to /checkout/sessions/{session.public_id}/fields yet"
        raise ApiError(400, "The checkout session has no payment method", path=path, advice=advice)
    return session.source.copy()


def use_up(work: UnitOfWork, session: CheckoutSession) -> None:
    session.is_used = True
    work.documents(CheckoutSession).store(session, work.now)
