"""The pages for the journal, deliveries and captured e-mail."""

from urllib.parse import parse_qsl

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema
from marshmallow.validate import Range

from gateway.console import settings
from gateway.console.forms import load
from gateway.console.frame import RELATED, go_to, paging, render, sections
from gateway.console.merchant_work import commit_work
from gateway.merchants.merchant import Merchant
from gateway.services import relays
from gateway.store.logs import Journal
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, Text, Whole
from gateway.web.context import current_gateway

blueprint = Blueprint("logs", __name__)


class JournalFilter(Schema):
    text = Text()
    verdict = Choice(Verdict)
    reason_code = Whole(validate=Range(0, 9999))


@blueprint.get("/<login>/journal")
def list_journal(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "console/journal.html", **_filtered(work.journal))


@blueprint.get("/<login>/journal/<id>")
def journal_entry(work: UnitOfWork, id: str) -> ResponseReturnValue:
    entry = work.journal.fetch(id, "journal entry")
    deliveries = work.deliveries.page(RELATED, journal_entry_id=entry.id).items
    names = settings.named_in(" ".join([entry.explanation, *entry.remarks]))
    context = {"deliveries": deliveries, "named_settings": {n: settings.url_of(n) for n in names}}
    return render(work, "console/journal_entry.html", **context, **_decoded(entry, work.merchant))


@blueprint.get("/-/journal")
def unknown_login_journal() -> ResponseReturnValue:
    with current_gateway().view_without_merchant() as entries:
        return render(None, "console/journal.html", **_filtered(entries))


@blueprint.get("/-/journal/<id>")
def unknown_login_entry(id: str) -> ResponseReturnValue:
    with current_gateway().view_without_merchant() as entries:
        entry = entries.fetch(id, "journal entry")
        return render(None, "console/journal_entry.html", **_decoded(entry, None))


@blueprint.get("/<login>/deliveries")
def deliveries(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "console/deliveries.html", page=work.deliveries.page(paging()))


@blueprint.get("/<login>/deliveries/<id>")
def delivery(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = work.deliveries.fetch(id, "delivery")
    fields = parse_qsl(found.body, keep_blank_values=True, errors="surrogateescape")
    attempts = work.deliveries.attempts_like(found)
    return render(work, "console/delivery.html", delivery=found, fields=fields, attempts=attempts)


@blueprint.post("/<login>/deliveries/<id>/resend")
def send_again(work: UnitOfWork, id: str) -> ResponseReturnValue:
    original = work.deliveries.fetch(id, "delivery")
    commit_work()
    refresh, bad_hash = "refresh" in request.form, "bad_hash" in request.form
    again = relays.send_again(
        current_gateway(), work.merchant.login, original, refresh=refresh, bad_hash=bad_hash
    )
    if again.failure:
        flash("It was sent again, and failed.", "problem")
    else:
        flash("It was sent again.", "done")
    return go_to("logs.delivery", id=again.id)


@blueprint.get("/<login>/emails")
def emails(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "console/emails.html", page=work.emails.page(paging()))


@blueprint.get("/<login>/emails/<id>")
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
