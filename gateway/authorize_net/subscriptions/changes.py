"""Creating, updating and canceling a subscription. Creating one charges nothing."""

from dataclasses import replace
from datetime import date, timedelta
from typing import cast

from gateway.authorize_net import mistaken_ids
from gateway.authorize_net.messages import CallError, raise_all
from gateway.authorize_net.profiles import changes as profile_changes
from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import (
    Customer,
    PaymentProfile,
    Profile,
    ShippingAddress,
)
from gateway.authorize_net.profiles.repositories import Customers
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS
from gateway.authorize_net.requests.parsers import id_or_zero
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import events, profile_links
from gateway.authorize_net.subscriptions import terms as checks
from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.subscriptions.repositories import Attempts, Subscriptions, store
from gateway.authorize_net.subscriptions.schedule import Schedule, submission_date
from gateway.authorize_net.subscriptions.terms import PLAIN_TERMS, Terms
from gateway.authorize_net.webhooks.records import Event
from gateway.errors import Conflict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

_OWN_PROFILE = "Profile created by Subscription: {}"


def find(work: UnitOfWork, sent_id: str) -> Subscription:
    if found := work.open(Subscriptions).get(id_or_zero(sent_id)):
        return found
    why = f"this merchant has no subscription {quote(sent_id)}"
    raise CallError("E00035", why + mistaken_ids.what_it_is(work, sent_id))


def create(work: UnitOfWork, terms: Terms) -> Subscription:
    """Store a new subscription. Raises `CallError`, with every check that failed.

    Raises `Conflict` for a chosen id that is taken.
    """
    if work.open(Subscriptions).get(terms.chosen_id):
        raise Conflict(f"This merchant has a subscription {terms.chosen_id} already.", field="id")
    payer = _checked_payer(work, terms, None)
    if not (
        terms.interval and terms.start and terms.total and terms.amount and payer.payment_profile
    ):
        raise AssertionError("the checks let a missing part through")
    length, unit = terms.interval
    subscription = Subscription(
        id=terms.chosen_id,
        is_imported=bool(terms.chosen_id),
        created_at=work.now,
        schedule=Schedule(length=length, unit=unit, start=terms.start, total=terms.total),
        amount=terms.amount,
        profile=payer.ids,
        instrument=payer.payment_profile.instrument,
    )
    _apply(subscription, terms)
    key = _duplicate_key(work, subscription, payer)
    if subscription.is_imported:
        _count_past_payments(subscription, submission_date(work.now))
    elif older := work.open(Subscriptions).oldest_duplicate(key):
        why = f"subscription {older.id} has the same payer, amount, invoice, start and interval"
        text = f"You have submitted a duplicate of Subscription {older.id}."
        raise CallError("E00012", why, f"{text} A duplicate subscription will not be created.")
    payer = _with_room_for_address(work, payer)
    if terms.added_names and payer.payment_profile:
        profile_links.update_child(work, payer.customer, payer.payment_profile)
    work.open(Subscriptions).add(subscription)  # Its new profile's description needs its id.
    if not payer.customer.id:
        payer.customer.description = _OWN_PROFILE.format(subscription.id)
    return _save(work, subscription, payer, Event.SUBSCRIPTION_CREATED)


def update(work: UnitOfWork, subscription: Subscription, terms: Terms) -> Subscription:
    """Change what was sent, and make a suspended subscription active. Raises `CallError`."""
    if not subscription.is_live:
        text = f"Subscriptions that are {subscription.status} cannot be updated."
        raise CallError("E00037", f"subscription {subscription.id} is {subscription.status}", text)
    payer = _with_room_for_address(work, _checked_payer(work, terms, subscription))
    schedule = subscription.schedule
    if terms.start not in (None, schedule.start) and subscription.next_number > 1:
        subscription.next_number, subscription.attempts_at_next = 1, 0
    subscription.schedule = replace(
        schedule, start=terms.start or schedule.start, total=terms.total or schedule.total
    )
    subscription.warned_of_end &= subscription.schedule == schedule
    _apply(subscription, terms)

    assert payer.payment_profile is not None
    identity = {"merchant_customer_id", "email"}
    if terms.customer.keys() & identity:
        profile_changes.update_customer(work, payer.customer)
    if terms.read_payment or terms.bill_to or terms.customer.keys() - identity:
        profile_links.update_child(work, payer.customer, payer.payment_profile)
    if terms.ship_to and payer.address and payer.address.id:
        profile_links.update_child(work, payer.customer, payer.address)
    is_new_payer = terms.read_payment or terms.bill_to or terms.ship_to
    subscription.next_is_first |= bool(is_new_payer) or payer.ids != subscription.profile
    return _save(work, subscription, payer, Event.SUBSCRIPTION_UPDATED)


def cancel(work: UnitOfWork, subscription: Subscription) -> None:
    if not subscription.is_live:
        raise CallError("E00038", f"subscription {subscription.id} is {subscription.status}")
    subscription.end(Status.CANCELED)
    store(work, subscription)
    events.of_new_status(work, subscription)


def remove(work: UnitOfWork, subscription: Subscription) -> None:
    """Remove a subscription, with its attempts and any profile that was made for it alone."""
    work.open(Attempts).remove_all_of(subscription)
    work.open(Subscriptions).remove(subscription)
    customer = work.open(Customers).with_public_id(subscription.profile.customer)
    is_its_own = customer and customer.description == _OWN_PROFILE.format(subscription.id)
    if customer and is_its_own and not profile_links.of_customer(work, customer):
        profile_changes.remove(work, customer)


def _count_past_payments(subscription: Subscription, today: date) -> None:
    """Take the payments that an imported subscription had before today as made."""
    if made := subscription.schedule.count_until(today - timedelta(days=1)):
        subscription.next_number = made + 1
        subscription.has_paid, subscription.next_is_first = True, False


def _checked_payer(work: UnitOfWork, terms: Terms, old: Subscription | None) -> Payer:
    """Work out who pays, with nothing stored yet, and run all the checks in the vendor's order."""
    today, payer = submission_date(work.now), None
    if terms.chosen_id and terms.start:  # It is checked as of the day on which it began.
        today = min(today, terms.start)
    unreadable, unknown = list[CallError](), list[CallError]()
    try:
        payer = _payer(work, terms, old)
    except CallError as failure:
        (unknown if failure.code == "E00040" else unreadable).append(failure)
    paying = payer.payment_profile if payer else None
    failures = [] if old else [*checks.missing_parts(terms)]
    if paying or not (old or terms.customer_profile_id):
        failures += checks.missing_names((paying.bill_to if paying else terms.bill_to) or {})
    failures += checks.schedule_problems(terms, old, today)
    is_new_card = paying and (not old or paying.instrument != old.instrument)
    if paying and is_new_card:
        start = terms.start or (old.schedule.start if old else None)
        failures += checks.card_problems(paying.instrument, start, today)
    failures += [*unreadable, *checks.trial_problems(terms, old)]
    if paying and is_new_card:
        failures += checks.account_problems(paying.instrument, Settings.of(work.merchant))
    if old:
        failures += checks.change_problems(terms, old, (paying or old).instrument.method)
    raise_all([*failures, *unknown, *checks.profile_conflicts(terms, old)])
    assert payer is not None
    return payer


def _payer(work: UnitOfWork, terms: Terms, old: Subscription | None) -> Payer:
    """Find or begin the profile, and lay over it what was sent. Raises `CallError`."""
    payer = _stored_payer(work, terms, old)
    sent, paying, address = terms.customer, payer.payment_profile, payer.address
    if terms.read_payment:
        instrument = terms.read_payment(paying.instrument if paying else None)
        paying = paying or PaymentProfile(
            created_at=work.now, instrument=instrument, customer_type="individual"
        )
        paying.instrument = instrument
    if paying:
        numbers = {part: sent[part] for part in ("phone", "fax") if part in sent}
        paying.bill_to = (paying.bill_to or {}) | terms.bill_to | terms.added_names | numbers
        paying.customer_type = sent.get("customer_type", paying.customer_type) or None
    if terms.ship_to:
        address = address or ShippingAddress(created_at=work.now, address={})
        address.address |= terms.ship_to
    customer = payer.customer
    customer.merchant_customer_id = sent.get("merchant_customer_id", customer.merchant_customer_id)
    customer.email = sent.get("email", customer.email)
    return Payer(customer, paying, address)


def _stored_payer(work: UnitOfWork, terms: Terms, old: Subscription | None) -> Payer:
    ids = [terms.customer_profile_id, terms.payment_profile_id, terms.address_id]
    if old and ids[0] is not None and id_or_zero(ids[0]) != old.profile.customer:
        return Payer(lookups.customer(work, ids[0]))  # `profile_conflicts` will refuse this.
    if old:
        ids = [
            sent or (str(own) if own else None) for sent, own in zip(ids, old.profile, strict=True)
        ]
    customer_id, payment_id, address_id = ids
    if customer_id is None:
        return Payer(Customer(created_at=work.now))
    customer = lookups.customer(work, customer_id)
    return Payer(
        customer,
        lookups.child(work, PaymentProfile, customer, payment_id) if payment_id else None,
        lookups.child(work, ShippingAddress, customer, address_id) if address_id else None,
    )


def _with_room_for_address(work: UnitOfWork, payer: Payer) -> Payer:
    """Check that a new address can be stored. If the customer has it already, use that one."""
    if payer.address and not payer.address.id:
        try:
            profile_changes.check_children(work, payer.customer, ShippingAddress, [payer.address])
        except profile_changes.Duplicate as duplicate:
            return replace(payer, address=cast(ShippingAddress, duplicate.existing))
    return payer


def _apply(subscription: Subscription, terms: Terms) -> None:
    for name in PLAIN_TERMS:
        if (value := getattr(terms, name)) is not None:
            setattr(subscription, name, value)
    if not subscription.trial_occurrences:
        subscription.trial_amount = 0


def _save(work: UnitOfWork, subscription: Subscription, payer: Payer, event: Event) -> Subscription:
    """Store the parts of the profile that are new, and then the subscription."""
    paying, address = payer.payment_profile, payer.address
    assert paying is not None
    new_addresses = [address] if address and not address.id else []
    profile_changes.add(work, Profile(payer.customer, [] if paying.id else [paying], new_addresses))
    subscription.profile = payer.ids
    subscription.duplicate_key = _duplicate_key(work, subscription, payer)
    subscription.copy_from(paying)
    subscription.resume(work.now)
    store(work, subscription)
    events.of_subscription(work, event, subscription)
    events.of_new_status(work, subscription)  # With no payment left, it has expired.
    return subscription


def _duplicate_key(work: UnitOfWork, subscription: Subscription, payer: Payer) -> str:
    assert payer.payment_profile is not None
    instrument, bill_to = payer.payment_profile.instrument, payer.payment_profile.bill_to or {}
    schedule = subscription.schedule
    compared: list[object] = [instrument.digest, instrument.routing_number]
    compared += [payer.customer.merchant_customer_id, subscription.invoice_number]
    compared += [bill_to.get(part) for part in ADDRESS_PARTS if part != "country"]
    compared += [subscription.amount, schedule.start, schedule.length, schedule.unit]
    return work.merchant.digest("\0".join(str(each or "") for each in compared))
