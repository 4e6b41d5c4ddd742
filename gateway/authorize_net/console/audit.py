"""The page of the audit's findings."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from gateway.authorize_net.audit import rules
from gateway.authorize_net.audit.outcomes import outcomes_of
from gateway.console.frame import render
from gateway.store.unit_of_work import UnitOfWork

blueprint = Blueprint("audit", __name__, url_prefix="/<login>")


@blueprint.get("/audit")
def audit(work: UnitOfWork) -> ResponseReturnValue:
    findings = rules.with_entries(work, rules.find(work))
    template = "authorize_net/console/audit.html"
    return render(work, template, findings=findings, outcomes=outcomes_of(work))
