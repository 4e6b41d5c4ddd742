"""Settings of the wallet API, most of them where the vendor's pages disagree."""

from dataclasses import dataclass

from marshmallow.validate import Range, Regexp

from gateway.merchants.settings import SharedSettings, flag, setting
from gateway.values.fields import Choice, Several, Text, Url, Whole

CARD, BANK_ACCOUNT = METHOD_TYPES = ("CARD", "BANK_ACCOUNT")
CURRENCY = "USD"  # The vendor takes no other.
SETTLEMENT_DAYS = Range(0, 30)

_TOKEN = Regexp(r"[!-~]*\Z", error="Use ASCII characters, without spaces.")
_SCOPED_TOKEN = Regexp(
    r"([!-~]+( +(merchant|user|merchant-pci))?)?\Z",
    error="Give a token, and perhaps a space and its scope: merchant, user or merchant-pci.",
)


@dataclass(frozen=True, kw_only=True)
class WalletSettings(SharedSettings):
    split_tender_enabled: bool = flag(
        True, "Split tender is enabled", "When off, a payment with two allocations is refused."
    )
    split_pre_auth: bool = flag(
        True, "A split may be a pre-auth", "When off, `authorizeCard` on a split is refused."
    )
    split_bank_accounts: bool = flag(
        True, "A split may use bank accounts", "When off, only two cards can share a payment."
    )
    enabled_method_types: tuple[str, ...] = setting(
        METHOD_TYPES,
        Several(Choice({CARD: "Cards", BANK_ACCOUNT: "Bank accounts"})),
        "Enabled method types",
        "Other types are left out of wallets, and a payment that uses one fails.",
    )
    manufacturer_cards_enabled: bool = flag(
        False, "Manufacturer cards are enabled", "When off, a payment that uses one fails."
    )
    duplicate_id: str = setting(
        "forbid",
        Choice(["forbid", "replay"]),
        "A reused merchantTransactionId",
        "Forbid it unless its payment failed, or answer with that payment and charge nothing.",
    )
    processing_delay_seconds: int = setting(
        0,
        Whole(validate=Range(0, 86400)),
        "Processing delay in seconds",
        "How long each payment, retry, capture, cancel and refund is in flight.",
    )
    ach_settlement_days: int = setting(
        3,
        Whole(validate=SETTLEMENT_DAYS),
        "Days until a debit settles",
        "The debit settles or is returned then. A bank account can override this.",
    )
    session_timeout_minutes: int = setting(
        15,
        Whole(validate=Range(1, 30)),
        "Session time limit in minutes",
        "After this a checkout session expires, and an unfinished payment is rolled back.",
    )
    wallet_customer_creation_fails: bool = flag(
        False,
        "A session cannot create its customer",
        "When on, every wallet session falls back to a guest with one method.",
    )
    wallet_tokens: tuple[str, ...] = setting(
        (),
        Several(Text(max_length=4000, validate=_SCOPED_TOKEN)),
        "Bearer tokens",
        "Each may be followed by a space and its scope: `merchant`, `user`, or `merchant-pci`, "
        "which cannot split. With none, a local caller may use any token and nobody else may call.",
    )
    wallet_webhook_url: str = setting(
        "", Url(), "Webhook URL", "Receives a webhook for each final status of a payment or refund."
    )
    wallet_webhook_token: str = setting(
        "",
        Text(max_length=4000, validate=_TOKEN),
        "Webhook token",
        "Sent with each webhook as `Authorization: Bearer`.",
    )
