"""The control API: JSON for test code to set the emulator up and look inside it."""

from gateway.control import (  # noqa: F401  (importing a view registers its routes)
    faults,
    gift_cards,
    ledger,
    merchants,
    openapi,
    orders,
    traffic,
    wallets,
)
from gateway.control.api import blueprint
from gateway.control.problems import problem_for

__all__ = ["blueprint", "problem_for"]
