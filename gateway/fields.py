"""marshmallow fields for values as people type them, shared by settings, forms and JSON."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime, time
from decimal import Decimal
from functools import cache
from ipaddress import ip_network
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from marshmallow import EXCLUDE, Schema, ValidationError, fields, pre_load
from marshmallow.validate import Range

from gateway.ledger.money import format_amount, parse_amount
from gateway.privacy import UUID
from gateway.text import is_storable, nearest
from relay.policy import Destination, DestinationRefused

# What a merchant's clock can say. Every time zone can show any moment in between.
EARLIEST = datetime(1971, 1, 1, tzinfo=UTC)
LATEST = datetime(9000, 1, 1, tzinfo=UTC)
ON_THE_CLOCK = Range(EARLIEST, LATEST, error=f"Give a time from {EARLIEST.year} to {LATEST.year}.")

_MOST_CHOICES_LISTED = 12


class StrictSchema(Schema):
    """Refuses an unknown key, and names the nearest known one."""

    error_messages = {"type": "Give an object of names and values."}  # noqa: RUF012

    @pre_load
    def _refuse_unknown_keys(self, data: Any, **_: Any) -> Any:
        if isinstance(data, dict):
            known = [field.data_key or name for name, field in self.load_fields.items()]
            unknown = [key for key in data if key not in known][:20]
            if unknown:
                raise ValidationError(
                    {key[:80]: [f"Unknown name.{_suggestion(key, known)}"] for key in unknown}
                )
        return data


class LenientSchema(Schema):
    """Ignores unknown keys, and takes null as absent wherever null means nothing else."""

    error_messages = {"type": "Give an object."}  # noqa: RUF012

    class Meta:
        unknown = EXCLUDE

    @pre_load
    def _drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        nullable = {name for name, field in self.load_fields.items() if field.allow_none}
        return {key: value for key, value in data.items() if value is not None or key in nullable}


def field_errors(error: ValidationError) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """Each message, with the keys and indexes that lead to its value."""

    def walk(messages: Any, path: tuple[str | int, ...]) -> Iterator[Any]:
        if isinstance(messages, dict):
            for key, inner in messages.items():
                yield from walk(inner, path if key == "_schema" else (*path, key))
        else:
            yield from ((path, message) for message in messages)

    return walk(error.messages, ())


class Text(fields.String):
    """Trimmed text. A number is taken as its digits, so `3.1` and `"3.1"` are the same."""

    def __init__(
        self, *, max_length: int = 255, trim: bool = True, lines: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.max_length = max_length
        self.trim = trim
        self.lines = lines  # Whether it may run over several.

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
            value = str(value)
        text = super()._deserialize(value, attr, data, **kwargs)
        if not is_storable(text):
            raise ValidationError("This holds a character that is not text.")
        text = text.strip() if self.trim else text
        if self.lines:
            text = text.replace("\r\n", "\n")
        elif "\n" in text or "\r" in text:
            raise ValidationError("Keep this to one line.")
        if len(text) > self.max_length:
            raise ValidationError(f"Use at most {self.max_length} characters.")
        return text


class Choice(Text):
    """One of a few words, in any letter case."""

    def __init__(self, choices: Iterable[str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.choices = tuple(choices)

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs).lower().replace(" ", "_")
        for choice in self.choices:
            if choice.lower() == text:
                return choice
        listed = self.choices[:_MOST_CHOICES_LISTED] + ("…",) * (
            len(self.choices) > _MOST_CHOICES_LISTED
        )
        raise ValidationError(f"Choose from {', '.join(listed)}.{_suggestion(text, self.choices)}")


class Several(fields.List[str]):
    """A list without repeats, loaded as a tuple so that settings stay immutable."""

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> Any:
        if isinstance(value, dict):
            raise self.make_error("invalid")
        items = super()._deserialize(value, attr, data, **kwargs)
        return tuple(dict.fromkeys(filter(None, items)))


class Url(Text):
    """An http or https URL, or nothing."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=2048, **kwargs)

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        url = super()._deserialize(value, attr, data, **kwargs)
        if url:
            try:
                Destination.parse(url)
            except DestinationRefused as refusal:
                raise ValidationError(f"This URL {refusal}.") from None
        return url


class Network(Text):
    """An IP address, or a range of them in CIDR form."""

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs)
        try:
            network = ip_network(text, strict=False) if text else None
        except ValueError:
            raise ValidationError(
                "Give an address such as 203.0.113.9 or 203.0.113.0/24."
            ) from None
        if network is None:
            return ""
        return str(network.network_address if network.num_addresses == 1 else network)


class Whole(fields.Integer):
    """An integer that is never rounded into being one."""

    default_error_messages = {"invalid": "Give a whole number."}  # noqa: RUF012

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> int:
        if not re.fullmatch(r"[+-]?[0-9]{1,18}(\.0*)?", str(value).strip()):
            raise self.make_error("invalid")
        return int(str(value).partition(".")[0])


class Amount(fields.Field[int]):
    """Cents inside, a decimal string outside."""

    default_error_messages = {"required": "Give an amount such as 25.00."}  # noqa: RUF012

    def _serialize(self, value: int | None, attr: str | None, obj: Any, **_: Any) -> str | None:
        return None if value is None else format_amount(value)

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> int:
        try:
            return parse_amount(str(value))
        except ValueError as error:
            raise ValidationError(str(error)) from None


class Uuid(Text):
    default_error_messages = {"invalid": "Give a UUID."}  # noqa: RUF012

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        if not (isinstance(value, str) and UUID.fullmatch(value.strip())):
            raise self.make_error("invalid")
        return value.strip().lower()


class Currency(Text):
    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        code = super()._deserialize(value, attr, data, **kwargs)
        if not re.fullmatch(r"[A-Z]{3}", code):
            raise ValidationError("Give three capitals, such as USD.")
        return code


class Moment(fields.Field[datetime]):
    """ISO 8601. Given without a zone, it is UTC."""

    def _serialize(self, value: datetime | None, attr: str | None, obj: Any, **_: Any) -> Any:
        return None if value is None else moment_text(value)

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(str(value).strip().upper())
        except ValueError:
            raise ValidationError("Give a time such as 2012-01-15T12:00:00Z.") from None
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


class TimeOfDay(fields.Field[time]):
    """`16:00` or `4:00 PM`."""

    _FORM = re.compile(r"([0-9]{1,2})(?::([0-5][0-9])(?::00)?)?\s*([ap]m)?", re.IGNORECASE)

    def _serialize(self, value: time | None, attr: str | None, obj: Any, **_: Any) -> str | None:
        return None if value is None else value.strftime("%H:%M")

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> time:
        if match := self._FORM.fullmatch(str(value).strip()):
            hour, minute, half = int(match[1]), int(match[2] or 0), (match[3] or "").lower()
            if half and 1 <= hour <= 12:
                return time(hour % 12 + (12 if half == "pm" else 0), minute)
            if not half and match[2] and hour < 24:
                return time(hour, minute)
        raise ValidationError("Give a time of day such as 16:00 or 4:00 PM.")


class TimeZone(fields.Field[ZoneInfo]):
    def _serialize(self, value: ZoneInfo | None, attr: str | None, obj: Any, **_: Any) -> Any:
        return None if value is None else value.key

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> ZoneInfo:
        zones = time_zone_names()
        typed = str(value).strip().replace(" ", "_")
        if name := zones.get(typed.lower()):
            return ZoneInfo(name)
        raise ValidationError(
            f"Give a time zone such as America/New_York.{_suggestion(typed, zones.values())}"
        )


def moment_text(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


@cache
def time_zone_names() -> dict[str, str]:
    return {name.lower(): name for name in sorted(available_timezones() - {"localtime"})}


def _suggestion(typed: str, known: Iterable[str]) -> str:
    meant = nearest(typed, known)
    return f" Did you mean {meant}?" if meant else ""
