"""Dates and times as the vendor writes them, and as a spreadsheet saves them again."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from gateway.values.fields import EARLIEST, LATEST
from gateway.values.moments import parse_moment

_ADVICE = "Give a date and time such as 15-Jan-2030 04:00:00 PM PST, or 2030-01-15 16:00."
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? ")
_DAY, _YEAR = r"(?P<day>\d\d?)(?:ST|ND|RD|TH)?", r"(?P<year>\d{4}|\d\d)(?!\d)"
_NAMED_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[A-Z]*"
_UNAMBIGUOUS_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_DAY}[-./ ]*{_NAMED_MONTH}[-.,/ ]*{_YEAR}",
        rf"{_NAMED_MONTH}[-./ ]+{_DAY}[-,/ ]+{_YEAR}",
        rf"(?P<year>\d{{4}})[-./](?P<month>\d\d?)[-./]{_DAY}",
        rf"{_DAY}\. ?(?P<month>\d\d?)\. ?{_YEAR}",  # Where points are used, the day comes first.
    )
]
_NUMBERED_DATE = re.compile(rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_YEAR}", re.ASCII)
_SERIAL_NUMBER = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_DAY_ZERO_OF_EXCEL = datetime(1899, 12, 30, tzinfo=UTC)
_ZONE_NAME = re.compile(r"(?<![A-Z])(?!GMT)[A-Z]{1,4}T$")
_HOURS_BEHIND_UTC = {
    **{"NDT": 2.5, "NST": 3.5, "ADT": 3, "AST": 4, "EDT": 4, "EST": 5, "CDT": 5, "CST": 6},
    **{"MDT": 6, "MST": 7, "PDT": 7, "PST": 8, "AKDT": 8, "AKST": 9, "HST": 10},
}


class DateOrder(StrEnum):
    MONTH_FIRST = "month-first"
    DAY_FIRST = "day-first"


def order_shown_by(texts: Iterable[str]) -> DateOrder | None:
    """Find the first date, such as 1/15/2030, that can be read in only one order."""
    for match in filter(None, map(_NUMBERED_DATE.match, texts)):
        if int(match["second"]) > 12:
            return DateOrder.MONTH_FIRST
        if int(match["first"]) > 12:
            return DateOrder.DAY_FIRST
    return None


@dataclass(frozen=True)
class DateReader:
    zone: ZoneInfo  # A time that names no zone is in this one.
    order: DateOrder | None

    def read(self, text: str) -> datetime:
        """Read a cell as a moment in UTC. Raises `ValueError` with a sentence."""
        text = self._with_year_first(_WEEKDAY.sub("", " ".join(text.upper().split())))
        zone_name = _ZONE_NAME.search(text)
        try:
            if zone_name:
                clock_time = parse_moment(text[: zone_name.start()], UTC)
            else:
                moment = parse_moment(text, self.zone)
        except ValueError:
            order = f" The file's dates are read {self.order}." if self.order else ""
            raise ValueError(_ADVICE + order) from None
        if zone_name:
            moment = self._in_named_zone(clock_time, zone_name[0])
        if not EARLIEST <= moment <= LATEST:
            raise ValueError(f"Give a time from {EARLIEST.year} to {LATEST.year}.")
        return moment.astimezone(UTC)

    def _with_year_first(self, text: str) -> str:
        if _SERIAL_NUMBER.fullmatch(text):
            seconds = round(float(text.replace(",", ".")) * 24 * 3600)
            return f"{_DAY_ZERO_OF_EXCEL + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S}"
        if match := _NUMBERED_DATE.match(text):
            month, day = self._month_and_day(int(match["first"]), int(match["second"]))
        elif match := next(filter(None, (each.match(text) for each in _UNAMBIGUOUS_DATES)), None):
            is_named = match["month"] in _MONTHS
            month = _MONTHS.index(match["month"]) + 1 if is_named else int(match["month"])
            day = int(match["day"])
        else:
            return text
        year = match["year"] if len(match["year"]) == 4 else f"20{match['year']}"
        return f"{year}-{month:02d}-{day:02d}{text[match.end() :]}"

    def _month_and_day(self, first: int, second: int) -> tuple[int, int]:
        if self.order is None and first != second:
            raise ValueError(
                "No date in this file shows whether the month or the day comes first. "
                "Give the date order: month-first or day-first."
            )
        return (second, first) if self.order is DateOrder.DAY_FIRST else (first, second)

    def _in_named_zone(self, clock_time: datetime, name: str) -> datetime:
        """Place a time in the merchant's own zone if that has the name, or else in an American."""
        for fold in (0, 1):
            if (own := clock_time.replace(tzinfo=self.zone, fold=fold)).tzname() == name:
                return own
        if name not in _HOURS_BEHIND_UTC:
            raise ValueError(f"Set the merchant's time_zone to the one that has {name}.")
        return min(clock_time, LATEST) + timedelta(hours=_HOURS_BEHIND_UTC[name])
