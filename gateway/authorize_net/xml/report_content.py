"""Transactions and batches as the reports give them. What is blank is left out."""

import re
from datetime import datetime
from decimal import Decimal

from gateway.authorize_net import reasons
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.reconciliation import return_codes
from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.requests.request import NO_DISCOUNT, Extra, ProfileIds
from gateway.authorize_net.transactions import network_ids
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import (
    ADDRESS,
    MARKET_TYPES,
    TRUE_WORDS,
    TYPES,
    account_number,
    account_type,
    filter_action,
    reported_status,
)
from gateway.authorize_net.xml import forms
from gateway.authorize_net.xml.calls import Content
from gateway.ledger.details import ReturnDetails
from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.settlement import Batch, BatchStatus
from gateway.merchants.merchant import Merchant
from gateway.values.masking import masked_number
from gateway.values.text import readable

_STATUSES = {
    Status.AUTHORIZED: "authorizedPendingCapture",
    Status.CAPTURED: "capturedPendingSettlement",
    Status.HELD: "authorizedPendingRelease",
    Status.SETTLED: "settledSuccessfully",
    Status.SETTLEMENT_ERROR: "settlementError",
    Status.RETURNED_ITEM: "returnedItem",
    Status.VOIDED: "voided",
    Status.DECLINED: "declined",
    Status.EXPIRED: "expired",
    Status.PENDING_REVIEW: "FDSPendingReview",
    Status.AUTHORIZED_PENDING_REVIEW: "FDSAuthorizedPendingReview",
}
_REFUND_STATUSES = _STATUSES | {
    Status.CAPTURED: "refundPendingSettlement",
    Status.SETTLED: "refundSettledSuccessfully",
}
_TYPE_NAMES = {kind: name for name, kind in forms.TYPES.items()}
_PLAIN_NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]*)?|\.[0-9]+")


def profile_ids(ids: ProfileIds | None) -> Content | None:
    names = ("customerProfileId", "customerPaymentProfileId", "customerAddressId")
    return dict(zip(names, ids, strict=True)) if ids else None


def card_type(instrument: Instrument) -> str | None:
    has_name = instrument.brand not in (None, Brand.ENROUTE)  # The schema cannot name these.
    return account_type(instrument) if has_name else None


def summary(merchant: Merchant, payment: Payment) -> Content:
    stored = PaymentDetails(payment)
    order = stored.order
    fraud = {
        "fraudFilterList": list(stored.fraud_filters),
        "fraudAction": filter_action(stored.fraud_action),
    }
    return {
        **_common(merchant, payment, "seconds"),
        **_not_blank(
            invoiceNumber=order.invoice_num, firstName=order.first_name, lastName=order.last_name
        ),
        "accountType": account_type(payment.instrument),
        "accountNumber": account_number(payment.instrument),
        "hasReturnedItems": None
        if payment.instrument.method is Method.CARD
        else payment.is_returned,
        "fraudInformation": fraud if stored.fraud_action else None,
    }


def details(merchant: Merchant, payment: Payment, settled_in: Batch | None) -> Content:
    stored = PaymentDetails(payment)
    order, reason, filters = stored.order, stored.reason_code, stored.fraud_filters.items()
    if reason == Reason.PARTIALLY_APPROVED and payment.status is not Status.HELD:
        reason = Reason.APPROVED
    billing = {name: getattr(order, part) for name, part in ADDRESS.items()}
    shipping = {name: getattr(order, f"ship_to_{part}") for name, part in ADDRESS.items()}
    optional = {
        "refTransId": payment.original_id,
        "splitTenderId": payment.split_tender_id,
        "authCode": payment.authorization_code,
        "cardCodeResponse": stored.card_code_result,
        "CAVVResponse": stored.is_authenticated and stored.cavv_result,
        "FDSFilterAction": filter_action(stored.fraud_action),
        "FDSFilters": [{"name": name, "action": filter_action(act)} for name, act in filters],
        "batch": settled_in and _settlement(merchant, settled_in),
        "order": _order(stored),
        "requestedAmount": payment.is_partial and format_amount(payment.requested),
        **{name: _extra(stored.extra(x_field[2:])) for name, x_field in forms.EXTRAS.items()},
        "lineItems": [_line_item(item) for item in stored.line_items],
        "prepaidBalanceRemaining": payment.balance_after is not None
        and format_amount(payment.balance_after),
        "customer": _not_blank(type=stored.customer_type, id=order.cust_id, email=order.email),
        "billTo": _not_blank(**billing, phoneNumber=order.phone, faxNumber=order.fax),
        "shipTo": _not_blank(**shipping),
        "customerIP": order.customer_ip,
        "entryMode": stored.swiped and "Swiped",
        "returnedItems": payment.is_returned and [_returned_item(merchant, payment)],
        "solution": _not_blank(id=stored.solution_id),
        "networkTransId": network_ids.of_payment(merchant, payment),
    }
    return {
        **{name: value for name, value in optional.items() if value},
        **_common(merchant, payment, "milliseconds"),
        "transactionType": _TYPE_NAMES[TYPES[payment.kind]],
        "responseCode": reasons.TABLE[reason].response_code,
        "responseReasonCode": int(reason),
        "responseReasonDescription": "Approval" if reason == 1 else reasons.wire_text(reason),
        "AVSResponse": stored.avs,
        "authAmount": format_amount(payment.authorization_amount),
        "taxExempt": stored.tax_exempt,
        "payment": _paid_by(payment),
        "recurringBilling": stored.recurring_billing,
    }


def batch(merchant: Merchant, settled: Batch, *, with_statistics: bool) -> Content:
    statistics = [
        {
            "accountType": account_type(
                Instrument(settled.method, "", Brand(key) if key else None)
            ),
            "chargeAmount": format_amount(figures.get("charge_total", 0)),
            "chargeCount": figures.get("charge_count", 0),
            "refundAmount": format_amount(figures.get("refund_total", 0)),
            "refundCount": figures.get("refund_count", 0),
            "voidCount": figures.get("void_count", 0),
            "declineCount": figures.get("decline_count", 0),
            "errorCount": 0,
            **(_return_statistics(figures) if settled.method is Method.BANK_ACCOUNT else {}),
        }
        for key, figures in settled.by_brand.items()
    ]
    return _settlement(merchant, settled) | {
        "paymentMethod": "eCheck" if settled.method is Method.BANK_ACCOUNT else "creditCard",
        "marketType": "eCommerce",
        "product": "Card Not Present",
        "statistics": statistics if with_statistics else None,
    }


def _return_statistics(figures: dict[str, int]) -> Content:
    """Give an eCheck row's figures of returns, and those of chargebacks if there are any."""
    sums = {
        "returnedItem": ("charge_return", "refund_return"),
        "chargeReturnedItems": ("charge_return",),
        "refundReturnedItems": ("refund_return",),
    }
    if "charge_chargeback_count" in figures or "refund_chargeback_count" in figures:
        sums |= {  # The schema has both spellings.
            "chargeback": ("charge_chargeback", "refund_chargeback"),
            "chargeChargeBack": ("charge_chargeback",),
            "refundChargeBack": ("refund_chargeback",),
        }
    content: Content = {"correctionNoticeCount": 0}
    for name, parts in sums.items():
        total = sum(figures.get(f"{part}_total", 0) for part in parts)
        content[f"{name}Amount"] = format_amount(total)
        content[f"{name}Count"] = sum(figures.get(f"{part}_count", 0) for part in parts)
    return content


def _returned_item(merchant: Merchant, original: Payment) -> Content:
    stored = ReturnDetails(original)
    return {
        "id": stored.returned_item_id,
        **_times("date", merchant, stored.returned_at, "seconds"),
        "code": stored.return_code,
        "description": return_codes.title(stored.return_code),
    }


def _common(merchant: Merchant, payment: Payment, precision: str) -> Content:
    statuses = _REFUND_STATUSES if payment.kind is Kind.REFUND else _STATUSES
    stored = PaymentDetails(payment)
    market = MARKET_TYPES[stored.market_type]
    subscription = {"id": stored.subscription_id, "payNum": stored.payment_number}
    return {
        "transId": payment.id,
        **_times("submitTime", merchant, payment.created_at, precision),
        "transactionStatus": statuses[reported_status(payment)],
        "settleAmount": format_amount(payment.settlement_amount),
        "marketType": market,
        "product": "Card Present" if market == "Retail" else "Card Not Present",
        "profile": profile_ids(stored.profile),
        "subscription": subscription if stored.subscription_id else None,
    }


def _settlement(merchant: Merchant, settled: Batch) -> Content:
    times = _times("settlementTime", merchant, settled.settled_at, "seconds")
    state = "settledSuccessfully" if settled.status is BatchStatus.SETTLED else "settlementError"
    return {"batchId": settled.id, **times, "settlementState": state}


def _times(name: str, merchant: Merchant, moment: datetime, precision: str) -> Content:
    utc, local = (
        each.replace(tzinfo=None).isoformat(timespec=precision)
        for each in (moment, merchant.local(moment))
    )
    return {f"{name}UTC": f"{utc}Z", f"{name}Local": local}


def _not_blank(**values: str) -> Content:
    return {name: value for name, value in values.items() if value.strip()}


def _order(stored: PaymentDetails) -> Content | None:
    order, discount = stored.order, (stored.discount_amount, stored.tax_is_after_discount)
    texts = _not_blank(
        invoiceNumber=order.invoice_num,
        description=order.description,
        purchaseOrderNumber=order.po_num,
    )
    if not texts and discount == NO_DISCOUNT:
        return None
    return texts | dict(zip(("discountAmount", "taxIsAfterDiscount"), discount, strict=True))


def _extra(extra: Extra) -> Content | None:
    """Show tax, shipping or duty. The vendor does not give its name back."""
    if extra.amount is None:
        return None
    amount = format_amount(extra.amount)
    return _not_blank(amount=amount, description=extra.description)


def _line_item(item: LineItem) -> Content:
    """Show a line item. A number that only transact.dll lets through becomes 0."""
    numbers = (item["quantity"], item["unit_price"])
    quantity, price = (Decimal(each if _PLAIN_NUMBER.fullmatch(each) else 0) for each in numbers)
    return _not_blank(itemId=item["id"], name=item["name"], description=item["description"]) | {
        "quantity": f"{quantity:.5f}",
        "unitPrice": f"{price:.2f}",
        "taxable": item["taxable"].upper() in TRUE_WORDS,
    }


def _paid_by(payment: Payment) -> Content:
    stored, instrument = PaymentDetails(payment), payment.instrument
    number = account_number(instrument)
    if instrument.method is Method.CARD:
        brand = card_type(instrument)
        return {"creditCard": {"cardNumber": number, "expirationDate": "XXXX", "cardType": brand}}
    account = {
        "routingNumber": masked_number(stored.routing_last_four or "0000"),
        "accountNumber": number,
        "nameOnAccount": readable(stored.order.bank_acct_name)[:22],
        "echeckType": stored.echeck_type,
    }
    return {"bankAccount": account}
