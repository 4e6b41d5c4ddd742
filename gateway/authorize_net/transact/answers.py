"""The end of every request: journal it with its reply, commit, and then relay if that is due."""

from dataclasses import dataclass
from functools import partial

from gateway.authorize_net import journal_entries
from gateway.authorize_net.replies import card_present, delimited, emails, relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transact.pages import Page, relay_failure_page
from gateway.authorize_net.transact.relay_urls import Target
from gateway.authorize_net.transactions import forced_results
from gateway.authorize_net.transactions.result import Result
from gateway.merchants.faults import Action, Fault
from gateway.privacy import mask_card_numbers
from gateway.services import deliveries, faults, journal, relays
from gateway.services.gateway import Gateway
from gateway.store.records import Checkout, CheckoutStatus, Delivery, DeliveryKind, JournalEntry
from gateway.store.unit_of_work import Work
from gateway.text import from_wire
from gateway.web.access import Caller
from relay.exchange import Outcome, Post


@dataclass(slots=True)
class Relay:
    result: Result
    form: Form
    delivery: Delivery
    post: Post
    fault: Fault | None
    checkout: Checkout | None = None  # It keeps the merchant's answer for a double click.


@dataclass(slots=True)
class Answer:
    """With a relay, `page` is what the caller gets if that fails."""

    entry: JournalEntry
    page: Page
    relay: Relay | None = None


def conclude(
    work: Work,
    result: Result,
    form: Form,
    caller: Caller,
    by: Page | Target | None,
    *,
    silent_post: bool = True,
) -> Answer:
    """Answer by a page, by a relay to a target, or else by delimited text."""
    signer = Signer.of(work.merchant)
    if result.is_withheld:
        by = Page("", "an HTTP error")
    entry = journal_entries.entry_for(result, form, signer.settings, caller, work.now)
    if isinstance(by, Target):
        page, entry.reply = relay_failure_page(result), "(the merchant's answer to the relay)"
    else:
        page = render(result, form, signer, entry, by)
    emails.record(work, result, form, entry, silent_post=silent_post)
    if not isinstance(by, Target):
        return Answer(entry, page)

    url = masking.mask_text(form, by.url)
    delivery = relay_fields.delivery_of(work, DeliveryKind.RELAY, url, result, form, entry)
    was_masked = masking.masked(form) is not form
    body = relay_fields.build(result, form, signer).body if was_masked else delivery.body
    post = deliveries.relay_post(work, by.url, body, by.policy)
    relays.begin(work, delivery, post)
    fault = faults.meet_delivery(work, delivery, partial(forced_results.subject_of, work, form))
    return Answer(entry, page, Relay(result, form, delivery, post, fault))


def show(work: Work, explanation: str, form: Form, caller: Caller, page: Page) -> Answer:
    """Answer a request that had no result."""
    entry = journal_entries.note_for(explanation, form, work.merchant.settings, caller, work.now)
    entry.reply = page.in_journal
    journal.record(work, entry)
    return Answer(entry, page)


def render(
    result: Result, form: Form, signer: Signer, entry: JournalEntry, page: Page | None
) -> Page:
    """The page, or else the direct reply. The entry gets what may be kept of it."""
    if page is not None:
        entry.reply = page.in_journal
        return page
    sent = direct_reply(result, form, signer)
    kept_form = masking.masked(form)
    kept = sent if kept_form is form else direct_reply(result, kept_form, signer)
    entry.reply, entry.reply_values = kept.line, kept.values
    entry.remarks += kept.remarks()
    return Page(entry.reply if kept is sent else sent.line)


def direct_reply(
    result: Result, form: Form, signer: Signer
) -> delimited.DelimitedReply | card_present.XmlReply:
    build = card_present.build if card_present.is_wanted(form) else delimited.build
    return build(result, form, signer)


def deliver(gateway: Gateway, answer: Answer) -> Page:
    """Call this once the work has committed."""
    relay = answer.relay
    if relay is None:
        journal.announce(answer.entry)
        return answer.page
    outcome = relays.send_now(gateway, relay.post, relay.fault)
    page = answer.page if outcome.failure else Page(from_wire(outcome.answer))
    try:
        _record_relay(gateway, relay, outcome, page)
        if relay.fault and relay.fault.action is Action.DUPLICATE_DELIVERY:
            relays.send_again(gateway, relay.form.get("x_login"), relay.delivery, relay.post.policy)
    except Exception:  # The payment stands, so the caller must not be told that it failed.
        journal.log.exception("The outcome of a relay could not be stored")
    if outcome.failure:
        journal.announce(answer.entry, f"; the relay failed: {relay.delivery.failure}")
    else:
        journal.announce(answer.entry, f"; relayed in {relay.delivery.duration_ms} ms")
    return page


def _record_relay(gateway: Gateway, relay: Relay, outcome: Outcome, page: Page) -> None:
    deliveries.note_outcome(relay.delivery, outcome, partial(masking.mask_text, relay.form))
    with gateway.work(relay.form.get("x_login")) as work:
        work.deliveries.save(relay.delivery)
        if outcome.failure:
            emails.mail_relay_failure(work, relay.result)
        if checkout := relay.checkout:
            checkout.status = CheckoutStatus.FINISHED
            checkout.answer = mask_card_numbers(page.body)
            work.checkouts.save(checkout)
