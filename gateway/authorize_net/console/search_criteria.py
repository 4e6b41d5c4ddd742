"""The query of a transaction list, as the search form and its links spell it."""

from datetime import date, datetime, time, timedelta

from flask import request
from marshmallow import Schema, fields
from marshmallow.validate import Range, Regexp

from gateway.authorize_net.console import labels
from gateway.console.frame import load
from gateway.fields import Choice, Text, Whole
from gateway.store.search import SORT_KEYS, Criteria
from gateway.store.unit_of_work import UnitOfWork


def _day() -> fields.Date:
    return fields.Date(
        validate=Range(date(1970, 1, 2), date(9001, 1, 1)),
        error_messages={"invalid": "Give a date such as 2030-01-15."},
    )


class SearchSchema(Schema):
    id = Whole()
    split_tender_id = Whole()
    batch_id = Whole()
    invoice_num = Text()
    cust_id = Text()
    first_name = Text()
    last_name = Text()
    last_four = Text(validate=Regexp(r"[Xx*]*[0-9]{1,4}\Z", error="Give the last four digits."))
    status = Choice(labels.STATUSES)
    paid_by = Choice(labels.PAID_BY)
    unsettled = fields.Boolean()
    settled_from = _day()
    settled_to = _day()
    sort = Choice(SORT_KEYS)
    ascending = fields.Boolean()


def criteria_of(work: UnitOfWork, **fixed: str | bool) -> tuple[Criteria, dict[str, str]]:
    """From the request's query, with a message for each value that is invalid."""
    values, errors = load(SearchSchema(), request.args)

    def start_of(day: date) -> datetime:
        return datetime.combine(day, time(), work.merchant.settings.time_zone)

    if "settled_from" in values:
        values["settled_from"] = start_of(values["settled_from"])
    if "settled_to" in values:
        values["settled_before"] = start_of(values.pop("settled_to") + timedelta(days=1))
    if "last_four" in values:
        values["last_four"] = values["last_four"].lstrip("Xx*")
    values |= fixed
    return Criteria(**values), errors
