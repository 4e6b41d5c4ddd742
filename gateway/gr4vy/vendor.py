"""Everything that the Gr4vy and Wpay API adds to the application."""

from datetime import timedelta

from gateway.gr4vy import console, control, gift_card_issuer, lifetimes, payment_methods
from gateway.gr4vy.api import (
    approval_page,
    checkout_sessions,
    gift_card_services,
    merchant_accounts,
    payment_services,
    protocol,
    service_definitions,
    shipping_details,
    transactions,
    vault,
    webhooks,
)
from gateway.gr4vy.api.idempotency import KEPT_FOR, StoredReply
from gateway.gr4vy.checkout_sessions import CheckoutSession
from gateway.gr4vy.records import StoredMethod, Transaction
from gateway.gr4vy.settings import GiftCardSettings
from gateway.gr4vy.transactions import expire, review_payment
from gateway.gr4vy.webhooks import DELIVERY_KIND, SIGNATURE_ADVICE, refresh, signed_post
from gateway.services import cards
from gateway.services.deliveries import Channel
from gateway.services.hooks import VendorHooks
from gateway.services.webhooks import retry_with_backoff
from gateway.vendor_interface import Vendor

_API = protocol.GiftCardApi()
_ROUTES = (
    transactions.routes,
    vault.routes,
    shipping_details.routes,
    checkout_sessions.routes,
    payment_services.routes,
    service_definitions.routes,
    gift_card_services.routes,
    webhooks.routes,
    protocol.unemulated_routes,
)
_GIFT_CARDS = cards.config_table(
    "gift_cards", gift_card_issuer.ConfiguredGiftCardSchema, gift_card_issuer.build
)
_HOOKS = VendorHooks(
    settings=GiftCardSettings,
    hosts=protocol.HOSTS,
    # A checkout session lasts 30 days at most.
    kept_for={StoredReply.KIND: KEPT_FOR, CheckoutSession.KIND: timedelta(days=30)},
    when_due={Transaction.KIND: expire, StoredMethod.KIND: payment_methods.expire_approval},
    when_set_back=(lifetimes.set_back,),
    channels={DELIVERY_KIND: Channel(signed_post, retry_with_backoff, refresh, SIGNATURE_ADVICE)},
    config_tables=(_GIFT_CARDS,),
    reviews={Transaction.KIND: review_payment},
)
GR4VY = Vendor(
    blueprints=(
        _API.blueprint("gr4vy", *_ROUTES),
        merchant_accounts.AdminApi().blueprint("gr4vy_accounts", merchant_accounts.routes),
        checkout_sessions.browser_blueprint(),
        approval_page.blueprint,
    ),
    hooks=_HOOKS,
    console=console.SECTION,
    control=(control.routes, control.order_routes),
    paths={"Gift-card API": protocol.PREFIX},
    answer_unrouted=_API.answer_unrouted,
)
