"""What the search box finds among Authorize.Net's own records."""

from collections.abc import Iterator

from gateway.authorize_net import reasons
from gateway.authorize_net.profiles.repositories import Customers
from gateway.authorize_net.subscriptions.repositories import Subscriptions
from gateway.authorize_net.webhooks.records import Webhook
from gateway.console.formats import money
from gateway.console.hits import FEW, Hit, Wanted, hit
from gateway.store.unit_of_work import UnitOfWork


def search(work: UnitOfWork, wanted: Wanted) -> Iterator[Hit]:
    title, number = wanted.text, wanted.number
    if group := work.split_tenders.get(number):
        detail = f"{money(group.total)}, {group.status}"
        yield hit("Split Tenders", title, detail, "split_tenders.split_tender", id=number)
    if batch := work.batches.get(number):
        detail = f"{batch.size} transactions"
        yield hit("Batches", title, detail, "transactions.search", batch_id=number)
    if subscription := work.open(Subscriptions).get(number):
        detail = f"{money(subscription.amount)}, {subscription.status}"
        yield hit("Subscriptions", title, detail, "subscriptions.subscription", id=number)
    for customer in work.open(Customers).search(wanted.text, FEW).items:
        detail = customer.email or customer.merchant_customer_id or ""
        public_id = str(customer.public_id)
        yield hit("Customer Profiles", public_id, detail, "profiles.profile", id=public_id)
    if webhook := work.documents(Webhook).find(wanted.text):
        endpoint = "webhooks.edit_webhook"
        yield hit("Webhooks", webhook.url, webhook.status, endpoint, id=webhook.public_id)
    if number in reasons.TABLE:
        text = reasons.wire_text(number, reasons.placeholder_for(number))
        yield hit("Reason Codes", title, text, "reason_codes.reason_codes", text=number)
