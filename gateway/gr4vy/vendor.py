"""Everything that the Gr4vy and Wpay API adds to the application."""

from gateway.gr4vy import console, control, gift_card_issuer
from gateway.gr4vy.api import (
    approval_page,
    gift_card_services,
    protocol,
    transactions,
    vault,
    webhooks,
)
from gateway.gr4vy.records import Transaction
from gateway.gr4vy.settings import GiftCardSettings
from gateway.gr4vy.transactions import expire_approval, review_payment
from gateway.gr4vy.webhooks import signed_post
from gateway.ledger.payments import Family
from gateway.services import cards
from gateway.services.baselines import ConfigTable
from gateway.services.deliveries import Channel
from gateway.services.hooks import VendorHooks
from gateway.services.webhooks import retry_with_backoff
from gateway.store.records import DeliveryKind
from gateway.vendor_interface import Vendor

_API = protocol.GiftCardApi()
_ROUTES = (transactions.routes, vault.routes, gift_card_services.routes, webhooks.routes)
_GIFT_CARDS = ConfigTable(
    name="gift_cards",
    schema=gift_card_issuer.ConfiguredGiftCardSchema,
    identify=cards.identify_entry,
    add_to_baseline=lambda work, baseline, entry: cards.add_to_baseline(
        baseline, gift_card_issuer.build(work, **entry)
    ),
)
_HOOKS = VendorHooks(
    settings=GiftCardSettings,
    when_due={Transaction.KIND: expire_approval},
    channels={DeliveryKind.GIFT_CARD_WEBHOOK: Channel(signed_post, retry_with_backoff)},
    config_tables=(_GIFT_CARDS,),
    reviews={Family.GR4VY: review_payment},
)
GR4VY = Vendor(
    blueprints=(_API.blueprint("gr4vy", *_ROUTES), approval_page.blueprint),
    hooks=_HOOKS,
    console=console.SECTION,
    control=(control.routes, control.order_routes),
    paths={"Gift-card API": protocol.PREFIX},
    answer_unrouted=_API.answer_unrouted,
)
