"""Control routes for the journal and captured e-mail."""

from marshmallow import Schema, fields

from gateway.control.frame import ControlRoutes, Id, Listing, Readable
from gateway.store.records import Email, JournalEntry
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


@routes.of_merchant("GET", "/emails", Listing(EmailSchema))
def list_emails(work: UnitOfWork, paging: Paging) -> Page[Email]:
    """List the e-mail that the real gateway would have sent."""
    return work.emails.page(paging)
