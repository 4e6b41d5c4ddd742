"""Which value stands at each position of the delimited reply."""

from gateway.authorize_net.requests.field_names import (
    BILLING_ADDRESS,
    SHIPPING_ADDRESS,
    is_merchant_defined,
    x_names,
)
from gateway.store.records import JournalEntry

_POSITIONS_3_0 = (
    *x_names("response_code response_subcode response_reason_code response_reason_text"),  # 1-4
    *x_names("auth_code avs_code trans_id invoice_num description amount"),  # 5-10
    *x_names("method type cust_id"),  # 11-13
    *BILLING_ADDRESS,  # 14-21
    *x_names("phone fax email"),  # 22-24
    *SHIPPING_ADDRESS,  # 25-32
    *x_names("tax duty freight tax_exempt po_num MD5_Hash"),  # 33-38
)
_POSITIONS_3_1 = (
    *_POSITIONS_3_0,
    *x_names("cvv2_resp_code cavv_response"),  # 39-40
    *[""] * 10,  # 41-50
    *x_names("account_number card_type split_tender_id"),  # 51-53
    *x_names("prepaid_requested_amount prepaid_balance_on_card"),  # 54-55
    *[""] * 13,  # 56-68
)
CARD_PRESENT_VERSION = "1.0"
CARD_PRESENT = (
    *x_names("cpversion response_code response_reason_code response_reason_text"),  # 1-4
    *x_names("auth_code avs_code cvv2_resp_code trans_id MD5_Hash user_ref"),  # 5-10
    *[""] * 10,  # 11-20
    *x_names("account_number card_type"),  # 21-22
)
CARD_PRESENT_PREPAID = x_names(  # 23-26, when any of them applies
    "split_tender_id prepaid_requested_amount approved_amount prepaid_balance_on_card"
)
# These fields need a label, because their own names would not read as words.
_NAMES = {
    "x_cpversion": "Card Present version",
    "x_user_ref": "User reference",
    "x_auth_code": "Authorization code",
    "x_avs_code": "AVS result",
    "x_trans_id": "Transaction ID",
    "x_invoice_num": "Invoice number",
    "x_cust_id": "Customer ID",
    "x_zip": "ZIP",
    "x_ship_to_zip": "Ship to ZIP",
    "x_po_num": "Purchase order number",
    "x_MD5_Hash": "MD5 hash",
    "x_cvv2_resp_code": "Card code result",
    "x_cavv_response": "CAVV result",
    "x_split_tender_id": "Split tender ID",
    "x_prepaid_requested_amount": "Requested amount",
    "x_prepaid_balance_on_card": "Balance on card",
}
POSITIONS = {"3.0": _POSITIONS_3_0, "3.1": _POSITIONS_3_1}


def describe_positions(entry: JournalEntry) -> list[tuple[int, str, str]]:
    """List each value of a journalled reply that has a meaning, with its position and name."""
    values = entry.reply_values
    custom_names = [name for name, _ in entry.request if is_merchant_defined(name)]
    is_3_1 = len(values) - len(custom_names) > len(_POSITIONS_3_0) + 1
    fixed = _POSITIONS_3_1 if is_3_1 else _POSITIONS_3_0
    if values[:1] == [CARD_PRESENT_VERSION]:
        fixed = (*CARD_PRESENT, *CARD_PRESENT_PREPAID)
    names = [_NAMES.get(name) or name[2:].replace("_", " ").capitalize() for name in fixed]
    names += [f"{name} (merchant-defined)" for name in custom_names] + ["SHA-512 hash"]
    numbered = enumerate(zip(names, values, strict=False), start=1)
    return [(position, name, value) for position, (name, value) in numbered if name]
