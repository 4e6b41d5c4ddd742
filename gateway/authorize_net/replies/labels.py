"""Labels, amounts and times as a shopper sees them, on pages and in e-mail."""

import re
from datetime import datetime

from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.ledger.money import format_amount
from gateway.merchants.merchant import Merchant

_PAYMENT_LABELS = {
    "x_card_num": "Card Number",
    "x_exp_date": "Expiration Date",
    "x_bank_name": "Bank Name",
    "x_bank_aba_code": "ABA Routing Number",
    "x_bank_acct_num": "Bank Account Number",
    "x_bank_acct_name": "Name on Account",
    "x_bank_acct_type": "Bank Account Type",
}
LABELS = _PAYMENT_LABELS | {field.wire_name: field.label for field in FORM_FIELDS.values()}
_US_ZONE = re.compile(r"^([PMCE])[SD]T$")


def labels(request: Request) -> dict[str, str]:
    """Return each field's label, after any `x_rename=x_cust_id,New label`."""
    return {**LABELS, **request.reply.renamed_labels}


def money(cents: int, currency: str) -> str:
    return f"{'US $' if currency == 'USD' else currency + ' '}{format_amount(cents)}"


def receipt_time(merchant: Merchant, moment: datetime) -> str:
    """Format a moment as a receipt does: `28-Jun-2011 09:47:32 AM PT`."""
    local = merchant.local(moment)
    zone = local.tzname() or ""
    if merchant.settings.time_zone.key.startswith(("America/", "US/")):
        zone = _US_ZONE.sub(r"\1T", zone)
    return f"{local:%d-%b-%Y %I:%M:%S %p} {zone}"
