"""The journal, deliveries and captured e-mail."""

from typing import Any
from urllib.parse import parse_qsl

from flask import flash, g, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema
from marshmallow.validate import Range

from gateway.authorize_net.replies.positions import describe_positions
from gateway.authorize_net.requests.form import Form
from gateway.console.frame import blueprint, go_to, load, page, paging, render
from gateway.fields import Choice, Text, Whole
from gateway.services import journal, relays
from gateway.services.gateway import current_gateway
from gateway.store.logs import Journal
from gateway.store.records import JournalEntry, Verdict
from gateway.store.repository import Paging
from gateway.store.unit_of_work import Work

_RELATED = Paging(100)


class JournalFilter(Schema):
    text = Text()
    verdict = Choice(verdict.value for verdict in Verdict)
    reason_code = Whole(validate=Range(0, 9999))


@page("/journal")
def list_journal(work: Work) -> ResponseReturnValue:
    return render(work, "console/journal.html", **_filtered(work.journal))


@page("/journal/<id>")
def journal_entry(work: Work, id: str) -> ResponseReturnValue:
    entry = work.journal.fetch(id, "journal entry")
    deliveries = work.deliveries.page(_RELATED, journal_entry_id=entry.id).items
    return render(work, "console/journal_entry.html", deliveries=deliveries, **_decoded(entry))


@blueprint.get("/-/journal")
def list_unowned() -> ResponseReturnValue:
    with journal.unowned(current_gateway()) as entries:
        return render(None, "console/journal.html", **_filtered(entries))


@blueprint.get("/-/journal/<id>")
def unowned_entry(id: str) -> ResponseReturnValue:
    with journal.unowned(current_gateway()) as entries:
        return render(
            None, "console/journal_entry.html", **_decoded(entries.fetch(id, "journal entry"))
        )


@page("/deliveries")
def deliveries(work: Work) -> ResponseReturnValue:
    return render(work, "console/deliveries.html", page=work.deliveries.page(paging()))


@page("/deliveries/<id>")
def delivery(work: Work, id: str) -> ResponseReturnValue:
    found = work.deliveries.fetch(id, "delivery")
    fields = parse_qsl(found.body, keep_blank_values=True, errors="surrogateescape")
    return render(work, "console/delivery.html", delivery=found, fields=fields)


@blueprint.post("/<login>/deliveries/<id>/resend")
def send_again(login: str, id: str) -> ResponseReturnValue:
    """Not an `action`: the merchant must not be called under its lock."""
    gateway, g.login = current_gateway(), login
    with gateway.view(login) as work:
        original = work.deliveries.fetch(id, "delivery")
    again = relays.send_again(gateway, login, original)
    flash(
        "It was sent again, and failed." if again.failure else "It was sent again.",
        "problem" if again.failure else "done",
    )
    return go_to("delivery", id=again.id)


@page("/emails")
def emails(work: Work) -> ResponseReturnValue:
    return render(work, "console/emails.html", page=work.emails.page(paging()))


@page("/emails/<id>")
def email(work: Work, id: str) -> ResponseReturnValue:
    return render(work, "console/email.html", email=work.emails.fetch(id, "e-mail"))


def _filtered(entries: Journal) -> dict[str, Any]:
    wanted, errors = load(JournalFilter(), request.args)
    return {"page": entries.search(paging(), **wanted), "verdicts": Verdict, "errors": errors}


def _decoded(entry: JournalEntry) -> dict[str, Any]:
    custom_names = [name for name, _ in Form(entry.request).custom]
    return {"entry": entry, "positions": describe_positions(entry.reply_values, custom_names)}
