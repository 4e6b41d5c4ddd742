"""What lasts for a time by the merchant's clock, and must not last longer when that goes back."""

from datetime import timedelta

from gateway.authorize_net.profiles.repositories import (
    Customers,
    PaymentProfiles,
    ShippingAddresses,
)
from gateway.store.unit_of_work import UnitOfWork


def set_back(work: UnitOfWork, step: timedelta) -> None:
    """Move back the moments until which faults keep new profiles unknown."""
    work.open(Customers).set_back("known_at", step)
    work.open(PaymentProfiles).set_back("known_at", step)
    work.open(ShippingAddresses).set_back("known_at", step)
