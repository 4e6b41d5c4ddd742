"""The delimited reply, position by position."""

from collections.abc import Iterator
from dataclasses import dataclass

from gateway.authorize_net.replies.positions import POSITIONS
from gateway.authorize_net.replies.values import Signer, direct_values
from gateway.authorize_net.requests.field_names import CONTROLS_TO_SPACES
from gateway.authorize_net.requests.request import Request, sent_or
from gateway.authorize_net.transactions.result import Result
from gateway.text import quote


@dataclass(frozen=True, slots=True)
class DelimitedReply:
    values: list[str]
    delimiter: str
    encapsulator: str

    @property
    def line(self) -> str:
        """The reply's text. Nothing is escaped, as with the real gateway."""
        wrap = self.encapsulator
        return wrap + f"{wrap}{self.delimiter}{wrap}".join(self.values) + wrap

    def remarks(self) -> Iterator[str]:
        mark = self.encapsulator or self.delimiter
        if mark and mark in "\0".join(self.values):
            role = "encapsulation character" if self.encapsulator else "delimiter"
            for position, value in enumerate(self.values, start=1):
                if mark in value:
                    yield (
                        f"Position {position} of the reply, {quote(value)}, holds the {role} "
                        f"{quote(mark)}. Nothing is escaped, so it shifts the fields after it."
                    )


def build(result: Result, request: Request, signer: Signer) -> DelimitedReply:
    settings = signer.settings
    named = direct_values(result, request, signer)
    if result.is_early_error:
        named |= {"x_method": "", "x_type": "auth_capture"}

    positions = POSITIONS.get(request.version) or POSITIONS[settings.version]
    values = [named.get(name, "") for name in positions]
    values += [value.translate(CONTROLS_TO_SPACES) for _, value in request.custom_fields]
    if "x_SHA2_Hash" in named:
        values.append(named["x_SHA2_Hash"])
    delimiter = sent_or(request.delimiter, settings.delimiter)
    return DelimitedReply(values, delimiter, sent_or(request.encapsulator, settings.encapsulator))
