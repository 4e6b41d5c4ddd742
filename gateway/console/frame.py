"""What every page of the Merchant Interface uses: rendering, the menu, links and paging."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from http import HTTPStatus
from typing import Any, cast
from urllib.parse import urlencode

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gateway.console import formats
from gateway.console.hits import Lookup, Wanted
from gateway.console.settings_form import SettingsPage
from gateway.ledger.instruments import Method
from gateway.ledger.payments import REVIEW_STATUSES, Payment
from gateway.merchants.merchant import Merchant
from gateway.store.records import JournalEntry
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_gateway

PREFIX = "/merchant"
PAGE_SIZE = 50
SECTIONS = "tenderbox.console"  # The application's extensions hold the sections under this key.
RELATED = Paging(100)  # A record's page lists at most this many related records.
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


@dataclass(frozen=True, kw_only=True)
class ConsoleSection:
    """What a vendor adds to the Merchant Interface.

    A shared page also includes the vendor's `templates/<family>/console/slots/<slot>.html`.
    """

    family: str
    blueprints: tuple[Blueprint, ...]  # They are nested in the console's own.
    menu: Mapping[str, Mapping[str, str]]  # Each heading maps endpoints to their labels.
    settings_pages: tuple[SettingsPage, ...]
    tabs: Mapping[str, str] = field(default_factory=dict)  # These pages share one menu entry.
    # Maps a payment method to the endpoint of the page that lists its balances.
    card_lists: Mapping[Method, str] = field(default_factory=dict)
    # Returns the number to show beside each endpoint in the menu.
    menu_counts: Callable[[UnitOfWork], Mapping[str, int]] | None = None
    search: Callable[[UnitOfWork, Wanted], Iterable[Lookup]] | None = None
    context: Mapping[str, object] = field(default_factory=dict)  # Templates can use these names.
    status_label: Callable[[Payment], str] = formats.status
    # Renders a payment that is part of no order.
    show_payment: Callable[[UnitOfWork, Payment], ResponseReturnValue] | None = None
    # Renders the order with this id, or returns None if it is another vendor's.
    show_order: Callable[[UnitOfWork, int], ResponseReturnValue | None] | None = None
    # Lists the position, name and value of each part of a journalled reply.
    describe_reply: Callable[[JournalEntry], list[tuple[int, str, str]]] | None = None
    # Rebuilds a journalled request as a curl command, or returns None if it is another vendor's.
    as_curl: Callable[[JournalEntry, Merchant | None], str | None] | None = None


def sections() -> Sequence[ConsoleSection]:
    return cast(Sequence[ConsoleSection], current_app.extensions[SECTIONS])


def section_of(payment: Payment) -> ConsoleSection:
    return next(section for section in sections() if section.family == payment.family)


def render(work: UnitOfWork | None, template: str, **context: object) -> tuple[str, int]:
    """Render a page with the menu and banners. The status is 422 if `errors` are given."""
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
    """Redirect to the page that the form was on. Use this for a form that many pages show."""
    is_ours = (request.referrer or "").startswith(url_for("console.home.home", _external=True))
    return redirect(request.referrer, HTTPStatus.SEE_OTHER) if is_ours else go_to("home.home")


def paging() -> Paging:
    before = request.args.get("before", "")
    if before and not (before.isascii() and before.isdigit() and len(before) < 19):
        abort(HTTPStatus.BAD_REQUEST, "That is not a page of this list.")
    return Paging(PAGE_SIZE, int(before) if before else None)


def with_query(path: str = "", /, **changes: object) -> str:
    """Build this page's URL with some of its query changed. A value of None removes the name."""
    query = {name: value for name, value in (request.args.to_dict() | changes).items() if value}
    return (path or request.script_root + request.path) + (f"?{urlencode(query)}" if query else "")


def _menu() -> dict[str, dict[str, str]]:
    menu: dict[str, dict[str, str]] = {}
    for part in (_TOP_OF_MENU, *(section.menu for section in sections()), _END_OF_MENU):
        for heading, links in part.items():
            menu.setdefault(heading, {}).update(links)
    return menu


def _menu_counts(work: UnitOfWork) -> dict[str, int]:
    in_review = sum(work.payments.count_where(status=each) for each in REVIEW_STATUSES)
    counts = {
        "payments.review_queue": in_review,
        "logs.deliveries": work.deliveries.count_failed(),
    }
    for section in sections():
        counts |= section.menu_counts(work) if section.menu_counts else {}
    return counts
