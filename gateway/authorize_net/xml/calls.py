"""How a call is declared, and what it answers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gateway.authorize_net.messages import TEXTS, CallError
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.xml import requests, responses
from gateway.authorize_net.xml.grammar import Element, group
from gateway.store.unit_of_work import UnitOfWork

Content = dict[str, Any]  # By element name. None leaves an element out.

ERROR_RESPONSE = group("ErrorResponse", *responses.FRAME)


@dataclass(slots=True)
class CallResult:
    explanation: str  # For the journal. It never goes on the wire.
    content: Content = field(default_factory=dict)
    code: str = "I00001"
    text: str = ""  # In place of the code's own.
    further_errors: Sequence[CallError] = ()
    result: Result | None = None  # Of a call that submitted a request.
    # What this call names the `x_` fields that the result's explanation may speak of.
    element_names: Mapping[str, str] = field(default_factory=dict)
    validations: list[Result] = field(default_factory=list)  # Each gets a journal entry too.
    # The journal's copy of the reply has these in place of `content` that repeats secrets.
    in_journal: Content = field(default_factory=dict)
    payment_id: int | None = None  # Of a call that only looked a payment up.

    @classmethod
    def of(cls, failure: CallError) -> "CallResult":
        causes = "; ".join([str(failure), *(f"{each.code}: {each}" for each in failure.others)])
        return cls(causes, code=failure.code, text=failure.text, further_errors=failure.others)

    @property
    def is_error(self) -> bool:
        return self.code.startswith("E")

    @property
    def messages(self) -> Content:
        listed = [{"code": self.code, "text": self.text or TEXTS[self.code]}]
        listed += [{"code": each.code, "text": each.text} for each in self.further_errors]
        return {"resultCode": "Error" if self.is_error else "Ok", "message": listed}


View = Callable[[UnitOfWork, Content], CallResult]


class Service(NamedTuple):
    """A part of the API that an account can lack."""

    setting: str
    code: str  # The answer when that setting is off.


REPORTS = Service("transaction_details_api", "E00011")
PROFILES = Service("stored_profiles", "E00044")
SUBSCRIPTIONS = Service("recurring_billing", "E00025")


@dataclass(frozen=True, slots=True)
class Call:
    request: Element
    response: Element
    view: View
    needs: tuple[Service, ...]
    fires_faults: bool  # The view does it itself, since it has a payment for them to match.
    always_gives: Mapping[str, object]  # Even in an error's reply.
    takes_client_key: bool

    @property
    def name(self) -> str:
        return self.request.name.removesuffix("Request")


def call(
    name: str,
    takes: tuple[Element, ...] = (),
    gives: tuple[Element, ...] = (),
    *,
    needs: tuple[Service, ...] = (),
    fires_faults: bool = False,
    takes_client_key: bool = False,
    answers_as: str = "",
    always_gives: Mapping[str, object] | None = None,
) -> Callable[[View], Call]:
    """Make a view into a `Call`, with the elements that it takes and gives.

    `answers_as` names another call, whose root element this one's reply has.
    """

    def describe(view: View) -> Call:
        request = group(f"{name}Request", *requests.FRAME, *takes)
        response = group(f"{answers_as or name}Response", *responses.FRAME, *gives)
        always = always_gives or {}
        return Call(request, response, view, needs, fires_faults, always, takes_client_key)

    return describe


def require_service(work: UnitOfWork, service: Service) -> None:
    if not getattr(Settings.of(work.merchant), service.setting):
        raise CallError(service.code, f"the {service.setting} setting is off")


@call("authenticateTest")
def authenticate_test(_work: UnitOfWork, _body: Content) -> CallResult:
    return CallResult("the credentials are good")
