"""Routes for payments, refunds, checkout sessions and wallet searches."""

from collections.abc import Callable

from gateway.ccg import capture_and_cancel, create_payment, customers, refunds, responses, sessions
from gateway.ccg.api import checkout_page, schemas
from gateway.ccg.api.protocol import failure, require_scope_to_split, source, success
from gateway.ccg.explanations import explain, explain_refund
from gateway.ccg.payments import METHOD_ERROR
from gateway.ccg.records import Echoed, Refund, Session, State, WalletPayment
from gateway.ccg.requests import NewCapture, NewPayment, NewRefund, NewSession
from gateway.ccg.wallets import WalletMethod, enabled_in
from gateway.errors import ApiError
from gateway.merchants.faults import RequestFacts
from gateway.services.orders import fault_facts
from gateway.values.fields import LenientSchema, Loaded
from gateway.values.text import quote
from gateway.web.json_api import Call, Reply, Routes, View

routes = Routes()

_SESSION_ERRORS: dict[str, tuple[int, str, str]] = {
    State.EXPIRED: (401, "SESSION_TIMEOUT", "Your session is no longer valid"),
    State.CANCELLED: (410, "SESSION_CANCELED", "Your session has been canceled"),
}


def _require_payment(call: Call, id: str) -> WalletPayment:
    payment = call.order = create_payment.find(call.work, id)
    return payment


def _payment_facts(call: Call, body: NewPayment) -> RequestFacts:
    first_id = body["paymentAllocations"][0]["paymentMethodId"]
    first = call.work.documents(WalletMethod).find(first_id)
    return create_payment.fault_facts(body, first.last_four if first else "")


def _action(verb: str, kind: str, schema: type[LenientSchema]) -> Callable[[View], View]:
    """Declare a route that acts on a payment, and that faults match as the type `kind`."""

    def facts(call: Call, id: str, **_: object) -> RequestFacts:
        return fault_facts(_require_payment(call, id), kind)

    return routes.add("PATCH POST", f"/payments/<id>/{verb}", body=schema, facts=facts)


@routes.add("POST", "/payments", body=schemas.PaymentSchema, facts=_payment_facts)
def submit_payment(call: Call, body: NewPayment) -> Reply:
    if len(body["paymentAllocations"]) > 1:
        require_scope_to_split(call.work, call.caller)
        if body.get("partialAuthorization"):
            call.work.remarks.append("partialAuthorization was ignored: a split is all or nothing.")
    if isinstance(call.sent, dict) and call.sent.get("paymentType"):
        call.work.remarks.append("paymentType was read, but v2 has dropped it. Use authorizeCard.")
    payment, is_new = create_payment.submit(
        call.work, body, source=source(), forced_failure=call.forced_failure
    )
    call.order, content = payment, responses.payment(call.work, payment)
    if is_new:
        content = responses.as_initiated(content, "paymentAllocations")
        explanation = f"the payment of {payment.amount_text} was accepted"
    else:
        explanation = f"this is a replay, and {explain(payment)}"
    return success(202, f"/payments/{payment.public_id}", content, explanation)


@routes.add("GET", "/payments/<id>")
def get_payment(call: Call, id: str) -> Reply:
    return _payment_reply(call, _require_payment(call, id))


@routes.add("GET", "/payments", query=schemas.ReferenceQuery)
def find_payment(call: Call, query: Loaded) -> Reply:
    reference = query["merchantTransactionId"]
    payment = call.order = create_payment.find_by_reference(call.work, reference)
    return _payment_reply(call, payment)


@_action("capture", "PRIOR_AUTH_CAPTURE", schemas.CaptureSchema)
def capture_payment(call: Call, body: NewCapture, id: str) -> Reply:
    payment = _require_payment(call, id)
    capture_and_cancel.request_capture(call.work, payment, body, call.forced_failure)
    return _payment_reply(call, payment)


@_action("cancel", "VOID", schemas.CancelSchema)
def cancel_payment(call: Call, body: Echoed, id: str) -> Reply:
    payment = _require_payment(call, id)
    capture_and_cancel.request_cancel(call.work, payment, body, call.forced_failure)
    return _payment_reply(call, payment)


@routes.add("POST", "/payment-methods/search", body=schemas.SearchSchema)
def search_methods(call: Call, body: Loaded) -> Reply:
    customer = customers.find_or_create(call.work, body["customer"])
    methods = enabled_in(call.work, customer.public_id)
    found = [responses.method(each, call.work.now) for each in methods]
    return success(200, "/payment-methods/search", found, f"methods in the wallet: {len(found)}")


def _payment_reply(call: Call, payment: WalletPayment) -> Reply:
    content, explanation = responses.payment(call.work, payment), explain(payment)
    if payment.status == State.FAILED and payment.error:
        title, detail = payment.error["code"], payment.error["message"]
        return failure(406 if title == METHOD_ERROR else 422, title, detail, content, explanation)
    status = 202 if payment.is_in_flight else 200
    return success(status, f"/payments/{payment.public_id}", content, explanation)


def _refund_facts(call: Call, body: NewRefund) -> RequestFacts:
    amounts = [share.get("amount", 0) for share in body.get("refundAllocations", ())]
    amount, last_four = sum(amounts) if amounts and all(amounts) else None, ""
    if "paymentId" in body:
        payment = _require_payment(call, body["paymentId"])
        amount = amount or sum(each.unrefunded for each in payment.allocations)
        last_four = payment.tenders[0].instrument.last_four
    return RequestFacts("CREDIT", amount, body["merchantTransactionId"], last_four)


@routes.add("POST", "/refunds", body=schemas.RefundSchema, facts=_refund_facts)
def create_refund(call: Call, body: NewRefund) -> Reply:
    payment = _require_payment(call, body["paymentId"]) if "paymentId" in body else None
    if isinstance(call.sent, dict) and "amount" in call.sent:
        call.work.remarks.append("v2 ignores a top-level amount; put it in refundAllocations.")
    refund = refunds.create(
        call.work, payment, body, source=source(), forced_failure=call.forced_failure
    )
    content = responses.refund(call.work, refund, payment)
    content = responses.as_initiated(content, "refundAllocations")
    return success(202, f"/refunds/{refund.public_id}", content, explain_refund(refund))


@routes.add("GET", "/refunds/<id>")
def get_refund(call: Call, id: str) -> Reply:
    refund = call.work.documents(Refund).require(id, "refund")
    payment = call.order = call.work.orders(WalletPayment).get(refund.order_id)
    content, explanation = responses.refund(call.work, refund, payment), explain_refund(refund)
    if refund.status == State.FAILED:
        detail = "Refund processing failed for all records"
        return failure(422, "REFUND_ERROR", detail, content, explanation)
    status = 202 if refund.status == State.PENDING else 200
    return success(status, f"/refunds/{refund.public_id}", content, explanation)


@routes.add("POST", "/sessions", body=schemas.SessionSchema)
def create_session(call: Call, body: NewSession) -> Reply:
    modes = body.get("config", {}).get("modes")
    with_wallet = not modes or schemas.WITH_WALLET in modes
    if with_wallet:
        require_scope_to_split(call.work, call.caller)
    session = sessions.create(call.work, body, with_wallet=with_wallet, source=source())
    return _session_reply(call, session)


@routes.add("GET", "/sessions/<id>")
def get_session(call: Call, id: str) -> Reply:
    stored = call.work.documents(Session)
    if session := stored.find(id):
        return _session_reply(call, session)
    if stored.belongs_to_another(id):
        raise ApiError(403, "Not allowed to access this session")
    advice = f"this merchant has no session {quote(id)}{stored.what_it_is(id)}"
    raise ApiError(404, "Session Id not found", advice=advice)


def _session_reply(call: Call, session: Session) -> Reply:
    content = responses.session(call.work, session, checkout_page.url_of(call.work, session))
    explanation = f"the {session.mode} session is {session.status}"
    if session.status in _SESSION_ERRORS:
        return failure(*_SESSION_ERRORS[session.status], content, explanation)
    return success(200, f"/sessions/{session.public_id}", content, explanation)
