"""`/gr4vy`: the HTTP side of the Gr4vy and Wpay gift-card API."""

from gateway.gr4vy.api import (
    approval_page,  # noqa: F401
    buyers,  # noqa: F401
    gift_cards,  # noqa: F401
    payment_methods,  # noqa: F401
    providers,  # noqa: F401
    refunds,  # noqa: F401
    subscriptions,  # noqa: F401
    transactions,  # noqa: F401
)
from gateway.gr4vy.api.protocol import api

__all__ = ["api"]
