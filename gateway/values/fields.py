"""marshmallow fields for values as people type them, shared by settings, forms and JSON."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime, time
from decimal import Decimal
from functools import cache
from ipaddress import ip_network
from typing import Any, ClassVar, TypedDict, TypeVar, Unpack
from zoneinfo import ZoneInfo, available_timezones

from marshmallow import EXCLUDE, Schema, ValidationError, fields, pre_load
from marshmallow.types import Validator
from marshmallow.validate import Range, Regexp

from gateway.errors import KeyPath
from gateway.ledger.instruments import parse_card_number
from gateway.ledger.money import POSSIBLE_DECIMALS, decimals_of, format_amount, parse_amount
from gateway.values.card_numbers import UUID
from gateway.values.masking import AsTyped
from gateway.values.moments import parse_moment, parse_time
from gateway.values.text import is_storable, nearest
from relay.policy import Destination, DestinationRefused

T = TypeVar("T")
Loaded = dict[str, Any]  # A schema loads this, and declares the types of its values.
JsonObject = dict[str, object]

# A merchant's clock stays in this range, all of which every time zone can show.
EARLIEST = datetime(1971, 1, 1, tzinfo=UTC)
LATEST = datetime(9000, 1, 1, tzinfo=UTC)
CLOCK_RANGE = Range(EARLIEST, LATEST, error=f"Give a time from {EARLIEST.year} to {LATEST.year}.")

_MAX_CHOICES_LISTED = 12


class FieldOptions(TypedDict, total=False):
    """The arguments of marshmallow's `Field` that this project uses."""

    metadata: dict[str, str]
    required: bool
    allow_none: bool
    load_default: object
    data_key: str
    validate: Validator | list[Validator]
    error_messages: dict[str, Any]


class StrictSchema(Schema):
    """A schema that refuses an unknown key, and suggests the nearest known one."""

    error_messages = {"type": "Give an object of names and values."}  # noqa: RUF012

    @pre_load
    def _refuse_unknown_keys(self, data: object, **_: object) -> object:
        if isinstance(data, dict):
            known = [field.data_key or name for name, field in self.load_fields.items()]
            unknown = [key for key in data if key not in known][:20]
            if unknown:
                raise ValidationError(
                    {key[:80]: [f"Unknown name.{_suggestion(key, known)}"] for key in unknown}
                )
        return data


class LenientSchema(Schema):
    """A schema that ignores unknown keys, and takes null as absent unless a field allows it."""

    error_messages = {"type": "Give an object."}  # noqa: RUF012
    # The vendor documents these keys too. Ignoring them is harmless, and needs no remark.
    HARMLESS_KEYS: ClassVar[tuple[str, ...]] = ()

    class Meta:
        unknown = EXCLUDE

    def variant_for(self, sent: Mapping[str, object]) -> "LenientSchema":
        """Return the schema whose keys these are to be, where that depends on one of them."""
        return self

    @pre_load
    def _drop_nulls(self, data: object, **_: object) -> object:
        if not isinstance(data, Mapping):
            return data
        nullable = {name for name, field in self.load_fields.items() if field.allow_none}
        return {key: value for key, value in data.items() if value is not None or key in nullable}


@cache
def instance_of(schema: type[Schema]) -> Schema:
    """Return a schema's one instance. Making it copies every field, so that waits until needed."""
    return schema()


def field_errors(error: ValidationError) -> Iterator[tuple[KeyPath, str]]:
    """Yield each message of the error, with the keys and indexes that lead to its value."""

    def walk(messages: object, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
        if isinstance(messages, dict):
            for key, inner in messages.items():
                yield from walk(inner, path if key == "_schema" else (*path, key))
        elif isinstance(messages, list):
            yield from ((path, message) for message in messages)

    return walk(error.messages, ())


class Parsed(fields.Field[T]):
    """A value that is text outside and a `T` inside. `parse` raises `ValidationError`."""

    @abstractmethod
    def parse(self, text: str) -> T: ...

    def format(self, value: T) -> str:
        return str(value)

    def _serialize(self, value: T | None, *_: object, **__: object) -> str | None:
        return None if value is None else self.format(value)

    def _deserialize(self, value: object, *_: object, **__: object) -> T:
        return self.parse(str(value).strip())


class Text(fields.String):
    """Trimmed text. A number is taken as its digits, so `3.1` and `"3.1"` are the same."""

    def __init__(
        self,
        *,
        max_length: int = 255,
        trim: bool = True,
        lines: bool = False,
        as_typed: bool = False,
        **options: Unpack[FieldOptions],
    ) -> None:
        super().__init__(**options)
        self.max_length = max_length
        self.trim = trim
        self.lines = lines  # If true, the text may have line breaks.
        self.as_typed = as_typed  # If true, masking leaves the text alone.

    def parse(self, text: str) -> str:
        """Check and normalize the text further, in a subclass."""
        return text

    def _deserialize(self, value: object, *_: object, **__: object) -> str:
        if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
            value = str(value)
        text = super()._deserialize(value, None, None)
        if not is_storable(text):
            raise ValidationError("This holds a character that is not text.")
        text = text.strip() if self.trim else text
        if self.lines:
            text = text.replace("\r\n", "\n")
        elif "\n" in text or "\r" in text:
            raise ValidationError("Keep this to one line.")
        if len(text) > self.max_length:
            raise ValidationError(f"Use at most {self.max_length} characters.")
        return AsTyped(self.parse(text)) if self.as_typed else self.parse(text)


class Choice(Text):
    """One of a few words, in any letter case. A mapping gives each word's label on a page."""

    def __init__(self, choices: Iterable[str], **options: Unpack[FieldOptions]) -> None:
        super().__init__(**options)
        self.choices = tuple(map(str, choices))
        self.labels = choices if isinstance(choices, Mapping) else {c: c for c in self.choices}

    def parse(self, text: str) -> str:
        text = text.lower().replace(" ", "_")
        for choice in self.choices:
            if choice.lower() == text:
                return choice
        listed = ", ".join(self.choices[:_MAX_CHOICES_LISTED])
        listed += ", …" if len(self.choices) > _MAX_CHOICES_LISTED else ""
        raise ValidationError(f"Choose from {listed}.{_suggestion(text, self.choices)}")


class Choices(Parsed[tuple[str, ...]]):
    """Some of a few words, with commas between them."""

    def __init__(self, choices: Iterable[str], **options: Unpack[FieldOptions]) -> None:
        super().__init__(**options)
        self._choice = Choice(choices)

    def parse(self, text: str) -> tuple[str, ...]:
        return tuple(self._choice.parse(word.strip()) for word in text.split(","))


class Several(fields.List[str]):
    """A list without repeats, loaded as a tuple so that settings stay immutable."""

    def _deserialize(self, value: object, *_: object, **__: object) -> Any:
        if isinstance(value, dict):
            raise self.make_error("invalid")
        return tuple(dict.fromkeys(filter(None, super()._deserialize(value, None, None))))


class Url(Text):
    """An http or https URL, or nothing."""

    def __init__(self, **options: Unpack[FieldOptions]) -> None:
        super().__init__(max_length=2048, as_typed=True, **options)

    def parse(self, text: str) -> str:
        try:
            if text:
                Destination.parse(text)
        except DestinationRefused as refusal:
            raise ValidationError(f"This URL {refusal}.") from None
        return text


class Network(Text):
    """An IP address, or a range of them in CIDR form."""

    def parse(self, text: str) -> str:
        if not text:
            return ""
        try:
            network = ip_network(text, strict=False)
        except ValueError:
            advice = "Give an address such as 203.0.113.9 or 203.0.113.0/24."
            raise ValidationError(advice) from None
        return str(network.network_address if network.num_addresses == 1 else network)


class CardNumber(Text):
    def __init__(self, *, longest: int = 16, **options: Unpack[FieldOptions]) -> None:
        super().__init__(as_typed=True, **options)
        self.longest = longest

    def parse(self, text: str) -> str:
        try:
            return parse_card_number(text, self.longest)
        except ValueError as error:
            raise ValidationError(f"A card number {error}.") from None


class Whole(fields.Integer):
    """An integer. A fraction is refused, not rounded."""

    default_error_messages = {"invalid": "Give a whole number."}  # noqa: RUF012

    def _deserialize(self, value: object, *_: object, **__: object) -> int:
        if not re.fullmatch(r"[+-]?[0-9]{1,18}(\.0*)?", str(value).strip()):
            raise self.make_error("invalid")
        return int(str(value).partition(".")[0])


class Amount(Parsed[int]):
    """An amount of money: minor units inside, and outside a string with its record's decimals."""

    default_error_messages = {"required": "Give an amount such as 25.00."}  # noqa: RUF012

    def parse(self, text: str, decimals: int = 2) -> int:
        try:
            return parse_amount(text, decimals)
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def format(self, value: int) -> str:
        return format_amount(value)

    def _serialize(
        self, value: int | None, attr: object = None, obj: object = None, *_: object, **__: object
    ) -> str | None:
        return None if value is None else format_amount(value, getattr(obj, "decimals", 2))


class Balance(Amount):
    """An amount in the `currency` that is given beside it."""

    def _deserialize(
        self, value: object, attr: object = None, data: object = None, *_: object, **__: object
    ) -> int:
        currency = data.get("currency") if isinstance(data, Mapping) else None
        return self.parse(str(value), decimals_of(str(currency).strip()))


class AmountInAnyCurrency(Parsed[dict[int, int]]):
    """An amount to look for. It is loaded in minor units, for each number of decimals that fits."""

    def parse(self, text: str) -> dict[int, int]:
        amounts = {}
        for decimals in POSSIBLE_DECIMALS:
            with suppress(ValueError):
                amounts[decimals] = parse_amount(text, decimals)
        if not amounts:
            raise ValidationError("Give an amount such as 25.00.")
        return amounts


class AmountText(Text):
    """An amount as it was typed, to be read once its currency is known."""

    default_error_messages = Amount.default_error_messages

    def __init__(self, **options: Unpack[FieldOptions]) -> None:
        super().__init__(as_typed=True, **options)


class Uuid(Text):
    default_error_messages = {"invalid": "Give a UUID."}  # noqa: RUF012

    def _deserialize(self, value: object, *_: object, **__: object) -> str:
        if not (isinstance(value, str) and UUID.fullmatch(value.strip())):
            raise self.make_error("invalid")
        return value.strip().lower()


class Currency(Text):
    def parse(self, text: str) -> str:
        if not re.fullmatch(r"[A-Z]{3}", text):
            raise ValidationError("Give three capitals, such as USD.")
        return text


class Moment(Parsed[datetime]):
    """A date and time in ISO 8601. Given without a zone, it is UTC."""

    def format(self, value: datetime) -> str:
        return moment_text(value)

    def parse(self, text: str) -> datetime:
        try:
            return parse_moment(text, UTC)
        except ValueError as error:
            raise ValidationError(str(error)) from None


class TimeOfDay(Parsed[time]):
    """A time of day, such as `16:00` or `4:00 PM`."""

    def format(self, value: time) -> str:
        return value.strftime("%H:%M")

    def parse(self, text: str) -> time:
        with suppress(ValueError):
            value = parse_time(text)
            # A bare `4` could be morning or afternoon.
            if not (text.isdigit() or value.second or value.microsecond):
                return value
        raise ValidationError("Give a time of day such as 16:00 or 4:00 PM.")


class TimeZone(Parsed[ZoneInfo]):
    def parse(self, text: str) -> ZoneInfo:
        zones, typed = time_zone_names(), text.replace(" ", "_")
        if name := zones.get(typed.lower()):
            return ZoneInfo(name)
        suggestion = _suggestion(typed, zones.values())
        raise ValidationError(f"Give a time zone such as America/New_York.{suggestion}")


def matching(
    pattern: str,
    error: str,
    max_length: int = 255,
    *,
    as_typed: bool = False,
    **options: Unpack[FieldOptions],
) -> Text:
    """Make a text field whose whole value must match a regular expression."""
    options["validate"] = Regexp(rf"(?:{pattern})\Z", re.ASCII, error=error)
    return Text(max_length=max_length, as_typed=as_typed, **options)


def moment_text(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


@cache
def time_zone_names() -> dict[str, str]:
    return {name.lower(): name for name in sorted(available_timezones() - {"localtime"})}


def _suggestion(typed: str, known: Iterable[str]) -> str:
    meant = nearest(typed, known)
    return f" Did you mean {meant}?" if meant else ""
