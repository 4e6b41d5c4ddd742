"""Validation of one element's text by XML Schema's rules for its type, with the vendor's errors."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.xml.grammar import NAMESPACE, Element, Kind


class WrongLength(CallError):
    """A value is too long or too short, for which SOAP has a code of its own."""


class _Builtin(NamedTuple):
    """A type of XML Schema's own."""

    pattern: str
    name: str
    dotnet_name: str  # The vendor's error gives this name too.
    description: str  # The journal says that a value must be this.


_BUILTINS = {
    Kind.DECIMAL: _Builtin(
        r"[+-]?([0-9]{1,28}(\.[0-9]{0,28})?|\.[0-9]{1,28})", "decimal", "Decimal", "a number"
    ),
    Kind.INTEGER: _Builtin(r"[+-]?[0-9]{1,10}", "int", "Int32", "a whole number"),
    Kind.BOOLEAN: _Builtin(r"true|false|1|0", "boolean", "Boolean", "true or false, in lower case"),
    Kind.TIME: _Builtin(
        r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))?",
        "dateTime",
        "XsdDateTime",
        "a date and time such as 2012-01-15T12:00:00Z",
    ),
    Kind.DATE: _Builtin(
        r"\d{4}-\d\d-\d\d(Z|[+-]\d\d:\d\d)?", "date", "XsdDateTime", "a date such as 2030-01-15"
    ),
}
_NUMERIC_STRINGS = (Kind.DIGITS, Kind.CARD_CODE)
_LENGTH_CAUSE = "The actual length"
_failed = "The {} constraint failed.".format
_END_OF_DAY = re.compile(r"T24:00:00(\.0+)?(?![.\d])")


def is_string(element: Element) -> bool:
    """Tell whether the type derives from `string`, in which space around a value counts."""
    return element.kind not in _BUILTINS


def read_value(text: str, element: Element, label: str, *, is_private: bool) -> object:
    """Validate and convert an element's text. `label` names the element for the journal.

    Raises `CallError`, whose text hides a private value.
    """
    shown = "X" * (len(text) + 2) if is_private else f"&#39;{text}&#39;"

    def invalid(datatype: str, cause: str, wanted: str) -> CallError:
        start = f"The '{NAMESPACE}:{element.name}' element is invalid - The value {shown} is"
        message = f"{start} invalid according to its datatype '{datatype}' - {cause}"
        kind = WrongLength if cause.startswith(_LENGTH_CAUSE) else CallError
        return kind("E00003", f"{label} must be {wanted}", message)

    value: object = text
    if builtin := _BUILTINS.get(element.kind):
        value = _convert(text, element.kind) if re.fullmatch(builtin.pattern, text, re.A) else None
        if value is None:
            datatype = f"http://www.w3.org/2001/XMLSchema:{builtin.name}"
            cause = f"The string {shown} is not a valid {builtin.dotnet_name} value."
            raise invalid(datatype, cause, builtin.description)
    if broken := _broken_facet(text, element):
        prefix = f"{NAMESPACE}:" if element.kind in _NUMERIC_STRINGS else ""
        raise invalid(prefix + element.kind, *broken)
    return value


def _convert(text: str, kind: Kind) -> object:
    """Convert text that matches its type's pattern, or return None for an impossible date."""
    if kind is Kind.BOOLEAN:
        return text in ("true", "1")
    if kind is Kind.INTEGER:
        return int(text)
    if kind is Kind.DECIMAL:
        return text.removeprefix("+")
    midnight, days = _END_OF_DAY.subn("T00:00:00", text)
    with suppress(ValueError, OverflowError):
        if kind is Kind.DATE:
            return date.fromisoformat(text[:10])
        return datetime.fromisoformat(midnight) + timedelta(days=days)
    return None


def _total_digits(number: str) -> int:
    whole, _, fraction = number.lstrip("+-").partition(".")
    return len(whole.lstrip("0") + fraction.rstrip("0"))


def _broken_facet(text: str, element: Element) -> tuple[str, str] | None:
    """Find the first limit that a value breaks: the vendor's sentence, and what is wanted."""
    if element.kind in _NUMERIC_STRINGS and not (text.isascii() and text.isdigit()):
        return _failed("Pattern"), "digits"
    if element.pattern and not re.fullmatch(element.pattern, text, re.ASCII):
        return _failed("Pattern"), f"of the pattern {element.pattern}"
    if element.choices and text not in element.choices:
        return _failed("Enumeration"), f"one of {', '.join(element.choices)}"
    if element.kind in (Kind.DECIMAL, Kind.INTEGER):
        return _broken_number_facet(text, element)
    if len(text) > element.longest:
        wanted = f"at most {element.longest} characters long"
        return f"{_LENGTH_CAUSE} is greater than the MaxLength value.", wanted
    if len(text) < element.shortest:
        wanted = f"at least {element.shortest} characters long"
        return f"{_LENGTH_CAUSE} is less than the MinLength value.", wanted
    return None


def _broken_number_facet(text: str, element: Element) -> tuple[str, str] | None:
    if element.digits and _total_digits(text) > element.digits:
        return _failed("TotalDigits"), f"rounded to at most {element.digits} digits"
    if element.decimals is not None:
        if Decimal(text) < Decimal(element.least):
            least = "zero" if element.least == "0" else element.least
            return _failed("MinInclusive"), f"{least} or more"
        if len(text.partition(".")[2].rstrip("0")) > element.decimals:
            return _failed("FractionDigits"), f"rounded to at most {element.decimals} decimals"
    elif element.kind is Kind.INTEGER:
        if int(text) > element.longest:
            return _failed("MaxInclusive"), f"at most {element.longest}"
        if int(text) < element.shortest:
            return _failed("MinInclusive"), f"at least {element.shortest}"
    return None
