"""The routes of Accept's scripts and hosted pages."""

from functools import partial

from flask import Blueprint, Response, make_response, render_template

from gateway.authorize_net.accept.pages import frame, payment, profiles
from gateway.authorize_net.transactions.sandbox import ORDINARY_TEST_CARDS
from gateway.ledger.instruments import BRAND_NAMES

blueprint = Blueprint("accept", __name__)

_PROFILE_PAGES = ", ".join([profiles.MANAGE, *profiles.FORMS])


@blueprint.get("/v1/Accept.js")
def accept_js() -> Response:
    return _script(render_template("authorize_net/accept/Accept.js"))


@blueprint.get("/v1/AcceptCore.js")
def accept_core_js() -> Response:
    """Serve the file that the vendor's script loads next. Ours needs none, but shops preload it."""
    return _script("")


@blueprint.get("/v3/AcceptUI.js")
def accept_ui_js() -> Response:
    return _script(render_template("authorize_net/accept/AcceptUI.js"))


@blueprint.get("/v3/acceptMain/acceptMain.html")
def accept_ui_dialog() -> Response:
    cards = {number: BRAND_NAMES[brand] for number, brand in ORDINARY_TEST_CARDS.items()}
    context = {"business_name": "Tenderbox", "look": {}, "test_cards": cards}
    return make_response(render_template("authorize_net/accept/dialog.html", **context))


@blueprint.route("/payment/payment", methods=["GET", "POST"], strict_slashes=False)
def hosted_payment() -> Response:
    return frame.PageExchange("Accept Hosted", payment.show).serve()


@blueprint.route(f"/customer/<any({_PROFILE_PAGES}):name>", methods=["GET", "POST"])
@blueprint.route(f"/profile/<any({_PROFILE_PAGES}):name>", methods=["GET", "POST"])
def hosted_profile(name: str) -> Response:
    return frame.PageExchange(f"Hosted profile page {name}", partial(profiles.show, name)).serve()


def _script(source: str) -> Response:
    return Response(source, mimetype="text/javascript")
