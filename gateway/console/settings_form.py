"""Between settings and form controls. A setting's declared type chooses its control."""

from dataclasses import dataclass, field
from typing import Any

from marshmallow import fields
from werkzeug.datastructures import MultiDict

from gateway.authorize_net.console import labels
from gateway.authorize_net.settings import DECLARATIONS
from gateway.authorize_net.settings.fraud import ACTIONS
from gateway.fields import Choice, Several, Text, TimeZone, time_zone_names

_OPTION_LABELS: dict[str, dict[Any, str]] = {
    "avs_reject": {letter: f"{text} ({letter})" for letter, text in labels.AVS_RESULTS.items()},
    "card_code_reject": {
        code: f"{text} ({code})" for code, text in labels.CARD_CODE_RESULTS.items()
    },
    "accepted_cards": labels.BRAND_NAMES,
    "enabled_method_types": {"CARD": "Cards", "BANK_ACCOUNT": "Bank accounts"},
}
_TAB = "\\t"  # A browser's input cannot take the character itself.


@dataclass(frozen=True, slots=True)
class Control:
    name: str
    kind: str  # flag, choice, boxes, lines, prose or text.
    label: str
    help: str
    value: Any
    options: dict[str, str] = field(default_factory=dict)


def control_for(name: str, value: Any) -> Control:
    """`value` is as the schema dumps it, or as it was typed."""
    declared, kind = DECLARATIONS[name], _kind(name)
    if kind == "lines":
        value = "\n".join(value)
    elif kind == "text":
        value = "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
        value = value.replace("\t", _TAB)
    return Control(name, kind, declared.label, declared.help, value, _options(name))


def typed_values(names: tuple[str, ...], form: MultiDict[str, str]) -> dict[str, Any]:
    """What a submitted page holds, in the shape that the schema loads."""
    values: dict[str, Any] = {}
    for name in names:
        declared, kind, text = DECLARATIONS[name].field, _kind(name), form.get(name)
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


def _kind(name: str) -> str:
    match declared := DECLARATIONS[name].field:
        case fields.Boolean():
            return "flag"
        case Choice() | TimeZone():
            return "choice"
        case Several():
            return "boxes" if isinstance(declared.inner, Choice) else "lines"
        case Text(lines=True):
            return "prose"
    return "text"


def _options(name: str) -> dict[str, str]:
    declared = DECLARATIONS[name].field
    declared = declared.inner if isinstance(declared, Several) else declared
    if isinstance(declared, TimeZone):
        return {zone: zone.replace("_", " ") for zone in time_zone_names().values()}
    if not isinstance(declared, Choice):
        return {}
    shown = labels.FRAUD_ACTIONS if declared.choices == ACTIONS else _OPTION_LABELS.get(name, {})
    return {choice: shown.get(choice, choice) for choice in declared.choices}
