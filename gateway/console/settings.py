"""The settings pages, credentials among them."""

from typing import Any

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net.console.settings_pages import (
    CREDENTIALS,
    MD5_HASH,
    PAGES,
    SECTIONS,
    SettingsPage,
)
from gateway.authorize_net.settings import SettingsSchema
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.console.frame import action, go_to, messages_of, page, render
from gateway.console.settings_form import control_for, typed_values
from gateway.errors import NotFound
from gateway.merchants.credentials import KeysSchema
from gateway.merchants.merchant import KeyName
from gateway.services import merchants
from gateway.store.unit_of_work import Work


@page("/settings")
def settings(work: Work) -> ResponseReturnValue:
    return render(work, "console/settings.html", sections=SECTIONS)


@page("/settings/<slug>")
def settings_page(work: Work, slug: str) -> ResponseReturnValue:
    return _show(work, _find(slug), {}, {})


@action("/settings/<slug>")
def save_settings(work: Work, slug: str) -> ResponseReturnValue:
    shown = _find(slug)
    typed = typed_values(shown.names + shown.matrix, request.form)
    try:
        merchants.change_settings(work, SettingsSchema().load(typed))
    except ValidationError as error:
        return _show(work, shown, typed, messages_of(error))
    flash("Your settings have been saved. They apply from the next request.", "done")
    return go_to("settings_page", slug=slug)


@action("/keys/<any(transaction_key, signature_key):name>")
def rotate_key(work: Work, name: KeyName) -> ResponseReturnValue:
    at_once = "disable_old" in request.form
    merchants.rotate_key(work, name, disable_old=at_once)
    old_key = "The old one no longer works." if at_once else "The old one works for 24 more hours."
    flash(f"There is a new {name.replace('_', ' ')}. {old_key}", "done")
    return go_to("settings_page", slug=CREDENTIALS.slug)


@action("/keys/md5")
def change_md5_secret(work: Work) -> ResponseReturnValue:
    secret = request.form.get("md5_secret", "")
    if secret != request.form.get("confirmation"):
        return _show(work, MD5_HASH, {}, {"confirmation": "The two values differ."})
    try:
        merchants.change_keys(work, KeysSchema().load({"md5_secret": secret}))
    except ValidationError as error:
        return _show(work, MD5_HASH, {}, messages_of(error))
    flash("The MD5 hash value has been changed.", "done")
    return go_to("settings_page", slug=MD5_HASH.slug)


def _find(slug: str) -> SettingsPage:
    if slug not in PAGES:
        raise NotFound("There is no such settings page.")
    return PAGES[slug]


def _show(
    work: Work, shown: SettingsPage, typed: dict[str, Any], errors: dict[str, str]
) -> ResponseReturnValue:
    values = SettingsSchema().dump(work.merchant.settings) | typed
    return render(
        work,
        {
            CREDENTIALS: "authorize_net/console/credentials.html",
            MD5_HASH: "authorize_net/console/md5.html",
        }.get(shown, "console/settings_page.html"),
        shown=shown,
        controls=[control_for(name, values[name]) for name in shown.names],
        columns=[control_for(name, values[name]) for name in shown.matrix],
        form_fields=FORM_FIELDS.values(),
        errors=errors,
    )
