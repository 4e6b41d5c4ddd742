"""The base of a JSON API. A request is read, authenticated, validated, acted on and journalled."""

import json
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, product
from typing import Any, ClassVar, TypeVar

from flask import Blueprint, Response, request
from marshmallow import Schema
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from gateway.errors import ApiError, NotFound
from gateway.ledger.orders import Order
from gateway.ledger.payments import Payment
from gateway.merchants.faults import Action, ForcedFailure, RequestFacts
from gateway.services import faults, journal, orders
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject, instance_of
from gateway.values.masking import Masker, map_texts
from gateway.values.text import readable
from gateway.web import ignored_keys, json_requests
from gateway.web.bodies import Unreadable
from gateway.web.context import current_gateway
from gateway.web.exchange import Exchange
from gateway.web.json_masking import journal_pairs, mask_long_numbers, own_numbers

NOT_EMULATED = "This route is not emulated."
_MASKED_REMARK = "Something like a card number was sent outside its own field, and was masked."


@dataclass(slots=True, kw_only=True, repr=False)  # A repr could show a card number.
class Call:
    """One authenticated request, as a view gets it."""

    work: UnitOfWork
    caller: Caller
    sent: object  # This is the body before validation and masking.
    masker: Masker
    forced_failure: ForcedFailure | None = None  # A fault's reason code sets this.
    # The view sets these, so that the journal entry links to them.
    order: Order | None = None
    payment: Payment | None = None


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    body: object
    explanation: str  # Only the journal shows this.
    verdict: Verdict = Verdict.DONE
    once_unlocked: Callable[[], "Reply"] | None = None

    @classmethod
    def deferred(cls, step: Callable[[], "Reply"]) -> "Reply":
        """Leave the reply to a step that must hold no lock, as when it calls a shop."""
        return cls(0, None, "", once_unlocked=step)

    @property
    def text(self) -> str:
        return "" if self.body is None else json.dumps(self.body, separators=(",", ":"))


View = TypeVar("View", bound=Callable[..., Reply])


@dataclass(frozen=True, slots=True)
class Route:
    view: Callable[..., Reply]
    methods: str = ""
    path: str = ""
    body: type[Schema] | None = None
    query: type[Schema] | None = None
    scopes: tuple[str, ...] = ()  # The caller needs any one of these.
    # If the call moves money, this takes the view's arguments and describes it for matching faults.
    facts: Callable[..., RequestFacts] | None = None
    is_idempotent: bool = False  # If true, it honours the vendor's idempotency key.
    is_emulated: bool = True  # If false, the view only says so, and reads no key.


class Routes(list[Route]):
    """The routes of one module."""

    def add(self, methods: str, path: str, **options: Any) -> Callable[[View], View]:
        """Declare a route with these `Route` options.

        Its view gets the `Call`, the path's parts, and `body` or `query`.
        """

        def declare(view: View) -> View:
            self.append(Route(view, methods, path, **options))
            return view

        return declare


class JsonApi(ABC):
    """A vendor's JSON API. A subclass says who is calling, and how its errors look."""

    ROOTS: ClassVar[tuple[str, ...]]  # Every path below these is this API's to answer.
    PREFIXES: ClassVar[tuple[str, ...]]  # Each route is served below each of these.
    CONTENT_TYPE: ClassVar[str] = "application/json"
    IGNORED_KEYS_REMARK: ClassVar[str] = "Ignored, as unknown or not emulated: {}."

    @abstractmethod
    def login(self, gateway: Gateway) -> str:
        """Find the login of the merchant that is named. Raises `ApiError` or `UnknownMerchant`."""

    @abstractmethod
    def unknown_merchant(self, error: UnknownMerchant) -> ApiError: ...

    @abstractmethod
    def authorize(self, call: Call, route: Route) -> None:
        """Raise `ApiError` unless the request's credentials allow it."""

    @abstractmethod
    def error_body(self, rejected: ApiError) -> JsonObject: ...

    def perform(self, call: Call, route: Route, run_view: Callable[[], Reply]) -> Reply:
        """Run the view. A subclass can wrap this, as for idempotency keys."""
        return run_view()

    def serialize(self, reply: Reply) -> str:
        return reply.text

    def blueprint(self, name: str, *modules: Routes) -> Blueprint:
        # A path's methods share one rule, because compiling rules is the slowest part of a start.
        by_path: dict[str, dict[str, Route]] = defaultdict(dict)
        for route, prefix in product(chain(*modules), self.PREFIXES):
            by_path[prefix + route.path] |= dict.fromkeys(route.methods.split(), route)
        blueprint = Blueprint(name, __name__)
        for path, by_method in by_path.items():
            blueprint.add_url_rule(
                path,
                endpoint=path,
                view_func=partial(self._serve_by_method, by_method),
                methods=by_method,
                strict_slashes=False,
                provide_automatic_options=False,
            )
        return blueprint

    def answer_unrouted(self, error: HTTPException) -> Response | None:
        """Answer a request that matched no route, if its path belongs to this API."""

        def refuse(_call: Call) -> Reply:
            if isinstance(error, MethodNotAllowed):
                allowed = ", ".join(sorted(error.valid_methods or ()))
                raise ApiError(405, "Method not allowed", advice=f"this path takes {allowed}")
            raise NotFound(NOT_EMULATED)

        is_ours = any(f"{request.path}/".startswith(f"{root}/") for root in self.ROOTS)
        return (
            _JsonExchange(self, Route(refuse, is_emulated=False), {}).serve() if is_ours else None
        )

    def refusal(self, rejected: ApiError) -> Reply:
        explanation = rejected.advice or "; ".join(
            f"{'.'.join(map(str, path))}: {message}".removeprefix(": ")
            for path, message in rejected.problems
        )
        return Reply(rejected.status, self.error_body(rejected), explanation, Verdict.ERROR)

    def _serve_by_method(self, routes: dict[str, Route], **parts: str) -> Response:
        route = routes["GET" if request.method == "HEAD" else request.method]
        return _JsonExchange(self, route, parts).serve()


class _JsonExchange(Exchange):
    WITHOUT_MERCHANT = (ApiError, UnknownMerchant)

    def __init__(self, api: JsonApi, route: Route, parts: dict[str, str]) -> None:
        super().__init__()
        self.api, self.route, self.parts = api, route, parts
        self.sent: object = {}
        self.problem: Unreadable | None = None

    def read(self) -> str:
        try:
            self.sent = json_requests.read_json()
        except Unreadable as problem:  # It is answered once the caller is authenticated.
            self.problem = problem
        self.pairs = journal_pairs(request.args.to_dict(), "?") + journal_pairs(self.sent)
        return self.api.login(self.gateway)

    def handle(self, work: UnitOfWork) -> Callable[[], Response]:
        masker = Masker(work.merchant.digest, own_numbers(self.sent))
        call = Call(work=work, caller=self.caller, sent=self.sent, masker=masker)
        reply = self._unless_refused(partial(self._run_view, call))
        if reply.once_unlocked:
            return partial(self._finish_unlocked, call, reply.once_unlocked)
        return self._publish(call, reply)

    def refuse(self, error: Exception) -> tuple[JournalEntry, Callable[[], Response]]:
        login = ""
        if isinstance(error, UnknownMerchant):
            login, error = error.login, self.api.unknown_merchant(error)
        assert isinstance(error, ApiError)
        reply = self.api.refusal(error)
        entry = self._entry(reply)
        entry.login = readable(mask_long_numbers(login))
        return entry, partial(self._response, reply.status, self.api.serialize(reply))

    def internal_error(self) -> Response:
        reply = self.api.refusal(ApiError(500, "Request could not be processed"))
        return self._response(reply.status, self.api.serialize(reply))

    def _run_view(self, call: Call) -> Reply:
        route, problem = self.route, self.problem
        self.api.authorize(call, route)
        if problem:
            raise ApiError(400, problem.sentence, path=problem.path, code="unreadable")
        self._remark_on_ignored_keys(call)
        arguments: dict[str, object] = dict(self.parts)
        if route.query:
            arguments["query"] = json_requests.load_query(instance_of(route.query))
        if route.body:
            arguments["body"] = json_requests.load(instance_of(route.body), call.sent)
        arguments = call.masker.values(arguments)
        if call.masker.has_stand_ins:
            call.work.remarks.append(_MASKED_REMARK)
        describe = partial(route.facts, call, **arguments) if route.facts else None
        call.forced_failure = fire_fault(call.work, describe)
        return self.api.perform(call, route, partial(route.view, call, **arguments))

    def _remark_on_ignored_keys(self, call: Call) -> None:
        route = self.route
        body, query = (instance_of(each) if each else None for each in (route.body, route.query))
        if route.is_emulated and (
            keys := ignored_keys.describe(body, call.sent, query, request.args)
        ):
            call.work.remarks.append(self.api.IGNORED_KEYS_REMARK.format(keys))

    def _unless_refused(self, step: Callable[[], Reply]) -> Reply:
        try:
            return step()
        except NotFound as missing:
            message = "The resource could not be found"
            return self.api.refusal(ApiError(404, message, advice=str(missing)))
        except ApiError as error:
            return self.api.refusal(error)

    def _finish_unlocked(self, call: Call, step: Callable[[], Reply]) -> Response:
        reply, remarks = self._unless_refused(step), call.work.remarks
        with self.gateway.work(call.work.merchant.login) as call.work:
            call.work.remarks += remarks
            respond = self._publish(call, reply)
        return respond()

    def _publish(self, call: Call, reply: Reply) -> Callable[[], Response]:
        entry = self._entry(reply)
        orders.link(entry, call.order, call.payment)
        text = entry.reply
        if call.masker.has_stand_ins or reply.verdict is Verdict.ERROR:
            text = self.api.serialize(replace(reply, body=call.masker.restore(reply.body)))
        journal.publish(call.work, entry)
        return partial(self._response, reply.status, text)

    def _entry(self, reply: Reply) -> JournalEntry:
        explanation = mask_long_numbers(f"{reply.status}: {reply.explanation}".removesuffix("."))
        entry = journal.new_entry(self.caller, "", explanation, reply.verdict)
        entry.path = mask_long_numbers(entry.path)
        entry.summary, entry.request = f"{entry.method} {entry.path}", self.pairs
        if reply.verdict is Verdict.ERROR:  # An error may quote what was refused before masking.
            body = map_texts(reply.body, lambda _, text: mask_long_numbers(text))
            reply = replace(reply, body=body)
        entry.reply = self.api.serialize(reply)
        return entry

    def _response(self, status: int, text: str) -> Response:
        return Response(text, status, content_type=self.api.CONTENT_TYPE)


def fire_fault(work: UnitOfWork, describe: faults.Describe | None) -> ForcedFailure | None:
    """Fire a fault that matches a request, which `describe` describes if it moves money.

    Returns the decline or failure that a reason code stands for. An HTTP error raises `ApiError`.
    """
    if describe:
        fault = faults.fire(work, describe)
    else:
        fault = faults.fire_on_request_without_payment(work)
    if fault and fault.action is Action.HTTP_ERROR:
        raise ApiError(fault.status or 500, "", advice="a fault answered with this status instead")
    reason_codes = current_gateway().hooks.reason_codes
    return reason_codes[fault.reason_code] if fault and fault.reason_code else None
