"""The merchant's clock, and settling on demand."""

from datetime import datetime

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema, fields

from gateway.authorize_net.console.labels import money, timestamp
from gateway.console.frame import action, go_to, load, page, render
from gateway.errors import Conflict
from gateway.fields import Choice
from gateway.services import clock
from gateway.store.unit_of_work import Work

UNITS = {"minutes": 60, "hours": 3600, "days": 86400}


class AdvanceSchema(Schema):
    count = fields.Float(required=True, error_messages={"required": "Say how far."})
    unit = Choice(UNITS, required=True)


@page("/clock")
def show_clock(work: Work) -> ResponseReturnValue:
    return _show(work, {})


@action("/clock/advance")
def advance_clock(work: Work) -> ResponseReturnValue:
    values, errors = load(AdvanceSchema(), request.form)
    if errors:
        return _show(work, errors)
    try:
        clock.advance_clock(work, values["count"] * UNITS[values["unit"]])
    except Conflict as conflict:
        return _show(work, {"count": str(conflict)})
    return _moved(work)


@action("/clock/set")
def set_clock(work: Work) -> ResponseReturnValue:
    try:
        moment = datetime.fromisoformat(request.form.get("moment", "").strip())
        clock.set_clock(
            work, moment.replace(tzinfo=moment.tzinfo or work.merchant.settings.time_zone)
        )
    except ValueError:
        return _show(work, {"moment": "Give a date and time such as 2030-01-15 16:00."})
    except Conflict as conflict:
        return _show(work, {"moment": str(conflict)})
    return _moved(work)


@action("/clock/cut-off")
def advance_to_cutoff(work: Work) -> ResponseReturnValue:
    try:
        clock.set_clock(work, work.merchant.next_cutoff_at)
    except Conflict as conflict:
        return _show(work, {"moment": str(conflict)})
    return _moved(work)


@action("/settle")
def settle(work: Work) -> ResponseReturnValue:
    batches = clock.settle(work, work.now)
    for batch in batches:
        totals = (
            f"{money(batch.charge_total)} in charges and {money(batch.refund_total)} in refunds"
        )
        flash(f"Batch {batch.id} settled {totals}.", "done")
    if not batches:
        flash("Nothing was waiting to settle. Held payments and open authorizations stay.", "note")
    return go_to("batches")


def _show(work: Work, errors: dict[str, str]) -> ResponseReturnValue:
    return render(work, "console/clock.html", units=UNITS, errors=errors)


def _moved(work: Work) -> ResponseReturnValue:
    flash(f"The clock now says {timestamp(work.merchant.local(work.now))}.", "done")
    return go_to("show_clock")
