"""The page that shows and moves the merchant's clock."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema, ValidationError, fields

from gateway.console.formats import timestamp
from gateway.console.forms import Errors, errors_shown_on, load_form
from gateway.console.frame import go_back, go_to, render
from gateway.services import clock
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice
from gateway.values.moments import parse_moment
from gateway.web.context import current_gateway

blueprint = Blueprint("clock", __name__, url_prefix="/<login>")

UNITS = {"minutes": 60, "hours": 3600, "days": 86400}


class AdvanceSchema(Schema):
    count = fields.Float(required=True, error_messages={"required": "Say how far."})
    unit = Choice(UNITS, required=True)


@blueprint.get("/clock")
def show_clock(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    return render(work, "console/clock.html", units=UNITS, errors=errors)


@blueprint.post("/clock/advance")
@errors_shown_on(show_clock, conflict_field="count")
def advance_clock(work: UnitOfWork) -> ResponseReturnValue:
    values = load_form(AdvanceSchema(), request.form)
    seconds = values["count"] * UNITS[values["unit"]]
    clock.advance_clock(work, seconds, current_gateway().hooks)
    return _confirm(work)


@blueprint.post("/clock/set")
@errors_shown_on(show_clock, conflict_field="moment")
def set_clock(work: UnitOfWork) -> ResponseReturnValue:
    try:
        moment = parse_moment(request.form.get("moment", ""), work.merchant.settings.time_zone)
    except ValueError as error:
        raise ValidationError({"moment": [str(error)]}) from None
    clock.set_clock(work, moment, current_gateway().hooks)
    return _confirm(work)


@blueprint.post("/clock/cut-off")
@errors_shown_on(show_clock, conflict_field="moment")
def advance_to_cutoff(work: UnitOfWork) -> ResponseReturnValue:
    clock.set_clock(work, work.merchant.next_cutoff_at, current_gateway().hooks)
    return _confirm(work)


@blueprint.post("/clock/restore")
@errors_shown_on(show_clock, conflict_field="moment")
def restore_clock(work: UnitOfWork) -> ResponseReturnValue:
    clock.set_clock(work, work.real_now, current_gateway().hooks)
    flash("The clock is back at real time.", "done")
    return go_back()


def _confirm(work: UnitOfWork) -> ResponseReturnValue:
    flash(f"The clock now says {timestamp(work.merchant.local(work.now))}.", "done")
    return go_to("clock.show_clock")
