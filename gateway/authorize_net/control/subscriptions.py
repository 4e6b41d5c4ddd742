"""Control routes for subscriptions."""

from marshmallow import Schema, fields

from gateway.authorize_net.control.failures import as_problems
from gateway.authorize_net.subscriptions import billing, changes
from gateway.authorize_net.subscriptions.records import Attempt, Status, Subscription
from gateway.authorize_net.subscriptions.repositories import Attempts, Subscriptions
from gateway.authorize_net.subscriptions.schemas import NewSubscriptionSchema, new_terms
from gateway.control.frame import MERCHANT, ControlRoutes, Id, Listing, ListQuery, Readable
from gateway.services import clock
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Loaded, Moment
from gateway.web.context import current_gateway

routes = ControlRoutes("Subscriptions")


class SubscriptionSchema(Schema):
    id = Id()
    name = Readable(allow_none=True)
    status = fields.String()
    amount = Amount()
    length = fields.Integer(attribute="schedule.length")
    unit = fields.String(attribute="schedule.unit")
    start_date = fields.Date(attribute="schedule.start")
    total_occurrences = fields.Integer(attribute="schedule.total")
    trial_occurrences = fields.Integer()
    trial_amount = Amount()
    past_occurrences = fields.Integer()
    next_payment_at = Moment(allow_none=True)
    invoice_number = Readable(allow_none=True)
    profile_id = Id(attribute="profile.customer")
    payment_profile_id = Id(attribute="profile.payment")
    last_four = fields.String(attribute="instrument.last_four")
    created_at = Moment()


class SubscriptionPaymentSchema(Schema):
    id = Id()
    number = fields.Integer()
    attempt = fields.Integer()
    amount = Amount()
    outcome = fields.String()
    response = Readable()
    transaction_id = Id(attribute="payment_id", allow_none=True)
    created_at = Moment()


class SubscriptionQuery(ListQuery):
    status = Choice(Status)


@routes.of_merchant("GET", "/subscriptions", Listing(SubscriptionSchema, SubscriptionQuery))
def list_subscriptions(work: UnitOfWork, paging: Paging, **filters: str) -> Page[Subscription]:
    """List the subscriptions."""
    return work.open(Subscriptions).page(paging, **filters)


@routes.of_merchant(
    "POST", "/subscriptions", SubscriptionSchema, body=NewSubscriptionSchema, creates=True
)
def create_subscription(work: UnitOfWork, body: Loaded) -> Subscription:
    """Create a subscription: by default monthly, from today, endless. Its `id` may be chosen."""
    terms = new_terms(work, body)
    with as_problems():
        return get_subscription(work, str(changes.create(work, terms).id))


@routes.of_merchant("GET", "/subscriptions/<id>", SubscriptionSchema)
def get_subscription(work: UnitOfWork, id: str) -> Subscription:
    """Read a subscription."""
    return work.open(Subscriptions).fetch(id, "subscription")


@routes.of_merchant("GET", "/subscriptions/<id>/payments", Listing(SubscriptionPaymentSchema))
def list_subscription_payments(work: UnitOfWork, id: str, paging: Paging) -> Page[Attempt]:
    """List the attempts to collect a subscription's payments."""
    return work.open(Attempts).page(paging, subscription_id=get_subscription(work, id).id)


@routes.add("POST", MERCHANT + "/subscriptions/<id>/next-payment", SubscriptionSchema)
def advance_to_next_payment(login: str, id: str) -> Subscription:
    """Move the clock to a subscription's next payment date, and read it afterwards."""
    gateway = current_gateway()
    with gateway.work(login) as work:
        moment = billing.next_payment_moment(get_subscription(work, id))
        clock.set_clock(work, moment, gateway.hooks)
    with gateway.view(login) as work:
        return get_subscription(work, id)
