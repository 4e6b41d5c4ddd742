"""Control routes for split tenders, settlement and returns."""

from marshmallow import Schema, fields

from gateway.authorize_net.reconciliation import batches, returns
from gateway.control.frame import MERCHANT, ControlRoutes, Id, Listing, ListQuery
from gateway.control.ledger import TransactionSchema
from gateway.ledger.payments import Payment
from gateway.ledger.settlement import Batch
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Loaded, Moment
from gateway.web.context import current_caller, current_gateway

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
    currency = fields.String()
    status = fields.String(metadata={"description": "settled, failed or reset."})
    settled_at = Moment()
    charge_count = fields.Integer()
    charge_total = Amount()
    refund_count = fields.Integer()
    refund_total = Amount()
    void_count = fields.Integer()
    decline_count = fields.Integer()
    return_count = fields.Integer()
    return_total = Amount()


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


@routes.of_merchant("POST", "/batches/<id>/reset", BatchSchema)
def reset_batch(work: UnitOfWork, id: str) -> Batch:
    """Reset a failed batch, so that its transactions go with the next one."""
    batch = work.batches.fetch(id, "batch")
    batches.reset(work, current_caller(), batch)
    return batch


@routes.of_merchant(
    "POST", "/transactions/<id>/return", TransactionSchema, body=returns.ReturnSchema
)
def return_echeck(work: UnitOfWork, id: str, body: Loaded) -> Payment:
    """Have the bank return a settled eCheck with a `code`, now or `after_days`."""
    payment = work.payments.fetch(id, "transaction")
    returns.order(work, current_caller(), payment, **body)
    return payment
