"""Control routes for a shop's old transactions."""

from typing import IO, Any

from marshmallow import Schema, fields

from gateway.authorize_net.imports import files, schemas
from gateway.authorize_net.imports.files import ImportOptionsSchema, Report
from gateway.authorize_net.imports.schemas import OldTransactionSchema
from gateway.config import UPLOAD_PATH
from gateway.control.frame import MERCHANT, ControlRoutes
from gateway.control.ledger import TransactionSchema
from gateway.ledger.payments import Payment
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.web.context import current_caller, current_gateway

routes = ControlRoutes("Ledger")


class ImportReportSchema(Schema):
    dry_run = fields.Boolean()
    added = fields.Integer()
    expired = fields.Integer(metadata={"description": "Of those that were added."})
    already_there = fields.Integer()
    left_out = fields.Integer(metadata={"description": "Errors, returns and chargebacks."})
    summary = fields.String()


@routes.of_merchant(
    "POST", "/transactions", TransactionSchema, body=OldTransactionSchema, creates=True
)
def add_old_transaction(work: UnitOfWork, body: Loaded) -> Payment:
    """Add an old transaction, under the `id` that the shop holds. It fires no post."""
    schemas.require_past(work, body)
    return schemas.add(work, body)


@routes.add("POST", MERCHANT + UPLOAD_PATH, ImportReportSchema, upload=ImportOptionsSchema)
def import_transactions(login: str, file: IO[bytes], **options: Any) -> Report:
    """Import the vendor's transaction download, which is the body. It is all or nothing."""
    return files.import_file(current_gateway(), login, current_caller(), file, **options)
