"""The last page of an order that is not relayed: paid, cancelled, or closed by the merchant."""

from dataclasses import dataclass, replace
from urllib.parse import parse_qsl, urlsplit

from flask import render_template

from gateway.authorize_net.replies import labels, relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import BILLING_ADDRESS, SHIPPING_ADDRESS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.masking import masked_form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact.answers import Page
from gateway.authorize_net.transact.hosted.appearance import page_context, web_url
from gateway.authorize_net.transact.hosted.checkouts import order_of
from gateway.authorize_net.transactions.result import TEST_AUTHORIZATION_CODE, Result
from gateway.authorize_net.vocabulary import KINDS, card_type
from gateway.ledger.instruments import Instrument
from gateway.ledger.split_tenders import SplitTender
from gateway.store.records import Checkout
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import readable

_LINK_TEXT_LENGTH = 50
_PLAIN_LINK = (
    "The receipt's link carries no result, since x_receipt_link_method is not POST or GET."
)


@dataclass(frozen=True, slots=True)
class Link:
    url: str
    method: str
    text: str
    inputs: list[Pair]


@dataclass(frozen=True, slots=True)
class Tender:
    instrument: Instrument | None
    amount: int
    time: str
    transaction_id: int
    authorization_code: str


def receipt_page(work: UnitOfWork, result: Result, form: Form) -> Page:
    # The browser will send the link's values as UTF-8, so those are the bytes to hash.
    order = Form(
        (readable(name), readable(value)) for name, value in masked_form(form, work.merchant).pairs
    )
    tenders = _tenders(work, result, order)
    body = render_template(
        "authorize_net/transact/hosted/receipt.html",
        **page_context(work, order, "receipt"),
        result=result,
        now=labels.receipt_time(work.merchant, work.now),
        addresses={
            "Billing Information": _lines(order, (*BILLING_ADDRESS, "x_email", "x_phone")),
            "Shipping Information": _lines(order, SHIPPING_ADDRESS),
        },
        tenders=tenders,
        total=sum(tender.amount for tender in tenders),
        card_type=card_type,
        link=_link(work, result, order),
    )
    return Page(body, "the receipt page")


def cancelled_page(work: UnitOfWork, checkout: Checkout, *, may_redirect: bool = True) -> Page:
    order = order_of(checkout)
    url = web_url(order.get("x_cancel_url"))
    if url and may_redirect:
        return Page("", "a redirect to x_cancel_url", location=url)
    body = render_template(
        "authorize_net/transact/hosted/cancelled.html",
        **page_context(work, order, "payment_form"),
        checkout=checkout,
        shop_url=url,
    )
    return Page(body, "the page for a cancelled order")


def closed_page(work: UnitOfWork, order: Form, group: SplitTender) -> Page:
    """Render the page for an order whose split tender ended while the shopper was on the form."""
    body = render_template(
        "authorize_net/transact/hosted/closed.html",
        **page_context(work, order, "payment_form"),
        group=group,
        shop_url=web_url(order.get("x_cancel_url")),
    )
    return Page(body, "the page for a closed order")


def _tenders(work: UnitOfWork, result: Result, order: Form) -> list[Tender]:
    merchant = work.merchant
    if result.group and (order.type in KINDS or result.amount):
        return [
            Tender(
                member.instrument,
                member.amount,
                labels.receipt_time(merchant, member.created_at),
                member.id,
                member.authorization_code,
            )
            for member in result.group.live_members
        ]
    amount = result.amount or parsers.or_none(parsers.amount, order.get("x_amount")) or 0
    code = TEST_AUTHORIZATION_CODE if result.test else result.authorization_code
    now = labels.receipt_time(merchant, work.now)
    return [Tender(result.instrument, amount, now, result.transaction_id, code)]


def _lines(order: Form, names: tuple[str, ...]) -> list[str]:
    first, last, company, street, city, state, zip_code, *rest = map(order.get, names)
    town = " ".join(filter(None, [", ".join(filter(None, [city, state])), zip_code]))
    return [line for line in (f"{first} {last}".strip(), company, street, town, *rest) if line]


def _link(work: UnitOfWork, result: Result, order: Form) -> Link | None:
    settings = Settings.of(work.merchant)
    url = web_url(order.get("x_receipt_link_url") or settings.receipt_link_url)
    if not url:
        unused = [
            name for name in ("x_receipt_link_method", "x_receipt_link_text") if name in order
        ]
        work.remarks += ignored(
            unused, "there is no x_receipt_link_url, or receipt_link_url setting"
        )
        return None
    sent = order.get("x_receipt_link_method").upper()
    method = sent or settings.receipt_link_method
    if method not in ("POST", "GET") and sent != "LINK" and "x_receipt_link_url" in order:
        work.remarks.append(_PLAIN_LINK)
    text = order.get("x_receipt_link_text")[:_LINK_TEXT_LENGTH] or settings.receipt_link_text
    as_shown = replace(result, request=read_request(order, work.merchant))
    inputs = relay_fields.build(as_shown, Signer.of(work.merchant)).pairs
    if method == "GET":  # A browser drops the query of a GET form's action.
        inputs = parse_qsl(urlsplit(url).query, keep_blank_values=True) + inputs
    return Link(url, method, text or f"Return to {settings.business_name}", inputs)
