"""The Virtual Terminal."""

from dataclasses import replace

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net import manual_actions
from gateway.authorize_net.console.labels import amount_error, report
from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.requests.field_names import EXTRAS, PAYMENT_INPUTS, SECRETS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS, FormField
from gateway.authorize_net.transact.hosted.inputs import offered_cards
from gateway.authorize_net.transactions import constructors, sandbox
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import TransactionType
from gateway.console.formats import sentence
from gateway.console.frame import go_to, render
from gateway.ledger.money import format_amount
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

blueprint = Blueprint("terminal", __name__, url_prefix="/<login>")

_FOR_TYPE = {TransactionType.CAPTURE_ONLY: "x_auth_code", TransactionType.CREDIT: "x_trans_id"}


@blueprint.get("/terminal")
def terminal(work: UnitOfWork) -> ResponseReturnValue:
    allows_partial = Settings.of(work.merchant).allow_partial_auth
    typed = {"x_allow_partial_auth": "TRUE" if allows_partial else ""}
    if group := _named_group(work):
        typed = _inputs_of(group)
        typed |= {"x_amount": format_amount(group.remaining), "x_allow_partial_auth": "TRUE"}
    return _show(work, typed, group, {})


@blueprint.post("/terminal")
def use_terminal(work: UnitOfWork) -> ResponseReturnValue:
    settings = Settings.of(work.merchant)
    typed, group = Form(request.form.items(), is_decoded=True), _named_group(work)
    amounts = (f"x_{name}" for name in ("amount", *EXTRAS))
    if errors := {name: error for name in amounts if (error := amount_error(typed.get(name)))}:
        return _show_again(work, typed, group, errors)
    # The page keeps inputs for every type and method, so take only those that were showing.
    names = ["x_type", "x_method", "x_amount", *PAYMENT_INPUTS[typed.method]]
    names += [field.wire_name for field in _fields(settings) if field.name != "card_code"]
    names += [_FOR_TYPE[typed.type]] if typed.type in _FOR_TYPE else []
    pairs = [(name, typed.get(name)) for name in names if name in typed]
    pairs += [("x_allow_partial_auth", "TRUE" if typed.flag("x_allow_partial_auth") else "FALSE")]
    pairs += [("x_market_type", "1"), *([("x_split_tender_id", str(group.id))] if group else [])]

    origin = replace(
        BY_HAND, required=settings.terminal_required, required_setting="terminal_required"
    )
    sent = read_request(Form(pairs, is_decoded=True), work.merchant, origin)
    result = manual_actions.carry_out(work, current_caller(), sent)
    if not result.succeeded:
        errors = result.errors_by_field | {"": f"{result.text} {sentence(result.explanation)}"}
        return _show_again(work, typed, group, errors)
    report(result)
    if result.group and result.payment and not result.payment.is_under_review:
        if result.group.status is GroupStatus.HELD:
            return go_to("terminal.terminal", split_tender_id=result.group.id)
        return go_to("split_tenders.split_tender", id=result.group.id)
    return (
        go_to("payments.transaction", id=result.transaction_id)
        if result.payment
        else go_to("terminal.terminal")
    )


def _inputs_of(group: SplitTender) -> dict[str, str]:
    """Fill the inputs with a group's order, less the tax, freight and duty that it has paid."""
    order = constructors.behind(group.members[0], BY_HAND)
    values = {"type": order.type, **order.order.given()}
    for name, amount in order.extra_amounts.items():
        paid = sum(PaymentDetails(each).extra(name).amount or 0 for each in group.live_members)
        values[name] = format_amount(max(amount - paid, 0))
    values |= {name: "TRUE" for name in ("tax_exempt", "recurring_billing") if getattr(order, name)}
    return {f"x_{name}": value for name, value in values.items()}


def _named_group(work: UnitOfWork) -> SplitTender | None:
    named = request.args.get("split_tender_id")
    return work.split_tenders.fetch(named, "split tender") if named else None


def _fields(settings: Settings) -> list[FormField]:
    shown = {*settings.terminal_fields, *settings.terminal_required}
    return [field for name, field in FORM_FIELDS.items() if name in shown]


def _show_again(
    work: UnitOfWork, typed: Form, group: SplitTender | None, errors: dict[str, str]
) -> ResponseReturnValue:
    kept = {name: value for name, value in typed.values.items() if name not in SECRETS}
    if sandbox.is_test_card(work, typed.get("x_card_num")):
        kept |= {name: typed.get(name) for name in ("x_card_num", "x_card_code")}
    elif SECRETS.intersection(typed.values):
        again = "Type the card or account number, and any card code, again: they are never kept."
        errors = errors | {"": f"{errors.get('', '')} {again}".lstrip()}
    return _show(work, kept, group, errors)


def _show(
    work: UnitOfWork, typed: dict[str, str], group: SplitTender | None, errors: dict[str, str]
) -> ResponseReturnValue:
    template, fields = "authorize_net/console/terminal.html", _fields(Settings.of(work.merchant))
    return render(
        work,
        template,
        typed=typed,
        group=group,
        fields=fields,
        test_cards=offered_cards(work),
        errors=errors,
    )
