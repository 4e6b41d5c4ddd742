"""Where an order's results will go, worked out before anything is charged."""

from contextlib import suppress
from dataclasses import dataclass

from gateway.authorize_net.reasons import Refusal
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transact.relay_urls import Target, check_receipt_link, choose_target
from gateway.services.gateway import Gateway
from gateway.web.access import Caller


@dataclass(slots=True)
class Route:
    relay_is_on: bool = False
    always: bool = False  # Relay declines, errors and partial approvals too.
    target: Target | None = None
    refusal: Refusal | None = None  # Reason 14. Any target is then the account's default.


def plan_route(gateway: Gateway, form: Form, caller: Caller, *, relay_by_default: bool) -> Route:
    """It looks hosts up, so call it outside any transaction."""
    with gateway.view(form.get("x_login")) as work:
        settings = work.merchant.settings
    by_default = relay_by_default and bool(settings.relay_url) and not form.flag("x_delim_data")
    relay_is_on = form.flag("x_relay_response", by_default)
    route = Route(relay_is_on, always=relay_is_on and form.flag("x_relay_always"))
    try:
        if "x_receipt_link_url" in form:
            check_receipt_link(form.get("x_receipt_link_url"), settings)
        if relay_is_on:
            route.target = choose_target(form.get("x_relay_url"), settings, caller, gateway.config)
    except Refusal as refusal:
        route.refusal = refusal
        if route.always:
            with suppress(Refusal):
                route.target = choose_target("", settings, caller, gateway.config)
    return route
