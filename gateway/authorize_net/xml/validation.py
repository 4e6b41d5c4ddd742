"""Validation of a request's structure, as the vendor's schema does it, with advice on errors."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.xml import values
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.forms import SETTINGS
from gateway.authorize_net.xml.grammar import NAMESPACE, Element, Kind
from gateway.authorize_net.xml.parser import Node
from gateway.values.text import nearest, shorten

_IN_NAMESPACE = f" in namespace '{NAMESPACE}'"
LONGEST_NAME = 60  # An error quotes no more of an unknown name.
_NOT_NILLABLE = (
    "If the 'nillable' attribute is false in the schema, "
    "the 'xsi:nil' attribute must not be present in the instance."
)
# An error shows no value from inside these.
_PRIVATE = frozenset(
    {"transactionKey", "payment", "billTo", "shipTo", "driversLicense", "taxId", "cardCode"}
)


class Validator:
    """Reads one request against the description of its call."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self.remarks: list[str] = []  # These name what passed here, but would fail at the vendor.

    def read(self, node: Node, element: Element, ancestors: tuple[str, ...] = ()) -> Any:
        """Validate a node and return its value: for a group, a dict or a list."""
        path = (*ancestors, element.name)
        _refuse_attributes(node)
        if element.kind is Kind.UNCHECKED:
            return bool(node.children or node.text.strip())
        if element.kind is not Kind.GROUP:
            if node.children:
                predicate = (
                    f"cannot contain child element {_named(node.children[0])} "
                    "because the parent element's content model is text only."
                )
                raise _error(element, predicate, "must hold only text")
            return self._value(node.text, element, path)
        for subtype in element.subtypes:
            if subtype.name == node.xsi_type:
                element = replace(element, children=element.children + subtype.children)
        if node.text.strip():
            predicate = f"cannot contain text.{_listed(_expected(element, [*element.children]))}"
            raise _error(element, predicate, "must hold elements, not text")
        content = self._children(node, element, path)
        return content.get(element.children[0].name, []) if element.is_list else content

    def _value(self, text: str, element: Element, path: tuple[str, ...]) -> object:
        label = ".".join(path[2:][-2:]) or element.name  # The call's own two levels go unsaid.
        value = values.read_value(text.strip(), element, label, is_private=bool(_PRIVATE & {*path}))
        if text != text.strip() and values.is_string(element):
            try:
                values.read_value(text, element, label, is_private=True)
            except CallError as failure:
                passed = f"The space around {element.name} was dropped. The real gateway counts it"
                self.remarks.append(f"{passed}, and answers E00003: {failure}.")
        return value

    def _children(self, node: Node, parent: Element, path: tuple[str, ...]) -> Content:
        content: Content = {}
        remaining = list(parent.children)
        for child in node.children:
            expected = _expected(parent, remaining)
            element = next((each for each in expected if each.name == child.name), None)
            if element is None or child.namespace != NAMESPACE:
                raise self._misplaced(child, parent, expected, content)
            value = self.read(child, element, path)
            if element.most == 1:
                content[element.name] = value
            else:
                content.setdefault(element.name, []).append(value)
            may_repeat = element.most > 1 and len(content[element.name]) < element.most
            remaining = remaining[remaining.index(element) + (not may_repeat) :]
            if element.is_alternative:
                remaining = [each for each in remaining if not each.is_alternative]
        expected = _expected(parent, remaining)
        if lacking := _lacking(parent, expected):
            raise _error(parent, f"has incomplete content.{_listed(expected)}", f"lacks {lacking}")
        return content

    def _misplaced(
        self, child: Node, parent: Element, expected: list[Element], seen: Content
    ) -> CallError:
        predicate = f"has invalid child element {_named(child)}.{_listed(expected)}"
        if any(each.name == child.name for each in parent.children):
            why = _why_not_here(child, parent, expected, seen)
        else:
            why = self._where_it_belongs(child.name, parent)
        return _error(parent, predicate, f"has {shorten(child.name, LONGEST_NAME)} {why}")

    def _where_it_belongs(self, name: str, parent: Element) -> str:
        """Give advice on an element that its parent never holds."""
        if parent.is_list and any(each.name == name for each in parent.children[0].children):
            return f"outside any {parent.children[0].name}; {_list_layout(parent)}"
        if name in SETTINGS and (holder := next(_paths_to("setting", self._root), None)):
            setting = f"a setting whose settingName is {name}, and whose settingValue is the value"
            return f"as an element of its own; it belongs in {holder}, as {setting}"
        if holders := list(_paths_to(name, self._root)):
            return f"in the wrong place; it belongs in {' or '.join(holders[:3])}"
        meant = nearest(name, [each.name for each in parent.children], LONGEST_NAME)
        return "which is not in the schema" + (f"; did you mean {meant}?" if meant else "")


def _refuse_attributes(node: Node) -> None:
    if node.attributes:
        name = shorten(node.attributes[0], LONGEST_NAME)
        why = f"{node.name} has the attribute {name}, and the schema has no attributes"
        raise CallError("E00003", why, f"The '{name}' attribute is not declared.")
    if node.has_xsi_nil:
        why = f"{node.name} has xsi:nil, which the schema allows nowhere; leave the element out"
        raise CallError("E00003", why, _NOT_NILLABLE)


def _why_not_here(child: Node, parent: Element, expected: list[Element], seen: Content) -> str:
    """Explain why an element that its parent may hold cannot stand where it does."""
    names = [each.name for each in parent.children]
    position = names.index(child.name)
    element = parent.children[position]
    if child.namespace != NAMESPACE:
        return "outside the API's namespace"
    if child.name in seen:
        return f"too many times; {_list_layout(element)}" if element.is_list else "too many times"
    alternatives = [each.name for each in parent.children if each.is_alternative]
    if element.is_alternative and (rival := next(filter(seen.__contains__, alternatives), None)):
        return f"beside {rival}, and takes only one of them"
    if later := [name for name in seen if names.index(name) > position]:
        return f"out of order: it must come before {later[0]}, in JSON as in XML"
    return f"out of order: {_lacking(parent, expected)} must come before it, in JSON as in XML"


def _list_layout(wrapper: Element) -> str:
    return f'in JSON, write "{wrapper.name}": {{"{wrapper.children[0].name}": [{{...}}, {{...}}]}}'


def _paths_to(name: str, parent: Element, path: str = "") -> Iterator[str]:
    """Yield the dotted path of each element, from `parent` down, that may hold one of this name."""
    for element in parent.children:
        if element.name == name:
            yield path or parent.name
        yield from _paths_to(name, element, f"{path}.{element.name}".removeprefix("."))


def _expected(parent: Element, remaining: list[Element]) -> list[Element]:
    """List the children that may come next, of those that have not been passed yet."""
    if parent.needs_alternative and any(each.is_alternative for each in remaining):
        return [each for each in remaining if each.is_alternative]
    for position, element in enumerate(remaining):
        if element.is_required:
            return remaining[: position + 1]
    return remaining


def _lacking(parent: Element, expected: list[Element]) -> str:
    """Name what the parent must still have, if anything."""
    if parent.needs_alternative and expected and expected[0].is_alternative:
        return f"one of {', '.join(each.name for each in expected)}"
    return expected[-1].name if expected and expected[-1].is_required else ""


def _named(node: Node) -> str:
    name, namespace = (shorten(each, LONGEST_NAME) for each in (node.name, node.namespace))
    return f"'{name}' in namespace '{namespace}'" if namespace else f"'{name}'"


def _listed(expected: list[Element]) -> str:
    names = ", ".join(each.name for each in expected)
    return f" List of possible elements expected: '{names}'{_IN_NAMESPACE}." if names else ""


def _error(element: Element, predicate: str, advice: str) -> CallError:
    text = f"The element '{element.name}'{_IN_NAMESPACE} {predicate}"
    return CallError("E00003", f"{element.name} {advice}", text)
