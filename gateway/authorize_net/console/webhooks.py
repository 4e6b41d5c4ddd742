"""The pages that list, add, edit and ping webhooks."""

from flask import flash, g, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net.console.settings_pages import CREDENTIALS
from gateway.authorize_net.webhooks import changes, notifications
from gateway.authorize_net.webhooks.records import ACTIVE, Event
from gateway.authorize_net.webhooks.schemas import NewWebhookSchema
from gateway.console.frame import Errors, Pages, errors_shown_on, go_to, render
from gateway.errors import Conflict
from gateway.store.records import DeliveryKind
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.web.context import current_gateway

pages = Pages()

_NEW = "new"  # In a URL, in place of a webhook's id.
_LATEST = Paging(10)


@pages.get("/webhooks")
def list_webhooks(work: UnitOfWork) -> ResponseReturnValue:
    return render(
        work,
        "authorize_net/console/webhooks.html",
        webhooks=changes.oldest_first(work),
        event_count=len(Event),
        credentials_slug=CREDENTIALS.slug,
        latest=work.deliveries.page(_LATEST, kind=DeliveryKind.WEBHOOK).items,
    )


@pages.get("/webhooks/<id>")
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


@pages.post("/webhooks/<id>")
@errors_shown_on(edit_webhook, "url")
def save_webhook(work: UnitOfWork, id: str) -> ResponseReturnValue:
    given = NewWebhookSchema().load(_typed())
    if id == _NEW:
        changes.create(work, given)
    else:
        changes.update(work, changes.fetch(work, id), given)
    flash("The webhook was saved.", "done")
    return go_to("list_webhooks")


@pages.post("/webhooks/<id>/delete")
def delete_webhook(work: UnitOfWork, id: str) -> ResponseReturnValue:
    changes.delete(work, changes.fetch(work, id))
    flash("The webhook was deleted.", "done")
    return go_to("list_webhooks")


@pages.route("/<login>/webhooks/<id>/ping", "POST")
def ping_webhook(login: str, id: str) -> ResponseReturnValue:
    """Ping a webhook. Unlike `pages.post`, this holds no lock while it calls the shop."""
    g.login = login
    try:
        delivery = notifications.ping(current_gateway(), login, id)
    except Conflict as conflict:
        flash(str(conflict), "problem")
        return go_to("list_webhooks")
    if delivery.failure:
        flash("The ping failed.", "problem")
    else:
        flash("The shop answered the ping with 200.", "done")
    return go_to("delivery", id=delivery.id)


def _typed() -> Loaded:
    typed: Loaded = {name: request.form.get(name, "") for name in ("name", "url", "status")}
    return typed | {"event_types": request.form.getlist("event_types")}
