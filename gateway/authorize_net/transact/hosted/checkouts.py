"""The order behind a payment form, as the server stores it, and what a shopper may add."""

import secrets

from gateway.authorize_net.requests import field_names
from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS, SECRETS, canonical_name
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.masking import masked_form
from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.vocabulary import METHOD_NAMES
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.split_tenders import SplitTender
from gateway.store.records import Checkout, CheckoutStatus
from gateway.store.unit_of_work import UnitOfWork

# These inputs are the page's own, and never reach the merchant.
TOKEN = "tenderbox_checkout"
PROGRESS = "tenderbox_payments"
ACTION = "tenderbox_action"
TEST_CARD = "tenderbox_test_card"
COPY_ADDRESS = "tenderbox_copy_address"
# These are the values of ACTION. Without one, the form pays.
CANCEL = "cancel"
SHOW = "show"

_ALL_PAYMENT_INPUTS = frozenset(name for names in PAYMENT_INPUTS.values() for name in names)
# With a 3-D Secure value gone, its indicator would be refused on the next card.
_NOT_KEPT = SECRETS | _ALL_PAYMENT_INPUTS | {"x_authentication_indicator"}


def new_checkout(work: UnitOfWork, form: Form, fingerprint: str | None) -> Checkout:
    return Checkout(
        token=secrets.token_urlsafe(18),
        created_at=work.now,
        order_fields=masked_form(form, work.merchant).without(_NOT_KEPT),
        fingerprint=fingerprint,
    )


def dropped_fields(form: Form) -> list[str]:
    """Name the shop's fields that a payment form neither keeps nor shows."""
    return [name for name in form.values if name in _NOT_KEPT and name != "x_tran_key"]


def order_of(checkout: Checkout) -> Form:
    return Form((name, value) for name, value in checkout.order_fields)


def group_of(work: UnitOfWork, checkout: Checkout) -> SplitTender | None:
    return work.split_tenders.get(checkout.split_tender_id)


def progress_of(work: UnitOfWork, checkout: Checkout) -> str:
    """Say how far the order is paid. A page that carries another value shows a wrong balance."""
    group = group_of(work, checkout)
    return f"{checkout.payment_count}-{group.remaining}-{group.status}" if group else "0"


def is_partly_paid(checkout: Checkout) -> bool:
    return checkout.status is CheckoutStatus.OPEN and checkout.split_tender_id is not None


def find_duplicate(work: UnitOfWork, checkout: Checkout) -> Checkout | None:
    """Find another checkout that began with the same post, and has used their fingerprint."""
    digest = checkout.fingerprint
    spent = work.spent_fingerprints.with_digest(digest) if digest else None
    other = work.checkouts.with_token(spent.checkout_token or "") if spent else None
    if other is None:
        return None
    editable = editable_fields(Settings.of(work.merchant))
    is_same = order_of(other).without(editable) == order_of(checkout).without(editable)
    return other if is_same else None


def editable_fields(settings: Settings) -> set[str]:
    fields = FORM_FIELDS.values()
    return {field.wire_name for field in fields if settings.lets_shopper_edit(field.name)}


def shopper_inputs(settings: Settings) -> set[str]:
    return editable_fields(settings) | _ALL_PAYMENT_INPUTS


def offered_methods(order: Form, settings: Settings) -> list[Method]:
    if "x_method" in order:
        return [order.method]
    return [Method.CARD, Method.BANK_ACCOUNT] if settings.accept_echeck else [Method.CARD]


def page_input(submitted: Form, name: str) -> str:
    return dict(submitted.custom).get(name, "")


def take_edits(work: UnitOfWork, checkout: Checkout, submitted: Form) -> None:
    """Keep what the shopper typed in the fields that the merchant made editable."""
    editable = editable_fields(Settings.of(work.merchant)) - _NOT_KEPT
    pairs = (
        (canonical_name(name), value) for name, value in masked_form(submitted, work.merchant).pairs
    )
    edits = {name: value for name, value in pairs if name in editable}
    order = order_of(checkout)
    if page_input(submitted, COPY_ADDRESS):
        for part in field_names.ADDRESS_PARTS:
            billing, shipping = f"x_{part}", f"x_ship_to_{part}"
            if shipping in editable:
                edits[shipping] = edits.get(billing, order.get(billing))
    checkout.order_fields = order.without(edits) + list(edits.items())


def attempt(work: UnitOfWork, checkout: Checkout, submitted: Form) -> Form:
    """Build the form to charge: the stored order, for what is due, with the shopper's card."""
    order = order_of(checkout)
    offered = offered_methods(order, Settings.of(work.merchant))
    method = submitted.method if submitted.method in offered else offered[0]
    added: dict[str, str] = {name: submitted.get(name) for name in PAYMENT_INPUTS[method]}
    if group := group_of(work, checkout):
        added |= {"x_amount": format_amount(group.remaining), "x_split_tender_id": str(group.id)}
    echoed: list[Pair] = []
    if "x_method" not in order:
        added["x_method"] = METHOD_NAMES[method]
        echoed.append(("x_method_available", "true"))
    return Form([*order.without(added), *added.items(), *echoed])
