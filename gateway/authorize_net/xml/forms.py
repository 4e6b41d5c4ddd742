"""Translation of a `transactionRequest` into `x_` fields, so that one set of rules serves both."""

import re
from collections.abc import Iterator

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests.field_names import canonical_name, is_merchant_defined
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import journal_remarks, read_request
from gateway.authorize_net.requests.request import Pair, Request
from gateway.authorize_net.vocabulary import LIST_SEPARATOR, TransactionType
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.grammar import Element
from gateway.authorize_net.xml.requests import TRANSACTION
from gateway.text import quote

TYPES = {
    "authCaptureTransaction": TransactionType.AUTH_CAPTURE,
    "authOnlyTransaction": TransactionType.AUTH_ONLY,
    "priorAuthCaptureTransaction": TransactionType.PRIOR_AUTH_CAPTURE,
    "captureOnlyTransaction": TransactionType.CAPTURE_ONLY,
    "refundTransaction": TransactionType.CREDIT,
    "voidTransaction": TransactionType.VOID,
}
SETTINGS = {
    "allowPartialAuth": "x_allow_partial_auth",
    "duplicateWindow": "x_duplicate_window",
    "testRequest": "x_test_request",
    "emailCustomer": "x_email_customer",
    "merchantEmail": "x_merchant_email",
    "headerEmailReceipt": "x_header_email_receipt",
    "footerEmailReceipt": "x_footer_email_receipt",
    "recurringBilling": "x_recurring_billing",
}
EXTRAS = {"tax": "x_tax", "duty": "x_duty", "shipping": "x_freight"}
_LINE_ITEM_PARTS = ("itemId", "name", "description", "quantity", "unitPrice", "taxable")


def request_of(body: Content) -> Request:
    order = body["transactionRequest"]
    fields = {
        "x_type": TYPES.get(order["transactionType"], ""),
        "x_tran_key": body["merchantAuthentication"]["transactionKey"],  # So that it is masked.
        "x_version": "3.1",
        "x_method": "ECHECK" if "bankAccount" in order.get("payment", {}) else "CC",
        "x_user_ref": body.get("refId", ""),
    }
    for x_field, value in _x_fields(TRANSACTION, order):
        fields[x_field] = fields.get(x_field) or value
    for name, x_field in EXTRAS.items():
        if name in order:
            fields[x_field] = _joined(order[name], ("name", "description", "amount"))
    for setting in order.get("transactionSettings", ()):
        if setting.get("settingName") in SETTINGS:
            fields[SETTINGS[setting["settingName"]]] = setting.get("settingValue", "")
    named = {canonical_name(name): value for name, value in user_fields(order)}
    user_currency = named.get("x_currency_code", "")
    currency = fields["x_currency_code"] = fields.get("x_currency_code") or user_currency
    items = [
        ("x_line_item", _joined(each, _LINE_ITEM_PARTS)) for each in order.get("lineItems", ())
    ]
    # No other user field may pass for one of the gateway's own.
    custom = [pair for pair in user_fields(order) if is_merchant_defined(pair[0])]
    request = read_request(Form([*fields.items(), *items, *custom]))
    # What `transact.dll` would remark of user fields and line items does not hold here.
    request.remarks = journal_remarks(Form(fields.items()))
    if user_currency:
        request.remarks.append(
            "A user field is named for the currency, so it counts as currencyCode."
        )
    if user_currency and user_currency.upper() != currency.upper():
        why = f"the user field says {quote(user_currency)}, and currencyCode {quote(currency)}"
        request.envelope_problems.append(Refusal(Reason.BAD_CURRENCY, why))
    return request


def user_fields(order: Content) -> list[Pair]:
    return [(each.get("name", ""), each.get("value", "")) for each in order.get("userFields", ())]


def in_element_names(explanation: str) -> str:
    """Replace the `x_` field names in an explanation with the names of their elements."""
    return re.sub(r"\bx_\w+", lambda field: _ELEMENT_NAMES.get(field[0], field[0]), explanation)


def _x_fields(parent: Element, content: Content) -> Iterator[Pair]:
    for element in parent.children:
        if element.name in content and element.x_field:
            yield element.x_field, str(content[element.name])
        elif element.name in content and element.children and not element.is_list:
            yield from _x_fields(element, content[element.name])


def _joined(content: Content, names: tuple[str, ...]) -> str:
    parts = (str(content.get(name, "")).replace(LIST_SEPARATOR, " ") for name in names)
    return LIST_SEPARATOR.join(parts)


def _element_names(parent: Element) -> Iterator[Pair]:
    for element in parent.children:
        is_ambiguous = parent.name in ("billTo", "shipTo", "customer")
        yield element.x_field, f"{parent.name}.{element.name}" if is_ambiguous else element.name
        yield from _element_names(element)


_ELEMENT_NAMES = dict(_element_names(TRANSACTION)) | {
    x_field: name for name, x_field in (SETTINGS | EXTRAS).items()
}
