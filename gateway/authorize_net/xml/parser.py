"""From the bytes of a request, in either format, to one tree of nodes."""

import codecs
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import parse_qsl
from xml.parsers import expat

from gateway.authorize_net.xml.grammar import NAMESPACE
from gateway.web import bodies
from gateway.web.bodies import Unreadable

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,80}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")
# Python knows other codecs, such as punycode, that are no character sets and can be very slow.
_CHARACTER_SETS = re.compile(r"utf-8|ascii|iso|cp\d|mac|koi8|shift_jis|euc|gb|big5|tis")
_XSI = "http://www.w3.org/2001/XMLSchema-instance\n"
_LONGEST_NAMESPACE = 255
_MAX_ATTRIBUTES = 10_000
_LONGEST_OPTIONS = 10_000  # The schema allows 1,024, and gives the vendor's error for more.
_FIRST_MARK = re.compile(rb"[^\s\x00\xef\xbb\xbf\xfe\xff]")


@dataclass(slots=True, repr=False)  # No repr: it may hold a card number.
class Node:
    name: str
    namespace: str = NAMESPACE
    text: str = ""
    children: list["Node"] = field(default_factory=list)
    attributes: Sequence[str] = ()  # Their names, but for XML Schema's own, such as `xsi:type`.
    xsi_type: str = ""  # This is without its prefix.
    has_xsi_nil: bool = False

    def text_at(self, *path: str) -> str:
        """Find the text at a path, whatever the order of elements and whether they are valid."""
        if not path:
            return self.text.strip()
        named = (child for child in self.children if child.name == path[0])
        return next((child.text_at(*path[1:]) for child in named), "")


def is_json(data: bytes) -> bool | None:
    """Tell JSON from XML by the first character, or return None for a blank body."""
    mark = _FIRST_MARK.search(data)
    return mark[0] in b"{[" if mark else None


def from_json(data: bytes) -> Node:
    document = bodies.parse_json(data, _gather_repeats)
    roots = list(_nodes(document)) if isinstance(document, dict) else []
    if len(roots) != 1:
        raise Unreadable("the body must be an object with one key, which names the call")
    return _with_short_options(roots[0])


def from_xml(data: bytes) -> Node:
    text, builder = _decoded(data).lstrip(), _Builder()
    parser = expat.ParserCreate(namespace_separator="\n")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.open, builder.close
    parser.CharacterDataHandler = builder.add_text
    try:
        _check_limits(text)
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise Unreadable(f"the body is not well-formed XML: {error}") from None
    return _with_short_options(builder.root)


def parse_extra_options(text: str) -> list[tuple[str, str]]:
    """Parse the query string in which a profile transaction carries `x_` fields."""
    return parse_qsl(text.strip(), keep_blank_values=True, errors="surrogateescape")


def _with_short_options(root: Node) -> Node:
    """Limit all `extraOptions` together, since the journal parses them even if they are invalid."""

    def length(node: Node) -> int:
        own = len(node.text) if node.name == "extraOptions" else 0
        return own + sum(map(length, node.children))

    if length(root) > _LONGEST_OPTIONS:
        raise Unreadable("the body has extraOptions that are far too long")
    return root


def _gather_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Build a JSON object in which a repeated key becomes a list, as a repeated element would."""
    gathered: dict[str, list[object]] = {}
    for key, value in pairs:
        gathered.setdefault(key, []).append(value)
    return {key: values[0] if len(values) == 1 else values for key, values in gathered.items()}


def _nodes(members: dict[str, object]) -> Iterator[Node]:
    for name, value in members.items():
        if isinstance(value, list):
            for item in value:
                yield from _nodes({name: item})
        elif isinstance(value, dict):
            yield Node(name, children=list(_nodes(value)))
        elif value is not None:
            yield Node(name, text=json.dumps(value) if isinstance(value, bool) else str(value))


def _decoded(data: bytes) -> str:
    """Decode XML, trusting its bytes over its declaration: .NET declares UTF-16 for UTF-8."""
    encoding: str = json.detect_encoding(data)
    declared = _DECLARED_ENCODING.match(data) if encoding == "utf-8" else None
    try:
        if declared and not declared[1].lower().startswith(b"utf"):
            encoding = codecs.lookup(declared[1].decode()).name
            if not _CHARACTER_SETS.match(encoding):
                raise LookupError
        return data.decode(encoding)
    except LookupError:
        raise Unreadable("the body declares an encoding that is unknown") from None
    except UnicodeError:
        raise Unreadable(f"the body is not valid {encoding}; declare its encoding") from None


def _check_limits(text: str) -> None:
    """Read XML without expanding its namespaces, and refuse it if that would be costly.

    Expansion copies a namespace into the name of each element and attribute that is in it. It does
    so for a whole tag before any handler can object.
    """
    element_count = attribute_count = 0

    def check_tag(_name: str, attributes: dict[str, str]) -> None:
        nonlocal element_count, attribute_count
        element_count += 1
        attribute_count += len(attributes)
        if element_count > bodies.MAX_VALUES:
            raise bodies.too_many_values()
        if attribute_count > _MAX_ATTRIBUTES:
            raise Unreadable(f"the body has more than {_MAX_ATTRIBUTES} attributes")
        for name, value in attributes.items():
            if len(value) > _LONGEST_NAMESPACE and name.partition(":")[0] == "xmlns":
                raise Unreadable("the body has a namespace whose name is far too long")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = _refuse_doctype  # Entities can be declared nowhere else.
    parser.StartElementHandler = check_tag
    parser.Parse(text, True)


def _refuse_doctype(*_: object) -> None:
    raise Unreadable("the body has a DTD, which is prohibited")


class _Builder:
    def __init__(self) -> None:
        self._open = [(Node(""), list[str]())]

    @property
    def root(self) -> Node:
        return self._open[0][0].children[0]

    def open(self, qualified_name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > bodies.MAX_DEPTH:
            raise bodies.too_deep()
        namespace, _, name = qualified_name.rpartition("\n")
        own = [each.replace("\n", ":") for each in attributes if not each.startswith(_XSI)]
        node = Node(name, namespace, attributes=own, has_xsi_nil=f"{_XSI}nil" in attributes)
        node.xsi_type = attributes.get(f"{_XSI}type", "").strip().rpartition(":")[2]
        self._open[-1][0].children.append(node)
        self._open.append((node, []))

    def add_text(self, text: str) -> None:
        self._open[-1][1].append(text)

    def close(self, _qualified_name: str) -> None:
        node, pieces = self._open.pop()
        node.text = "".join(pieces)
