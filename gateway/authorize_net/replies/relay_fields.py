"""The fields of a relay or a Silent Post: which are sent, in what order, and their hash."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import parse_qsl

from gateway.authorize_net.replies import hashes
from gateway.authorize_net.replies.values import Signer, reply_values
from gateway.authorize_net.requests.field_names import BILLING_ADDRESS, SHIPPING_ADDRESS, x_names
from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.transactions.prepaid import is_prepaid
from gateway.authorize_net.transactions.result import ActedOn, Result
from gateway.authorize_net.vocabulary import KINDS, account_number, card_type
from gateway.ledger.money import format_amount
from gateway.values.text import from_wire, to_wire

_WIRE_ORDER = (
    *x_names("response_code response_reason_code response_reason_text avs_code auth_code trans_id"),
    *x_names("method card_type prepaid_balance_on_card prepaid_requested_amount account_number"),
    *BILLING_ADDRESS,
    *x_names("phone fax email invoice_num description type cust_id"),
    *SHIPPING_ADDRESS,
    *x_names("amount tax duty freight tax_exempt po_num MD5_Hash"),
    *x_names("cvv2_resp_code cavv_response test_request split_tender_id split_tender_status"),
)
# These are sent only for a prepaid card or a split tender.
_PARTIAL_AUTHORIZATION = x_names(
    "prepaid_balance_on_card prepaid_requested_amount split_tender_id split_tender_status"
)
# Company comes before the names here, unlike on the wire.
_HASHED = x_names("""
    trans_id test_request response_code auth_code cvv2_resp_code cavv_response avs_code method
    account_number amount company first_name last_name address city state zip country phone fax
    email ship_to_company ship_to_first_name ship_to_last_name ship_to_address ship_to_city
    ship_to_state ship_to_zip ship_to_country invoice_num
""")
_DEFAULTS = {"x_tax": "0.00", "x_duty": "0.00", "x_freight": "0.00", "x_tax_exempt": "FALSE"}
_HASH = re.compile(r"(?P<name>&x_(?:MD5|SHA2)_Hash=)(?P<value>[0-9A-F]+)")

# The vendor escapes everything but letters and digits, even the point in an amount.
_ESCAPES = [chr(byte) if bytes([byte]).isalnum() else f"%{byte:02X}" for byte in range(256)]
_ESCAPES[ord(" ")] = "+"


@dataclass(frozen=True, slots=True)
class RelayFields:
    pairs: list[Pair]
    hashed_text: str  # x_SHA2_Hash signs this, in the eras that have it.

    @property
    def body(self) -> str:
        return "&".join(
            f"{_escape(name).replace('%5F', '_')}={_escape(value)}" for name, value in self.pairs
        )


def build(result: Result, signer: Signer) -> RelayFields:
    request = result.request
    values = _DEFAULTS | reply_values(result, signer)
    values["x_test_request"] = "true" if result.test else "false"
    names = list(_WIRE_ORDER)
    if result.response_code == 2 and not result.test:
        values["x_auth_code"] = ""  # The delimited reply keeps it after a filter's decline.
    if partial_authorization := _partial_authorization(result, values):
        values |= partial_authorization
    else:
        names = [name for name in names if name not in _PARTIAL_AUTHORIZATION]

    pairs = [(name, values.get(name, "")) for name in names]
    if subscription := request.origin.subscription:
        pairs.append(("x_subscription_id", str(subscription.id)))
        pairs.append(("x_subscription_paynum", str(subscription.number)))
    signer = signer.without_sha512() if request.is_from_profile else signer
    return _signed([*pairs, *request.custom_fields], signer, is_subscription=bool(subscription))


def _partial_authorization(result: Result, values: dict[str, str]) -> dict[str, str]:
    """Add to a reply's values for a prepaid card or a split tender. Other results get nothing."""
    request, group = result.request, result.group
    if result.acted_on:
        return _of_capture_or_void(result.acted_on, is_whole_group=result.payment is None)
    repeats_prepaid = result.card_was_checked and result.payment and is_prepaid(result.payment)
    if not (repeats_prepaid or group or request.split_tender_id or result.requested is not None):
        return {}
    # Unlike the delimited reply, a relay gives the amount asked for on every leg.
    whole_group = group if request.type not in KINDS else None
    asked = format_amount(whole_group.total) if whole_group else values["x_amount"]
    return {
        "x_split_tender_status": group.status if group else "",
        "x_prepaid_requested_amount": values.get("x_prepaid_requested_amount", asked),
    }


def _of_capture_or_void(acted_on: ActedOn, *, is_whole_group: bool) -> dict[str, str]:
    payment, balance, group = acted_on
    if not (group or is_prepaid(payment)):
        return {}
    asked = group.total if group and is_whole_group else payment.requested
    values = {
        "x_prepaid_requested_amount": format_amount(asked),
        "x_prepaid_balance_on_card": "" if balance is None else format_amount(balance),
        "x_split_tender_status": group.status if group else "",
    }
    if is_whole_group:
        values["x_card_type"] = card_type(payment.instrument)
        values["x_account_number"] = account_number(payment.instrument)
    elif group:
        values["x_split_tender_id"] = str(group.id)
    return values


def sign_again(body: str, signer: Signer, *, is_subscription: bool) -> RelayFields:
    """Give a stored post the hashes of this signer's keys and era."""
    pairs = parse_qsl(body, keep_blank_values=True, encoding="latin-1")
    # The shop's own fields come last, and may have any name.
    place = [name for name, _ in pairs].index("x_MD5_Hash") + 1
    if pairs[place][0] == "x_SHA2_Hash":
        del pairs[place]
    as_text = [(_decoded(name), _decoded(value)) for name, value in pairs]
    return _signed(as_text, signer, is_subscription=is_subscription)


def change_hashes(body: str, change: Callable[[str], str]) -> str:
    return _HASH.sub(lambda found: found["name"] + change(found["value"]), body)


def _signed(pairs: list[Pair], signer: Signer, *, is_subscription: bool) -> RelayFields:
    """Fill in `x_MD5_Hash`, and put `x_SHA2_Hash` after it in the eras that have one."""
    if is_subscription:  # Its MD5 hash leaves out the login, and it has no SHA-512 hash.
        signer = signer.without_sha512()._replace(login="")
    values = dict(reversed(pairs))  # Of two fields with one name, the gateway's is the first.
    signatures = [("x_MD5_Hash", signer.md5_hash(values["x_trans_id"], values["x_amount"]))]
    hashed_text = ""
    if signer.era.sha512_hash:
        hashed_text = hashes.caret_message(values[name] for name in _HASHED)
        signatures.append(("x_SHA2_Hash", hashes.sha512_hash(signer.signature_key, hashed_text)))
    place = [name for name, _ in pairs].index("x_MD5_Hash")
    signed = [*pairs[:place], *signatures, *pairs[place + 1 :]]
    return RelayFields(signed, hashed_text if signer.signature_key else "")


def _decoded(latin_1: str) -> str:
    return from_wire(latin_1.encode("latin-1"))


def _escape(text: str) -> str:
    return "".join([_ESCAPES[byte] for byte in to_wire(text)])
