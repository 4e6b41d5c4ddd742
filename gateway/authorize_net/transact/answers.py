"""The last steps of a request: journal it with its reply, commit, and then send any relay."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from flask import render_template
from markupsafe import escape

from gateway.authorize_net.publishing import entry_for, publish
from gateway.authorize_net.replies import card_present, delimited, emails, posts, relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.transact.relay_urls import Target
from gateway.authorize_net.transactions.dispatch import fault_facts
from gateway.authorize_net.transactions.result import Result
from gateway.errors import NotFound
from gateway.merchants.faults import Action, Fault
from gateway.services import deliveries, delivery_notes, faults, journal, relays
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.store.records import (
    RELAY,
    Checkout,
    CheckoutStatus,
    Delivery,
    JournalEntry,
)
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import Masker
from gateway.values.text import from_wire
from relay.exchange import Post, PostOutcome

_TIME_LIMIT = "The real gateway waits 10 seconds. While you debug, raise relay_timeout_seconds."


@dataclass(frozen=True, slots=True)
class Page:
    body: str
    name: str = ""  # The journal shows this in place of a long page.
    location: str = ""  # If this is set, the response is a redirect.

    @property
    def in_journal(self) -> str:
        return f"({self.name})" if self.name else self.body


@dataclass(slots=True)
class Relay:
    result: Result
    delivery: Delivery
    post: Post
    fault: Fault | None
    checkout: Checkout | None = None  # It keeps the merchant's answer for a double click.


@dataclass(slots=True)
class PendingReply:
    """What to send once the work has committed. With a relay, `page` is used if that fails."""

    entry: JournalEntry
    page: Page
    relay: Relay | None = None
    # After a double click, this waits for the first click's relay and returns its page.
    await_earlier: Callable[[Gateway], Page | None] | None = None


def conclude(
    work: UnitOfWork,
    result: Result,
    caller: Caller,
    by: Page | Target | None,
    *,
    silent_post: bool = True,
) -> PendingReply:
    """Journal a result, and prepare its answer: a page, a relay to a target, or else text."""
    signer = Signer.of(work.merchant)
    if result.is_withheld:
        by = Page("", "an HTTP error")
    entry = entry_for(result, signer.settings, caller)
    if not isinstance(by, Target):
        page = render(result, signer, entry, by)
        publish(work, result, entry, silent_post=silent_post)
        return PendingReply(entry, page)

    entry.reply = "(the merchant's answer to the relay)"
    publish(work, result, entry, silent_post=silent_post, is_logged=False)  # `deliver` logs it.
    delivery = posts.delivery_of(work, RELAY, by.url, result)
    delivery.journal_entry_id = entry.id
    fault = faults.fire_on_delivery(work, delivery, partial(fault_facts, work, result.request))
    delivery.has_bad_hash = fault is not None and fault.action is Action.BAD_HASH
    post = replace(posts.relay_post(work, delivery), policy=by.policy)
    if result.request.unmasked:
        unmasked = relay_fields.build(result.as_sent, signer).body
        post = replace(post, body=posts.body_to_send(delivery, unmasked).encode())
    relays.begin(work, delivery, post)
    return PendingReply(entry, relay_failure_page(result), Relay(result, delivery, post, fault))


def render(result: Result, signer: Signer, entry: JournalEntry, page: Page | None) -> Page:
    """Return the page, or else build the direct reply. The entry gets a masked copy."""
    if page is not None:
        entry.reply = page.in_journal
        return page
    kept = direct_reply(result, signer)
    entry.reply, entry.reply_values = kept.line, kept.values
    entry.remarks += kept.remarks()
    if card_present.is_wanted(result.request):
        entry.remarks += card_present.remarks_on_layout(result.request)
    sent = direct_reply(result.as_sent, signer) if result.request.unmasked else kept
    return Page(sent.line)


def direct_reply(
    result: Result, signer: Signer
) -> delimited.DelimitedReply | card_present.XmlReply:
    build = card_present.build if card_present.is_wanted(result.request) else delimited.build
    return build(result, signer)


def deliver(gateway: Gateway, answer: PendingReply) -> Page:
    """Send any relay, and return the page to answer with. Call it once the work has committed."""
    relay, login = answer.relay, answer.entry.login
    if relay is None:
        return (answer.await_earlier and answer.await_earlier(gateway)) or answer.page
    outcome = relays.send_now(gateway, login, relay.post, relay.fault)
    page = answer.page if outcome.failure else Page(from_wire(outcome.answer))
    noted = None
    try:
        noted = _record_relay(gateway, login, relay, outcome, page)
        if relay.fault and relay.fault.action is Action.DUPLICATE_DELIVERY:
            relays.send_again(gateway, login, relay.delivery, relay.post.policy)
    except NotFound:  # Nothing from before a reset may be stored after it.
        journal.log.info("The outcome of a relay was dropped: its merchant was reset or deleted")
    except Exception:  # The payment stands, so the caller must not be told that it failed.
        journal.log.exception("The outcome of a relay could not be stored")
    duration = "" if outcome.failure else f"; relayed in {relay.delivery.duration_ms} ms"
    journal.log_entry(noted or answer.entry, duration)
    return page


def _record_relay(
    gateway: Gateway, login: str, relay: Relay, outcome: PostOutcome, page: Page
) -> JournalEntry | None:
    """Store a relay's outcome. Returns the request's journal entry, if that now tells of it."""
    deliveries.note_outcome(relay.delivery, outcome, relay.result.request.received.secrets)
    with gateway.work(login) as work:
        deliveries.save_outcome(work, relay.delivery)
        if outcome.failure:
            emails.mail_relay_failure(work, relay.result)
        if checkout := relay.checkout:
            checkout.status = CheckoutStatus.FINISHED
            # Mask tag by tag, since a large page would be too long to search as one text.
            checkout.answer = "<".join(map(Masker().text, page.body.split("<")))
            work.checkouts.save(checkout)
        is_late = outcome.failure and outcome.duration_seconds >= relay.post.time_limit_seconds
        channel, remarks = gateway.hooks.channels[RELAY], [_TIME_LIMIT] if is_late else []
        return delivery_notes.note_on_entry(work, relay.delivery, channel, remarks)


def error_page(result: Result) -> Page:
    text = str(escape(result.text)).replace("&#39;", "'")  # Clients match the vendor's text.
    return Page(
        "<HTML><BODY><H3>The following errors have occurred.</H3>"
        f"({result.reason:d}) {text}<BR></BODY></HTML>"
    )


def relay_failure_page(result: Result) -> Page:
    return Page(render_template("authorize_net/transact/relay_failure.html", text=result.text))
