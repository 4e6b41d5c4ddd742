"""Control routes for what came in and what went out."""

from http import HTTPStatus
from typing import Any

from marshmallow import Schema, fields

from gateway.control.fields import Id, ListQuery, Readable
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.fields import Moment
from gateway.services import journal, relays
from gateway.services.gateway import current_gateway
from gateway.store.records import Delivery, Email, JournalEntry
from gateway.store.repository import Page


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


@route("GET", "/journal", query=ListQuery, answer=Listing(JournalEntrySchema))
def list_unowned_journal(query: dict[str, Any]) -> Page[JournalEntry]:
    """List the requests that named no known merchant."""
    with journal.unowned(current_gateway()) as entries:
        return entries.page(paging_of(query))


@route("GET", f"{MERCHANT}/journal", query=ListQuery, answer=Listing(JournalEntrySchema))
def list_journal(login: str, query: dict[str, Any]) -> Page[JournalEntry]:
    """List the merchant's requests, each with its reply and the reason for it."""
    with current_gateway().view(login) as work:
        return work.journal.page(paging_of(query))


@route("GET", f"{MERCHANT}/deliveries", query=ListQuery, answer=Listing(DeliverySchema))
def list_deliveries(login: str, query: dict[str, Any]) -> Page[Delivery]:
    """List the posts to the merchant."""
    with current_gateway().view(login) as work:
        return work.deliveries.page(paging_of(query))


@route("GET", f"{MERCHANT}/deliveries/<id>", answer=DeliverySchema)
def get_delivery(login: str, id: str) -> Delivery:
    """Read a delivery."""
    with current_gateway().view(login) as work:
        return work.deliveries.fetch(id, "delivery")


@route(
    "POST", f"{MERCHANT}/deliveries/<id>/resend", answer=DeliverySchema, status=HTTPStatus.CREATED
)
def resend_delivery(login: str, id: str) -> Delivery:
    """Send the same post again, and answer with the new delivery once it has ended."""
    return relays.send_again(current_gateway(), login, get_delivery(login, id))


@route("GET", f"{MERCHANT}/emails", query=ListQuery, answer=Listing(EmailSchema))
def list_emails(login: str, query: dict[str, Any]) -> Page[Email]:
    """List the e-mail that the real gateway would have sent."""
    with current_gateway().view(login) as work:
        return work.emails.page(paging_of(query))
