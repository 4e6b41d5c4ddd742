"""The delimited reply, position by position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gateway.authorize_net.replies.positions import POSITIONS
from gateway.authorize_net.replies.values import Signer, direct_values
from gateway.authorize_net.requests.request import Pair, sent_or
from gateway.authorize_net.transactions.result import Result
from gateway.values.text import one_line, quote, shorten, without_controls

_SHORT = (
    "The reply stops at position 38, before the card code result and the card's digits: there is "
    "no x_version, and the version setting is 3.0."
)


@dataclass(frozen=True, slots=True)
class DelimitedReply:
    names: Sequence[str]  # These name the field at each position.
    values: list[str]
    delimiter: str
    encapsulator: str
    is_short_by_setting: bool = False  # It has the layout of version 3.0, which was not asked for.

    @property
    def line(self) -> str:
        """The reply's text. Nothing is escaped, as with the real gateway."""
        wrap = self.encapsulator
        return wrap + f"{wrap}{self.delimiter}{wrap}".join(self.values) + wrap

    def remarks(self) -> Iterator[str]:
        """Point out what would mislead the shop's parser: missing fields, and shifted ones."""
        if self.is_short_by_setting:
            yield _SHORT
        shifts = "Nothing is escaped, so it shifts the fields after it"
        naive = f"{shifts} for a parser that just splits the line, despite the encapsulation"
        yield from self._holding("encapsulation character", self.encapsulator, shifts)
        yield from self._holding(
            "delimiter", self.delimiter, naive if self.encapsulator else shifts
        )

    def _holding(self, role: str, mark: str, effect: str) -> Iterator[str]:
        if mark and mark in "\0".join(self.values):
            for position, (name, value) in enumerate(zip(self.names, self.values, strict=True), 1):
                if mark in value:
                    where = f"Position {position} of the reply ({one_line(shorten(name, 40))})"
                    yield f"{where}, {quote(value)}, holds the {role} {quote(mark)}. {effect}."


def build(result: Result, signer: Signer, echoed: Sequence[Pair] = ()) -> DelimitedReply:
    """Build the reply. `echoed` goes before the request's own merchant-defined fields."""
    request, settings = result.request, signer.settings
    custom = [*echoed, *request.custom_fields]
    named = direct_values(result, signer)
    if result.is_early_error:
        named |= {"x_method": "", "x_type": "auth_capture"}

    positions = POSITIONS.get(request.reply.version) or POSITIONS[settings.version]
    values = [named.get(name, "") for name in positions]
    names = [*positions, *(name for name, _ in custom)]
    values += [without_controls(value) for _, value in custom]
    if "x_SHA2_Hash" in named:
        names.append("x_SHA2_Hash")
        values.append(named["x_SHA2_Hash"])
    delimiter = sent_or(request.reply.delimiter, settings.delimiter)
    encapsulator = sent_or(request.reply.encapsulator, settings.encapsulator)
    is_short_by_setting = settings.version == "3.0" and not request.reply.version
    return DelimitedReply(names, values, delimiter, encapsulator, is_short_by_setting)
