"""Making a profile from what was stored of a transaction."""

from dataclasses import replace
from datetime import date

from gateway.authorize_net import reasons
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles.records import (
    Customer,
    PaymentProfile,
    Profile,
    ShippingAddress,
)
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import ACCOUNT_TYPES_BY_FIELD
from gateway.ledger.instruments import Method
from gateway.ledger.payments import Kind, Payment
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import readable


def profile_of(work: UnitOfWork, payment: Payment, customer: Customer | None = None) -> Profile:
    """Build an unsaved profile, for the transaction's own customer unless one is given.

    Raises `CallError`.
    """
    details = PaymentDetails(payment)
    if payment.kind is Kind.REFUND:
        raise CallError("E00100", f"transaction {payment.id} is a refund")
    if reasons.TABLE[details.reason_code].response_code == 2:
        raise CallError("E00099", f"transaction {payment.id} was declined")
    order = {name: readable(text) for name, text in details.order.given().items()}
    customer = customer or Customer(
        created_at=work.now, merchant_customer_id=order.get("cust_id"), email=order.get("email")
    )
    if customer.is_blank:
        why = f"transaction {payment.id} has no customer ID or e-mail, and none was sent"
        raise CallError("E00102", why)
    billing = {part: order[part] for part in (*ADDRESS_PARTS, "phone", "fax") if part in order}
    shipping = {part: order[key] for part in ADDRESS_PARTS if (key := f"ship_to_{part}") in order}
    paying = PaymentProfile(
        created_at=work.now,
        instrument=_instrument_of(work, payment),
        customer_type=details.customer_type or None,
        bill_to=billing or None,
    )
    addresses = [ShippingAddress(created_at=work.now, address=shipping)] if shipping else []
    return Profile(customer, [paying], addresses)


def _instrument_of(work: UnitOfWork, payment: Payment) -> StoredInstrument:
    details, paid_by = PaymentDetails(payment), payment.instrument
    stored = StoredInstrument(
        method=paid_by.method, digest=_digest(work, payment), last_four=paid_by.last_four
    )
    if paid_by.method is Method.CARD:
        expiry = date.fromisoformat(details.expiry) if details.expiry else None
        return replace(stored, brand=paid_by.brand, first_six=details.first_six, expiry=expiry)
    return replace(
        stored,
        routing_number=details.routing_number or details.routing_last_four,
        name_on_account=readable(details.order.bank_acct_name)[:22],
        account_type=ACCOUNT_TYPES_BY_FIELD.get(details.bank_acct_type),
        echeck_type=details.echeck_type,
        bank_name=readable(details.order.bank_name) or None,
    )


def _digest(work: UnitOfWork, payment: Payment) -> str:
    """Find the number's digest. Earlier versions kept it only for a card that had a balance."""
    if digest := PaymentDetails(payment).number_digest:
        return digest
    if card := work.cards.get(payment.card_id):
        return card.digest
    return work.merchant.digest(f"{payment.instrument.brand} {payment.instrument.label}")
