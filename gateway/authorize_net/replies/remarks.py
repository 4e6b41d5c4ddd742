"""What the journal says of a result's hashes, posts and receipt, where they would surprise."""

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.pages import EMAIL_ADDRESS
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.payments import Status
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


def clause_on_posts(merchant: Merchant, result: Result) -> str:
    """Explain why a post that the shop has signed up for does not come."""
    if result.test and result.had_effect and not result.request.origin.is_always_test:
        is_listening = merchant.has_webhooks or Settings.of(merchant).silent_post_url
        return "; test mode sends no Silent Post and no webhook" if is_listening else ""
    if not merchant.has_webhooks or result.test or not result.had_effect:
        return ""
    if result.payment and result.payment.status is Status.HELD:
        return "; its webhook waits until the split tender is completed"
    if result.response_code == 4 and result.reason != Reason.PARTIALLY_APPROVED:
        return "; its only webhooks are the fraud events, even once it is approved"
    if result.response_code == 2 and result.reason != Reason.DECLINED_AFTER_REVIEW:
        return "; a decline fires no payment webhook"
    return ""


def on_silent_post(merchant: Merchant, result: Result) -> list[str]:
    if not result.request.origin.subscription:
        return []
    has_md5 = Settings.of(merchant).era_rules.md5_hash
    return [_SUBSCRIPTION_HASH if has_md5 else _SUBSCRIPTION_UNSIGNED]


def on_receipt(result: Result) -> list[str]:
    request = result.request
    is_due = request.reply.email_customer and result.reason == Reason.APPROVED
    address = request.order.email.strip() if is_due else ""
    if address and not EMAIL_ADDRESS.match(address):
        return ["No receipt was e-mailed: x_email is not an e-mail address."]
    return []
