"""What the pages that a token opens share: finding its merchant, the journal, and rendering."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from flask import Response, make_response, render_template, request

from gateway.authorize_net.accept import form_fields, tokens
from gateway.authorize_net.accept.tokens import HostedPage, InvalidToken
from gateway.authorize_net.replies import labels
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact.form_body import read_pairs
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.appearance import web_url
from gateway.services import journal, merchants, webhooks
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import HIDDEN
from gateway.web.bodies import Unreadable, discard_unread
from gateway.web.context import current_caller, current_gateway
from gateway.web.fault_responses import apply_fault

FORM_ID = "tenderbox_form"  # New on each page, so that only a repeat is the same submission.
# No CSP sandbox, which the communicator would inherit. These pages hold no merchant's HTML.
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "unsafe-url",  # Communicators tell the pages apart by their paths.
}


@dataclass(frozen=True)
class Visit:
    """One request from a shopper's browser, with a token that names a merchant."""

    work: UnitOfWork
    caller: Caller
    form: Form
    summary: str

    def input(self, name: str) -> str:
        return checkouts.page_input(self.form, name)

    @property
    def is_from_own_form(self) -> bool:
        return bool(self.input(FORM_ID))

    def open(self, kind: type[tokens.P]) -> tokens.P:
        token = self.input("token").strip("\r\n")
        return tokens.open_page(self.work, kind, token, from_own_form=self.is_from_own_form)

    def repeats_submission_to(self, page: HostedPage) -> bool:
        return page.submission == form_fields.digest_of(self.work.merchant, self.form)

    def note(self, explanation: str, verdict: Verdict = Verdict.SHOWN) -> None:
        entry = _entry(self.caller, self.form, self.summary, explanation, verdict)
        entry.created_at, entry.login = self.work.now, self.work.merchant.login
        webhooks.record(self.work, entry)

    def render(self, template: str, **context: object) -> str:
        settings = Settings.of(self.work.merchant)
        shared = {
            "business_name": settings.business_name,
            "test_mode": settings.test_mode,
            "look": {},
            "money": partial(labels.money, currency=settings.currency),
            "labels": labels.LABELS,
            "names": checkouts,
            "web_url": web_url,
            "hidden": {"token": self.input("token"), FORM_ID: secrets.token_hex(8)},
        }
        return render_template(f"authorize_net/accept/{template}.html", **shared | context)


def serve(summary: str, view: Callable[[Visit], str]) -> Response:
    """Answer with a view's page or, if the token opens nothing, with the vendor's notice."""
    try:
        response = _respond(current_gateway(), summary, view)
    except Exception:
        journal.log.exception("A hosted page failed")
        response = make_response(_notice("The emulator failed, and nothing was charged."), 500)
    response.headers.update(_HEADERS)
    return discard_unread(response)


def _respond(gateway: Gateway, summary: str, view: Callable[[Visit], str]) -> Response:
    caller, form = current_caller(), Form(())
    try:
        form = Form(read_pairs(request.environ))
        with gateway.work(_login_in(gateway, checkouts.page_input(form, "token"))) as work:
            visit = Visit(work, caller, form, summary)
            try:
                if caller.method != "POST":
                    raise InvalidToken(f"the token must come by POST, and not {caller.method}")
                page = view(visit)
            except InvalidToken as invalid:
                visit.note(str(invalid), Verdict.ERROR)
                page = _notice()
        return apply_fault(work.fault, make_response(page))
    except (Unreadable, InvalidToken, UnknownMerchant) as problem:
        entry = _entry(caller, form, summary, str(problem), Verdict.ERROR)
        journal.record_without_merchant(gateway, entry)
        journal.log_entry(entry)
        return make_response(_notice())


def _login_in(gateway: Gateway, token: str) -> str:
    if not token:
        raise InvalidToken("no token was sent; post it as a form field named token")
    merchant_id = tokens.merchant_id_in(token)
    if login := merchant_id and merchants.login_of(gateway, merchant_id):
        return login
    raise InvalidToken("the token is not one that this server issued to any of its merchants")


def _entry(
    caller: Caller, form: Form, summary: str, explanation: str, verdict: Verdict
) -> JournalEntry:
    pairs = masking.masked_pairs(form)
    return JournalEntry(
        created_at=current_gateway().real_time(),
        caller=caller.address,
        method=caller.method,
        path=caller.path,
        login="",
        summary=summary,
        request=[(name, HIDDEN if name == "token" else value) for name, value in pairs],
        verdict=verdict,
        explanation=explanation,
    )


def _notice(text: str = "Missing or invalid token.") -> str:
    return render_template("web/notice.html", business_name="Tenderbox", look={}, text=text)
