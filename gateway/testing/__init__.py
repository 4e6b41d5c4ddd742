"""A client for Tenderbox, and its pytest plugin. Installed as `pytest_tenderbox`.

It talks HTTP and imports only the standard library, so a project's own `gateway` or `relay` module
is never in its way. The client needs no pytest:

    merchant = Server("http://127.0.0.1:8295").create_merchant()
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .client import Merchant, Server
    from .findings import Finding
    from .receiver import Receiver
    from .records import (
        Allocation,
        Card,
        Delivery,
        Fault,
        GiftCard,
        JournalEntry,
        Order,
        PaymentProfile,
        Profile,
        Reply,
        ShippingAddress,
        SplitTender,
        Subscription,
        SubscriptionPayment,
        Transaction,
        WalletMethod,
        WalletPayment,
        Webhook,
    )
    from .transport import TenderboxError

__version__ = "0.2.0"  # The server has this version too.

__all__ = [
    "Allocation",
    "Card",
    "Delivery",
    "Fault",
    "Finding",
    "GiftCard",
    "JournalEntry",
    "Merchant",
    "Order",
    "PaymentProfile",
    "Profile",
    "Receiver",
    "Reply",
    "Server",
    "ShippingAddress",
    "SplitTender",
    "Subscription",
    "SubscriptionPayment",
    "TenderboxError",
    "Transaction",
    "WalletMethod",
    "WalletPayment",
    "Webhook",
]

_MODULES = {
    "Finding": "findings",
    "Merchant": "client",
    "Server": "client",
    "Receiver": "receiver",
    "TenderboxError": "transport",
}


def __getattr__(name: str) -> Any:
    """Import a name on first use, because every pytest run imports this package."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES.get(name, 'records')}", __name__), name)
