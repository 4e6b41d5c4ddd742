"""Settings of the gift-card API, most of them where Gr4vy's pages and Wpay's disagree."""

from dataclasses import dataclass

from marshmallow.validate import Range

from gateway.gr4vy.public_keys import public_keys
from gateway.merchants.settings import SharedSettings, flag, setting
from gateway.values.fields import Choice, Text, Whole


@dataclass(frozen=True, kw_only=True)
class GiftCardSettings(SharedSettings):
    redemption_mode: str = setting(
        "batch",
        Choice(["batch", "sequential"]),
        "Redemption mode",
        "In a batch, one bad gift card fails them all. In sequence, earlier ones are refunded and "
        "later ones skipped.",
    )
    delayed_capture: bool = flag(
        True,
        "The processor supports delayed capture",
        "When off, the primary method is captured before the gift cards are redeemed, and the "
        "intent `authorize` is refused.",
    )
    refund_gift_cards_on_review_reject: bool = flag(
        False,
        "Refund gift cards when a review is rejected",
        "Wpay does. Gr4vy leaves them redeemed.",
    )
    gift_card_limit: int = setting(
        10,
        Whole(validate=Range(1, 100)),
        "Gift card limit",
        "The most gift cards in one transaction or balance query, or stored for one buyer.",
    )
    approval_timeout_seconds: int = setting(
        3600,
        Whole(validate=Range(1, 30 * 86400)),
        "Approval time limit in seconds",
        "How long a buyer has on the PayPal, Afterpay or Zip page.",
    )
    gift_refund_triggers: bool = flag(
        False,
        "Gift refund triggers",
        "A gift card refund whose amount ends in 1 is declined, and one that ends in 2 fails.",
    )
    jwt_check: str = setting(
        "claims",
        Choice(["off", "claims", "signature"]),
        "JWT check",
        "For local callers: take any token, check its times and scopes, or verify its signature "
        "too. Other callers' signatures are always verified.",
    )
    jwt_public_keys: str = setting(
        "",
        Text(max_length=4000, lines=True, validate=public_keys),
        "JWT public keys",
        "The P-521 or RSA public keys, in PEM form, whose signatures are accepted.",
    )
