"""The card network's id of a charge, which a merchant sends back when it charges the card again.

An id ends with a keyed check of its own start, so one that was issued is known without a look-up.
"""

from base64 import b32encode

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.payments import Payment
from gateway.merchants.merchant import Merchant
from gateway.values.text import quote

# Together they make the 23 capitals and digits of the vendor's sandbox.
_START_LENGTH, _CHECK_LENGTH = 13, 10
_AUTHORIZED = (Reason.APPROVED, Reason.PARTIALLY_APPROVED, Reason.HELD_AUTHORIZED)


def of_payment(merchant: Merchant, payment: Payment) -> str | None:
    """Return a payment's id, which only a card's approved charge has."""
    details = PaymentDetails(payment)
    is_approved = details.card_was_checked and details.reason_code in _AUTHORIZED
    if not (is_approved and Settings.of(merchant).era_rules.gives_network_id):
        return None
    return _with_check(merchant, _code(merchant, str(payment.id))[:_START_LENGTH])


def remarks_on(merchant: Merchant, original_id: str) -> list[str]:
    """Warn of an `originalNetworkTransId` that no charge of this merchant was given."""
    if not original_id or original_id == _with_check(merchant, original_id[:_START_LENGTH]):
        return []
    return [
        f"originalNetworkTransId is {quote(original_id)}, which this merchant was never given, "
        "so a real issuer may decline. Send the networkTransId of the card's first charge."
    ]


def _with_check(merchant: Merchant, start: str) -> str:
    return start + _code(merchant, start)[:_CHECK_LENGTH]


def _code(merchant: Merchant, text: str) -> str:
    return b32encode(bytes.fromhex(merchant.digest(f"network id {text}"))).decode()
