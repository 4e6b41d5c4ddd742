"""The pages for signing in and for managing merchants, and the home page."""

from flask import Blueprint, flash, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from gateway.config import DEMO_LOGIN
from gateway.console import sessions
from gateway.console.forms import Errors, errors_shown_on, load_form
from gateway.console.frame import go_to, paging, render
from gateway.merchants.credentials import CredentialsSchema
from gateway.services import baselines, merchants
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.access import why_not_admin
from gateway.web.context import current_caller, current_gateway
from gateway.web.payment_hosts import payment_host_url

blueprint = Blueprint("home", __name__)

_RECENT = Paging(6)
_CARDS_SHOWN = 8


@blueprint.get("/")
def entrance() -> ResponseReturnValue:
    for login in (session.get("login", ""), current_gateway().default_login, DEMO_LOGIN):
        if merchants.exists(current_gateway(), login):
            return go_to("home.home", login=login)
    return go_to("home.list_merchants")


@blueprint.route("/-/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    config = current_gateway().config
    if not config.admin_token:
        return go_to("home.entrance")
    if request.method != "POST":
        return render(None, "console/sign_in.html")
    if refusal := why_not_admin(current_caller(), request.form.get("token", "").strip(), config):
        return render(None, "console/sign_in.html", errors={"token": refusal})
    sessions.sign_in(config.admin_token)
    wanted = request.args.get("next", "")
    is_ours = wanted.startswith(url_for(".entrance")) and wanted.isprintable()
    return redirect(wanted, 303) if is_ours else go_to("home.entrance")


@blueprint.post("/-/sign-out")
def sign_out() -> ResponseReturnValue:
    sessions.sign_out(current_gateway().config.admin_token)
    return go_to("home.sign_in")


@blueprint.get("/-/merchants")
def list_merchants(errors: Errors = None) -> ResponseReturnValue:
    page = merchants.page(current_gateway(), paging())
    return render(None, "console/merchants.html", page=page, errors=errors)


@blueprint.post("/-/merchants")
@errors_shown_on(list_merchants, conflict_field="login")
def add_merchant() -> ResponseReturnValue:
    login = merchants.create(current_gateway(), load_form(CredentialsSchema(), request.form)).login
    flash(f"Merchant {login} was created.", "done")
    return go_to("home.home", login=login)


@blueprint.get("/<login>/")
def home(work: UnitOfWork) -> ResponseReturnValue:
    entries, cards = work.journal.page(_RECENT).items, work.cards.funded(_CARDS_SHOWN)
    root = payment_host_url()
    return render(work, "console/home.html", entries=entries, cards=cards, payment_root=root)


@blueprint.post("/<login>/reset")
def reset_merchant(work: UnitOfWork) -> ResponseReturnValue:
    baselines.reset(work, current_gateway().hooks.config_tables)
    flash(f"Merchant {work.merchant.login} was reset.", "done")
    return go_to("home.home")


@blueprint.post("/<login>/delete")
def delete_merchant(work: UnitOfWork) -> ResponseReturnValue:
    work.merchants.remove(work.merchant)
    flash(f"Merchant {work.merchant.login} was deleted.", "done")
    return go_to("home.list_merchants")
