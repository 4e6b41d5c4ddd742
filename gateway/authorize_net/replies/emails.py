"""Receipts and notices by e-mail, which is stored for the tester to read and is never sent."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.replies import labels
from gateway.authorize_net.replies.values import Signer, reply_values
from gateway.authorize_net.requests.field_names import BILLING_ADDRESS, SHIPPING_ADDRESS, x_names
from gateway.authorize_net.requests.request import Pair, Request, sent_or
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.pages import EMAIL_ADDRESS
from gateway.authorize_net.transactions.result import Result
from gateway.store.logs import MAX_TEXT_LENGTH
from gateway.store.records import Email
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import readable, shorten

TEST_MODE_BANNER = "************* TEST MODE *************"


def mail_receipts(work: UnitOfWork, result: Result) -> None:
    if result.reason != Reason.APPROVED or not result.had_effect:
        return
    settings, request = Settings.of(work.merchant), result.request
    customer = request.order.email.strip()
    is_wanted = sent_or(request.reply.email_customer, settings.email_customer)
    if is_wanted and EMAIL_ADDRESS.match(customer):
        mail_customer(work, result, customer, work.now)

    copies = [request.order.merchant_email.strip()]
    if sent_or(request.reply.email_merchant, settings.email_merchant):
        copies.insert(0, settings.merchant_email)
    for address in dict.fromkeys(filter(EMAIL_ADDRESS.match, copies)):
        lines = [*_receipt(work, result, work.now), *_for_the_merchant(request)]
        _mail_result(work, result, address, "Merchant Email Receipt", lines)


def mail_customer(work: UnitOfWork, result: Result, address: str, paid_at: datetime) -> None:
    settings, options = Settings.of(work.merchant), result.request.reply
    lines = [
        options.email_header or " ".join(settings.email_header.split()),
        *_receipt(work, result, paid_at),
        options.email_footer or " ".join(settings.email_footer.split()),
    ]
    subject = f"{settings.business_name} Customer Receipt/Purchase Confirmation"
    _mail_result(work, result, address, subject, lines)


def mail_relay_failure(work: UnitOfWork, result: Result) -> None:
    """Tell the merchant of a failed relay. Like the vendor, it calls every failure a timeout."""
    text = "Your script timed out while we were trying to post transaction results to it.\n"
    text += f"Transaction ID: {result.transaction_id}\nTransaction Result: {result.text}"
    recipient = Settings.of(work.merchant).merchant_email
    _mail_result(work, result, recipient, "Transaction Error Notification", [text])


def mail_merchant(work: UnitOfWork, subject: str, text: str, payment_id: int | None = None) -> None:
    _store(work, Settings.of(work.merchant).merchant_email, subject, text, payment_id)


def _mail_result(work: UnitOfWork, result: Result, to: str, subject: str, parts: list[str]) -> None:
    parts = [TEST_MODE_BANNER if result.test else "", *parts]
    text = "\n\n".join(readable(part) for part in parts if part)
    _store(work, readable(to), subject, text, result.transaction_id or None)


def _store(work: UnitOfWork, to: str, subject: str, text: str, payment_id: int | None) -> None:
    body = shorten(text, MAX_TEXT_LENGTH) + "\n"
    work.emails.add(
        Email(created_at=work.now, recipient=to, subject=subject, body=body, payment_id=payment_id)
    )


def _receipt(work: UnitOfWork, result: Result, paid_at: datetime) -> Iterator[str]:
    merchant, request = work.merchant, result.request
    values, label = reply_values(result, Signer.of(merchant)), labels.labels(request)

    def rows(*names: str) -> list[Pair]:
        return [(label[name], values.get(name, "")) for name in names]

    moment = labels.receipt_time(merchant, paid_at)
    general = [("Merchant", merchant.settings.business_name), ("Date/Time", moment)]
    currency = result.payment.currency if result.payment else merchant.settings.currency
    payment = [
        ("Amount", f"{values['x_amount']} ({currency})"),
        ("Payment Method", f"{values.get('x_card_type', '')} {values.get('x_account_number', '')}"),
        ("Transaction Type", request.type),
    ]
    results = [
        ("Response", result.text),
        ("Authorization Code", values["x_auth_code"]),
        ("Transaction ID", values["x_trans_id"]),
        ("Split Tender ID", str(result.group.id) if result.group else ""),
    ]
    billing = rows("x_cust_id", *BILLING_ADDRESS, *x_names("phone fax email"))
    yield _section("GENERAL INFORMATION", general)
    yield _section("ORDER INFORMATION", rows("x_invoice_num", "x_description") + payment)
    yield _section("RESULTS", results)
    yield _section("CUSTOMER BILLING INFORMATION", billing)
    yield _section("CUSTOMER SHIPPING INFORMATION", rows(*SHIPPING_ADDRESS))
    yield _section("ADDITIONAL INFORMATION", rows(*x_names("tax duty freight tax_exempt po_num")))


def _for_the_merchant(request: Request) -> Iterator[str]:
    items = [" | ".join(map(str, item.values())) for item in request.line_items]
    yield _section("LINE ITEMS", [(f"Item {n}", item) for n, item in enumerate(items, start=1)])
    yield _section("MERCHANT DEFINED", request.custom_fields)


def _section(title: str, rows: Iterable[Pair]) -> str:
    lines = [f"{readable(label)} : {readable(value)}" for label, value in rows if value.strip()]
    return "\n".join([f"========= {title} =========", *lines]) if lines else ""
