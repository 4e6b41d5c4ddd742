"""A card's magnetic stripe, which stands in for its number and expiry date."""

import re
from collections.abc import Mapping

# The sender should take the sentinels off, but many do not. Track 1 comes first, because it wins.
_TRACKS = {
    "x_track1": re.compile(r"%?[Bb]([0-9 ]{1,25})\^[^^]{0,64}\^([0-9]{2})([0-9]{2}).*"),
    "x_track2": re.compile(r";?([0-9]{1,19})=([0-9]{2})([0-9]{2})[0-9=]*(?:\?.*)?"),
}
LAYOUTS = {"x_track1": "B<number>^<LAST/FIRST>^<YYMM>…", "x_track2": "<number>=<YYMM>…"}


def swiped(values: Mapping[str, str]) -> str | None:
    """The name of the track that counts."""
    return next((name for name in _TRACKS if name in values), None)


def card_fields(name: str, track: str) -> dict[str, str]:
    """Empty when the track is malformed."""
    if match := _TRACKS[name].fullmatch(track):
        number, year, month = match.groups()
        return {"x_card_num": number, "x_exp_date": f"{month}/20{year}"}
    return {}
