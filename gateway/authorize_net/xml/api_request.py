"""The checks before a call is served: its format, namespace, name and schema, in that order."""

from dataclasses import dataclass, field
from wsgiref.types import WSGIEnvironment

from werkzeug.wsgi import get_content_length, get_input_stream

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.vocabulary import REST_PATH
from gateway.authorize_net.xml import (
    accept,
    calls,
    merchant_details,
    parser,
    receipts,
    reports,
    serializer,
    transactions,
    validation,
)
from gateway.authorize_net.xml.calls import Call, CallResult, Content
from gateway.authorize_net.xml.grammar import NAMESPACE
from gateway.authorize_net.xml.parser import Node
from gateway.authorize_net.xml.profiles import addresses, customers, payment_profiles
from gateway.authorize_net.xml.profiles import transactions as profile_transactions
from gateway.authorize_net.xml.requests import NOT_EMULATED
from gateway.authorize_net.xml.subscriptions import calls as subscription_calls
from gateway.config import MAX_BODY_BYTES
from gateway.values.text import nearest, quote, shorten
from gateway.web.bodies import Unreadable, read_body

_BYTES_TO_DETECT_FORMAT = 64
_ALL_CALLS = (
    calls.authenticate_test,
    calls.IS_ALIVE,
    receipts.send_customer_transaction_receipt,
    *transactions.CALLS,
    *reports.CALLS,
    *accept.CALLS,
    *merchant_details.CALLS,
    *customers.CALLS,
    *payment_profiles.CALLS,
    *addresses.CALLS,
    *subscription_calls.CALLS,
    profile_transactions.create_customer_profile_transaction,
)
CALLS = {each.request.name: each for each in _ALL_CALLS}


@dataclass(slots=True, repr=False)  # A repr could show a card number.
class ApiRequest:
    """A parsed request. It has either a `call` or a `refusal`."""

    is_json: bool
    root: Node | None = None
    call: Call | None = None
    body: Content = field(default_factory=dict)
    refusal: CallResult | None = None
    remarks: list[str] = field(default_factory=list)

    def credential(self, name: str) -> str:
        """Read a credential even from an invalid request, so that the right journal explains it."""
        return self.root.text_at("merchantAuthentication", name) if self.root else ""

    def note_format(self, data: bytes) -> None:
        if (is_json := parser.is_json(data)) is not None:
            self.is_json = is_json

    def reply(self, answer: CallResult) -> str:
        always = self.call.always_gives if self.call else {}
        content = {**always, **answer.content, "messages": answer.messages}
        write = serializer.as_json if self.is_json else serializer.as_xml
        return write(self.call.response if self.call else calls.ERROR_RESPONSE, content)


def read_api_request(environ: WSGIEnvironment) -> ApiRequest:
    parsed = ApiRequest(is_json="json" in environ.get("CONTENT_TYPE", "").lower())
    try:
        if (get_content_length(environ) or 0) > MAX_BODY_BYTES:  # Its refusal needs a format too.
            parsed.note_format(get_input_stream(environ).read(_BYTES_TO_DETECT_FORMAT))
        parsed.note_format(data := read_body(environ))
        if environ["REQUEST_METHOD"] != "POST":
            raise Unreadable("only POST is accepted")
        parsed.root = (parser.from_json if parsed.is_json else parser.from_xml)(data)
        call = _call_named_by(parsed.root)
        validator = validation.Validator(call.request)
        parsed.body = validator.read(parsed.root, call.request)
        parsed.call, parsed.remarks = call, validator.remarks
    except Unreadable as problem:
        code = "E00001" if parsed.is_json else "E00003"
        parsed.refusal = CallResult(str(problem), code=code, text=f"{problem.sentence}.")
    except CallError as failure:
        parsed.refusal = CallResult.of(failure)
    return parsed


def _call_named_by(root: Node) -> Call:
    if root.namespace != NAMESPACE:
        raise CallError("E00045", f'the root element needs xmlns="{NAMESPACE}"')
    if root.name in CALLS:
        return CALLS[root.name]
    if feature := NOT_EMULATED.get(root.name):
        raise CallError("E00004", f"{quote(root.name)} is for {feature}, which is not emulated")
    why = f"there is no call {quote(root.name)}"
    if "webhook" in root.name.lower():
        why += f"; webhooks have an API of their own, at {REST_PATH}/webhooks"
    elif meant := nearest(root.name, CALLS):
        why += f"; did you mean {meant}?"
    if root.name.endswith("Request"):
        raise CallError("E00004", why)
    name = shorten(root.name, validation.LONGEST_NAME)
    raise CallError("E00003", why, f"The '{NAMESPACE}:{name}' element is not declared.")
