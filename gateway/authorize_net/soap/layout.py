"""How SOAP lays out the XML API's elements. Reading, writing and the WSDL all follow this."""

from dataclasses import dataclass

from gateway.authorize_net.xml import requests, responses
from gateway.authorize_net.xml.api_request import CALLS
from gateway.authorize_net.xml.calls import Call
from gateway.authorize_net.xml.grammar import (
    Element,
    Kind,
    group,
    listing,
    text,
    texts,
    typed,
    word,
)
from gateway.authorize_net.xml.subscriptions.elements import OBSOLETE_STATUS, STATUS_NOTE
from gateway.values.text import capitalized

NAMESPACE = "https://api.authorize.net/soap/v1/"
ENVELOPE_NAMESPACE = "http://schemas.xmlsoap.org/soap/envelope/"
IS_ALIVE = "IsAlive"

_CALL_NAMES = """
    authenticateTest createCustomerProfile getCustomerProfile updateCustomerProfile
    deleteCustomerProfile getCustomerProfileIds createCustomerPaymentProfile
    getCustomerPaymentProfile updateCustomerPaymentProfile deleteCustomerPaymentProfile
    validateCustomerPaymentProfile createCustomerShippingAddress getCustomerShippingAddress
    updateCustomerShippingAddress deleteCustomerShippingAddress createCustomerProfileTransaction
    updateSplitTenderGroup ARBCreateSubscription ARBUpdateSubscription ARBCancelSubscription
    ARBGetSubscriptionStatus
"""
_ORDERS = {
    "bankAccount": "accountType nameOnAccount echeckType bankName routingNumber accountNumber",
    "driversLicense": "state number dateOfBirth",
}
_REPEATS_BARE = ("lineItems",)
_ONLY_IN_XML = (STATUS_NOTE, OBSOLETE_STATUS)
_SIMPLE_TYPES = {
    Kind.DECIMAL: "decimal",
    Kind.INTEGER: "int",
    Kind.BOOLEAN: "boolean",
    Kind.DATE: "date",
}
RESULT_FRAME = (
    typed("MessageTypeEnum", word("resultCode", "Ok Error")),
    listing("messages", typed("MessagesTypeMessage", group("message", *texts("code text")))),
)


@dataclass(frozen=True)
class Operation:
    name: str
    call: Call

    @property
    def parameters(self) -> tuple[Element, ...]:
        """The operation's arguments, in the order in which clients pass them."""
        own = self.call.request.children[len(requests.FRAME) :]
        return (requests.FRAME[0], *own, text("clientId"))

    @property
    def results(self) -> tuple[Element, ...]:
        return (*RESULT_FRAME, *self.call.response.children[len(responses.FRAME) :])


OPERATIONS = {
    capitalized(name): Operation(capitalized(name), CALLS[f"{name}Request"])
    for name in _CALL_NAMES.split()
}


def members(children: tuple[Element, ...], parent_name: str = "") -> list[Element]:
    """List a group's elements in SOAP's order, without those that the emulator only ignores."""
    first = _ORDERS.get(parent_name, "").split()
    kept = [
        each for each in children if each.kind is not Kind.UNCHECKED and each not in _ONLY_IN_XML
    ]
    return sorted(
        kept, key=lambda each: first.index(each.name) if each.name in first else len(first)
    )


def item_of(element: Element) -> Element | None:
    """Return what repeats inside this element, if SOAP wraps it as an array."""
    if element.is_list:
        return element.children[0]
    return element if element.most > 1 and element.name not in _REPEATS_BARE else None


def type_name(element: Element) -> str:
    """Name an element's type. In an array, that is also the name of each item."""
    if element.type_name:
        return element.type_name
    if element.children:
        return f"{capitalized(element.name)}Type"
    if element.choices:
        return f"{capitalized(element.name)}Enum"
    is_long = element.kind is Kind.DIGITS and element.name != "transId"
    return "long" if is_long else _SIMPLE_TYPES.get(element.kind, "string")
