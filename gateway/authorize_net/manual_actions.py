"""Actions taken in the Merchant Interface. They take the same path as a posted request."""

from collections.abc import Mapping

from gateway.authorize_net.publishing import publish_without_reply
from gateway.authorize_net.requests import stored_instruments
from gateway.authorize_net.requests.request import Origin, ReplyOptions, Request, StoredPayer
from gateway.authorize_net.transactions import constructors, dispatch, fraud_reviews, sandbox
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.payments import Payment
from gateway.services import cards
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork

BY_HAND = Origin(how="done by hand", is_by_hand=True, faults=(), required=())


def carry_out(work: UnitOfWork, caller: Caller, request: Request) -> Result:
    result = dispatch.submit(work, request)
    publish_without_reply(work, caller, result)
    return result


def try_split_tender(work: UnitOfWork, caller: Caller, *, finish: bool) -> Result:
    """Pay 100.00 with a new card that holds 30.00 and, if `finish`, the rest with another card."""
    card = cards.create(work, 30_00)
    order = {"invoice_num": f"TRY-{card.id}", "description": "A trial split tender"}
    order |= {"first_name": "Ada", "last_name": "Tester"}
    first = sample_sale(work, 100_00, card.number or "", order, allow_partial_auth=True)
    result = carry_out(work, caller, first)
    if not (finish and result.group):
        return result
    other_card, group_id = list(sandbox.ORDINARY_TEST_CARDS)[1], str(result.group.id)
    rest = sample_sale(work, 70_00, other_card, order, split_tender_id=group_id)
    return carry_out(work, caller, rest)


def review(work: UnitOfWork, caller: Caller, payment: Payment, approve: bool) -> tuple[str, bool]:
    """End a fraud hold. Returns an explanation, and whether the outcome is the one asked for."""
    result = fraud_reviews.decide(work, payment, BY_HAND, approve=approve)
    publish_without_reply(work, caller, result)
    return result.explanation, result.succeeded or not approve


def sample_sale(
    work: UnitOfWork,
    amount: int,
    number: str,
    order: Mapping[str, str],
    origin: Origin = BY_HAND,
    **facts: object,
) -> Request:
    """Build a sale on a test card. The keys of `order` are attributes of `OrderInfo`."""
    card = {"card_number": number, "expiry": f"12/{work.now.year + 3}"}
    payer = StoredPayer(instrument=stored_instruments.read(work.merchant, card), text=order)
    kind, reply = TransactionType.AUTH_CAPTURE, ReplyOptions(version="3.1")
    return constructors.stored_charge(kind, amount, payer, origin, reply=reply, **facts)
