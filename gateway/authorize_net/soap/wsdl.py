"""The WSDL, generated from the grammar of the calls."""

from collections.abc import Iterable
from functools import cache
from xml.sax.saxutils import quoteattr

from gateway.authorize_net.soap import layout
from gateway.authorize_net.soap.layout import IS_ALIVE, NAMESPACE, OPERATIONS, RESULT_FRAME
from gateway.authorize_net.xml.grammar import Element
from gateway.values.text import capitalized

_NAMESPACES = {
    "wsdl": "http://schemas.xmlsoap.org/wsdl/",
    "soap": "http://schemas.xmlsoap.org/wsdl/soap/",
    "s": "http://www.w3.org/2001/XMLSchema",
    "tns": NAMESPACE,
}
# A client may make a card of the base type, which has these members and no card code.
_CARD, _SIMPLE_CARD = "CreditCardType", "CreditCardSimpleType"
_SIMPLE_CARD_MEMBERS = 2


def document(address: str) -> str:
    """Build the WSDL for a service at this URL."""
    namespaces = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in _NAMESPACES.items())
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n'
        f'<wsdl:definitions {namespaces} targetNamespace="{NAMESPACE}">\n{_definitions()}'
        '<wsdl:service name="Service"><wsdl:port name="ServiceSoap" binding="tns:ServiceSoap">'
        f"<soap:address location={quoteattr(address)}/></wsdl:port></wsdl:service>\n"
        "</wsdl:definitions>\n"
    )


@cache
def _definitions() -> str:
    schema, names = _Schema(), [IS_ALIVE, *OPERATIONS]
    schema.add_operation(IS_ALIVE, (), RESULT_FRAME)
    for operation in OPERATIONS.values():
        schema.add_operation(operation.name, operation.parameters, operation.results)
    return "\n".join(
        [
            f'<wsdl:types><s:schema elementFormDefault="qualified" targetNamespace="{NAMESPACE}">',
            *schema.declarations.values(),
            "</s:schema></wsdl:types>",
            *map(_messages, names),
            '<wsdl:portType name="ServiceSoap">',
            *map(_abstract_operation, names),
            '</wsdl:portType><wsdl:binding name="ServiceSoap" type="tns:ServiceSoap">',
            '<soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>',
            *map(_bound_operation, names),
            "</wsdl:binding>\n",
        ]
    )


def _messages(name: str) -> str:
    return "".join(
        f'<wsdl:message name="{name}{direction}">'
        f'<wsdl:part name="parameters" element="tns:{element}"/></wsdl:message>'
        for direction, element in (("SoapIn", name), ("SoapOut", f"{name}Response"))
    )


def _abstract_operation(name: str) -> str:
    return (
        f'<wsdl:operation name="{name}"><wsdl:input message="tns:{name}SoapIn"/>'
        f'<wsdl:output message="tns:{name}SoapOut"/></wsdl:operation>'
    )


def _bound_operation(name: str) -> str:
    body = '<soap:body use="literal"/>'
    return (
        f'<wsdl:operation name="{name}">'
        f'<soap:operation soapAction="{NAMESPACE}{name}" style="document"/>'
        f"<wsdl:input>{body}</wsdl:input><wsdl:output>{body}</wsdl:output></wsdl:operation>"
    )


class _Schema:
    """Collects the declaration of each operation's elements, and of every type that they use."""

    def __init__(self) -> None:
        self.declarations: dict[str, str] = {}

    def add_operation(
        self, name: str, parameters: tuple[Element, ...], results: tuple[Element, ...]
    ) -> None:
        result_type = self._complex_type(f"{name}ResponseType", self._members(results))
        for element, members in (
            (name, self._members(parameters)),
            (f"{name}Response", [_member(f"{name}Result", result_type)]),
        ):
            inline_type = f"<s:complexType>{_sequence(members)}</s:complexType>"
            self.declarations[element] = f'<s:element name="{element}">{inline_type}</s:element>'

    def _members(self, children: tuple[Element, ...], parent_name: str = "") -> list[str]:
        declared = []
        for element in layout.members(children, parent_name):
            if item := layout.item_of(element):
                name = layout.type_name(item)
                items = [_member(name, self._type_of(item), repeats=True)]
                array = self._complex_type(f"ArrayOf{capitalized(name)}", items)
                declared.append(_member(element.name, array))
            else:
                repeats = element.most > 1
                declared.append(_member(element.name, self._type_of(element), repeats=repeats))
        return declared

    def _type_of(self, element: Element) -> str:
        name = layout.type_name(element)
        if element.choices:
            values = "".join(f'<s:enumeration value="{each}"/>' for each in element.choices)
            restriction = f'<s:restriction base="s:string">{values}</s:restriction>'
            return self._declare(name, f'<s:simpleType name="{name}">{restriction}</s:simpleType>')
        if not element.children:
            return f"s:{name}"
        members = self._members(element.children, element.name)
        if name != _CARD:
            return self._complex_type(name, members)
        base = self._complex_type(_SIMPLE_CARD, members[:_SIMPLE_CARD_MEMBERS])
        extension = f'<s:extension base="{base}">{_sequence(members[_SIMPLE_CARD_MEMBERS:])}'
        content = f"<s:complexContent>{extension}</s:extension></s:complexContent>"
        return self._declare(name, f'<s:complexType name="{name}">{content}</s:complexType>')

    def _complex_type(self, name: str, members: Iterable[str]) -> str:
        declaration = f'<s:complexType name="{name}">{_sequence(members)}</s:complexType>'
        return self._declare(name, declaration)

    def _declare(self, name: str, declaration: str) -> str:
        first = self.declarations.setdefault(name, declaration)
        assert first == declaration, f"two different types are called {name}"
        return f"tns:{name}"


def _member(name: str, type_name: str, *, repeats: bool = False) -> str:
    most = "unbounded" if repeats else "1"
    return f'<s:element minOccurs="0" maxOccurs="{most}" name="{name}" type="{type_name}"/>'


def _sequence(members: Iterable[str]) -> str:
    return f"<s:sequence>{''.join(members)}</s:sequence>"
