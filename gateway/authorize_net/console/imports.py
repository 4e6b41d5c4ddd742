"""The page that imports the vendor's transaction download."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net.imports import files
from gateway.authorize_net.imports.files import ImportOptionsSchema
from gateway.config import MAX_UPLOAD_BYTES, UPLOAD_PATH
from gateway.console.forms import load
from gateway.console.frame import go_to, render
from gateway.console.merchant_work import commit_work
from gateway.errors import Conflict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import field_errors
from gateway.web.context import current_caller, current_gateway

blueprint = Blueprint("imports", __name__, url_prefix="/<login>")


@blueprint.get(UPLOAD_PATH)
def upload_form(work: UnitOfWork, **problems: object) -> ResponseReturnValue:
    template = "authorize_net/console/import.html"
    return render(work, template, largest_mib=MAX_UPLOAD_BYTES // 2**20, **problems)


@blueprint.post(UPLOAD_PATH)
def upload(work: UnitOfWork) -> ResponseReturnValue:
    options, errors = load(ImportOptionsSchema(), request.form)
    file = request.files.get("file")
    if errors or not file:
        return upload_form(work, errors=errors or {"file": "Choose a file first."})
    commit_work()  # An import takes the lock again, in short turns that let other requests in.
    gateway, login = current_gateway(), work.merchant.login
    try:
        report = files.import_file(gateway, login, current_caller(), file.stream, **options)
    except ValidationError as error:
        mistakes = [(keys[0], text) for keys, text in field_errors(error)]
    except Conflict as conflict:
        mistakes = [("The file", str(conflict))]
    else:
        flash(report.summary, "note" if report.dry_run else "done")
        return go_to("imports.upload_form" if report.dry_run else "transactions.search")
    errors = {"file": "Nothing was imported. Mend what is listed below, and choose the file again."}
    with gateway.view(login) as reopened:
        return upload_form(reopened, errors=errors, mistakes=mistakes)
