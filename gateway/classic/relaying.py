"""Relay Response: where a result may be posted, and posting it."""

from dataclasses import dataclass

from gateway.access import Caller
from gateway.accounts.settings import Settings
from gateway.authnet import callback, masking
from gateway.authnet.form import Form
from gateway.authnet.reasons import Reason, Refusal
from gateway.authnet.reply import Signer
from gateway.authnet.result import Result
from gateway.config import Config
from gateway.services.journal import MAX_TEXT_LENGTH
from gateway.store.records import Delivery, DeliveryKind, DeliveryStatus, JournalEntry
from gateway.store.work import Work
from gateway.text import quote, shorten
from relay.exchange import Post
from relay.policy import Destination, DestinationRefused, Policy
from relay.resolving import screen


@dataclass(frozen=True, slots=True)
class Target:
    url: str
    policy: Policy


@dataclass(frozen=True, slots=True)
class Relay:
    delivery: Delivery
    post: Post


def choose_target(form: Form, settings: Settings, caller: Caller, config: Config) -> Target:
    """Raises reason 14. It looks the host up, so call it outside any transaction."""
    url = form.get("x_relay_url") or settings.relay_url
    if not url:
        raise Refusal(
            Reason.BAD_URL, "relay is on, but there is no x_relay_url or relay_url setting"
        )
    is_saved = check_listed(url, settings)
    try:
        hosts = config.relay_hosts | ({Destination.parse(url).host} if is_saved else set())
        policy = Policy(any_host=caller.is_local, hosts=hosts)
        screen(url, policy)
    except DestinationRefused as refusal:
        raise Refusal(Reason.BAD_URL, f"the relay URL {quote(url)} {refusal}") from None
    return Target(url, policy)


def check_listed(url: str, settings: Settings) -> bool:
    """Whether the account lists the URL. Raises reason 14 if it lists only others."""
    listed = [saved for saved in (settings.relay_url, *settings.response_urls) if saved]
    if listed and _comparable(url) not in map(_comparable, listed):
        raise Refusal(
            Reason.BAD_URL,
            f"{quote(url)} is not among the Response/Receipt URLs: {', '.join(listed)}",
        )
    return bool(listed)


def prepare(work: Work, target: Target, result: Result, form: Form, entry: JournalEntry) -> Relay:
    """Record the delivery with the payment. It is sent after the commit."""
    signer = Signer.of(work.merchant)
    sent = callback.build(result, form, signer)
    kept_form = masking.masked(form)
    kept = sent if kept_form is form else callback.build(result, kept_form, signer)
    delivery = Delivery(
        kind=DeliveryKind.RELAY,
        status=DeliveryStatus.SENDING,
        created_at=work.now,
        url=masking.mask_text(form, target.url),
        body=shorten(kept.body, 4 * MAX_TEXT_LENGTH),
        hashed_text=kept.hashed_text,
        journal_entry_id=entry.id,
        payment_id=entry.payment_id,
    )
    work.deliveries.add(delivery)
    post = Post(
        url=target.url,
        body=sent.body.encode("ascii"),
        headers=callback.HEADERS,
        policy=target.policy,
        time_limit_seconds=work.merchant.settings.relay_timeout_seconds,
    )
    return Relay(delivery, post)


def _comparable(url: str) -> str:
    return url.lower().removesuffix("/")
