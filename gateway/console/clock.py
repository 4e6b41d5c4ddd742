"""The page that shows and moves the merchant's clock."""

from datetime import datetime

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema, fields

from gateway.console.formats import timestamp
from gateway.console.frame import Pages, go_to, load, render
from gateway.errors import Conflict
from gateway.fields import Choice
from gateway.services import clock
from gateway.services.clock import DueActions
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_gateway

pages = Pages()

UNITS = {"minutes": 60, "hours": 3600, "days": 86400}


class AdvanceSchema(Schema):
    count = fields.Float(required=True, error_messages={"required": "Say how far."})
    unit = Choice(UNITS, required=True)


@pages.get("/clock")
def show_clock(work: UnitOfWork) -> ResponseReturnValue:
    return _show(work, {})


@pages.post("/clock/advance")
def advance_clock(work: UnitOfWork) -> ResponseReturnValue:
    values, errors = load(AdvanceSchema(), request.form)
    if errors:
        return _show(work, errors)
    try:
        clock.advance_clock(work, values["count"] * UNITS[values["unit"]], _actions())
    except Conflict as conflict:
        return _show(work, {"count": str(conflict)})
    return _moved(work)


@pages.post("/clock/set")
def set_clock(work: UnitOfWork) -> ResponseReturnValue:
    try:
        moment = datetime.fromisoformat(request.form.get("moment", "").strip())
        clock.set_clock(
            work,
            moment.replace(tzinfo=moment.tzinfo or work.merchant.settings.time_zone),
            _actions(),
        )
    except ValueError:
        return _show(work, {"moment": "Give a date and time such as 2030-01-15 16:00."})
    except Conflict as conflict:
        return _show(work, {"moment": str(conflict)})
    return _moved(work)


@pages.post("/clock/cut-off")
def advance_to_cutoff(work: UnitOfWork) -> ResponseReturnValue:
    try:
        clock.set_clock(work, work.merchant.next_cutoff_at, _actions())
    except Conflict as conflict:
        return _show(work, {"moment": str(conflict)})
    return _moved(work)


def _actions() -> DueActions:
    return current_gateway().hooks.when_due


def _show(work: UnitOfWork, errors: dict[str, str]) -> ResponseReturnValue:
    return render(work, "console/clock.html", units=UNITS, errors=errors)


def _moved(work: UnitOfWork) -> ResponseReturnValue:
    flash(f"The clock now says {timestamp(work.merchant.local(work.now))}.", "done")
    return go_to("show_clock")
