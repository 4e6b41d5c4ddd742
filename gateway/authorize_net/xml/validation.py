"""Validation of a request against its elements, as the vendor's schema does it."""

import re
from datetime import datetime
from typing import Any

from gateway.authorize_net.xml.calls import Content, Failure
from gateway.authorize_net.xml.grammar import NAMESPACE, Element, Kind
from gateway.authorize_net.xml.parser import Node
from gateway.text import nearest, shorten

_IN_NAMESPACE = f" in namespace '{NAMESPACE}'"
_LONGEST_NAME = 60
# Each type's pattern, and how the journal describes it.
_PATTERNS = {
    Kind.DIGITS: (re.compile(r"[0-9]+"), "digits"),
    Kind.DECIMAL: (re.compile(r"[+-]?([0-9]{1,28}(\.[0-9]{0,28})?|\.[0-9]{1,28})"), "a number"),
    Kind.INTEGER: (re.compile(r"[+-]?[0-9]{1,10}"), "a whole number"),
    Kind.BOOLEAN: (re.compile(r"true|false|1|0", re.IGNORECASE), "true or false"),
}


def read(node: Node, element: Element) -> Any:
    """Validate a node and return its value: for a group, a dict or a list. Raises `Failure`."""
    if element.kind is Kind.UNCHECKED:
        return bool(node.children or node.text.strip())
    if element.kind is not Kind.GROUP:
        if node.children:
            raise _schema_error(element, "cannot contain child elements.", "must hold only text")
        return _value(node.text.strip(), element)
    if node.text.strip():
        raise _schema_error(element, "cannot contain text.", "must hold elements, not text")
    content = _children(node, element)
    return content.get(element.children[0].name, []) if element.is_list else content


def _children(node: Node, parent: Element) -> Content:
    content: Content = {}
    remaining = list(parent.children)
    for child in node.children:
        expected = _up_to_first_required(remaining)
        element = next((each for each in expected if each.name == child.name), None)
        if element is None or child.namespace != NAMESPACE:
            raise _misplaced(child, parent, expected, content)
        if element.most == 1:
            content[element.name] = read(child, element)
        else:
            content.setdefault(element.name, []).append(read(child, element))
        may_repeat = element.most > 1 and len(content[element.name]) < element.most
        remaining = remaining[remaining.index(element) + (not may_repeat) :]
        if element.is_alternative:
            remaining = [each for each in remaining if not each.is_alternative]
    expected = _up_to_first_required(remaining)
    if expected and expected[-1].is_required:
        predicate = f"has incomplete content.{_listed(expected)}"
        raise _schema_error(parent, predicate, f"lacks {expected[-1].name}")
    return content


def _up_to_first_required(elements: list[Element]) -> list[Element]:
    stop = next((n for n, each in enumerate(elements) if each.is_required), len(elements))
    return elements[: stop + 1]


def _listed(expected: list[Element]) -> str:
    names = ", ".join(each.name for each in expected)
    return f" List of possible elements expected: '{names}'{_IN_NAMESPACE}." if names else ""


def _misplaced(child: Node, parent: Element, expected: list[Element], seen: Content) -> Failure:
    name = shorten(child.name, _LONGEST_NAME)
    where = f" in namespace '{shorten(child.namespace, _LONGEST_NAME)}'" if child.namespace else ""
    predicate = f"has invalid child element '{name}'{where}.{_listed(expected)}"
    return _schema_error(
        parent, predicate, f"has {name} {_why_misplaced(child, parent, expected, seen)}"
    )


def _why_misplaced(child: Node, parent: Element, expected: list[Element], seen: Content) -> str:
    names = [each.name for each in parent.children]
    if child.name not in names:
        meant = nearest(child.name, names, _LONGEST_NAME)
        return "which is not in the schema" + (f"; did you mean {meant}?" if meant else "")
    if child.namespace != NAMESPACE:
        return "outside the API's namespace"
    if child.name in seen:
        return "too many times"
    position = names.index(child.name)
    if parent.children[position].is_alternative and any(
        each.is_alternative and each.name in seen for each in parent.children
    ):
        return "beside another of its kind, and takes only one"
    if later := [name for name in seen if names.index(name) > position]:
        return f"out of order: it must come before {later[0]}, in JSON as in XML"
    return f"out of order: {expected[-1].name} must come before it, in JSON as in XML"


def _schema_error(element: Element, predicate: str, advice: str) -> Failure:
    text = f"The element '{element.name}'{_IN_NAMESPACE} {predicate}"
    return Failure("E00003", f"{element.name} {advice}", text)


def _value(text: str, element: Element) -> object:
    if element.kind is Kind.TIME:
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            raise _invalid(element, "Pattern", "a time such as 2012-01-15T12:00:00Z") from None
    if element.kind in _PATTERNS and not _PATTERNS[element.kind][0].fullmatch(text):
        raise _invalid(element, "Pattern", _PATTERNS[element.kind][1])
    if element.choices and text not in element.choices:
        raise _invalid(element, "Enumeration", f"one of {', '.join(element.choices)}")
    is_count = element.kind is Kind.INTEGER
    size = int(text) if is_count else len(text)
    facet, unit = ("Inclusive", "") if is_count else ("Length", " characters long")
    if size > element.longest:
        raise _invalid(element, f"Max{facet}", f"at most {element.longest}{unit}")
    if size < element.shortest:
        raise _invalid(element, f"Min{facet}", f"at least {element.shortest}{unit}")
    if element.kind is Kind.BOOLEAN:
        return text.lower() in ("true", "1")
    return size if is_count else text


def _invalid(element: Element, facet: str, wanted: str) -> Failure:
    text = (
        f"The '{NAMESPACE}:{element.name}' element is invalid - The value is invalid according to "
        f"its datatype '{element.kind}' - The {facet} constraint failed."
    )
    return Failure("E00003", f"{element.name} must be {wanted}", text)
