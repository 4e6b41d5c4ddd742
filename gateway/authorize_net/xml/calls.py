"""How a call is declared, what it answers, and the vendor's message codes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.xml import requests, responses
from gateway.authorize_net.xml.grammar import Element, group
from gateway.store.unit_of_work import UnitOfWork

Content = dict[str, Any]  # By element name. None leaves an element out.

TEXTS = {
    "I00001": "Successful.",
    "I00004": "No records found.",
    "E00001": "An error occurred during processing. Please try again.",
    "E00003": "An error occurred while parsing the XML request.",
    "E00004": "The name of the requested API method is invalid.",
    "E00005": "The transaction key or API key is invalid or not present.",
    "E00006": "The API user name is invalid or not present.",
    "E00007": "User authentication failed due to invalid authentication values.",
    "E00008": "User authentication failed. The account or API user is inactive.",
    "E00011": "Access denied. You do not have permissions to call the Transaction Details API.",
    "E00013": "The field is invalid.",
    "E00027": "The transaction was unsuccessful.",
    "E00040": "The record cannot be found.",
    "E00045": "The root node does not reference a valid XML namespace.",
}
ERROR_RESPONSE = group("ErrorResponse", *responses.FRAME)


@dataclass(slots=True)
class Answer:
    explanation: str  # For the journal. It never goes on the wire.
    content: Content = field(default_factory=dict)
    code: str = "I00001"
    text: str = ""  # In place of the code's own.
    outcome: tuple[Result, Request] | None = None  # Of a call that went to the payment rules.
    payment_id: int | None = None  # Of a call that only looked a payment up.

    @property
    def is_error(self) -> bool:
        return self.code.startswith("E")

    @property
    def messages(self) -> Content:
        message = {"code": self.code, "text": self.text or TEXTS[self.code]}
        return {"resultCode": "Error" if self.is_error else "Ok", "message": [message]}


class Failure(Exception):
    def __init__(self, code: str, explanation: str, text: str = "") -> None:
        super().__init__(explanation)
        self.answer = Answer(explanation, code=code, text=text)


View = Callable[[UnitOfWork, Content], Answer]


@dataclass(frozen=True, slots=True)
class Call:
    request: Element
    response: Element
    view: View
    is_report: bool
    fires_faults: bool  # The view does it itself, since it has a payment for them to match.


def call(
    name: str,
    takes: tuple[Element, ...] = (),
    gives: tuple[Element, ...] = (),
    *,
    is_report: bool = False,
    fires_faults: bool = False,
) -> Callable[[View], Call]:
    """Make a view into a `Call`, with the elements that it takes and gives."""

    def describe(view: View) -> Call:
        request = group(f"{name}Request", *requests.FRAME, *takes)
        response = group(f"{name}Response", *responses.FRAME, *gives)
        return Call(request, response, view, is_report, fires_faults)

    return describe


@call("authenticateTest")
def authenticate_test(_work: UnitOfWork, _body: Content) -> Answer:
    return Answer("the credentials are good")
