"""The hosted payment form."""

from collections import defaultdict
from dataclasses import dataclass

from flask import render_template, request

from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS, SECRETS, TEXT_LENGTHS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.transact.answers import Page
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.appearance import page_context, web_url
from gateway.authorize_net.transactions import sandbox
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TRANSACT_PATH, card_type
from gateway.ledger.instruments import BRAND_NAMES, Brand, Method, brand_of
from gateway.store.records import Checkout
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork

_PREPAID_CARDS_OFFERED = 8
_TEST_CARD_CODE = "123"


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    value: str
    editable: bool = True
    required: bool = False
    error: str = ""
    max_length: int | None = None


@dataclass(frozen=True, slots=True)
class OfferedCard:
    number: str
    brand: str
    balance: int | None = None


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
    typed = _payment_values(work, attempt if failure else None, test_card)
    methods = checkouts.offered_methods(order, settings)
    sections = _sections(work, order, methods, typed, errors)
    shown = {each.name for inputs in sections.values() for each in inputs if each.editable}
    body = render_template(
        "authorize_net/transact/hosted/payment_form.html",
        **page_context(work, order, "payment_form"),
        action=request.script_root + TRANSACT_PATH,
        hidden={
            "x_login": work.merchant.login,
            checkouts.TOKEN: checkout.token,
            checkouts.PAYMENT_COUNT: checkout.payment_count,
        },
        names=checkouts,
        total=group.total if group else parsers.amount(order.get("x_amount")),
        group=group,
        card_type=card_type,
        failure=failure,
        first_error=next((name for name in errors if name in shown), None),
        sections=sections,
        methods=methods,
        method=attempt.method if attempt and failure else methods[0],
        brands=[BRAND_NAMES[Brand(brand)] for brand in settings.accepted_cards],
        test_cards=_offered_cards(work) if Method.CARD in methods else [],
        copies_address=copies_address,
        filled=bool(test_card),
        cancel_url=web_url(order.get("x_cancel_url")),
        return_policy_url=web_url(order.get("x_return_policy_url")),
    )
    return Page(body, "the payment form")


def _payment_values(work: UnitOfWork, attempt: Form | None, test_card: str) -> dict[str, str]:
    """Choose what to put back in the payment inputs. A secret is never sent back in a page."""
    values = {}
    if attempt is not None:
        names = PAYMENT_INPUTS[attempt.method]
        values = {name: attempt.get(name) for name in names if name not in SECRETS}
    number = test_card or (attempt.get("x_card_num") if attempt else "")
    if sandbox.is_test_card(work, number):
        values["x_card_num"] = number
        if test_card:
            values["x_exp_date"] = f"12{(work.now.year + 3) % 100:02d}"
            values["x_card_code"] = _TEST_CARD_CODE
    return values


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
            error, length = errors.get(name, ""), TEXT_LENGTHS.get(name)
            sections[section].append(Input(name, value, editable, required, error, length))

    for method in methods:
        for name in PAYMENT_INPUTS[method]:
            if name != "x_card_code":
                add(method, name, required=name not in ("x_bank_name", "x_bank_acct_name"))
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


def _offered_cards(work: UnitOfWork) -> list[OfferedCard]:
    prepaid = work.cards.prepaid(Paging(_PREPAID_CARDS_OFFERED)).items
    cards = [(card.number, card.balance) for card in reversed(prepaid) if card.number]
    ordinary = [(number, None) for number in sandbox.ORDINARY_TEST_CARDS]
    return [
        OfferedCard(number, BRAND_NAMES[brand], balance)
        for number, balance in (*ordinary, *cards)
        if (brand := brand_of(number))
    ]
