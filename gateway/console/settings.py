"""The index of settings pages, and showing and saving each of them."""

import re

from flask import Blueprint, flash, request, url_for
from flask.typing import ResponseReturnValue

from gateway.console.forms import Errors, errors_shown_on
from gateway.console.frame import go_to, render, sections
from gateway.console.settings_form import SettingsPage, control_for, typed_values
from gateway.errors import NotFound
from gateway.services import merchants
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.web.context import current_gateway

blueprint = Blueprint("settings", __name__, url_prefix="/<login>")


@blueprint.get("/settings")
def settings(work: UnitOfWork) -> ResponseReturnValue:
    index: dict[str, dict[str, list[SettingsPage]]] = {}
    for page in all_pages():
        section, group = page.place
        index.setdefault(section, {}).setdefault(group, []).append(page)
    return render(work, "console/settings.html", index=index)


@blueprint.get("/settings/<slug>")
def settings_page(work: UnitOfWork, slug: str, errors: Errors = None) -> ResponseReturnValue:
    shown, kind = _find(slug), current_gateway().hooks.settings
    declared, values = kind.declarations(), kind.schema().dump(kind.of(work.merchant))
    if errors:
        values |= _typed(shown)
    controls, columns = (
        [control_for(name, declared[name], values[name]) for name in names.split()]
        for names in (shown.settings, shown.columns)
    )
    return render(
        work, shown.template, shown=shown, controls=controls, columns=columns, errors=errors
    )


@blueprint.post("/settings/<slug>")
@errors_shown_on(settings_page)
def save_settings(work: UnitOfWork, slug: str) -> ResponseReturnValue:
    kind = current_gateway().hooks.settings
    merchants.change_settings(work, kind, kind.schema().load(_typed(_find(slug))))
    flash("Your settings have been saved. They apply from the next request.", "done")
    return go_to("settings.settings_page", slug=slug)


def url_of(name: str) -> str:
    """Build the link to a setting's control."""
    slug = next(page.slug for page in all_pages() if name in page.names)
    return url_for("console.settings.settings_page", slug=slug, _anchor=f"setting-{name}")


def named_in(text: str) -> list[str]:
    """List the settings that a text names. A plain word counts only before the word `setting`."""
    words = set(re.findall(r"\b[a-z]+(?:_[a-z]+)+\b|\b[a-z]+(?= setting\b)", text))
    return [name for page in all_pages() for name in page.names if name in words]


def all_pages() -> list[SettingsPage]:
    return [page for section in sections() for page in section.settings_pages]


def _typed(page: SettingsPage) -> JsonObject:
    declared = current_gateway().hooks.settings.declarations()
    return typed_values({name: declared[name] for name in page.names}, request.form)


def _find(slug: str) -> SettingsPage:
    for page in all_pages():
        if page.slug == slug:
            return page
    raise NotFound("There is no such settings page.")
