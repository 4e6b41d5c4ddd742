"""The Virtual Terminal."""

from flask import request
from flask.typing import ResponseReturnValue

from gateway.authorize_net import manual_actions
from gateway.authorize_net.console.labels import sentence
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS, FormField
from gateway.authorize_net.transactions import details, sandbox
from gateway.authorize_net.vocabulary import PAYMENT_INPUTS, SECRETS, TransactionType
from gateway.console.frame import action, amount_error, go_to, page, render, report
from gateway.ledger.money import format_amount
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services.gateway import current_caller
from gateway.store.unit_of_work import Work

_FOR_TYPE = {TransactionType.CAPTURE_ONLY: "x_auth_code", TransactionType.CREDIT: "x_trans_id"}


@page("/terminal")
def terminal(work: Work) -> ResponseReturnValue:
    typed = {"x_allow_partial_auth": "TRUE" if work.merchant.settings.allow_partial_auth else ""}
    if group := _named_group(work):
        typed = details.form_of(group.members[0]).values
        typed |= {"x_amount": format_amount(group.remaining), "x_allow_partial_auth": "TRUE"}
    return _show(work, typed, group, {})


@action("/terminal")
def use_terminal(work: Work) -> ResponseReturnValue:
    settings, typed, group = work.merchant.settings, Form(request.form.items()), _named_group(work)
    amounts = (f"x_{name}" for name in ("amount", *details.EXTRAS))
    if errors := {name: error for name in amounts if (error := amount_error(typed.get(name)))}:
        return _show_again(work, typed, group, errors)
    # The page keeps inputs for every type and method, so take only those that were showing.
    names = ["x_type", "x_method", "x_amount", *PAYMENT_INPUTS[typed.method]]
    names += [field.wire_name for field in _fields(settings) if field.name != "card_code"]
    names += [_FOR_TYPE[typed.type]] if typed.type in _FOR_TYPE else []
    pairs = [(name, typed.get(name)) for name in names if name in typed]
    pairs += [("x_allow_partial_auth", "TRUE" if typed.flag("x_allow_partial_auth") else "FALSE")]
    pairs += [("x_market_type", "1"), *([("x_split_tender_id", str(group.id))] if group else [])]

    result = manual_actions.submit(work, current_caller(), Form(pairs), settings.terminal_required)
    if not result.succeeded:
        errors = {name: fault.text for name, fault in result.faults_by_field.items()}
        errors[""] = f"{result.text} {sentence(result.explanation)}"
        return _show_again(work, typed, group, errors)
    report(result)
    if result.group and result.payment and not result.payment.is_under_review:
        is_held = result.group.status is GroupStatus.HELD
        return (
            go_to("terminal", split_tender_id=result.group.id)
            if is_held
            else go_to("split_tender", id=result.group.id)
        )
    return go_to("transaction", id=result.transaction_id) if result.payment else go_to("terminal")


def _named_group(work: Work) -> SplitTender | None:
    named = request.args.get("split_tender_id")
    return work.split_tenders.fetch(named, "split tender") if named else None


def _fields(settings: Settings) -> list[FormField]:
    shown = {*settings.terminal_fields, *settings.terminal_required}
    return [field for name, field in FORM_FIELDS.items() if name in shown]


def _show_again(
    work: Work, typed: Form, group: SplitTender | None, errors: dict[str, str]
) -> ResponseReturnValue:
    kept = {name: value for name, value in typed.values.items() if name not in SECRETS}
    if sandbox.is_test_card(work, typed.get("x_card_num")):
        kept |= {name: typed.get(name) for name in ("x_card_num", "x_card_code")}
    elif SECRETS.intersection(typed.values):
        again = "Type the card or account number, and any card code, again: they are never kept."
        errors = errors | {"": f"{errors.get('', '')} {again}".lstrip()}
    return _show(work, kept, group, errors)


def _show(
    work: Work, typed: dict[str, str], group: SplitTender | None, errors: dict[str, str]
) -> ResponseReturnValue:
    fields = _fields(work.merchant.settings)
    return render(
        work,
        "authorize_net/console/terminal.html",
        typed=typed,
        group=group,
        fields=fields,
        errors=errors,
    )
