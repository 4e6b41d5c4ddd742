"""What follows a result: its journal entry, the Silent Post, and e-mail, which is only captured."""

from collections.abc import Iterable, Iterator
from functools import partial

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.replies import labels, relay_fields
from gateway.authorize_net.replies.values import Signer, reply_values
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.form import Form, Pair
from gateway.authorize_net.settings.pages import EMAIL_ADDRESS
from gateway.authorize_net.transactions import forced_results
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import BILLING_ADDRESS, SHIPPING_ADDRESS, x_names
from gateway.services import deliveries, journal
from gateway.store.logs import MAX_TEXT_LENGTH
from gateway.store.records import DeliveryKind, Email, JournalEntry
from gateway.store.unit_of_work import Work
from gateway.text import readable, shorten

TEST_MODE_BANNER = "************* TEST MODE *************"


def record(
    work: Work, result: Result, form: Form, entry: JournalEntry, *, silent_post: bool = True
) -> None:
    """Journal a result, and store all that it sets off."""
    journal.record(work, entry)
    if silent_post:
        _queue_silent_post(work, result, form, entry)
    _mail_receipts(work, result, form)


def _queue_silent_post(work: Work, result: Result, form: Form, entry: JournalEntry) -> None:
    url = work.merchant.settings.silent_post_url
    if url and result.had_effect and not result.test:
        kind = DeliveryKind.SILENT_POST
        delivery = relay_fields.delivery_of(work, kind, url, result, form, entry)
        deliveries.queue(work, delivery, partial(forced_results.subject_of, work, form))


def _mail_receipts(work: Work, result: Result, form: Form) -> None:
    if result.reason != Reason.APPROVED or not result.had_effect:
        return
    settings, form = work.merchant.settings, masking.masked(form)
    customer = form.get("x_email").strip()
    if form.flag("x_email_customer", settings.email_customer) and EMAIL_ADDRESS.match(customer):
        lines = [
            form.get("x_header_email_receipt") or " ".join(settings.email_header.split()),
            *_receipt(work, result, form),
            form.get("x_footer_email_receipt") or " ".join(settings.email_footer.split()),
        ]
        subject = f"{settings.business_name} Customer Receipt/Purchase Confirmation"
        _capture(work, result, customer, subject, lines)

    copies = [form.get("x_merchant_email").strip()]
    if form.flag("x_email_merchant", settings.email_merchant):
        copies.insert(0, settings.merchant_email)
    for address in dict.fromkeys(filter(EMAIL_ADDRESS.match, copies)):
        lines = [*_receipt(work, result, form), *_for_the_merchant(form)]
        _capture(work, result, address, "Merchant Email Receipt", lines)


def mail_relay_failure(work: Work, result: Result) -> None:
    """The vendor words every kind of failure as a timeout. The delivery has the real cause."""
    lines = [
        "Your script timed out while we were trying to post transaction results to it.\n"
        f"Transaction ID: {result.transaction_id}\n"
        f"Transaction Result: {result.text}"
    ]
    recipient = work.merchant.settings.merchant_email
    _capture(work, result, recipient, "Transaction Error Notification", lines)


def _capture(work: Work, result: Result, recipient: str, subject: str, parts: list[str]) -> None:
    parts = [TEST_MODE_BANNER if result.test else "", *parts]
    body = "\n\n".join(readable(part) for part in parts if part)
    work.emails.add(
        Email(
            created_at=work.now,
            recipient=readable(recipient),
            subject=subject,
            body=shorten(body, MAX_TEXT_LENGTH) + "\n",
            payment_id=result.transaction_id or None,
        )
    )


def _receipt(work: Work, result: Result, form: Form) -> Iterator[str]:
    merchant = work.merchant
    values, label = reply_values(result, form, Signer.of(merchant)), labels.labels(form)

    def rows(*names: str) -> list[Pair]:
        return [(label[name], values.get(name, "")) for name in names]

    general = [
        ("Merchant", merchant.settings.business_name),
        ("Date/Time", labels.receipt_time(merchant, work.now)),
    ]
    payment = [
        ("Amount", f"{values['x_amount']} ({merchant.settings.currency})"),
        ("Payment Method", f"{values.get('x_card_type', '')} {values.get('x_account_number', '')}"),
        ("Transaction Type", form.type),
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


def _for_the_merchant(form: Form) -> Iterator[str]:
    items = [item.replace("<|>", " | ") for item in form.lists.get("x_line_item", ())]
    yield _section("LINE ITEMS", [(f"Item {n}", item) for n, item in enumerate(items, start=1)])
    yield _section("MERCHANT DEFINED", form.custom)


def _section(title: str, rows: Iterable[Pair]) -> str:
    lines = [f"{readable(label)} : {readable(value)}" for label, value in rows if value.strip()]
    return "\n".join([f"========= {title} =========", *lines]) if lines else ""
