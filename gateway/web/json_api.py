"""The path of every JSON request: read, authenticate, validate, meet faults, act, journal."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

from flask import Blueprint, Response, request
from marshmallow import Schema
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from gateway.authorize_net import reasons
from gateway.errors import NotFound, Rejected
from gateway.merchants.faults import Action, Subject, Upset
from gateway.privacy import mask_long_numbers
from gateway.services import faults, journal, webhooks
from gateway.services.gateway import Gateway, UnknownMerchant, current_caller, current_gateway
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import Work
from gateway.text import from_wire, one_line
from gateway.web import json_masking, json_requests
from gateway.web.access import Caller
from gateway.web.bodies import Unreadable, discard_unread
from gateway.web.json_calls import Call, Reply

View = TypeVar("View", bound=Callable[..., Reply])

_STRAY_NUMBER = "Something like a card number was sent outside its own field, and was masked."


@dataclass(frozen=True, kw_only=True)
class Route:
    view: Callable[..., Reply]
    body: Schema | None = None
    query: Schema | None = None
    scopes: tuple[str, ...] = ()  # Any one of them will do.
    # Given for a call that moves money. It takes the view's arguments.
    subject: Callable[..., Subject] | None = None
    is_idempotent: bool = False  # Whether it honours the face's idempotency key.


class Face(ABC):
    """A vendor's JSON API. A subclass says who is calling, and how its errors look."""

    def __init__(self, name: str, prefix: str) -> None:
        self.prefix = prefix
        self.blueprint = Blueprint(name, __name__)

    @abstractmethod
    def login(self, gateway: Gateway) -> str:
        """Of the merchant that the request names. Raises `Rejected` or `UnknownMerchant`."""

    @abstractmethod
    def unknown_merchant(self, error: UnknownMerchant) -> Rejected: ...

    @abstractmethod
    def authorize(self, work: Work, caller: Caller, scopes: tuple[str, ...]) -> None:
        """Raises `Rejected`."""

    @abstractmethod
    def error_body(self, rejected: Rejected) -> dict[str, Any]: ...

    def perform(self, call: Call, route: Route, act: Callable[[], Reply]) -> Reply:
        return act()

    def route(
        self,
        methods: str,
        path: str,
        *,
        body: type[Schema] | None = None,
        query: type[Schema] | None = None,
        **traits: Any,
    ) -> Callable[[View], View]:
        """Declare a call. The view gets the `Call` and the path's parts."""

        def register(view: View) -> View:
            route = Route(
                view=view, body=body() if body else None, query=query() if query else None, **traits
            )
            serve = partial(self._serve, route)
            for prefix in self.prefixes:
                self.blueprint.add_url_rule(
                    prefix + path,
                    f"{view.__name__}_{len(self.blueprint.deferred_functions)}",
                    serve,
                    methods=methods.split(),
                    strict_slashes=False,
                    provide_automatic_options=False,
                )
            return view

        return register

    @property
    def prefixes(self) -> tuple[str, ...]:
        return (self.prefix,)

    def owns(self, path: str) -> bool:
        return f"{path}/".startswith(f"{self.prefix}/")

    def unrouted(self, error: HTTPException) -> Response:
        def refuse(_call: Call) -> Reply:
            if isinstance(error, MethodNotAllowed):
                allowed = ", ".join(sorted(error.valid_methods or ()))
                raise Rejected(405, "Method not allowed", advice=f"this path takes {allowed}")
            raise NotFound("No such route is emulated.")

        return self._serve(Route(view=refuse))

    def refusal(self, rejected: Rejected) -> Reply:
        explanation = rejected.advice or "; ".join(
            f"{'.'.join(map(str, path))}: {message}".removeprefix(": ")
            for path, message in rejected.problems
        )
        return Reply(rejected.status, self.error_body(rejected), explanation, Verdict.ERROR)

    def _serve(self, route: Route, **arguments: str) -> Response:
        try:
            status, text = self._answer(current_gateway(), route, arguments)
        except Exception:
            journal.log.exception(f"{one_line(mask_long_numbers(request.path))} failed")
            reply = self.refusal(Rejected(500, "Request could not be processed"))
            status, text = reply.status, _text_of(reply)
        return discard_unread(Response(text, status, mimetype="application/json"))

    def _answer(self, gateway: Gateway, route: Route, arguments: dict[str, str]) -> tuple[int, str]:
        caller, received = current_caller(), json_requests.receive()
        try:
            with gateway.work(self.login(gateway)) as work:
                disguises, sent = json_masking.Disguises(work.merchant), received.body
                if received.has_stray_numbers:
                    sent = json_masking.without_stray_numbers(sent, disguises.of)
                call = Call(work=work, caller=caller, sent=sent)
                reply = self._reply(call, route, arguments, received.problem, disguises)
                entry = _entry(caller, received, reply, work.now)
                text = disguises.lift(entry.reply)  # Before the journal shortens it.
                entry.login = work.merchant.login
                entry.order_id = call.order.id if call.order else None
                webhooks.record(work, entry)
                return reply.status, text
        except UnknownMerchant as unknown:
            reply = self.refusal(self.unknown_merchant(unknown))
        except Rejected as rejected:
            reply = self.refusal(rejected)
        entry = _entry(caller, received, reply, gateway.real_time())
        journal.record_unowned(gateway, entry)
        journal.announce(entry)
        return reply.status, _text_of(reply)

    def _reply(
        self,
        call: Call,
        route: Route,
        arguments: dict[str, str],
        problem: Unreadable | None,
        disguises: json_masking.Disguises,
    ) -> Reply:
        try:
            self.authorize(call.work, call.caller, route.scopes)
            if problem:
                raise Rejected(400, problem.sentence, path=problem.path, code="unreadable")
            if route.query:
                call.query = json_requests.load_query(route.query, disguises)
            if route.body:
                call.body = json_requests.load(route.body, call.sent)
            _meet_fault(call, route, arguments)
            return self.perform(call, route, partial(route.view, call, **arguments))
        except NotFound as missing:
            message = "The resource could not be found"
            return self.refusal(Rejected(404, message, advice=str(missing)))
        except Rejected as rejected:
            return self.refusal(rejected)


def _meet_fault(call: Call, route: Route, arguments: dict[str, str]) -> None:
    """A reason code is Authorize.Net's, so here only its class counts, and only for money."""
    if route.subject:
        fault = faults.meet_request(call.work, partial(route.subject, call, **arguments))
    else:
        fault = faults.meet_moneyless_request(call.work)
    if fault is None:
        return
    if fault.action is Action.HTTP_ERROR:
        raise Rejected(fault.status or 500, "", advice="a fault answered with this status instead")
    call.delay_seconds = fault.seconds or 0
    if fault.reason_code:
        response_code = reasons.TABLE[fault.reason_code].response_code
        call.upset = {1: None, 2: Upset.DECLINED}.get(response_code, Upset.FAILED)


def _entry(
    caller: Caller, received: json_requests.Received, reply: Reply, now: datetime
) -> JournalEntry:
    path = mask_long_numbers(from_wire(caller.path.encode("latin-1", "replace")))
    return JournalEntry(
        created_at=now,
        caller=caller.address,
        method=caller.method,
        path=path,
        login="",
        summary=f"{caller.method} {path}",
        request=received.pairs,
        verdict=reply.verdict,
        explanation=mask_long_numbers(f"{reply.status}: {reply.explanation}".removesuffix(".")),
        remarks=[_STRAY_NUMBER] * received.has_stray_numbers,
        reply=_text_of(reply),
    )


def _text_of(reply: Reply) -> str:
    return "" if reply.body is None else json.dumps(reply.body, separators=(",", ":"))
