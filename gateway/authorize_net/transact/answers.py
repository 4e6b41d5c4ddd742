"""The last steps of a request: journal it with its reply, commit, and then send any relay."""

from dataclasses import dataclass, replace
from functools import partial

from flask import render_template
from markupsafe import escape

from gateway.authorize_net import journal_entries
from gateway.authorize_net.replies import card_present, delimited, emails, posts, relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.transact.relay_urls import Target
from gateway.authorize_net.transactions.dispatch import fault_facts
from gateway.authorize_net.transactions.result import Result
from gateway.errors import NotFound
from gateway.merchants.faults import Action, Fault
from gateway.services import deliveries, faults, journal, relays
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
from gateway.values.masking import mask_card_numbers
from gateway.values.text import from_wire
from relay.exchange import Post, PostOutcome


@dataclass(frozen=True, slots=True)
class Page:
    body: str
    name: str = ""  # The journal shows this in place of a long page.
    location: str = ""  # Makes it a redirect.
    fault: Fault | None = None  # To be applied to the HTTP response.
    entry_id: int = 0  # Of the journal entry that explains it.

    @property
    def in_journal(self) -> str:
        return f"({self.name})" if self.name else self.body


@dataclass(slots=True)
class Relay:
    result: Result
    request: Request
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


def conclude(
    work: UnitOfWork,
    result: Result,
    request: Request,
    caller: Caller,
    by: Page | Target | None,
    *,
    silent_post: bool = True,
) -> PendingReply:
    """Journal a result, and prepare its answer: a page, a relay to a target, or else text."""
    signer = Signer.of(work.merchant)
    if result.is_withheld:
        by = Page("", "an HTTP error")
    entry = journal_entries.entry_for(result, request, signer.settings, caller, work.now)
    if isinstance(by, Target):
        page, entry.reply = relay_failure_page(result), "(the merchant's answer to the relay)"
    else:
        page = render(result, request, signer, entry, by)
    journal_entries.record(work, result, request, entry, silent_post=silent_post)
    page = replace(page, fault=work.fault, entry_id=entry.id)
    if not isinstance(by, Target):
        return PendingReply(entry, page)

    kept = relay_fields.build(result, request.masked, signer)
    delivery = posts.delivery_of(work, RELAY, request.mask(by.url), kept, entry)
    body = (relay_fields.build(result, request, signer) if request.masked_copy else kept).body
    post = posts.relay_post(work, delivery)
    post = replace(post, url=by.url, body=body.encode(), policy=by.policy)
    relays.begin(work, delivery, post)
    fault = faults.fire_on_delivery(work, delivery, partial(fault_facts, work, request))
    return PendingReply(entry, page, Relay(result, request, delivery, post, fault))


def render(
    result: Result, request: Request, signer: Signer, entry: JournalEntry, page: Page | None
) -> Page:
    """Return the page, or else build the direct reply. The entry gets a masked copy."""
    if page is not None:
        entry.reply = page.in_journal
        return page
    sent = direct_reply(result, request, signer)
    kept = direct_reply(result, request.masked, signer) if request.masked_copy else sent
    entry.reply, entry.reply_values = kept.line, kept.values
    entry.remarks += kept.remarks()
    if card_present.is_wanted(request):
        entry.remarks.append(card_present.why_chosen(request))
    return Page(entry.reply if kept is sent else sent.line)


def direct_reply(
    result: Result, request: Request, signer: Signer
) -> delimited.DelimitedReply | card_present.XmlReply:
    build = card_present.build if card_present.is_wanted(request) else delimited.build
    return build(result, request, signer)


def deliver(gateway: Gateway, answer: PendingReply) -> Page:
    """Log the request and send any relay. Call it once the work has committed."""
    relay = answer.relay
    if relay is None:
        journal.log_entry(answer.entry)
        return answer.page
    outcome = relays.send_now(gateway, relay.request.login, relay.post, relay.fault)
    page = answer.page if outcome.failure else replace(answer.page, body=from_wire(outcome.answer))
    noted = None
    try:
        noted = _record_relay(gateway, relay, outcome, page)
        if relay.fault and relay.fault.action is Action.DUPLICATE_DELIVERY:
            relays.send_again(gateway, relay.request.login, relay.delivery, relay.post.policy)
    except NotFound:  # Nothing from before a reset may be stored after it.
        journal.log.info("The outcome of a relay was dropped: its merchant was reset or deleted")
    except Exception:  # The payment stands, so the caller must not be told that it failed.
        journal.log.exception("The outcome of a relay could not be stored")
    duration = "" if outcome.failure else f"; relayed in {relay.delivery.duration_ms} ms"
    journal.log_entry(noted or answer.entry, duration)
    return page


def _record_relay(
    gateway: Gateway, relay: Relay, outcome: PostOutcome, page: Page
) -> JournalEntry | None:
    """Store a relay's outcome. Returns the request's journal entry, if that now tells of it."""
    deliveries.note_outcome(relay.delivery, outcome, relay.request.mask)
    with gateway.work(relay.request.login) as work:
        deliveries.save_outcome(work, relay.delivery)
        if outcome.failure:
            emails.mail_relay_failure(work, relay.result)
        if checkout := relay.checkout:
            checkout.status = CheckoutStatus.FINISHED
            checkout.answer = mask_card_numbers(page.body)
            work.checkouts.save(checkout)
        return deliveries.note_on_entry(work, relay.delivery)


def error_page(result: Result) -> Page:
    text = str(escape(result.text)).replace("&#39;", "'")  # Clients match the vendor's text.
    return Page(
        "<HTML><BODY><H3>The following errors have occurred.</H3>"
        f"({result.reason:d}) {text}<BR></BODY></HTML>"
    )


def relay_failure_page(result: Result) -> Page:
    return Page(render_template("authorize_net/transact/relay_failure.html", text=result.text))
