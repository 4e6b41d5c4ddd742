"""The call that e-mails a customer the receipt of an earlier transaction."""

from dataclasses import replace

from gateway.authorize_net.messages import invalid_field
from gateway.authorize_net.replies import emails
from gateway.authorize_net.requests.request import ReplyOptions
from gateway.authorize_net.settings.pages import EMAIL_ADDRESS
from gateway.authorize_net.transactions import charges, constructors
from gateway.authorize_net.xml import forms, requests
from gateway.authorize_net.xml.calls import CallResult, Content, call
from gateway.authorize_net.xml.grammar import required, text
from gateway.authorize_net.xml.reports import named_payment
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import mask_card_numbers
from gateway.values.text import quote

_SETTINGS = ("headerEmailReceipt", "footerEmailReceipt")


@call(
    "sendCustomerTransactionReceipt",
    (
        required(requests.TRANSACTION_ID),
        required(text("customerEmail")),
        requests.settings("emailSettings"),
    ),
)
def send_customer_transaction_receipt(work: UnitOfWork, body: Content) -> CallResult:
    payment, address = named_payment(work, body), body["customerEmail"]
    if not EMAIL_ADDRESS.match(address):
        raise invalid_field("customerEmail", f"{quote(address)} is not an e-mail address")
    sent = forms.settings_by_name(body.get("emailSettings", []))
    work.remarks += forms.remarks_on_settings(sent, _SETTINGS)
    header, footer = (mask_card_numbers(sent.get(name, "")) for name in _SETTINGS)
    options = ReplyOptions(email_header=header, email_footer=footer)
    request = replace(constructors.behind(payment, forms.origin_of(body)), reply=options)
    group = work.split_tenders.get(payment.split_tender_id)
    result = charges.result_of(work, request, payment, "", group)
    emails.mail_customer(work, result, address, payment.created_at)
    explanation = f"the receipt of transaction {payment.id} was e-mailed"
    return CallResult(explanation, payment_id=payment.id)
