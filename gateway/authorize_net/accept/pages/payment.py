"""The Accept Hosted form and its receipt."""

import json

from markupsafe import Markup

from gateway.authorize_net.accept import form_fields, hosted_payments
from gateway.authorize_net.accept.hosted_payments import HostedPayment, Submission
from gateway.authorize_net.accept.pages.frame import Visit
from gateway.authorize_net.accept.tokens import InvalidToken
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import line_items_of
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact.hosted import appearance, checkouts, inputs
from gateway.authorize_net.vocabulary import card_type
from gateway.ledger.instruments import Method
from gateway.store.records import Verdict

_STORED_PAYMENT = "tenderbox_stored_payment"
_SAVE = "tenderbox_save"


def show(visit: Visit) -> str:
    page = visit.open(HostedPayment)
    if visit.repeats_submission_to(page):
        visit.note("the form was sent again, as by a double click or a reload; nothing was charged")
    elif page.response:
        raise InvalidToken(f"the token has paid already, as transaction {page.response['transId']}")
    elif page.options.has_bare_ampersand:
        why = "a return URL has a bare &, so only a heading was shown, as the real gateway does"
        visit.note(f"{why}; write it as %26", Verdict.ERROR)
        return visit.render("order_summary")
    elif not visit.is_from_own_form:
        visit.note("the payment form was shown")
        return _form(visit, page, {})
    elif visit.input(checkouts.TEST_CARD):
        return _form(visit, page, {})
    else:
        sent = Submission(visit.form, visit.input(_STORED_PAYMENT), bool(visit.input(_SAVE)))
        hosted_payments.pay(visit.work, visit.caller, page, sent)
    return _receipt(visit, page) if page.response else _form(visit, page, page.errors)


def _form(visit: Visit, page: HostedPayment, errors: dict[str, str]) -> str:
    work, settings = visit.work, Settings.of(visit.work.merchant)
    methods, test_card = page.methods(settings), visit.input(checkouts.TEST_CARD)
    stored = hosted_payments.stored_payments(work, page)
    values, method = page.order.values, methods[0]
    chosen = str(stored[0].public_id) if stored else ""
    if visit.is_from_own_form:
        attempt = Form(form_fields.typed_payment(visit.form, methods).items())
        values = {name: visit.form.get(name) for names in page.sections.values() for name in names}
        values |= inputs.payment_values(work, attempt, test_card)
        method = Method.CARD if test_card else attempt.method
        chosen = "" if test_card else visit.input(_STORED_PAYMENT)
    required = page.required_fields(settings)
    names = {**{str(each): PAYMENT_INPUTS[each] for each in methods}, **page.sections}
    sections = {
        section: inputs.editable_inputs(its_names, values, required, errors)
        for section, its_names in names.items()
    }
    return _render(
        visit,
        page,
        "payment_form",
        **inputs.payment_context(work, methods),
        method=method,
        sections=sections,
        errors=errors,
        first_error=inputs.first_error(sections, errors),
        filled=bool(test_card),
        total=parsers.amount(page.order.get("x_amount")),
        line_items=line_items_of(page.order),
        stored=stored,
        chosen=chosen,
        card_type=card_type,
        offers_to_save=page.customer_profile_id and page.options.offers_to_save,
        saves=bool(visit.input(_SAVE)),
    )


def _receipt(visit: Visit, page: HostedPayment) -> str:
    response = json.dumps(page.response, separators=(",", ":"), ensure_ascii=False)
    return _render(
        visit,
        page,
        "receipt",
        response=page.response,
        total=parsers.amount(page.response["totalAmount"]),
        message=""
        if page.options.shows_receipt
        else f"action=transactResponse&response={response}",
    )


def _render(visit: Visit, page: HostedPayment, template: str, **context: object) -> str:
    options = page.options
    color = appearance.color(options.color)
    return visit.render(
        template,
        options=options,
        order=page.order,
        look={"variables": Markup("--accent:{};").format(color) if color else ""},
        business_name=options.merchant_name or visit.work.merchant.settings.business_name,
        **context,
    )
