"""Telling what an unknown id really is, since the gateway has seven kinds that look alike."""

from typing import Any

from gateway.authorize_net.profiles.repositories import (
    Customers,
    PaymentProfiles,
    ShippingAddresses,
)
from gateway.authorize_net.requests.parsers import id_or_zero
from gateway.store import tables
from gateway.store.chosen_ids import ChosenIdRepository
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork

_LARGEST_32_BIT_INTEGER = 2**31 - 1


class _SubscriptionRows(ChosenIdRepository[Any]):
    """Subscriptions as plain rows, because profiles ask here too and may not depend on them."""

    table = tables.subscriptions
    record = dict


def what_it_is(work: UnitOfWork, sent_id: str) -> str:
    """Make a clause for the explanation of a failed look-up, or none if the id names nothing."""
    number = id_or_zero(sent_id)
    payment = work.payments.get(number)
    records = {
        "transaction": payment and payment.is_batched,
        "split tender": work.split_tenders.get(number),
        "batch": work.batches.get(number),
        "subscription": work.open(_SubscriptionRows).get(number),
        "customer profile": work.open(Customers).with_public_id(number),
        "payment profile": work.open(PaymentProfiles).with_public_id(number),
        "shipping address": work.open(ShippingAddresses).with_public_id(number),
    }
    if nouns := [noun for noun, record in records.items() if record]:
        return f"; that is the id of a {' and of a '.join(nouns)}"
    if number == _LARGEST_32_BIT_INTEGER:
        return "; that is the largest 32-bit integer, so the real id overflowed: keep it as text"
    if number and (found := work.payments.search(Criteria(invoice_num=sent_id), Paging(1)).items):
        return f"; that is the invoice number of transaction {found[0].id}"
    return ""
