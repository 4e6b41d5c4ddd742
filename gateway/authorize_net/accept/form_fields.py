"""The inputs that the Accept Hosted form and the hosted profile pages have in common."""

from gateway.authorize_net.requests.field_names import (
    BILLING_ADDRESS,
    PAYMENT_INPUTS,
    SHIPPING_ADDRESS,
)
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.vocabulary import METHOD_NAMES
from gateway.ledger.instruments import Method
from gateway.merchants.merchant import Merchant

BILLING = (*BILLING_ADDRESS, "x_phone")
# A required address needs every part but the company.
WHOLE_BILLING = tuple(name for name in BILLING_ADDRESS if name != "x_company")
WHOLE_SHIPPING = tuple(name for name in SHIPPING_ADDRESS if name != "x_ship_to_company")


def offered_methods(settings: Settings, *, card: bool = True, bank: bool = True) -> list[Method]:
    """List the ways to pay. A form that would have none takes cards."""
    offered = {Method.CARD: card, Method.BANK_ACCOUNT: bank and settings.accept_echeck}
    return [method for method, is_offered in offered.items() if is_offered] or [Method.CARD]


def typed_payment(submitted: Form, methods: list[Method]) -> dict[str, str]:
    """Pick the inputs of the chosen method. The page sends the other's too."""
    method = submitted.method if submitted.method in methods else methods[0]
    typed = {name: submitted.get(name) for name in PAYMENT_INPUTS[method]}
    return {"x_method": METHOD_NAMES[method], **typed}


def digest_of(merchant: Merchant, submitted: Form) -> str:
    """Identify a submission, so that a double click or a reload can be recognized."""
    return merchant.digest(ascii(submitted.without({"x_card_code"})))
