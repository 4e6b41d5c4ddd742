"""A subscription as a tester writes it, in the control API, the config file and the pages."""

from functools import partial

from marshmallow import fields
from marshmallow.validate import Range

from gateway.authorize_net.imports.schemas import chosen_id
from gateway.authorize_net.profiles import schemas as profile_schemas
from gateway.authorize_net.requests.request import ORDER_LENGTHS
from gateway.authorize_net.subscriptions.schedule import ENDLESS, LENGTHS, MONTHS, submission_date
from gateway.authorize_net.subscriptions.terms import PLAIN_TERMS, Terms
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Loaded, StrictSchema, Text, Whole

MAX_OCCURRENCES = 32_000
_DEFAULTS = {"length": 1, "unit": MONTHS, "total_occurrences": ENDLESS}
_DEFAULT_NAMES = {"first_name": "Ada", "last_name": "Tester"}


class TermsSchema(StrictSchema):
    name = Text(max_length=50)
    amount = Amount(validate=Range(min=1, error="Give at least 0.01."))
    length = Whole(validate=Range(1, MAX_OCCURRENCES))
    unit = Choice(LENGTHS.keys())
    start_date = fields.Date(error_messages={"invalid": "Give a date such as 2030-01-15."})
    total_occurrences = Whole(validate=Range(1, MAX_OCCURRENCES))
    trial_occurrences = Whole(validate=Range(0, MAX_OCCURRENCES))
    trial_amount = Amount()
    invoice_number = Text(max_length=ORDER_LENGTHS["invoice_num"])
    description = Text()
    merchant_customer_id = Text(max_length=ORDER_LENGTHS["cust_id"])
    email = Text()
    profile_id = Whole()
    payment_profile_id = Whole()


class NewSubscriptionSchema(TermsSchema):
    id = chosen_id(required=False)
    payment = fields.Nested(profile_schemas.NewPaymentProfileSchema)


class ConfiguredSubscriptionSchema(NewSubscriptionSchema):
    id = chosen_id(required=True)


def new_terms(work: UnitOfWork, given: Loaded) -> Terms:
    """Build a new subscription's terms. By default it is monthly, starts today and has no end."""
    terms = terms_of(work, {**_DEFAULTS, "start_date": submission_date(work.now), **given})
    terms.chosen_id = given.get("id", 0)
    if terms.read_payment:
        terms.bill_to = _DEFAULT_NAMES | terms.bill_to
    return terms


def terms_of(work: UnitOfWork, given: Loaded) -> Terms:
    """Build the terms of what `NewSubscriptionSchema` has loaded."""
    terms = Terms(**{name: given[name] for name in PLAIN_TERMS if name in given})
    terms.start, terms.total = given.get("start_date"), given.get("total_occurrences")
    if "length" in given and "unit" in given:
        terms.interval = given["length"], given["unit"]
    terms.customer = {
        name: given[name] for name in ("merchant_customer_id", "email") if name in given
    }
    if payment := given.get("payment"):
        terms.read_payment = partial(profile_schemas.build_instrument, work, payment)
        terms.bill_to = payment.get("bill_to", {})
        if "customer_type" in payment:
            terms.customer["customer_type"] = payment["customer_type"]
    if "profile_id" in given:
        terms.customer_profile_id = str(given["profile_id"])
    if "payment_profile_id" in given:
        terms.payment_profile_id = str(given["payment_profile_id"])
    return terms
