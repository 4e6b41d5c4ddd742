"""Control routes for the journal, deliveries and captured e-mail."""

from marshmallow import Schema, fields

from gateway.control.frame import MERCHANT, ControlRoutes, Id, Listing, Readable
from gateway.services import relays
from gateway.store.records import Delivery, Email, JournalEntry
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Moment
from gateway.web.context import current_gateway

routes = ControlRoutes("Traffic")


class JournalEntrySchema(Schema):
    id = Id()
    created_at = Moment()
    caller = fields.String()
    method = fields.String()
    path = fields.String()
    login = fields.String()
    summary = fields.String()
    verdict = fields.String()
    response_code = fields.Integer(allow_none=True)
    reason_code = fields.Integer(allow_none=True)
    explanation = fields.String()
    remarks = fields.List(fields.String())
    request = fields.List(fields.List(Readable()))
    reply = Readable()
    transaction_id = Id(attribute="payment_id", allow_none=True)
    split_tender_id = Id(allow_none=True)
    order_id = Id(allow_none=True, metadata={"description": "To list its transactions by."})


class DeliverySchema(Schema):
    id = Id()
    kind = fields.String()
    status = fields.String()
    created_at = Moment()
    url = Readable()
    body = fields.String()
    hashed_text = Readable()
    answer_status = fields.Integer(allow_none=True)
    answer = Readable()
    redirects = fields.List(Readable())
    attempt = fields.Integer()
    duration_ms = fields.Integer(allow_none=True)
    failure = fields.String(allow_none=True)
    journal_entry_id = Id(allow_none=True)
    transaction_id = Id(attribute="payment_id", allow_none=True)


class EmailSchema(Schema):
    id = Id()
    created_at = Moment()
    to = fields.String(attribute="recipient")
    subject = fields.String()
    body = fields.String()
    transaction_id = Id(attribute="payment_id", allow_none=True)


@routes.add("GET", "/journal", Listing(JournalEntrySchema))
def list_unowned_journal(paging: Paging) -> Page[JournalEntry]:
    """List the requests that named no known merchant."""
    with current_gateway().view_without_merchant() as entries:
        return entries.page(paging)


@routes.of_merchant("GET", "/journal", Listing(JournalEntrySchema))
def list_journal(work: UnitOfWork, paging: Paging) -> Page[JournalEntry]:
    """List the merchant's requests, each with its reply and the reason for it."""
    return work.journal.page(paging)


@routes.of_merchant("GET", "/deliveries", Listing(DeliverySchema))
def list_deliveries(work: UnitOfWork, paging: Paging) -> Page[Delivery]:
    """List the posts to the merchant."""
    return work.deliveries.page(paging)


@routes.of_merchant("GET", "/deliveries/<id>", DeliverySchema)
def get_delivery(work: UnitOfWork, id: str) -> Delivery:
    """Read a delivery."""
    return work.deliveries.fetch(id, "delivery")


@routes.add("POST", f"{MERCHANT}/deliveries/<id>/resend", DeliverySchema, creates=True)
def resend_delivery(login: str, id: str) -> Delivery:
    """Send the same post again, and answer with the new delivery once it has ended."""
    with current_gateway().view(login) as work:
        original = get_delivery(work, id)
    return relays.send_again(current_gateway(), login, original)


@routes.of_merchant("GET", "/emails", Listing(EmailSchema))
def list_emails(work: UnitOfWork, paging: Paging) -> Page[Email]:
    """List the e-mail that the real gateway would have sent."""
    return work.emails.page(paging)
