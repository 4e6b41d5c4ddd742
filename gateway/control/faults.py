"""Control routes for faults."""

from http import HTTPStatus
from typing import Any

from marshmallow import Schema, fields

from gateway.authorize_net.transactions.forced_results import MatchSchema, NewFaultSchema
from gateway.control.fields import Id, ListQuery
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.fields import Moment
from gateway.merchants.faults import Fault
from gateway.services import faults
from gateway.services.gateway import current_gateway
from gateway.store.repository import Page


class FaultSchema(Schema):
    id = Id()
    action = fields.String()
    effect = fields.String()
    times = fields.Integer(allow_none=True)
    match = fields.Nested(MatchSchema)
    reason_code = fields.Integer(allow_none=True)
    status = fields.Integer(allow_none=True)
    seconds = fields.Float(allow_none=True)
    created_at = Moment()


@route(
    "POST", f"{MERCHANT}/faults", body=NewFaultSchema, answer=FaultSchema, status=HTTPStatus.CREATED
)
def add_fault(login: str, body: dict[str, Any]) -> Fault:
    """Order a failure for the next requests or deliveries that match."""
    with current_gateway().work(login) as work:
        return faults.add(work, **body)


@route("GET", f"{MERCHANT}/faults", query=ListQuery, answer=Listing(FaultSchema))
def list_faults(login: str, query: dict[str, Any]) -> Page[Fault]:
    """List the faults that have yet to be used up."""
    with current_gateway().view(login) as work:
        return work.faults.page(paging_of(query))


@route("DELETE", f"{MERCHANT}/faults", answer=None)
def remove_faults(login: str) -> None:
    """Remove every fault."""
    with current_gateway().work(login) as work:
        faults.remove(work, *work.faults.oldest_first())


@route("DELETE", f"{MERCHANT}/faults/<id>", answer=None)
def remove_fault(login: str, id: str) -> None:
    """Remove a fault."""
    with current_gateway().work(login) as work:
        faults.remove(work, work.faults.fetch(id, "fault"))
