"""What a reply can tell of a prepaid card."""

from gateway.authorize_net.transactions.details import PaymentDetails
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
    return card.balance if is_comparable and is_prepaid(payment) else None
