"""Dates and times as people type them. What could mean two things is refused, never guessed."""

import re
from datetime import date, datetime, time, tzinfo

_ADVICE = "Give a date and time such as 2030-01-15 16:00, or 2030-01-15T16:00:00Z."
_MOMENT = re.compile(
    r"(?P<day>\d{4}-\d\d-\d\d|\d{8}|\d{4}-?W\d\d-?\d)"
    r"(?:(?:T|,? +)(?P<time>\d[\d:.,]*(?: ?[AP]M)?))?"
    r" ?(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?[0-5]\d){0,2})?",
    re.ASCII,
)
_TIME = re.compile(
    r"(?P<hour>\d\d?)"
    r"(?:(?P<mark>[:.]?)(?P<minute>\d\d)(?:(?P=mark)(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?"
    r" ?(?P<half>[AP]M)?",
    re.ASCII,
)
_DAY_OR_MONTH_FIRST = re.compile(r"\d\d?[./-]\d\d?[./-]\d\d")


def parse_moment(text: str, default_zone: tzinfo) -> datetime:
    """Read a date with perhaps a time and a zone. Raises `ValueError` with a sentence."""
    text = _normalized(text)
    match = _MOMENT.fullmatch(text)
    if match is None:
        is_ambiguous = _DAY_OR_MONTH_FIRST.match(text)
        raise ValueError(f"{'The year must come first. ' if is_ambiguous else ''}{_ADVICE}")
    try:
        day = date.fromisoformat(match["day"])
        offset = {"UTC": "Z", "GMT": "Z"}.get(match["zone"], match["zone"])
        zone = time.fromisoformat(f"00:00{offset}").tzinfo if offset else default_zone
    except ValueError:
        raise ValueError(f"There is no such date or zone. {_ADVICE}") from None
    moment = datetime.combine(day, parse_time(match["time"] or "0"), zone)
    # Of a time that the clocks skip, the second reading has the larger offset.
    before, after = moment.utcoffset(), moment.replace(fold=1).utcoffset()
    if before is not None and after is not None and before < after:
        raise ValueError(f"The clocks of {zone} skip that time, for daylight saving.")
    return moment


def parse_time(text: str) -> time:
    """Read a time of day such as `16:30`, `16.30` or `4:30 pm`. Raises `ValueError`."""
    if match := _TIME.fullmatch(_normalized(text)):
        hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
        microsecond = int((match["fraction"] or "")[:6].ljust(6, "0"))
        if (1 <= hour <= 12 if match["half"] else hour < 24) and minute < 60 and second < 60:
            hour = hour % 12 + (12 if match["half"] == "PM" else 0) if match["half"] else hour
            return time(hour, minute, second, microsecond)
    raise ValueError("Give a time of day such as 16:00 or 4:00 PM.")


def _normalized(text: str) -> str:
    return " ".join(text.upper().replace("A.M.", "AM").replace("P.M.", "PM").split())
