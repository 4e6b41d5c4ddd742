"""Control routes for faults."""

from marshmallow import Schema, fields

from gateway.control.frame import ControlRoutes, Id, Listing
from gateway.merchants.faults import Fault
from gateway.services import faults
from gateway.services.faults import MatchSchema, new_fault_schema
from gateway.services.hooks import VendorHooks
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded, Moment

routes = ControlRoutes("Faults")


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


def routes_with_vendors(hooks: VendorHooks) -> ControlRoutes:
    """Declare the route whose schema depends on the vendors' reason codes and API calls."""
    dependent = ControlRoutes("Faults")
    schema = new_fault_schema(hooks.reason_codes, hooks.api_calls)

    @dependent.of_merchant("POST", "/faults", FaultSchema, body=schema, creates=True)
    def add_fault(work: UnitOfWork, body: Loaded) -> Fault:
        """Add a fault for the next requests or deliveries that match."""
        return faults.add(work, body)

    return dependent


@routes.of_merchant("GET", "/faults", Listing(FaultSchema))
def list_faults(work: UnitOfWork, paging: Paging) -> Page[Fault]:
    """List the faults that have yet to be used up."""
    return work.faults.page(paging)


@routes.of_merchant("DELETE", "/faults", None)
def remove_faults(work: UnitOfWork) -> None:
    """Remove every fault."""
    faults.remove(work, *work.faults.oldest_first())


@routes.of_merchant("DELETE", "/faults/<id>", None)
def remove_fault(work: UnitOfWork, id: str) -> None:
    """Remove a fault."""
    faults.remove(work, work.faults.fetch(id, "fault"))
