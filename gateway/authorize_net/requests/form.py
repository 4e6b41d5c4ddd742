"""A request's name/value pairs, sorted into the fields that the gateway knows and the rest."""

import re
from collections.abc import Container, Iterable

from gateway.authorize_net.requests import field_names
from gateway.authorize_net.requests.field_names import BLANK_MATTERS, KNOWN_FIELDS, canonical_name
from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.settings.transactions import MAX_DELIMITER_LENGTH
from gateway.authorize_net.vocabulary import METHODS, TRUE_WORDS, TransactionType
from gateway.ledger.instruments import Method
from gateway.values.text import cut, without_controls

_SPACES = " \xa0\udca0"  # The last two are the no-break space, in UTF-8 and in Latin-1.
_TYPES = {kind.value: kind for kind in TransactionType}
# Sentinels are allowed, since many senders leave them on. Track 1 is first because it wins.
_TRACKS = {
    "x_track1": re.compile(r"%?[Bb]([0-9 ]{1,25})\^[^^]{0,64}\^([0-9]{2})([0-9]{2}).*"),
    "x_track2": re.compile(r";?([0-9]{1,19})=([0-9]{2})([0-9]{2})[0-9=]*(?:\?.*)?"),
}
TRACK_LAYOUTS = {"x_track1": "B<number>^<LAST/FIRST>^<YYMM>…", "x_track2": "<number>=<YYMM>…"}


class Form:
    """A posted form. Names ignore case, blank is absent, and of a repeated field the last wins.

    The lengths of its fields count bytes, unless it `is_decoded` text from XML or one of our pages.
    """

    def __init__(self, pairs: Iterable[Pair], *, is_decoded: bool = False) -> None:
        self.pairs, self.is_decoded = list(pairs), is_decoded
        self.values: dict[str, str] = {}
        self.lists: dict[str, list[str]] = {}
        self.custom: list[Pair] = []  # These are the merchant-defined fields, in order.
        self.shortened: dict[str, int] = {}
        for sent_name, value in self.pairs:
            name = sent_name if sent_name in KNOWN_FIELDS else canonical_name(sent_name)
            if name not in KNOWN_FIELDS:
                self.custom.append((sent_name, value))
            elif (value and not value.isspace()) or name in BLANK_MATTERS:
                self._take(name, value)
        self.track = next((name for name in _TRACKS if name in self.values), None)
        if self.track:
            self.values |= card_fields(self.track, self.values[self.track])

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def get(self, name: str) -> str:
        return self.values.get(name, "")

    def as_sent(self, name: str) -> str:
        """Return a field's value with nothing trimmed or cleaned."""
        sent = (value for key, value in reversed(self.pairs) if canonical_name(key) == name)
        return next(filter(str.strip, sent), "")

    def without(self, names: Container[str]) -> list[Pair]:
        return [(name, value) for name, value in self.pairs if canonical_name(name) not in names]

    def flag(self, name: str, default: bool = False) -> bool:
        return self.values[name].upper() in TRUE_WORDS if name in self.values else default

    def flag_if_sent(self, name: str) -> bool | None:
        return self.flag(name) if name in self.values else None

    @property
    def type(self) -> TransactionType:
        """The transaction type. An invalid one counts as AUTH_CAPTURE, as it does in the reply."""
        return _TYPES.get(self.get("x_type").upper(), TransactionType.AUTH_CAPTURE)

    @property
    def method(self) -> Method:
        return METHODS.get(self.get("x_method").upper(), Method.CARD)

    @property
    def transaction_id(self) -> str:
        """The id that the request refers to. Clients echo 0 from test replies, so that is none."""
        return self.get("x_trans_id").lstrip("0")

    @property
    def split_tender_id(self) -> str:
        """The split tender's id. A CREDIT ignores one, unless it clashes with a transaction id."""
        sent = self.get("x_split_tender_id")
        ignored = sent and self.type is TransactionType.CREDIT and not self.transaction_id
        return "" if ignored else sent

    def _take(self, name: str, value: str) -> None:
        if name in field_names.DELIMITERS:
            self.values[name] = self._cut(name, value, MAX_DELIMITER_LENGTH)
            return
        length = field_names.TEXT_LENGTHS.get(name)
        if length and not (len(value) <= length and value.isascii()):
            value = self._cut(name, value, length)
        if name not in field_names.MARKUP:
            value = without_controls(value)
        if length:
            self.values[name] = value
        elif name in field_names.REPEATABLE:
            self.lists.setdefault(name, []).append(value)
        elif (trimmed := value.strip(_SPACES)) or name in BLANK_MATTERS:
            self.values[name] = trimmed

    def _cut(self, name: str, value: str, length: int) -> str:
        kept = value[:length] if self.is_decoded else cut(value, length)
        if kept != value:
            self.shortened[name] = length
        return kept


def card_fields(name: str, track: str) -> dict[str, str]:
    """Read the card's number and expiry date from a track, or nothing from a malformed one."""
    if match := _TRACKS[name].fullmatch(track):
        number, year, month = match.groups()
        return {"x_card_num": number, "x_exp_date": f"{month}/20{year}"}
    return {}
