"""The control route of the audit."""

from marshmallow import Schema, fields

from gateway.authorize_net.audit import rules
from gateway.authorize_net.audit.outcomes import outcomes_of
from gateway.control.frame import ControlRoutes, Id
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount

routes = ControlRoutes("Audit")


class FindingSchema(Schema):
    code = fields.String()
    severity = fields.String(metadata={"description": "error or warning."})
    amount = Amount()
    at_risk = fields.String(metadata={"description": "Who would lose it: shopper or merchant."})
    description = fields.String()
    advice = fields.String()
    transaction_ids = fields.List(Id())
    journal_entry_ids = fields.List(Id())


class AuditSchema(Schema):
    items = fields.List(fields.Nested(FindingSchema), attribute="findings")
    outcomes_met = fields.List(fields.String())
    outcomes_never_met = fields.List(fields.String())


@routes.of_merchant("GET", "/audit", AuditSchema)
def get_audit(work: UnitOfWork) -> dict[str, object]:
    """List the shop's mistakes with money, and the outcomes that it has and has not met."""
    met, never_met = outcomes_of(work)
    findings = rules.with_entries(work, rules.find(work))
    return {"findings": findings, "outcomes_met": met, "outcomes_never_met": never_met}
