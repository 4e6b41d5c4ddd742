"""The pages that list, add, edit and ping webhooks."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net.console.settings_pages import CREDENTIALS
from gateway.authorize_net.vocabulary import WEBHOOK
from gateway.authorize_net.webhooks import changes, notifications
from gateway.authorize_net.webhooks.records import ACTIVE, Event
from gateway.authorize_net.webhooks.schemas import NewWebhookSchema
from gateway.console.forms import Errors, errors_shown_on, load_masked, problem_flashed
from gateway.console.frame import go_to, render
from gateway.console.merchant_work import commit_work
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.web.context import current_gateway

blueprint = Blueprint("webhooks", __name__, url_prefix="/<login>")

_NEW = "new"  # A URL has this in place of the id of a webhook that is not saved yet.
_LATEST = Paging(10)


@blueprint.get("/webhooks")
def list_webhooks(work: UnitOfWork) -> ResponseReturnValue:
    return render(
        work,
        "authorize_net/console/webhooks.html",
        webhooks=changes.oldest_first(work),
        event_count=len(Event),
        credentials_slug=CREDENTIALS.slug,
        latest=work.deliveries.page(_LATEST, kind=WEBHOOK).items,
    )


@blueprint.get("/webhooks/<id>")
def edit_webhook(work: UnitOfWork, id: str, errors: Errors = None) -> ResponseReturnValue:
    webhook = None if id == _NEW else changes.fetch(work, id)
    blank = {"name": "", "url": "", "status": ACTIVE, "event_types": list(Event)}
    return render(
        work,
        "authorize_net/console/webhook_form.html",
        webhook=webhook,
        typed=_typed() if errors else webhook or blank,
        events=Event,
        errors=errors,
    )


@blueprint.post("/webhooks/<id>")
@errors_shown_on(edit_webhook, "url")
def save_webhook(work: UnitOfWork, id: str) -> ResponseReturnValue:
    given = load_masked(NewWebhookSchema(), _typed())
    if id == _NEW:
        changes.create(work, given)
    else:
        changes.update(work, changes.fetch(work, id), given)
    flash("The webhook was saved.", "done")
    return go_to("webhooks.list_webhooks")


@blueprint.post("/webhooks/<id>/delete")
def delete_webhook(work: UnitOfWork, id: str) -> ResponseReturnValue:
    changes.delete(work, changes.fetch(work, id))
    flash("The webhook was deleted.", "done")
    return go_to("webhooks.list_webhooks")


@blueprint.post("/webhooks/<id>/ping")
def ping_webhook(work: UnitOfWork, id: str) -> ResponseReturnValue:
    commit_work()
    with problem_flashed():
        delivery = notifications.ping(current_gateway(), work.merchant.login, id)
        if delivery.failure:
            flash("The ping failed.", "problem")
        else:
            flash("The shop answered the ping with 200.", "done")
        return go_to("logs.delivery", id=delivery.id)
    return go_to("webhooks.list_webhooks")


def _typed() -> Loaded:
    typed: Loaded = {name: request.form.get(name, "") for name in ("name", "url", "status")}
    return typed | {"event_types": request.form.getlist("event_types")}
