"""Translation of a SOAP envelope into an XML API request, and of its answer into an envelope."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.sax.saxutils import escape

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.soap import layout
from gateway.authorize_net.soap.layout import ENVELOPE_NAMESPACE, NAMESPACE, Operation
from gateway.authorize_net.xml import serializer
from gateway.authorize_net.xml.api_request import ApiRequest
from gateway.authorize_net.xml.calls import CallResult, Content
from gateway.authorize_net.xml.grammar import Element, Kind
from gateway.authorize_net.xml.parser import Node
from gateway.authorize_net.xml.validation import Validator
from gateway.authorize_net.xml.values import WrongLength
from gateway.values.text import for_xml, quote
from gateway.web.bodies import Unreadable

_MOST_NAMED = 5
# The id of what a call creates is always in its reply, and is 0 after an error.
_NEW_IDS = {
    "CreateCustomerProfile": "customerProfileId",
    "CreateCustomerPaymentProfile": "customerPaymentProfileId",
    "CreateCustomerShippingAddress": "customerAddressId",
    "ARBCreateSubscription": "subscriptionId",
}


@dataclass(slots=True, repr=False, kw_only=True)
class SoapRequest(ApiRequest):
    operation: Operation

    def reply(self, answer: CallResult) -> str:
        name = self.operation.name
        new_id = {_NEW_IDS[name]: 0} if name in _NEW_IDS else {}
        content = {**self.operation.call.always_gives, **new_id, **answer.content}
        return result(name, self.operation.results, answer, content)


def operation_in(envelope: Node) -> Node:
    """Find the element that names the operation. Raises `Unreadable`."""
    bodies = [each for each in envelope.children if each.name == "Body" and each.children]
    if (envelope.namespace, envelope.name) != (ENVELOPE_NAMESPACE, "Envelope") or not bodies:
        raise Unreadable("the body must be a SOAP 1.1 Envelope, with an operation in its Body")
    node = bodies[0].children[0]
    if node.name not in (layout.IS_ALIVE, *layout.OPERATIONS):
        raise Unreadable(f"there is no operation {quote(node.name)}")
    if node.namespace != NAMESPACE:
        raise Unreadable(f"the operation must be in the namespace {NAMESPACE}")
    return node


def read_request(node: Node) -> SoapRequest:
    operation = layout.OPERATIONS[node.name]
    element = operation.call.request
    unknown: list[str] = []
    root = Node(element.name, children=list(_translated(node, element, unknown)))
    parsed = SoapRequest(is_json=False, root=root, call=operation.call, operation=operation)
    parsed.remarks = ignored(
        map(quote, unknown[:_MOST_NAMED]), "the WSDL has no such element there"
    )
    try:
        parsed.body = Validator(element).read(root, element)
    except WrongLength as failure:
        parsed.refusal = CallResult(str(failure), code="E00015")
    except CallError as failure:
        parsed.refusal = CallResult.of(failure)
    return parsed


def result(name: str, elements: tuple[Element, ...], answer: CallResult, content: Content) -> str:
    frame = {"resultCode": answer.messages["resultCode"], "messages": answer.messages["message"]}
    inner = f"<{name}Result>{_written(elements, content | frame)}</{name}Result>"
    return _envelope(f'<{name}Response xmlns="{NAMESPACE}">{inner}</{name}Response>')


def fault(code: str, sentence: str) -> str:
    parts = (
        f"<faultcode>soap:{code}</faultcode><faultstring>{escape(for_xml(sentence))}</faultstring>"
    )
    return _envelope(f"<soap:Fault>{parts}</soap:Fault>")


def _envelope(body: str) -> str:
    return (
        f'<?xml version="1.0" encoding="utf-8"?><soap:Envelope xmlns:soap="{ENVELOPE_NAMESPACE}">'
        f"<soap:Body>{body}</soap:Body></soap:Envelope>"
    )


def _translated(node: Node, parent: Element, unknown: list[str]) -> Iterator[Node]:
    """Yield a node's children as the XML API has them: in order, unwrapped, and none unknown.

    The names of the unknown ones that hold anything are added to `unknown`.
    """
    known = {element.name for element in parent.children}
    filled = (each for each in node.children if each.children or each.text.strip())
    unknown += (each.name for each in filled if each.name not in known)
    for element in parent.children:
        sent = [each for each in node.children if each.name == element.name]
        if layout.item_of(element) is element:
            sent = [item for wrapper in sent for item in wrapper.children]
        for each in sent:
            if element.children:
                # Clients send every group that their types have, with nothing in it.
                children = list(_translated(each, element, unknown))
                if element.is_required or any(child.text or child.children for child in children):
                    yield Node(element.name, children=children)
            elif not _means_nothing(each.text.strip(), element):
                yield Node(element.name, text=each.text)


def _means_nothing(text: str, element: Element) -> bool:
    """Tell whether a value is a placeholder, which a typed client sends for an unset member."""
    if element.kind is Kind.DIGITS and text == "0":
        return not element.is_required
    is_restricted = bool(element.choices or element.shortest or element.pattern)
    return not text and (element.kind is not Kind.TEXT or is_restricted)


def _written(children: tuple[Element, ...], content: Content, parent_name: str = "") -> str:
    parts = []
    for element in layout.members(children, parent_name):
        if (value := content.get(element.name)) is None:
            continue
        if item := layout.item_of(element):
            inner = "".join(_element(layout.type_name(item), item, each) for each in value)
            parts.append(f"<{element.name}>{inner}</{element.name}>")
        else:
            parts.append(_element(element.name, element, value))
    return "".join(parts)


def _element(name: str, element: Element, value: Any) -> str:
    if element.children:
        return f"<{name}>{_written(element.children, value, element.name)}</{name}>"
    return f"<{name}>{serializer.xml_text(value)}</{name}>"
