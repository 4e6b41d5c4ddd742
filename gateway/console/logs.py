"""The pages for the journal, deliveries and captured e-mail."""

from urllib.parse import parse_qsl

from flask import flash, g, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema
from marshmallow.validate import Range

from gateway.console import settings
from gateway.console.frame import RELATED, Pages, go_to, load, paging, render, sections
from gateway.merchants.merchant import Merchant
from gateway.services import journal, relays
from gateway.store.logs import Journal
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, Text, Whole
from gateway.web.context import current_gateway

pages = Pages()


class JournalFilter(Schema):
    text = Text()
    verdict = Choice(Verdict)
    reason_code = Whole(validate=Range(0, 9999))


@pages.get("/journal")
def list_journal(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "console/journal.html", **_filtered(work.journal))


@pages.get("/journal/<id>")
def journal_entry(work: UnitOfWork, id: str) -> ResponseReturnValue:
    entry = work.journal.fetch(id, "journal entry")
    deliveries = work.deliveries.page(RELATED, journal_entry_id=entry.id).items
    names = settings.named_in(" ".join([entry.explanation, *entry.remarks]))
    names += filter(
        None, (each.settings_by_reason.get(entry.reason_code or 0) for each in sections())
    )
    context = {"deliveries": deliveries, "named_settings": {n: settings.url_of(n) for n in names}}
    return render(work, "console/journal_entry.html", **context, **_decoded(entry, work.merchant))


@pages.route("/-/journal", "GET")
def unknown_login_journal() -> ResponseReturnValue:
    with journal.read_without_merchant(current_gateway()) as entries:
        return render(None, "console/journal.html", **_filtered(entries))


@pages.route("/-/journal/<id>", "GET")
def unknown_login_entry(id: str) -> ResponseReturnValue:
    with journal.read_without_merchant(current_gateway()) as entries:
        entry = entries.fetch(id, "journal entry")
        return render(None, "console/journal_entry.html", **_decoded(entry, None))


@pages.get("/deliveries")
def deliveries(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "console/deliveries.html", page=work.deliveries.page(paging()))


@pages.get("/deliveries/<id>")
def delivery(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = work.deliveries.fetch(id, "delivery")
    fields = parse_qsl(found.body, keep_blank_values=True, errors="surrogateescape")
    return render(work, "console/delivery.html", delivery=found, fields=fields)


@pages.route("/<login>/deliveries/<id>/resend", "POST")
def send_again(login: str, id: str) -> ResponseReturnValue:
    """Send a delivery again. Unlike `pages.post`, this holds no lock while it calls the shop."""
    gateway, g.login = current_gateway(), login
    with gateway.view(login) as work:
        original = work.deliveries.fetch(id, "delivery")
    again = relays.send_again(gateway, login, original)
    flash(
        "It was sent again, and failed." if again.failure else "It was sent again.",
        "problem" if again.failure else "done",
    )
    return go_to("delivery", id=again.id)


@pages.get("/emails")
def emails(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "console/emails.html", page=work.emails.page(paging()))


@pages.get("/emails/<id>")
def email(work: UnitOfWork, id: str) -> ResponseReturnValue:
    return render(work, "console/email.html", email=work.emails.fetch(id, "e-mail"))


def _filtered(entries: Journal) -> dict[str, object]:
    wanted, errors = load(JournalFilter(), request.args)
    return {"page": entries.search(paging(), **wanted), "verdicts": Verdict, "errors": errors}


def _decoded(entry: JournalEntry, merchant: Merchant | None) -> dict[str, object]:
    described = (each.describe_reply(entry) for each in sections() if each.describe_reply)
    commands = (each.as_curl(entry, merchant) for each in sections() if each.as_curl)
    return {
        "entry": entry,
        "positions": next(filter(None, described), []),
        "curl": next(filter(None, commands), None),
    }
