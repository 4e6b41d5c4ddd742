"""Actions taken in the Merchant Interface. They take the same path as a posted request."""

from functools import partial

from gateway.authorize_net import journal_entries
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.replies import posts, relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests.field_names import x_names
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import dispatch, fraud_reviews, sandbox
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import METHOD_NAMES
from gateway.errors import Conflict
from gateway.ledger.payments import Payment
from gateway.ledger.split_tenders import SplitTender
from gateway.services import cards, relays
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.store.records import RELAY, Delivery
from gateway.store.unit_of_work import UnitOfWork


def submit(work: UnitOfWork, caller: Caller, form: Form, required: tuple[str, ...] = ()) -> Result:
    return carry_out(work, caller, read_request(form), required)


def carry_out(
    work: UnitOfWork, caller: Caller, request: Request, required: tuple[str, ...] = ()
) -> Result:
    result = dispatch.process(work, request, required=required)
    record(work, caller, result, request)
    return result


def capture(work: UnitOfWork, caller: Caller, payment: Payment, amount: str = "") -> Result:
    return _send(work, caller, "PRIOR_AUTH_CAPTURE", trans_id=payment.id, amount=amount)


def void(work: UnitOfWork, caller: Caller, payment: Payment) -> Result:
    return _send(work, caller, "VOID", trans_id=payment.id)


def refund(work: UnitOfWork, caller: Caller, payment: Payment, amount: str) -> Result:
    method = METHOD_NAMES.get(payment.instrument.method, "CC")  # Other methods are refused later.
    number_field = "x_card_num" if method == "CC" else "x_bank_acct_num"
    credit = {"x_type": "CREDIT", "x_trans_id": str(payment.id), "x_amount": amount}
    credit |= {"x_method": method, number_field: payment.instrument.last_four}
    order = Form(PaymentDetails(payment).as_fields())
    kept = order.without({*credit, *x_names("tax freight duty")})
    return submit(work, caller, Form([*credit.items(), *kept]))


def release_group(work: UnitOfWork, caller: Caller, group: SplitTender) -> Result:
    return _send(work, caller, "PRIOR_AUTH_CAPTURE", split_tender_id=group.id)


def void_group(work: UnitOfWork, caller: Caller, group: SplitTender) -> Result:
    return _send(work, caller, "VOID", split_tender_id=group.id)


def try_split_tender(work: UnitOfWork, caller: Caller, *, finish: bool) -> Result:
    """Pay 100.00 with a new card that holds 30.00 and, if `finish`, the rest with another card."""
    card = cards.create(work, 30_00)
    order = {"invoice_num": f"TRY-{card.id}", "description": "A trial split tender"}
    order |= {"first_name": "Ada", "last_name": "Tester", "exp_date": f"12/{work.now.year + 3}"}
    pay = partial(_send, work, caller, "AUTH_CAPTURE", version="3.1", **order)
    first = pay(amount="100.00", card_num=card.number, allow_partial_auth="TRUE")
    if not (finish and first.group):
        return first
    second_card = list(sandbox.ORDINARY_TEST_CARDS)[1]
    return pay(amount="70.00", card_num=second_card, split_tender_id=first.group.id)


def send_test_post(gateway: Gateway, login: str, kind: str) -> Delivery:
    """Send a sample result to the saved relay or Silent Post URL. No lock may be held."""

    def sample(work: UnitOfWork) -> Delivery:
        settings = Settings.of(work.merchant)
        url = settings.relay_url if kind == RELAY else settings.silent_post_url
        if not url:
            raise Conflict("Nothing was sent. Give a URL and submit it first.")
        order = {"x_amount": "1.00", "x_invoice_num": "TEST-POST", "x_version": "3.1"}
        order |= {"x_card_num": next(iter(sandbox.ORDINARY_TEST_CARDS)), "x_login": login}
        request = read_request(Form(order.items()))
        result = Result(reason=Reason.APPROVED, explanation="", test=True, amount=1_00)
        result.instrument, result.authorization_code = request.instrument, "000000"
        fields = relay_fields.build(result, request, Signer.of(work.merchant))
        return posts.delivery_of(work, kind, url, fields, None)

    return relays.send_and_wait(gateway, login, sample)


def review(work: UnitOfWork, caller: Caller, payment: Payment, approve: bool) -> tuple[str, bool]:
    """End a fraud hold. Returns an explanation, and whether the outcome is the one asked for."""
    result = fraud_reviews.decide(work, payment, approve=approve)
    record(work, caller, result, read_request(Form(PaymentDetails(payment).as_fields())))
    return result.explanation, result.succeeded or not approve


def _send(work: UnitOfWork, caller: Caller, kind: str, **fields: object) -> Result:
    pairs = [(f"x_{name}", str(value)) for name, value in fields.items()]
    return submit(work, caller, Form([("x_type", kind), *pairs]))


def record(work: UnitOfWork, caller: Caller, result: Result, request: Request) -> None:
    journal_entries.record_step(work, caller, result, request, "done by hand")
