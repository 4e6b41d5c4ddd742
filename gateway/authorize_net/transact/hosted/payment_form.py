"""The hosted payment form."""

from collections import defaultdict
from urllib.parse import urlencode

from flask import render_template, request

from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.transact.answers import Page
from gateway.authorize_net.transact.hosted import checkouts, inputs
from gateway.authorize_net.transact.hosted.appearance import page_context, web_url
from gateway.authorize_net.transact.hosted.inputs import ALWAYS_REQUIRED, Input
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TRANSACT_PATH, card_type
from gateway.ledger.instruments import Method
from gateway.store.records import Checkout
from gateway.store.unit_of_work import UnitOfWork


def form_page(
    work: UnitOfWork,
    checkout: Checkout,
    copies_address: bool,
    *,
    attempt: Form | None = None,
    result: Result | None = None,
    test_card: str = "",
) -> Page:
    """Render the form. `attempt` and `result` are of the submission that brought it back."""
    settings, order = Settings.of(work.merchant), checkouts.order_of(checkout)
    group = checkouts.group_of(work, checkout)
    failure = result if result and not result.succeeded else None
    errors = failure.errors_by_field if failure else {}
    typed = inputs.payment_values(work, attempt if failure else None, test_card)
    methods = checkouts.offered_methods(order, settings)
    sections = _sections(work, order, methods, typed, errors)
    identity = {"x_login": work.merchant.login, checkouts.TOKEN: checkout.token}
    body = render_template(
        "authorize_net/transact/hosted/payment_form.html",
        **page_context(work, order, "payment_form"),
        action=request.script_root + TRANSACT_PATH,
        hidden=identity | {checkouts.PROGRESS: checkouts.progress_of(work, checkout)},
        query_for=lambda action: "?" + urlencode(identity | {checkouts.ACTION: action}),
        names=checkouts,
        total=group.total if group else parsers.amount(order.get("x_amount")),
        group=group,
        card_type=card_type,
        failure=failure,
        first_error=inputs.first_error(sections, errors),
        sections=sections,
        **inputs.payment_context(work, methods),
        method=attempt.method if attempt and failure else methods[0],
        copies_address=copies_address,
        filled=bool(test_card),
        cancel_url=web_url(order.get("x_cancel_url")),
        return_policy_url=web_url(order.get("x_return_policy_url")),
    )
    return Page(body, "the payment form")


def _sections(
    work: UnitOfWork,
    order: Form,
    methods: list[Method],
    typed: dict[str, str],
    errors: dict[str, str],
) -> dict[str, list[Input]]:
    settings = Settings.of(work.merchant)
    sections: dict[str, list[Input]] = defaultdict(list)

    def add(section: str, name: str, *, editable: bool = True, required: bool = False) -> None:
        value = typed.get(name) or order.get(name)
        if editable or value:
            sections[section].append(Input(name, value, editable, required, errors.get(name, "")))

    for method in methods:
        for name in PAYMENT_INPUTS[method]:
            if name != "x_card_code":
                add(method, name, required=name in ALWAYS_REQUIRED)
    takes_card_code = Method.CARD in methods and (
        (order.get("x_version") or settings.version) == "3.1"
        or "card_code" in settings.form_required
    )
    for name, field in FORM_FIELDS.items():
        if settings.lets_shopper_view(name) and (name != "card_code" or takes_card_code):
            add(
                Method.CARD if name == "card_code" else field.group,
                field.wire_name,
                editable=settings.lets_shopper_edit(name),
                required=name in settings.form_required,
            )
    return sections
