"""Getting in, choosing a merchant, and the first page."""

from flask import flash, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from gateway.authorize_net import manual_actions
from gateway.authorize_net.transactions import sandbox
from gateway.config import API_PATH, DEMO_LOGIN, TRANSACT_PATH
from gateway.console import sessions
from gateway.console.frame import action, blueprint, go_to, load, page, paging, render, report
from gateway.errors import Conflict
from gateway.ledger.instruments import brand_of
from gateway.merchants.credentials import CredentialsSchema
from gateway.services import baselines, merchants
from gateway.services.gateway import current_caller, current_gateway
from gateway.store.repository import Paging
from gateway.store.unit_of_work import Work
from gateway.web.access import why_not_admin

_RECENT = Paging(6)


@blueprint.get("/")
def entrance() -> ResponseReturnValue:
    for login in (session.get("login", ""), DEMO_LOGIN):
        if merchants.exists(current_gateway(), login):
            return go_to("home", login=login)
    return go_to("list_merchants")


@blueprint.route("/-/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    config = current_gateway().config
    if not config.admin_token:
        return go_to("entrance")
    if request.method != "POST":
        return render(None, "console/sign_in.html")
    if objection := why_not_admin(current_caller(), request.form.get("token", "").strip(), config):
        return render(None, "console/sign_in.html", errors={"token": objection})
    sessions.sign_in(config.admin_token)
    wanted = request.args.get("next", "")
    is_ours = wanted.startswith(url_for(".entrance")) and wanted.isprintable()
    return redirect(wanted, 303) if is_ours else go_to("entrance")


@blueprint.post("/-/sign-out")
def sign_out() -> ResponseReturnValue:
    session.clear()
    return go_to("sign_in")


@blueprint.route("/-/merchants", methods=["GET", "POST"])
def list_merchants() -> ResponseReturnValue:
    gateway = current_gateway()
    errors: dict[str, str] = {}
    if request.method == "POST":
        credentials, errors = load(CredentialsSchema(), request.form)
        try:
            if not errors:
                login = merchants.create(gateway, **credentials).login
                flash(f"Merchant {login} was created.", "done")
                return go_to("home", login=login)
        except Conflict as conflict:
            errors = {"login": str(conflict)}
    return render(
        None, "console/merchants.html", page=merchants.page(gateway, paging()), errors=errors
    )


@page("/")
def home(work: Work) -> ResponseReturnValue:
    root = request.url_root.removesuffix("/")
    return render(
        work,
        "console/home.html",
        gateway_url=root + TRANSACT_PATH,
        api_url=root + API_PATH,
        control_url=f"{root}/control/v1/merchants/{work.merchant.login}",
        entries=work.journal.page(_RECENT).items,
        cards=work.cards.prepaid(_RECENT).items,
        test_cards={number: brand_of(number) for number in sandbox.ORDINARY_TEST_CARDS},
        sandbox=sandbox,
    )


@action("/try")
def try_split_tender(work: Work) -> ResponseReturnValue:
    result = manual_actions.try_split_tender(
        work, current_caller(), finish="finish" in request.form
    )
    report(result)
    return go_to("split_tender", id=result.group.id) if result.group else go_to("home")


@action("/reset")
def reset_merchant(work: Work) -> ResponseReturnValue:
    baselines.reset(work)
    flash(f"Merchant {work.merchant.login} is as it began.", "done")
    return go_to("home")


@action("/delete")
def delete_merchant(work: Work) -> ResponseReturnValue:
    work.merchants.remove(work.merchant)
    flash(f"Merchant {work.merchant.login} was deleted.", "done")
    return go_to("list_merchants")
