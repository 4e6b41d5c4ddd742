"""Helpers for the pages that a JSON API shows to a shopper."""

from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from hashlib import sha256

from flask import Response, make_response, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from gateway.config import MAX_BODY_BYTES
from gateway.errors import NotFound
from gateway.ledger.money import format_amount
from gateway.services import orders
from gateway.services.journal import log
from gateway.store.records import Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.bodies import discard_unread
from gateway.web.context import current_caller, current_gateway

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{}'"
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",  # The URL is the page's key.
}


class _Inactive(Exception):
    pass


def shopper_view(view: Callable[..., ResponseReturnValue]) -> Callable[..., Response]:
    @wraps(view)
    def show(**arguments: str) -> Response:
        request.max_content_length = request.max_form_memory_size = MAX_BODY_BYTES
        try:
            response = make_response(view(**arguments))
        except NotFound:
            response = _notice(404, "There is no such payment. Go back to the shop and try again.")
        except _Inactive:
            response = _notice(403, "This shop cannot take payments at the moment.")
        except HTTPException as error:
            response = _notice(error.code or 400, "That form could not be read.")
        except Exception:
            log.exception("A shopper's page failed")
            response = _notice(500, "The emulator failed, and nothing was charged.")
        response.headers.update(_HEADERS)
        response.headers["Content-Security-Policy"] = _POLICY.format(_hash_of_script())
        return discard_unread(response)

    return show


@contextmanager
def shoppers_work(login: str) -> Iterator[UnitOfWork]:
    """Open the merchant of a `shopper_view`. If it is inactive, the shopper gets a notice."""
    with current_gateway().work(login) as work:
        if work.merchant.settings.active:
            yield work
            return
        why = "the account's active setting is off"
        orders.journal(
            work, None, "A shopper was turned away", why, current_caller(), Verdict.ERROR
        )
    raise _Inactive


def pages_url(work: UnitOfWork, path: str) -> str:
    """Build the URL of the merchant's pages on the host that was called. Append a page's id."""
    return f"{request.url_root.removesuffix('/')}{path}/{work.merchant.login}/"


def shopper_page(work: UnitOfWork, template: str, **context: object) -> str:
    name = work.merchant.settings.business_name
    return render_template(template, business_name=name, look={}, money=format_amount, **context)


def _hash_of_script() -> str:
    """Hash the pages' shared script, so that the policy lets no other run."""
    return b64encode(sha256(render_template("web/page.js").encode()).digest()).decode()


def _notice(status: int, message: str) -> Response:
    page = render_template("web/notice.html", business_name="Tenderbox", look={}, text=message)
    return make_response(page, status)
