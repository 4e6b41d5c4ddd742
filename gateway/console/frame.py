"""What every page of the Merchant Interface uses: rendering, redirecting and reading forms."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from functools import wraps
from http import HTTPStatus
from typing import Any, cast
from urllib.parse import urlencode

from flask import (
    Blueprint,
    abort,
    current_app,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue
from marshmallow import Schema, ValidationError

from gateway.console import formats
from gateway.console.hits import Hit, Wanted
from gateway.console.settings_form import SettingsPage
from gateway.errors import Conflict
from gateway.ledger.instruments import Method
from gateway.ledger.payments import REVIEW_STATUSES, Payment
from gateway.merchants.merchant import Merchant
from gateway.store.records import DeliveryStatus, JournalEntry
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded, field_errors
from gateway.web.context import current_gateway

PREFIX = "/merchant"
PAGE_SIZE = 50
SECTIONS = "tenderbox.console"  # Their key in the application's extensions.
RELATED = Paging(100)  # How many of another record's journal entries or deliveries a page lists.
_TOP_OF_MENU = {
    "": {"home.home": "Home", "logs.list_journal": "Journal", "settings.settings": "Settings"}
}
_END_OF_MENU = {
    "Emulator": {
        "cards.list_cards": "Prepaid Cards",
        "payments.review_queue": "Suspicious Transactions",
        "logs.deliveries": "Deliveries",
        "logs.emails": "E-mail",
        "faults.list_faults": "Faults",
        "clock.show_clock": "Clock",
    },
}
_MERCHANTS_IN_MENU = 8

Handler = Callable[..., ResponseReturnValue]
Errors = dict[str, str] | None  # A message for each invalid control of a form.


def errors_shown_on(page: Handler, conflict_field: str) -> Callable[[Handler], Handler]:
    """Show `page` again, with the errors, when a view raises `ValidationError` or `Conflict`."""

    def decorate(view: Handler) -> Handler:
        @wraps(view)
        def submit(work: UnitOfWork, **arguments: str) -> ResponseReturnValue:
            try:
                return view(work, **arguments)
            except ValidationError as error:
                return page(work, errors=messages_of(error), **arguments)
            except Conflict as conflict:
                return page(work, errors={conflict_field: str(conflict)}, **arguments)

        return submit

    return decorate


@dataclass(frozen=True, kw_only=True)
class ConsoleSection:
    """What a vendor adds to the Merchant Interface.

    A shared page also includes the vendor's `templates/<family>/console/slots/<slot>.html`.
    """

    family: str
    blueprints: tuple[Blueprint, ...]  # They are nested in the console's own.
    menu: Mapping[str, Mapping[str, str]]  # Under each heading, the label of each endpoint.
    settings_pages: tuple[SettingsPage, ...]
    tabs: Mapping[str, str] = field(default_factory=dict)  # Pages that share one menu entry.
    card_lists: Mapping[Method, str] = field(default_factory=dict)  # Endpoints that list balances.
    menu_counts: Callable[[UnitOfWork], Mapping[str, int]] | None = None  # By endpoint.
    search: Callable[[UnitOfWork, Wanted], Iterable[Hit]] | None = None
    context: Mapping[str, object] = field(default_factory=dict)  # Names that its templates use.
    status_label: Callable[[Payment], str] = formats.status
    # The page of a payment that is part of no order.
    show_payment: Callable[[UnitOfWork, Payment], ResponseReturnValue] | None = None
    # The page of the order with this id, or None if that order is not the vendor's.
    show_order: Callable[[UnitOfWork, int], ResponseReturnValue | None] | None = None
    # The position, name and value of each part of a journalled reply.
    describe_reply: Callable[[JournalEntry], list[tuple[int, str, str]]] | None = None
    # A journalled request as a curl command, or None if it is not the vendor's.
    as_curl: Callable[[JournalEntry, Merchant | None], str | None] | None = None
    settings_by_reason: Mapping[int, str] = field(default_factory=dict)


def sections() -> Sequence[ConsoleSection]:
    return cast(Sequence[ConsoleSection], current_app.extensions[SECTIONS])


def section_of(payment: Payment) -> ConsoleSection:
    return next(section for section in sections() if section.family == payment.family)


def render(work: UnitOfWork | None, template: str, **context: object) -> tuple[str, int]:
    """Render a page. One that is given `errors` has the status 422."""
    gateway, errors = current_gateway(), context.pop("errors", None)
    shared: dict[str, object] = {
        "formats": formats,
        "sections": sections(),
        "status_label": lambda payment: section_of(payment).status_label(payment),
        "errors": errors or {},
        "with_query": with_query,
        "tabs_around": lambda page: next((s.tabs for s in sections() if page in s.tabs), {}),
        "needs_token": bool(gateway.config.admin_token),
        "merchant": work and work.merchant,
        "when": lambda moment: formats.timestamp(work.merchant.local(moment) if work else moment),
    }
    for section in sections():
        shared |= section.context
    if work:
        shared |= {
            "menu": _menu(),
            "counts": _menu_counts(work),
            "waiting_faults": work.faults.oldest_first() if work.merchant.has_faults else [],
            "can_restore_clock": work.merchant.clock_offset < timedelta(0)
            or not work.payments.newest(),
            "settings": gateway.hooks.settings.of(work.merchant),
            "now": work.now,
            "merchants": work.merchants.page(Paging(_MERCHANTS_IN_MENU)).items,
        }
    status = HTTPStatus.UNPROCESSABLE_ENTITY if errors else HTTPStatus.OK
    return render_template(template, **shared | context), status


def go_to(endpoint: str, **values: Any) -> ResponseReturnValue:
    """Redirect to a page. Endpoints are named from inside the console, as in `cards.card`."""
    return redirect(url_for(f"console.{endpoint}", **values), HTTPStatus.SEE_OTHER)


def go_back() -> ResponseReturnValue:
    """Return to the page that a form was on, for a form that many pages show."""
    is_ours = (request.referrer or "").startswith(url_for("console.home.home", _external=True))
    return redirect(request.referrer, HTTPStatus.SEE_OTHER) if is_ours else go_to("home.home")


def load_form(schema: Schema, typed: Mapping[str, str]) -> Loaded:
    """Load a form or query, taking a blank value as absent. Raises `ValidationError`."""
    given = {name: typed[name] for name in schema.load_fields if typed.get(name, "").strip()}
    return dict(schema.load(given))


def load(schema: Schema, typed: Mapping[str, str]) -> tuple[Loaded, dict[str, str]]:
    """Return the values of a form or query, or else a message for each invalid one."""
    try:
        return load_form(schema, typed), {}
    except ValidationError as error:
        return {}, messages_of(error)


def messages_of(error: ValidationError) -> dict[str, str]:
    """Collect an error's messages by form control, which is named by a value's innermost key."""
    messages: dict[str, str] = {}
    for keys, text in field_errors(error):
        name = next(key for key in reversed(keys) if isinstance(key, str))
        line = f"Line {keys[-1] + 1}: " if isinstance(keys[-1], int) else ""
        messages[name] = f"{messages.get(name, '')} {line}{text}".lstrip()
    return messages


def paging() -> Paging:
    before = request.args.get("before", "")
    if before and not (before.isascii() and before.isdigit() and len(before) < 19):
        abort(HTTPStatus.BAD_REQUEST, "That is not a page of this list.")
    return Paging(PAGE_SIZE, int(before) if before else None)


def with_query(path: str = "", /, **changes: object) -> str:
    """Build this page's URL with some of its query changed. None removes a name."""
    query = {name: value for name, value in (request.args.to_dict() | changes).items() if value}
    return (path or request.script_root + request.path) + (f"?{urlencode(query)}" if query else "")


def _menu() -> dict[str, dict[str, str]]:
    menu: dict[str, dict[str, str]] = {}
    for part in (_TOP_OF_MENU, *(section.menu for section in sections()), _END_OF_MENU):
        for heading, links in part.items():
            menu.setdefault(heading, {}).update(links)
    return menu


def _menu_counts(work: UnitOfWork) -> dict[str, int]:
    counts = {
        "payments.review_queue": sum(
            work.payments.count_where(status=each) for each in REVIEW_STATUSES
        ),
        "logs.deliveries": work.deliveries.count_where(status=DeliveryStatus.FAILED),
    }
    for section in sections():
        counts |= section.menu_counts(work) if section.menu_counts else {}
    return counts
