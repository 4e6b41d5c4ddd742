"""How a call is declared, and what it answers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from gateway.authorize_net.messages import TEXTS, CallError
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.xml import requests, responses
from gateway.authorize_net.xml.grammar import Element, group
from gateway.store.unit_of_work import UnitOfWork

Content = dict[str, Any]  # The keys are element names. None leaves an element out.

ERROR_RESPONSE = group("ErrorResponse", *responses.FRAME)


@dataclass(slots=True)
class CallResult:
    explanation: str  # Only the journal shows this.
    content: Content = field(default_factory=dict)
    code: str = "I00001"
    text: str = ""  # This replaces the code's usual text.
    further_errors: Sequence[CallError] = ()
    result: Result | None = None  # This is set if the call submitted a request.
    # In the result's explanation, these element names replace those of the `x_` fields.
    element_names: Mapping[str, str] = field(default_factory=dict)
    validations: list[Result] = field(default_factory=list)  # Each gets a journal entry too.
    # The journal's copy of the reply has these in place of `content` that repeats secrets.
    in_journal: Content = field(default_factory=dict)
    payment_id: int | None = None  # The journal links to this payment, which was only looked up.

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
    code: str  # A call gets this error when the setting is off.


REPORTS = Service("transaction_details_api", "E00011")
PROFILES = Service("stored_profiles", "E00044")
SUBSCRIPTIONS = Service("recurring_billing", "E00025")


@dataclass(frozen=True, slots=True)
class Call:
    request: Element
    response: Element
    view: View
    needs: tuple[Service, ...]
    fires_faults: bool  # If true, the view fires faults itself, to match them to its payment.
    always_gives: Mapping[str, object]  # Even an error's reply has these elements.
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


def remark_on_paging(work: UnitOfWork, body: Content, listed: int, total: int) -> None:
    """Point out a list that was cut unasked, or an offset that was probably meant as a row."""
    if paging := body.get("paging"):
        # A shop may well ask for one empty page, to learn that the list has ended.
        if (paging["offset"] - 2) * paging["limit"] >= total > 0:
            work.remarks.append("offset counts pages from 1, and not records.")
    elif listed < total:
        work.remarks.append(f"Without paging, the reply has only {listed} of the {total}.")


@call("authenticateTest")
def authenticate_test(_work: UnitOfWork, _body: Content) -> CallResult:
    return CallResult("the credentials are good")


def service_is_up() -> CallResult:
    return CallResult("the service is up")


# This call has no credentials, and so reaches no merchant.
IS_ALIVE = replace(
    call("isAlive")(lambda _work, _body: service_is_up()),
    request=group("isAliveRequest", requests.REF_ID),
)
