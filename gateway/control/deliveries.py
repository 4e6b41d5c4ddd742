"""Control routes for deliveries: finding them, waiting for them and sending them again."""

from collections.abc import Callable, Mapping
from functools import partial

from marshmallow import Schema, fields
from marshmallow.validate import Range

from gateway.control.frame import MERCHANT, ControlRoutes, Id, Listing, ListQuery, Readable
from gateway.services import relays
from gateway.store.columns import MAX_ID
from gateway.store.records import Delivery, DeliveryStatus
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choices, Loaded, Moment, StrictSchema, Whole
from gateway.web.context import current_gateway
from gateway.web.waiting import read_until

MAX_WAIT_SECONDS = 60
_UNFINISHED = (DeliveryStatus.QUEUED, DeliveryStatus.SENDING)

routes = ControlRoutes("Traffic")


class DeliverySchema(Schema):
    id = Id()
    kind = fields.String()
    status = fields.String()
    created_at = Moment()
    retry_at = Moment(allow_none=True, metadata={"description": "When a waiting retry is due."})
    url = Readable()
    body = fields.String()
    hashed_text = Readable()
    answer_status = fields.Integer(allow_none=True)
    answer = Readable()
    redirects = fields.List(Readable())
    attempt = fields.Integer()
    bad_hash = fields.Boolean(attribute="has_bad_hash")
    duration_ms = fields.Integer(allow_none=True)
    failure = fields.String(allow_none=True)
    journal_entry_id = Id(allow_none=True)
    transaction_id = Id(attribute="payment_id", allow_none=True)


class WaitingQuery(ListQuery):
    wait = fields.Float(
        load_default=0,
        validate=Range(0, MAX_WAIT_SECONDS),
        metadata={"description": "After this many seconds, the list is given as it is."},
    )


class _Kinds(Choices):
    """Kinds of delivery, which depend on the vendors that the application has."""

    def __init__(self) -> None:
        super().__init__((), metadata={"description": "The kinds to list, with commas."})

    def parse(self, text: str) -> tuple[str, ...]:
        return Choices(current_gateway().hooks.channels).parse(text)


class DeliveryQuery(WaitingQuery):
    status = Choices(
        DeliveryStatus, metadata={"description": "Any of queued, sending, delivered and failed."}
    )
    kind = _Kinds()
    payment_id = Whole(data_key="transaction_id", validate=Range(1, MAX_ID))
    at_least = Whole(
        load_default=1,
        validate=Range(min=1),
        metadata={"description": "How many matches to wait for."},
    )


class ResendSchema(StrictSchema):
    refresh = fields.Boolean(metadata={"description": "Use today's URL and keys."})
    bad_hash = fields.Boolean(metadata={"description": "Make every signature in it wrong."})


@routes.add("GET", f"{MERCHANT}/deliveries", Listing(DeliverySchema, DeliveryQuery))
def list_deliveries(
    login: str, paging: Paging, wait: float, at_least: int, **filters: object
) -> Page[Delivery]:
    """List the posts to the merchant. It can `wait` for a match."""
    return _list_when(lambda matches: matches >= at_least, login, paging, wait, filters)


@routes.add("GET", f"{MERCHANT}/deliveries/pending", Listing(DeliverySchema, WaitingQuery))
def list_pending_deliveries(login: str, paging: Paging, wait: float) -> Page[Delivery]:
    """List the first attempts that are queued or being sent. It can `wait` until there is none."""
    filters = {"attempt": 1, "status": _UNFINISHED}
    return _list_when(lambda matches: matches == 0, login, paging, wait, filters)


@routes.of_merchant("GET", "/deliveries/<id>", DeliverySchema)
def get_delivery(work: UnitOfWork, id: str) -> Delivery:
    """Read a delivery."""
    return work.deliveries.fetch(id, "delivery")


@routes.add(
    "POST", f"{MERCHANT}/deliveries/<id>/resend", DeliverySchema, body=ResendSchema, creates=True
)
def resend_delivery(login: str, id: str, body: Loaded) -> Delivery:
    """Send a post again, and answer with the new delivery once it has ended."""
    with current_gateway().view(login) as work:
        original = get_delivery(work, id)
    return relays.send_again(current_gateway(), login, original, **body)


def _list_when(
    is_enough: Callable[[int], bool],
    login: str,
    paging: Paging,
    seconds: float,
    filters: Mapping[str, object],
) -> Page[Delivery]:
    """List the matches once their number is right, or when the time is up."""
    gateway = current_gateway()

    def read() -> tuple[Page[Delivery], bool]:
        with gateway.view(login) as work:
            # Count first, so that the page is never older than the count that ended the wait.
            is_satisfied = not seconds or is_enough(work.deliveries.count(**filters))
            return work.deliveries.search(paging, **filters), is_satisfied

    return read_until(read, partial(gateway.delivery_watchers.next_change, login), seconds)
