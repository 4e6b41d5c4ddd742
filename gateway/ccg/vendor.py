"""Everything that the Convenient Checkout Gateway adds to the application."""

from gateway.ccg import console, control, schedule, wallets, webhooks
from gateway.ccg.api import checkout_page, protocol
from gateway.ccg.api.routes import routes
from gateway.ccg.records import Refund, Session, WalletPayment
from gateway.ccg.settings import WalletSettings
from gateway.merchants.credentials import DEMO_MERCHANT_ID
from gateway.services.baselines import ConfigTable
from gateway.services.deliveries import Channel
from gateway.services.hooks import VendorHooks
from gateway.services.webhooks import retry_with_backoff
from gateway.vendor_interface import Vendor

_DEMO_CUSTOMER = {"hsid": "de300000-0000-4000-8000-0000000000c1"}
_DEMO_WALLET = {  # Each key is the end of a method's id.
    "a1": {"type": "CARD", "last_four": "1111", "nickname": "Everyday card"},
    "a2": {"type": "CARD", "last_four": "0015", "brand": "mastercard", "nickname": "Health card"},
    "a3": {"type": "CARD", "last_four": "0002", "behaviour": "decline", "nickname": "Declines"},
    "b1": {"type": "BANK_ACCOUNT", "last_four": "6789", "nickname": "Checking"},
}
_WALLET_METHODS = ConfigTable(
    name="wallet_methods",
    schema=wallets.ConfiguredMethodSchema,
    identify=lambda entry: (entry["public_id"], f"The id {entry['public_id']}"),
    to_baseline=wallets.describe,
    restore=wallets.restore,
    demo_entries=[
        {"public_id": DEMO_MERCHANT_ID[:-2] + end, "customer": _DEMO_CUSTOMER, **method}
        for end, method in _DEMO_WALLET.items()
    ],
)
_HOOKS = VendorHooks(
    settings=WalletSettings,
    when_due={
        WalletPayment.KIND: schedule.advance_payment,
        Refund.KIND: schedule.process_refund,
        Session.KIND: schedule.expire_session,
    },
    channels={
        webhooks.DELIVERY_KIND: Channel(
            webhooks.authorized_post, retry_with_backoff, webhooks.refresh, webhooks.TOKEN_ADVICE
        )
    },
    config_tables=(_WALLET_METHODS,),
)
_API = protocol.WalletApi()
CCG = Vendor(
    blueprints=(_API.blueprint("ccg", routes), checkout_page.blueprint),
    hooks=_HOOKS,
    console=console.SECTION,
    control=(control.routes,),
    paths={"Wallet API": f"{protocol.PREFIX}/v2"},
    answer_unrouted=_API.answer_unrouted,
)
