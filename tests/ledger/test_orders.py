"""An all-or-nothing order: how each status of a tender is undone, and what the order keeps."""

import pytest

from gateway.ledger.orders import Order, OrderOutcome
from gateway.ledger.payments import Status
from tests.support.ledger import CARD, NOW, payment_in

# An order has no batch, and so neither of the statuses that come of one.
OF_A_TENDER = [
    each for each in Status if each not in (Status.SETTLEMENT_ERROR, Status.RETURNED_ITEM)
]
# What undoing makes of a tender. A settled one is refunded, and any other stays as it is.
UNDONE = {
    Status.PENDING: Status.SKIPPED,
    Status.SUBMITTED: Status.VOIDED,
    Status.AUTHORIZED: Status.VOIDED,
    Status.HELD: Status.VOIDED,
    Status.AUTHORIZED_PENDING_REVIEW: Status.VOIDED,
    Status.CAPTURED: Status.VOIDED,
}


class ExampleOrder(Order):
    KIND = "example"


def order_with(*statuses, currency="USD"):
    """Make an order that has a tender of 10.00 in each of these statuses."""
    total = 10_00 * len(statuses)
    order = ExampleOrder(currency=currency, total=total, created_at=NOW, updated_at=NOW)
    for number, status in enumerate(statuses, 1):
        tender = order.add_tender(10_00, CARD, None)
        tender.id, tender.order_id = number, 1
        payment_in(status, tender)
    return order


@pytest.mark.parametrize("status", OF_A_TENDER)
def test_a_failed_order_keeps_none_of_the_customers_money(status):
    order = order_with(status, Status.DECLINED)
    refunds = order.fail(NOW)
    assert (order.outcome, order.taken) == (OrderOutcome.FAILED, 0)
    assert order.tenders[0].status is UNDONE.get(status, status)
    assert [each.drawn for each in refunds] == ([-10_00] if status is Status.SETTLED else [])


def test_a_failed_order_leaves_alone_the_tenders_that_it_is_told_to_keep():
    order = order_with(Status.SETTLED, Status.SETTLED, Status.DECLINED)
    [refund] = order.fail(NOW, keeping=order.tenders[:1])
    assert (refund.original_id, order.taken) == (2, 10_00)


@pytest.mark.parametrize("status", OF_A_TENDER)
def test_only_a_settled_tender_is_refundable(status):
    order = order_with(status)
    assert order.refundable(order.tenders[0]) == (10_00 if status is Status.SETTLED else 0)


def test_a_refund_counts_once_it_is_paid_out_and_undoing_returns_only_the_rest():
    order = order_with(Status.SETTLED)
    refund = order.add_refund(order.tenders[0], 4_00, NOW)
    assert (order.total_refunded, order.taken) == (0, 10_00)
    refund.pay_out(NOW)
    assert (order.total_refunded, order.taken) == (4_00, 6_00)
    assert order.undo(order.tenders[0], NOW).captured == 6_00
    assert (order.undo(order.tenders[0], NOW), order.taken) == (None, 0)


def test_a_paid_order_counts_holds_as_taken_but_not_as_captured():
    order = order_with(Status.SETTLED, Status.AUTHORIZED)
    order.succeed()
    assert (order.outcome, order.total_captured, order.taken) == (OrderOutcome.PAID, 10_00, 20_00)


def test_an_order_never_succeeds_in_part():
    with pytest.raises(AssertionError, match="in part"):
        order_with(Status.SETTLED, Status.DECLINED).succeed()


@pytest.mark.parametrize(("currency", "decimals"), [("USD", 2), ("JPY", 0), ("KWD", 3)])
def test_a_tender_follows_its_order_and_not_the_batch(currency, decimals):
    [tender] = order_with(Status.AUTHORIZED, currency=currency).tenders
    assert (tender.family, tender.currency, tender.decimals) == ("example", currency, decimals)
    assert (tender.is_batched, tender.expires_at) == (False, None)
