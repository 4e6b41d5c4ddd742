"""Recurring Billing: searching, creating, editing and canceling subscriptions."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import islice

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net.console import payment_forms
from gateway.authorize_net.console.payment_forms import call_errors_as_invalid, load_inputs
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import from_transactions, payers
from gateway.authorize_net.profiles.records import Customer, PaymentProfile
from gateway.authorize_net.profiles.schemas import AddressSchema
from gateway.authorize_net.subscriptions import billing, changes, profile_links
from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.subscriptions.repositories import Attempts, Subscriptions
from gateway.authorize_net.subscriptions.schedule import ENDLESS, MONTHS, run_for, submission_date
from gateway.authorize_net.subscriptions.schemas import TermsSchema, terms_of
from gateway.authorize_net.vocabulary import FAMILY
from gateway.console.formats import timestamp
from gateway.console.forms import Errors, errors_shown_on, problem_flashed
from gateway.console.frame import go_to, paging, render
from gateway.errors import NotFound
from gateway.ledger.money import format_amount
from gateway.services import clock
from gateway.store.repository import Page
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.text import folded
from gateway.web.context import current_gateway

blueprint = Blueprint("subscriptions", __name__, url_prefix="/<login>")

_FORM = "authorize_net/console/subscription_form.html"
_FREE_TEXT = ("name", "invoice_number", "description")
_TRIAL = ("trial_occurrences", "trial_amount")
_COMING_PAYMENTS_SHOWN = 12


@blueprint.get("/subscriptions")
def list_subscriptions(work: UnitOfWork) -> ResponseReturnValue:
    wanted, text = paging(), folded(request.args.get("search", ""))
    status = request.args.get("status")
    filters = {"status": status} if status in list(Status) else {}
    everything = work.open(Subscriptions).newest_first(wanted.before, **filters)
    found = islice((each for each in everything if text in _searched(each)), wanted.limit + 1)
    page = Page.of(list(found), wanted)
    context = {"page": page, "statuses": Status, "count_missed": work.open(Attempts).count_missed}
    return render(work, "authorize_net/console/subscriptions.html", **context)


@blueprint.get("/subscriptions/<id>")
def subscription(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = _fetch(work, id)
    attempts = work.open(Attempts).page(paging(), subscription_id=found.id)
    return render(
        work,
        "authorize_net/console/subscription.html",
        subscription=found,
        has_profile=profile_links.payer_of(work, found) is not None,
        missed=work.open(Attempts).count_missed(found),
        is_endless=found.schedule.total == ENDLESS,
        attempts=attempts,
        payments=work.payments.with_ids([each.payment_id or 0 for each in attempts.items]),
        coming=list(islice(_coming_payments(found), _COMING_PAYMENTS_SHOWN)),
    )


@blueprint.get("/new-subscription")
def new_subscription(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    """Show the form. The query may name the payment profile or the transaction whose card pays."""
    values: dict[str, object] = {"length": 1, "unit": MONTHS, "total_occurrences": ENDLESS}
    values["start_date"] = submission_date(work.now)
    if original := _card_of_transaction(work):
        values |= payment_forms.values_of(original)
    missing = _names_missing_from_profile(work)
    return payment_forms.render_form(
        work, _FORM, values, errors, subscription=None, missing_names=missing
    )


@blueprint.post("/new-subscription")
@errors_shown_on(new_subscription)
@call_errors_as_invalid()
def add_subscription(work: UnitOfWork) -> ResponseReturnValue:
    given = load_inputs(TermsSchema())
    if "profile_id" in request.form and "profile_id" not in given:
        raise ValidationError({"profile_id": ["Fill this in."]})
    if "profile_id" not in given:
        given["payment"] = payment_forms.typed_payment_profile()
    terms = terms_of(work, given)
    if missing := _names_missing_from_profile(work):
        terms.added_names = load_inputs(AddressSchema(only=missing), "bill_")
    if (original := _card_of_transaction(work)) and (read := terms.read_payment):
        terms.read_payment = lambda _: read(original.instrument)
    created = changes.create(work, terms)
    flash(f"Subscription {created.id} was created. Nothing is charged until its first run.", "done")
    return go_to("subscriptions.subscription", id=created.id)


@blueprint.get("/subscriptions/<id>/edit")
def edit_subscription(work: UnitOfWork, id: str, errors: Errors = None) -> ResponseReturnValue:
    found = _fetch(work, id)
    schedule, values, others = found.schedule, {}, []
    if (payer := profile_links.payer_of(work, found)) and payer.payment_profile:
        values = payment_forms.values_of(payer.payment_profile)
        users = profile_links.live_users(work, payer.customer, payer.payment_profile)
        others = [each for each in users if each.id != found.id]
    values |= {name: getattr(found, name) for name in _FREE_TEXT}
    values |= {"start_date": schedule.start, "total_occurrences": schedule.total}
    values["amount"] = format_amount(found.amount)
    if found.trial_occurrences:
        values["trial_occurrences"] = found.trial_occurrences
        values["trial_amount"] = format_amount(found.trial_amount)
    return payment_forms.render_form(work, _FORM, values, errors, subscription=found, users=others)


@blueprint.post("/subscriptions/<id>/edit")
@errors_shown_on(edit_subscription)
@call_errors_as_invalid()
def save_subscription(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = _fetch(work, id)
    # An update keeps what it is not sent, so a blank input must be refused or sent as empty.
    payment_forms.require("amount", "start_date", "total_occurrences")
    given: Loaded = dict.fromkeys(_FREE_TEXT, "") | load_inputs(TermsSchema())
    if any(given.get(name) for name in _TRIAL):
        payment_forms.require(*_TRIAL)
    elif found.trial_occurrences:
        given |= dict.fromkeys(_TRIAL, 0)
    # Unchanged payment details are not sent, or the next payment would count as a first one.
    payer = profile_links.payer_of(work, found)
    if not (payer and payer.payment_profile and payment_forms.is_unchanged(payer.payment_profile)):
        given["payment"] = {"customer_type": ""} | payment_forms.typed_payment_profile()
        given["payment"]["bill_to"] = payment_forms.with_blanks(given["payment"]["bill_to"])
    changes.update(work, found, terms_of(work, given))
    flash(f"Subscription {id} was saved, and is {found.status}.", "done")
    return go_to("subscriptions.subscription", id=id)


@blueprint.post("/subscriptions/<id>/cancel")
def cancel_subscription(work: UnitOfWork, id: str) -> ResponseReturnValue:
    with problem_flashed(CallError):
        changes.cancel(work, _fetch(work, id))
        flash(f"Subscription {id} was canceled.", "done")
    return go_to("subscriptions.subscription", id=id)


@blueprint.post("/subscriptions/<id>/next-payment")
def advance_to_payment(work: UnitOfWork, id: str) -> ResponseReturnValue:
    with problem_flashed():
        moment = billing.next_payment_moment(_fetch(work, id))
        clock.set_clock(work, moment, current_gateway().hooks)
        flash(f"The clock now says {timestamp(work.merchant.local(work.now))}.", "done")
    return go_to("subscriptions.subscription", id=id)


def _fetch(work: UnitOfWork, id: str) -> Subscription:
    return work.open(Subscriptions).fetch(id, "subscription")


def _names_missing_from_profile(work: UnitOfWork) -> list[str]:
    """List the billing names that the form's payment profile lacks, if it names one."""
    typed = request.form or request.args
    customer, paid_by = (typed.get(key, "").strip() for key in ("profile_id", "payment_profile_id"))
    with suppress(CallError):
        if paying := payers.find(work, customer, paid_by, None).payment_profile:
            names = paying.bill_to or {}
            return [part for part in ("first_name", "last_name") if not names.get(part)]
    return []


def _searched(found: Subscription) -> str:
    texts = (found.id, found.name, found.first_name, found.last_name, found.invoice_number)
    return folded(" ".join(str(each) for each in (*texts, found.instrument.last_four) if each))


def _coming_payments(found: Subscription) -> Iterator[tuple[int, datetime, int]]:
    """Yield the number, the moment and the amount of each payment that is scheduled."""
    number, moment = found.next_number, found.next_payment_at
    while found.status is Status.ACTIVE and moment and found.schedule.has(number):
        yield number, moment, found.amount_of(number)
        number += 1
        moment = run_for(found.schedule.date_of(number), moment)


def _card_of_transaction(work: UnitOfWork) -> PaymentProfile | None:
    if not (sent_id := request.args.get("transaction")):
        return None
    payment = work.payments.fetch(sent_id, "transaction")
    if payment.family == FAMILY:
        with suppress(CallError):
            anyone = Customer(created_at=work.now, description="Any")
            return from_transactions.profile_of(work, payment, anyone).payment_profiles[0]
    raise NotFound(f"Transaction {payment.id} is not a successful charge.")
