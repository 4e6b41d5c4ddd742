"""What the pages that a token opens share: finding its merchant, the journal, and rendering."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from flask import Response, render_template, request

from gateway.authorize_net.accept import form_fields, tokens
from gateway.authorize_net.accept.tokens import HostedPage, InvalidToken
from gateway.authorize_net.replies import labels
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact.form_body import read_pairs
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.appearance import web_url
from gateway.services import journal, merchants
from gateway.services.callers import Caller
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import HIDDEN
from gateway.web.exchange import Exchange

FORM_ID = "tenderbox_form"  # Each page gets a new value, so only a repeat has the same digest.
# These pages hold no merchant's HTML, and a CSP sandbox would pass on to the communicator.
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
        journal.publish(self.work, entry)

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


class PageExchange(Exchange):
    """Answers with a view's page or, if the token opens nothing, with the vendor's notice."""

    WITHOUT_MERCHANT = (*Exchange.WITHOUT_MERCHANT, InvalidToken)

    def __init__(self, summary: str, view: Callable[[Visit], str]) -> None:
        super().__init__()
        self.summary, self.view, self.form = summary, view, Form(())

    def read(self) -> str:
        self.form = Form(read_pairs(request.environ), is_decoded=True)
        if not (token := checkouts.page_input(self.form, "token")):
            raise InvalidToken("no token was sent; post it as a form field named token")
        merchant_id = tokens.merchant_id_in(token)
        if login := merchant_id and merchants.login_of(self.gateway, merchant_id):
            return login
        raise InvalidToken("the token is not one that this server issued to any of its merchants")

    def handle(self, work: UnitOfWork) -> Callable[[], Response]:
        visit = Visit(work, self.caller, self.form, self.summary)
        try:
            if self.caller.method != "POST":
                raise InvalidToken(f"the token must come by POST, and not {self.caller.method}")
            return partial(Response, self.view(visit), headers=_HEADERS)
        except InvalidToken as invalid:
            visit.note(str(invalid), Verdict.ERROR)
            return _notice

    def refuse(self, error: Exception) -> tuple[JournalEntry, Callable[[], Response]]:
        return _entry(self.caller, self.form, self.summary, str(error), Verdict.ERROR), _notice

    def internal_error(self) -> Response:
        return _notice("The emulator failed, and nothing was charged.", 500)


def _entry(
    caller: Caller, form: Form, summary: str, explanation: str, verdict: Verdict
) -> JournalEntry:
    entry = journal.new_entry(caller, summary, explanation, verdict)
    masker = masking.masker_of(form, None)
    pairs = masking.journal_fields(masking.masked(form, masker))
    entry.request = [(name, HIDDEN if name == "token" else value) for name, value in pairs]
    entry.secrets = masker.secrets
    return entry


def _notice(text: str = "Missing or invalid token.", status: int = 200) -> Response:
    page = render_template("web/notice.html", business_name="Tenderbox", look={}, text=text)
    return Response(page, status, _HEADERS)
