"""Journal remarks on the terms of a subscription that was created or updated."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from gateway.authorize_net.profiles.repositories import PaymentProfiles
from gateway.authorize_net.requests.parsers import id_or_zero
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.xml.calls import Content
from gateway.store.unit_of_work import UnitOfWork

# Merchants report that the real gateway needs some 10 seconds to know a new profile.
_UNKNOWN_FOR = timedelta(seconds=15)
_NEW_PROFILE = (
    "Its payment profile is only seconds old, for which the real gateway often answers E00040. "
    "Be ready to wait and try again; the unknown_profile fault tests that."
)


def on_terms(work: UnitOfWork, sent: Content) -> Iterator[str]:
    if _is_new(work, sent.get("profile", {}).get("customerPaymentProfileId", "")):
        yield _NEW_PROFILE
    if Settings.of(work.merchant).test_mode:
        yield "Its payments will fail for as long as the test_mode setting is on."
    if "cardCode" in sent.get("payment", {}).get("creditCard", {}):
        yield from ignored(["cardCode"], "a subscription's payments never have one")
    unkept = [name for name in ("driversLicense", "taxId") if name in sent.get("customer", {})]
    yield from ignored(unkept, "that is checked here, but not kept")
    for name in ("amount", "trialAmount"):
        if name in sent and Decimal(sent[name]) * 100 % 1:
            yield f"{name} {sent[name]} was rounded to whole cents."


def _is_new(work: UnitOfWork, payment_profile_id: str) -> bool:
    paying = work.open(PaymentProfiles).with_public_id(id_or_zero(payment_profile_id))
    if paying is None or paying.public_id != paying.id:  # A chosen id is that of an old profile.
        return False
    return timedelta(0) <= work.now - paying.created_at < _UNKNOWN_FOR
