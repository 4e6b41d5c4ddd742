"""What lasts for a time by the merchant's clock, and must not last longer when that goes back."""

from datetime import datetime, timedelta

from gateway.gr4vy.checkout_sessions import CheckoutSession
from gateway.gr4vy.records import Subscription
from gateway.store.unit_of_work import UnitOfWork


def set_back(work: UnitOfWork, step: timedelta) -> None:
    def moved(deadline: datetime) -> datetime:
        return max(deadline, work.now - step) + step  # One that had passed becomes the present.

    sessions, subscriptions = work.documents(CheckoutSession), work.documents(Subscription)
    for session in sessions.scan():
        session.expires_at = moved(session.expires_at)
        sessions.save(session)
    for subscription in subscriptions.scan():
        if subscription.old_secret_until:
            subscription.old_secret_until = moved(subscription.old_secret_until)
            subscriptions.save(subscription)
