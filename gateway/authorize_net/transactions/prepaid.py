"""What a reply and the journal can tell of a prepaid card."""

from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.store.unit_of_work import UnitOfWork


def is_prepaid(payment: Payment) -> bool:
    """Tell whether the issuer has answered for this payment as for a prepaid card."""
    has_balance = payment.card_id is not None or payment.balance_after is not None
    return (has_balance or payment.is_partial) and PaymentDetails(payment).card_was_checked


def balance_now(work: UnitOfWork, payment: Payment) -> int | None:
    """Return what is on the card that made a payment, if that is known in its currency."""
    card = work.cards.get(payment.card_id)
    if card is None:
        return payment.balance_after
    own = work.merchant.settings.currency
    is_comparable = card.takes(payment.currency, payment.decimals, account_currency=own)
    # The gateway has reversed the payment, and does not know that the issuer still holds it.
    return card.balance + payment.issuer_hold if is_comparable and is_prepaid(payment) else None


def remarks_on_holds(work: UnitOfWork, *reversed_payments: Payment) -> list[str]:
    return [
        f"The issuer holds {format_amount(each.issuer_hold)} on prepaid card "
        f"{each.instrument.last_four} until {work.merchant.local(each.expires_at):%Y-%m-%d %H:%M}, "
        "by the issuer_hold_days setting."
        for each in reversed_payments
        if each.issuer_hold and each.expires_at
    ]


def remarks_on_late_decline(work: UnitOfWork, payment: Payment, approved: int) -> list[str]:
    """Warn of the hold that a decline leaves when the issuer had `approved` an amount."""
    if not approved or payment.instrument.method is not Method.CARD:
        return []
    return remarks_on_holds(work, payment) or [
        f"The issuer had approved {format_amount(approved)}. A real one may hold that for days, so "
        "a retry can find the card short. Try it with a prepaid card and issuer_hold_days."
    ]
