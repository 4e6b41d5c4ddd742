"""Translation of a `transactionRequest` into `x_` fields, so that one set of rules serves both."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import canonical_name, is_merchant_defined
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.requests.request import Discount, Origin, Pair, Request, StoredPayer
from gateway.authorize_net.vocabulary import LIST_SEPARATOR, TransactionType
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.grammar import Element
from gateway.authorize_net.xml.opaque_data import nonce_in
from gateway.authorize_net.xml.requests import TRANSACTION
from gateway.ledger.money import format_amount
from gateway.merchants.faults import Action
from gateway.services.faults import ON_REQUESTS
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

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
_NOT_KEPT = ("surcharge", "merchantDescriptor", "subMerchant", "tip", "otherTax", "shipFrom")
_LINE_ITEM_PARTS = ("itemId", "name", "description", "quantity", "unitPrice", "taxable")


def request_of(work: UnitOfWork, body: Content, payer: StoredPayer) -> Request:
    order, problems = body["transactionRequest"], []
    fields = fields_of(order) | {"x_user_ref": body.get("refId", "")}
    if nonce := nonce_in(order.get("payment", {})):
        payer = replace(payer, instrument=nonce.instrument, card_code=nonce.card_code)
    if user_currency := _user_currency(order):
        work.remarks.append("A user field is named for the currency, so it counts as currencyCode.")
        if user_currency.upper() != (currency := fields["x_currency_code"]).upper():
            why = f"the user field says {quote(user_currency)}, and currencyCode {quote(currency)}"
            problems.append(ReasonCodeError(Reason.BAD_CURRENCY, why))
    form = form_of(body, [*fields.items(), *repeatable_fields(order)])
    return read_request(
        form, work.merchant, origin_of(body), payer, problems, discount=discount_of(order)
    )


def form_of(body: Content, pairs: list[Pair]) -> Form:
    """Make a call's form. It has the transaction key, so that masking knows of that secret."""
    key = body["merchantAuthentication"]["transactionKey"]
    return Form([*pairs, ("x_tran_key", key)], is_decoded=True)


def origin_of(body: Content, faults: Container[Action] = ON_REQUESTS) -> Origin:
    return Origin(how="a part of the call's reply", faults=faults, ref_id=body.get("refId", ""))


def fields_of(order: Content) -> dict[str, str]:
    fields = {
        "x_type": TYPES.get(order["transactionType"], ""),
        "x_version": "3.1",
        "x_method": "ECHECK" if "bankAccount" in order.get("payment", {}) else "CC",
        "x_card_code": order.get("profile", {}).get("paymentProfile", {}).get("cardCode", ""),
    }
    for x_field, value in x_fields(TRANSACTION, order):
        fields[x_field] = fields.get(x_field) or value
    fields |= extra_amounts(order)
    chosen = settings_by_name(order.get("transactionSettings", []))
    fields |= {SETTINGS[name]: value for name, value in chosen.items() if name in SETTINGS}
    return fields | {"x_currency_code": fields.get("x_currency_code") or _user_currency(order)}


def settings_by_name(settings: list[Content]) -> dict[str, str]:
    return {each.get("settingName", ""): each.get("settingValue", "") for each in settings}


def remarks_on_settings(sent: Iterable[str], known: Container[str]) -> list[str]:
    return [f"The setting {quote(name)} has no effect here." for name in sent if name not in known]


def remarks_on_order(order: Content) -> list[str]:
    """Name the parts of a `transactionRequest` that have no effect."""
    chosen = settings_by_name(order.get("transactionSettings", []))
    own = [name for name, _ in user_fields(order) if not is_merchant_defined(name)]
    own = [quote(name) for name in own if canonical_name(name) != "x_currency_code"]
    return [
        *remarks_on_settings(chosen, SETTINGS),
        *ignored(own, "a user field cannot set one of the gateway's own"),
        *ignored(filter(order.get, _NOT_KEPT), "that is checked here, but not kept or charged"),
    ]


def repeatable_fields(order: Content) -> list[Pair]:
    """List the line items, and the user fields that cannot pass for the gateway's own."""
    custom = [pair for pair in user_fields(order) if is_merchant_defined(pair[0])]
    return [*line_items(order), *custom]


def _user_currency(order: Content) -> str:
    named = {canonical_name(name): value for name, value in user_fields(order)}
    return named.get("x_currency_code", "")


def extra_amounts(order: Content) -> dict[str, str]:
    parts = ("name", "description", "amount")
    return {x_name: _joined(order[name], parts) for name, x_name in EXTRAS.items() if name in order}


def discount_of(order: Content) -> Discount:
    sent = order.get("order", {})
    amount = parsers.or_none(parsers.signed_amount, sent.get("discountAmount", "0"))
    return Discount(format_amount(amount or 0), sent.get("taxIsAfterDiscount", False))


def original_network_id(order: Content) -> str:
    return str(order.get("subsequentAuthInformation", {}).get("originalNetworkTransId", ""))


def line_items(order: Content) -> list[Pair]:
    return [("x_line_item", _joined(each, _LINE_ITEM_PARTS)) for each in order.get("lineItems", ())]


def user_fields(order: Content) -> list[Pair]:
    return [(each.get("name", ""), each.get("value", "")) for each in order.get("userFields", ())]


def in_element_names(explanation: str, names: Mapping[str, str]) -> str:
    """Replace the `x_` field names in an explanation with the names of their elements."""
    return re.sub(r"\bx_\w+", lambda field: names.get(field[0], field[0]), explanation)


def x_fields(parent: Element, content: Content) -> Iterator[Pair]:
    """Yield the value of each element that has an `x_` field, under that field's name."""
    for element in parent.children:
        if element.name not in content:
            continue
        if element.x_field:
            yield element.x_field, str(content[element.name])
        elif element.children and not element.is_list and element.most == 1:
            yield from x_fields(element, content[element.name])


def _joined(content: Content, names: tuple[str, ...]) -> str:
    parts = (str(content.get(name, "")).replace(LIST_SEPARATOR, " ") for name in names)
    return LIST_SEPARATOR.join(parts)


def element_names(parent: Element) -> Iterator[Pair]:
    """Yield each `x_` field's name with that of its element."""
    for element in parent.children:
        is_ambiguous = parent.name in ("billTo", "shipTo", "customer")
        yield element.x_field, f"{parent.name}.{element.name}" if is_ambiguous else element.name
        yield from element_names(element)


ELEMENT_NAMES = dict(element_names(TRANSACTION)) | {
    x_field: name for name, x_field in (SETTINGS | EXTRAS).items()
}
