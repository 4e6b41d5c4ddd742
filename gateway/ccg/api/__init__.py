"""`/ccg`: the HTTP side of the Convenient Checkout Gateway's wallet API."""

from gateway.ccg.api import (
    checkout_page,  # noqa: F401
    payments,  # noqa: F401
    refunds,  # noqa: F401
    sessions,  # noqa: F401
)
from gateway.ccg.api.protocol import api

__all__ = ["api"]
