"""Control routes for split tenders and settlement."""

from marshmallow import Schema, fields

from gateway.control.frame import MERCHANT, ControlRoutes, Id, Listing, ListQuery
from gateway.control.ledger import TransactionSchema
from gateway.ledger.settlement import Batch
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Moment
from gateway.web.context import current_gateway

routes = ControlRoutes("Ledger")


class SplitTenderSchema(Schema):
    id = Id()
    status = fields.String()
    total = Amount()
    approved = Amount()
    remaining = Amount()
    created_at = Moment()
    closed_at = Moment(allow_none=True)
    transactions = fields.List(fields.Nested(TransactionSchema), attribute="members")


class SplitTenderQuery(ListQuery):
    status = Choice(GroupStatus)


class BatchSchema(Schema):
    id = Id()
    method = fields.String()
    settled_at = Moment()
    charge_count = fields.Integer()
    charge_total = Amount()
    refund_count = fields.Integer()
    refund_total = Amount()
    void_count = fields.Integer()
    decline_count = fields.Integer()


class SettlementSchema(Schema):
    batches = fields.List(fields.Nested(BatchSchema))


@routes.of_merchant("GET", "/split-tenders", Listing(SplitTenderSchema, SplitTenderQuery))
def list_split_tenders(work: UnitOfWork, paging: Paging, **filters: str) -> Page[SplitTender]:
    """List the split tenders."""
    return work.split_tenders.page(paging, **filters)


@routes.of_merchant("GET", "/split-tenders/<id>", SplitTenderSchema)
def get_split_tender(work: UnitOfWork, id: str) -> SplitTender:
    """Read a split tender with its members, oldest first."""
    return work.split_tenders.fetch(id, "split tender")


@routes.add("POST", f"{MERCHANT}/settle", SettlementSchema)
def settle(login: str) -> dict[str, list[Batch]]:
    """Close the batch now. Cards and eChecks each get one, if they have anything waiting."""
    return {"batches": current_gateway().settle(login)}


@routes.of_merchant("GET", "/batches", Listing(BatchSchema))
def list_batches(work: UnitOfWork, paging: Paging) -> Page[Batch]:
    """List the settled batches."""
    return work.batches.page(paging)
