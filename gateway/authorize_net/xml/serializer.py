"""Serialization of a reply to XML or JSON, following the description of its elements."""

import json
from collections.abc import Iterable, Iterator
from typing import Any
from xml.sax.saxutils import quoteattr

from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.grammar import NAMESPACE, Element, Kind
from gateway.authorize_net.xml.responses import FRAME
from gateway.values.text import for_xml, readable

_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>'
_ROOT_ATTRIBUTES = (
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    f'xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns="{NAMESPACE}"'
)
_XML_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\n": "&#xA;", "\r": "&#xD;"})
_UNQUOTED = (Kind.DECIMAL, Kind.INTEGER, Kind.BOOLEAN)


def as_xml(root: Element, content: Content) -> str:
    content, attributes = dict(content), _ROOT_ATTRIBUTES
    for element in root.children:
        if element.is_attribute and (value := content.pop(element.name, None)):
            attributes += f" {element.name}={quoteattr(value)}"
    return f"{_DECLARATION}<{root.name} {attributes}>{_xml_children(root, content)}</{root.name}>"


def as_json(root: Element, content: Content) -> str:
    """Serialize to JSON, which has no root and no list wrappers, and puts `messages` last."""
    return _json_object((*root.children[len(FRAME) :], *FRAME), content)


def xml_text(value: object) -> str:
    return for_xml(_literal(value)).translate(_XML_ESCAPES)


def _present(elements: Iterable[Element], content: Content) -> Iterator[tuple[Element, Any]]:
    unwritten = dict(content)
    for element in elements:
        if (value := unwritten.pop(element.name, None)) is not None:
            yield element, value
    assert not unwritten, f"{list(unwritten)} are not in the message's description"


def _literal(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _xml_children(parent: Element, value: Any) -> str:
    content = {parent.children[0].name: value} if parent.is_list else value
    return "".join(
        _xml_element(element, item)
        for element, found in _present(parent.children, content)
        for item in (found if element.most > 1 else [found])
    )


def _xml_element(element: Element, value: Any) -> str:
    inner = _xml_children(element, value) if element.children else xml_text(value)
    return f"<{element.name}>{inner}</{element.name}>" if inner else f"<{element.name} />"


def _json_object(elements: Iterable[Element], content: Content) -> str:
    members = (
        f'"{element.name}":{(_json_array if element.most > 1 else _json_value)(element, value)}'
        for element, value in _present(elements, content)
    )
    return f"{{{','.join(members)}}}"


def _json_array(element: Element, items: Any) -> str:
    return f"[{','.join(_json_value(element, item) for item in items)}]"


def _json_value(element: Element, value: Any) -> str:
    """Serialize one value, keeping two decimals in amounts (`json.dumps` would write 5.0)."""
    if element.is_list:
        return _json_array(element.children[0], value)
    if element.children:
        return _json_object(element.children, value)
    text = _literal(value) + ("T00:00:00" if element.kind is Kind.DATE else "")
    return text if element.kind in _UNQUOTED else json.dumps(readable(text), ensure_ascii=False)
