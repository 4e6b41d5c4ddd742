"""What the journal says of a result's hashes, posts and receipt, where they would surprise."""

from collections.abc import Iterator

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.pages import EMAIL_ADDRESS
from gateway.authorize_net.transactions.result import Result
from gateway.merchants.merchant import Merchant

_SUBSCRIPTION_HASH = (
    "As at the real gateway, a subscription's Silent Post leaves the login out of x_MD5_Hash, "
    "and its x_SHA2_Hash is empty."
)
_SUBSCRIPTION_UNSIGNED = "As at the real gateway, a subscription's Silent Post has empty hashes."


def clause_on_hash(merchant: Merchant, result: Result) -> str:
    """Explain an empty hash. Every payment from a profile has one, so it is no remark."""
    request = result.request
    if not request.is_from_profile or request.origin.subscription or not result.had_effect:
        return ""
    if not (merchant.signature_key and Settings.of(merchant).era_rules.sha512_hash):
        return ""
    return "; its SHA-512 hash is empty, as for any payment from a profile"


def on_posts(merchant: Merchant, result: Result) -> Iterator[str]:
    """Remark on a Silent Post or a webhook that the shop expects, and that is absent or unusual."""
    settings, origin = Settings.of(merchant), result.request.origin
    if not (settings.silent_post_url or merchant.has_webhooks) or not result.had_effect:
        return
    if result.test:
        if not origin.is_always_test:
            yield "Test mode sends no Silent Post and no webhook."
        return
    if origin.subscription and settings.silent_post_url:
        yield _SUBSCRIPTION_HASH if settings.era_rules.md5_hash else _SUBSCRIPTION_UNSIGNED
    if not merchant.has_webhooks:
        return
    if result.reason == Reason.PARTIALLY_APPROVED:
        yield "No payment webhook is sent while its split tender is held."
    elif result.response_code == 4:
        yield "Its only webhooks are the fraud events, even once it is approved."
    elif result.response_code == 2 and result.reason != Reason.DECLINED_AFTER_REVIEW:
        yield "A decline fires no payment webhook, as at the real gateway."


def on_receipt(result: Result) -> list[str]:
    request = result.request
    is_due = request.reply.email_customer and result.reason == Reason.APPROVED
    address = request.order.email.strip() if is_due else ""
    if address and not EMAIL_ADDRESS.match(address):
        return ["No receipt was e-mailed: x_email is not an e-mail address."]
    return []
