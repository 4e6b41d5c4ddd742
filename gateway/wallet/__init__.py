"""`/ccg`: the HTTP side of the Convenient Checkout Gateway's wallet API."""

from gateway.wallet import (  # noqa: F401  (importing a view registers its routes)
    checkout,
    payments,
    refunds,
    sessions,
)
from gateway.wallet.api import api

__all__ = ["api"]
