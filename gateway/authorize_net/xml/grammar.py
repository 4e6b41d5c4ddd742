"""The building blocks that describe a message: typed elements, in a fixed order."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

NAMESPACE = "AnetApi/xml/v1/schema/AnetApiSchema.xsd"
UNBOUNDED = 10**9


class Kind(StrEnum):
    """An element's type. The values are the names that the vendor's errors give."""

    GROUP = "complexType"
    TEXT = "String"
    DIGITS = "numericString"
    CARD_CODE = "cardCode"
    DECIMAL = "Decimal"  # In a JSON reply this and the next two are not quoted.
    INTEGER = "Int"
    BOOLEAN = "Boolean"
    TIME = "DateTime"
    DATE = "Date"  # In a JSON reply it has a time too.
    UNCHECKED = "anyType"  # The vendor's schema allows it, and the emulator ignores it.


@dataclass(frozen=True, slots=True)
class Element:
    name: str
    kind: Kind = Kind.TEXT
    longest: int = UNBOUNDED  # For an integer, this and the next bound its value.
    shortest: int = 0
    children: tuple["Element", ...] = ()
    decimals: int | None = None  # A number with this limit may not be negative either.
    least: str = "0"  # Such a number may be no smaller than this.
    digits: int | None = None  # A number may have this many in all, less zeros at its ends.
    pattern: str = ""  # Text must match this regular expression.
    choices: tuple[str, ...] = ()
    is_required: bool = False
    is_alternative: bool = False  # Its parent has at most one such child.
    needs_alternative: bool = False  # It must have one such child.
    # With one of these groups' names as its `xsi:type`, it may have that group's children too.
    subtypes: tuple["Element", ...] = ()
    is_attribute: bool = False  # Only a reply's root has attributes.
    most: int = 1
    x_field: str = ""  # This `x_` field means the same.
    type_name: str = ""  # The WSDL gives its type this name, which clients ask for.

    @property
    def is_list(self) -> bool:
        """Whether this only wraps one repeated element. Its value is then a list."""
        return len(self.children) == 1 and self.children[0].most > 1


def text(name: str, longest: int = UNBOUNDED, x_field: str = "", shortest: int = 0) -> Element:
    return Element(name, Kind.TEXT, longest, shortest, x_field=x_field)


def price(name: str, least: str = "0", x_field: str = "") -> Element:
    return Element(name, Kind.DECIMAL, decimals=4, least=least, x_field=x_field)


def rate(name: str) -> Element:
    return Element(name, Kind.DECIMAL, digits=5)


def word(name: str, choices: str | Iterable[str], x_field: str = "") -> Element:
    words = choices.split() if isinstance(choices, str) else choices
    return Element(name, choices=tuple(words), x_field=x_field)


def each(kind: Kind, names: str) -> tuple[Element, ...]:
    return tuple(Element(name, kind) for name in names.split())


def texts(names: str) -> tuple[Element, ...]:
    return each(Kind.TEXT, names)


def limited(**longest: int) -> tuple[Element, ...]:
    """Declare text elements, each with its greatest length."""
    return tuple(text(name, length) for name, length in longest.items())


def unchecked(names: str) -> tuple[Element, ...]:
    return each(Kind.UNCHECKED, names)


def group(name: str, *children: Element) -> Element:
    return Element(name, Kind.GROUP, children=children)


def choice(name: str, *children: Element) -> Element:
    """Declare a group that must have one of its alternatives."""
    return replace(group(name, *children), needs_alternative=True)


def extensible(element: Element, *subtypes: Element) -> Element:
    return replace(element, subtypes=subtypes)


def listing(name: str, item: Element, most: int = UNBOUNDED) -> Element:
    return group(name, repeated(item, most))


def repeated(element: Element, most: int = UNBOUNDED) -> Element:
    """Let an element repeat among its siblings, with no wrapper."""
    return replace(element, most=most)


def typed(type_name: str, element: Element) -> Element:
    return replace(element, type_name=type_name)


def required(element: Element) -> Element:
    return replace(element, is_required=True)


def one_of(*elements: Element) -> tuple[Element, ...]:
    return tuple(replace(element, is_alternative=True) for element in elements)
