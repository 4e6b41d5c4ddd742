"""`/gr4vy`: the HTTP side of the Gr4vy and Wpay gift-card API."""

from gateway.giftcards import (  # noqa: F401  (importing a view registers its routes)
    approval,
    buyers,
    gift_cards,
    payment_methods,
    providers,
    refunds,
    subscriptions,
    transactions,
)
from gateway.giftcards.api import api

__all__ = ["api"]
