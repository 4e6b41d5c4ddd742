"""Conversion between settings and form controls. A setting's type chooses its control."""

from collections.abc import Mapping
from dataclasses import dataclass

from marshmallow import fields
from werkzeug.datastructures import MultiDict

from gateway.merchants.settings import Declaration
from gateway.values.fields import Choice, JsonObject, Several, Text, TimeZone, time_zone_names

_TAB = "\\t"  # A tab cannot be typed into a browser's input.
# A vendor that has only one settings page lists it in this section and group.
OTHER_APIS = ("Emulator Settings", "The other split-tender APIs")


@dataclass(frozen=True, slots=True)
class SettingsPage:
    """One page of settings, and its place in the index."""

    place: tuple[str, str]  # The index lists the page under this section and group.
    title: str
    summary: str
    settings: str = ""  # The names are separated by spaces.
    columns: str = ""  # These settings share their choices, and form the columns of a table.
    rows_heading: str = "Form Fields"  # This heads the choices in that table.
    template: str = "console/settings_page.html"

    @property
    def slug(self) -> str:
        return "-".join(self.title.lower().replace("/", " ").replace("&", " ").split())

    @property
    def names(self) -> list[str]:
        return [*self.settings.split(), *self.columns.split()]


@dataclass(frozen=True, slots=True)
class Control:
    name: str
    kind: str  # This is flag, choice, boxes, lines, prose or text.
    label: str
    help: str
    value: object
    options: Mapping[str, str]


def control_for(name: str, declared: Declaration, value: object) -> Control:
    """Describe a setting's control. `value` is as the schema dumps it, or as it was typed."""
    kind = _kind(declared)
    if kind == "lines" and isinstance(value, list):
        value = "\n".join(value)
    elif kind == "text":
        text = "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
        value = text.replace("\t", _TAB)
    return Control(name, kind, declared.label, declared.help, value, _options(declared))


def typed_values(shown: Mapping[str, Declaration], form: MultiDict[str, str]) -> JsonObject:
    """Read a submitted settings page into the values that the schema loads."""
    values: JsonObject = {}
    for name, declaration in shown.items():
        declared, kind, text = declaration.field, _kind(declaration), form.get(name)
        if kind == "flag":
            values[name] = text is not None
        elif kind == "boxes":
            values[name] = form.getlist(name)
        elif text is None:
            continue
        elif kind == "lines":
            values[name] = text.splitlines()
        elif isinstance(declared, Text) and not declared.trim:
            values[name] = text.replace(_TAB, "\t")
        else:
            values[name] = None if declared.allow_none and not text.strip() else text
    return values


def _kind(declaration: Declaration) -> str:
    match declared := declaration.field:
        case fields.Boolean():
            return "flag"
        case Choice() | TimeZone():
            return "choice"
        case Several():
            return "boxes" if isinstance(declared.inner, Choice) else "lines"
        case Text(lines=True):
            return "prose"
    return "text"


def _options(declared: Declaration) -> Mapping[str, str]:
    choice = declared.field.inner if isinstance(declared.field, Several) else declared.field
    if isinstance(choice, TimeZone):
        return {zone: zone.replace("_", " ") for zone in time_zone_names().values()}
    return choice.labels if isinstance(choice, Choice) else {}
