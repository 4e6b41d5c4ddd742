"""Where a result may be relayed, and which URLs a request may name."""

from contextlib import suppress
from dataclasses import dataclass

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.vocabulary import FALSE_WORDS
from gateway.config import Config
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.values.text import quote
from relay.policy import Destination, DestinationRefused, Policy
from relay.resolver import screen

_OF_A_RELAY = ("x_relay_url", "x_relay_always")
_OF_A_RECEIPT = ("x_receipt_link_url", "x_receipt_link_method", "x_receipt_link_text")
_NO_RECEIPT = "the relay's answer takes the place of the receipt"


@dataclass(frozen=True, slots=True)
class Target:
    url: str
    policy: Policy


@dataclass(slots=True)
class RelayPlan:
    is_on: bool = False
    always: bool = False  # If true, declines, errors and partial approvals are relayed too.
    target: Target | None = None
    refusal: ReasonCodeError | None = None  # After this reason 14, only the saved URL is a target.

    def remarks_on(self, form: Form) -> list[str]:
        """Name the fields that have no effect, because the relay is on or because it is off."""
        names = _OF_A_RECEIPT if self.is_on else _OF_A_RELAY
        sent = [
            name for name in names if name in form and form.get(name).upper() not in FALSE_WORDS
        ]
        return ignored(sent, _NO_RECEIPT if self.is_on else "x_relay_response is not true")


def plan_relay(gateway: Gateway, form: Form, caller: Caller, *, from_browser: bool) -> RelayPlan:
    """Decide whether and where to relay. It looks hosts up, so call it outside any transaction."""
    with gateway.view(form.get("x_login")) as work:
        settings = Settings.of(work.merchant)
    by_setting = bool(settings.relay_url) and not form.flag("x_delim_data")
    by_default = from_browser and ("x_relay_url" in form or by_setting)
    is_on = form.flag("x_relay_response", by_default)
    plan = RelayPlan(is_on, always=is_on and form.flag("x_relay_always"))
    try:
        if "x_receipt_link_url" in form:
            check_receipt_link(form.get("x_receipt_link_url"), settings)
        if is_on:
            plan.target = choose_target(form.get("x_relay_url"), settings, caller, gateway.config)
    except ReasonCodeError as refusal:
        plan.refusal = refusal
        if plan.always:
            with suppress(ReasonCodeError):
                plan.target = choose_target("", settings, caller, gateway.config)
    return plan


def choose_target(named: str, settings: Settings, caller: Caller, config: Config) -> Target:
    """Choose the relay's URL and the policy for reaching it, or raise reason 14."""
    url = named or settings.relay_url
    if not url:
        why = "relay is on, but there is no x_relay_url or relay_url setting"
        raise ReasonCodeError(Reason.BAD_URL, why)
    is_saved = _check_listed(url, settings)
    try:
        hosts = config.relay_hosts | ({Destination.parse(url).host} if is_saved else set())
        policy = Policy(any_host=caller.is_local, hosts=hosts)
        screen(url, policy)
    except DestinationRefused as refusal:
        raise ReasonCodeError(Reason.BAD_URL, f"the relay URL {quote(url)} {refusal}") from None
    return Target(url, policy)


def check_receipt_link(url: str, settings: Settings) -> None:
    """Raise reason 14 for a bad link. Only a browser goes there, so no outbound policy applies."""
    _check_listed(url, settings)
    try:
        Destination.parse(url)
    except DestinationRefused as refusal:
        raise ReasonCodeError(Reason.BAD_URL, f"the receipt link {quote(url)} {refusal}") from None


def _check_listed(url: str, settings: Settings) -> bool:
    """Tell whether the account lists this very URL. Raises reason 14 if its list forbids it."""
    saved = (settings.relay_url, settings.receipt_link_url, *settings.response_urls)
    listed = [each for each in saved if each]
    if _comparable(url) in map(_comparable, listed):
        return True
    why = f"{quote(url)} is not among the Response/Receipt URLs: {', '.join(listed) or 'none'}"
    if settings.era_rules.lists_domains:
        if _domain(url) not in map(_domain, listed):
            advice = f"the era setting is {settings.era}, so response_urls must list its domain"
            raise ReasonCodeError(Reason.BAD_URL, f"{why}; {advice}")
    elif listed:
        raise ReasonCodeError(Reason.BAD_URL, f"{why}; add it to response_urls")
    return False


def _domain(url: str) -> str:
    """Return a URL's host. A malformed URL stands for itself, and so matches no other."""
    try:
        return Destination.parse(url).host
    except DestinationRefused:
        return url


def _comparable(url: str) -> str:
    return url.lower().removesuffix("/")
