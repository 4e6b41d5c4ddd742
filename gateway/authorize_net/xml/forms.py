"""A transaction request as the `x_` form that means the same, so that one set of rules serves."""

import re
from collections.abc import Iterator

from gateway.authorize_net.requests.form import Form, Pair, canonical_name
from gateway.authorize_net.vocabulary import KNOWN_FIELDS, LIST_SEPARATOR, TransactionType
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.grammar import Element
from gateway.authorize_net.xml.requests import TRANSACTION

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


def form_of(body: Content) -> Form:
    order = body["transactionRequest"]
    fields = {
        "x_type": TYPES.get(order["transactionType"], ""),
        "x_tran_key": body["merchantAuthentication"]["transactionKey"],  # So that it is masked.
        "x_version": "3.1",
        "x_method": "ECHECK" if "bankAccount" in order.get("payment", {}) else "CC",
        "x_user_ref": body.get("refId", ""),
    }
    for twin, value in _twins(TRANSACTION, order):
        fields[twin] = fields.get(twin) or value
    for name, twin in EXTRAS.items():
        if name in order:
            fields[twin] = _joined(order[name], ("name", "description", "amount"))
    for setting in order.get("transactionSettings", ()):
        if setting.get("settingName") in SETTINGS:
            fields[SETTINGS[setting["settingName"]]] = setting.get("settingValue", "")
    items = [
        ("x_line_item", _joined(each, _LINE_ITEM_PARTS)) for each in order.get("lineItems", ())
    ]
    # A user field must not pass for one of the gateway's own.
    custom = [pair for pair in user_fields(order) if canonical_name(pair[0]) not in KNOWN_FIELDS]
    return Form([*fields.items(), *items, *custom])


def user_fields(order: Content) -> list[Pair]:
    return [(each.get("name", ""), each.get("value", "")) for each in order.get("userFields", ())]


def in_element_names(explanation: str) -> str:
    """The payment rules explain themselves in terms of `x_` fields."""
    return re.sub(r"\bx_\w+", lambda field: _ELEMENT_NAMES.get(field[0], field[0]), explanation)


def _twins(parent: Element, content: Content) -> Iterator[Pair]:
    for element in parent.children:
        if element.name in content and element.twin:
            yield element.twin, str(content[element.name])
        elif element.name in content and element.children and not element.is_list:
            yield from _twins(element, content[element.name])


def _joined(content: Content, names: tuple[str, ...]) -> str:
    parts = (str(content.get(name, "")).replace(LIST_SEPARATOR, " ") for name in names)
    return LIST_SEPARATOR.join(parts)


def _element_names(parent: Element) -> Iterator[Pair]:
    for element in parent.children:
        is_ambiguous = parent.name in ("billTo", "shipTo", "customer")
        yield element.twin, f"{parent.name}.{element.name}" if is_ambiguous else element.name
        yield from _element_names(element)


_ELEMENT_NAMES = dict(_element_names(TRANSACTION)) | {
    twin: name for name, twin in (SETTINGS | EXTRAS).items()
}
