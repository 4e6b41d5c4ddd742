"""What the search box finds among Authorize.Net's own records."""

from collections.abc import Iterator
from functools import partial

from gateway.authorize_net import reasons
from gateway.authorize_net.profiles.records import Customer
from gateway.authorize_net.profiles.repositories import Customers
from gateway.authorize_net.subscriptions.repositories import Subscriptions
from gateway.authorize_net.webhooks.records import Webhook
from gateway.console.formats import money
from gateway.console.hits import Hit, Lookup, Wanted, hit
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import counted


def search(work: UnitOfWork, wanted: Wanted) -> Iterator[Lookup]:
    for records, found in _hits_by_id(work, wanted):
        yield Lookup.of(records, "ID", [found])
    find = partial(work.open(Customers).search, wanted.text)
    yield Lookup.paged("Customer Profiles", "ID, e-mail, name or card", find, _customer_hit)
    if (number := wanted.number) in reasons.TABLE:
        text = reasons.wire_text(number, reasons.placeholder_for(number))
        found = hit(number, text, "reason_codes.reason_codes", text=number)
        yield Lookup.of("Reason Codes", "number", [found])


def _hits_by_id(work: UnitOfWork, wanted: Wanted) -> Iterator[tuple[str, Hit]]:
    number = wanted.number
    if group := work.split_tenders.get(number):
        detail = f"{money(group.total)}, {group.status}"
        yield "Split Tenders", hit(number, detail, "split_tenders.split_tender", id=number)
    if batch := work.batches.get(number):
        detail = counted(batch.size, "transaction")
        yield "Batches", hit(number, detail, "transactions.search", batch_id=number)
    if subscription := work.open(Subscriptions).get(number):
        detail = f"{money(subscription.amount)}, {subscription.status}"
        yield "Subscriptions", hit(number, detail, "subscriptions.subscription", id=number)
    if webhook := work.documents(Webhook).find(wanted.bare):
        endpoint = "webhooks.edit_webhook"
        yield "Webhooks", hit(webhook.url, webhook.status, endpoint, id=webhook.public_id)


def _customer_hit(customer: Customer) -> Hit:
    facts = (customer.merchant_customer_id, customer.email, customer.description)
    detail = ", ".join(filter(None, facts))
    return hit(customer.public_id, detail, "profiles.profile", id=customer.public_id)
