"""The settings that a shop sends for Accept Hosted and for the hosted profile pages."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar
from urllib.parse import urlsplit

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import validation
from gateway.values.masking import mask_card_numbers
from gateway.values.text import is_storable, nearest, quote, shorten
from relay.policy import Destination, DestinationRefused

T = TypeVar("T", str, bool)

# The vendor's samples send these values for features that we lack anyway.
_TURNS_OFF = re.compile(r'false|\{\s*"captcha"\s*:\s*false\s*\}')
_LONGEST_TEXT = 255
_LONGEST_TOP_LEVEL_NAME = 6


def _payment(setting: str, key: str, default: T) -> T:
    """Declare an option that is one key of the JSON in a `hostedPayment` setting."""
    return field(default=default, metadata={"setting": f"hostedPayment{setting}", "key": key})


def _profile(setting: str, default: T) -> T:
    """Declare an option that is the whole text of a `hostedProfile` setting."""
    return field(default=default, metadata={"setting": f"hostedProfile{setting}", "key": ""})


@dataclass(frozen=True, kw_only=True)
class PaymentOptions:
    shows_receipt: bool = _payment("ReturnOptions", "showReceipt", True)
    return_url: str = _payment("ReturnOptions", "url", "")
    return_text: str = _payment("ReturnOptions", "urlText", "Continue")
    cancel_url: str = _payment("ReturnOptions", "cancelUrl", "")
    cancel_text: str = _payment("ReturnOptions", "cancelUrlText", "Cancel")
    communicator_url: str = _payment("IFrameCommunicatorUrl", "url", "")
    button_text: str = _payment("ButtonOptions", "text", "Pay")
    color: str = _payment("StyleOptions", "bgColor", "")
    requires_card_code: bool = _payment("PaymentOptions", "cardCodeRequired", False)
    shows_card: bool = _payment("PaymentOptions", "showCreditCard", True)
    shows_bank_account: bool = _payment("PaymentOptions", "showBankAccount", True)
    shows_billing: bool = _payment("BillingAddressOptions", "show", True)
    requires_billing: bool = _payment("BillingAddressOptions", "required", False)
    shows_shipping: bool = _payment("ShippingAddressOptions", "show", False)
    requires_shipping: bool = _payment("ShippingAddressOptions", "required", False)
    shows_email: bool = _payment("CustomerOptions", "showEmail", False)
    requires_email: bool = _payment("CustomerOptions", "requiredEmail", False)
    offers_to_save: bool = _payment("CustomerOptions", "addPaymentProfile", True)
    shows_order: bool = _payment("OrderOptions", "show", True)
    merchant_name: str = _payment("OrderOptions", "merchantName", "")

    @property
    def has_bare_ampersand(self) -> bool:
        """Whether a URL has the `&` that leaves the vendor's form empty."""
        return "&" in self.return_url + self.cancel_url


@dataclass(frozen=True, kw_only=True)
class ProfileOptions:
    return_url: str = _profile("ReturnUrl", "")
    return_text: str = _profile("ReturnUrlText", "Continue")
    communicator_url: str = _profile("IFrameCommunicatorUrl", "")
    validation_mode: str = _profile("ValidationMode", validation.LIVE_MODE)
    requires_billing: bool = _profile("BillingAddressRequired", False)
    requires_card_code: bool = _profile("CardCodeRequired", False)


Options = TypeVar("Options", PaymentOptions, ProfileOptions)

# The vendor's schema has these settings too, which are taken and have no effect here.
_IGNORED = {
    PaymentOptions: ("hostedPaymentSecurityOptions", "hostedPaymentVisaCheckoutOptions"),
    ProfileOptions: (
        "hostedProfileBillingAddressOptions",
        "hostedProfileHeadingBgColor",
        "hostedProfileManageOptions",
        "hostedProfilePageBorderVisible",
        "hostedProfilePaymentOptions",
        "hostedProfileSaveButtonText",
    ),
}


def read(kind: type[Options], settings: Mapping[str, str]) -> Options:
    """Read the settings, given by name. Raises `CallError`."""
    _require_known_names(kind, settings)
    values: dict[str, Any] = {}
    for option in fields(kind):
        setting, key = option.metadata["setting"], option.metadata["key"]
        text = settings.get(setting, "")
        sent = _json_object(setting, text).get(key) if key and text else text
        if sent not in (None, ""):
            convert = _flag if option.type is bool else _url if "url" in option.name else _text
            values[option.name] = convert(setting, key, sent)
    if values.get("validation_mode", validation.LIVE_MODE) not in validation.MODES:
        raise _invalid("hostedProfileValidationMode", "", "must be liveMode or testMode")
    return kind(**values)


def remarks_on(options: PaymentOptions | ProfileOptions, sent: Mapping[str, str]) -> Iterator[str]:
    """Say what has no effect, and what the real gateway would have refused."""
    known: dict[str, set[str]] = {}  # This maps each setting to its keys.
    for option in fields(options):
        known.setdefault(option.metadata["setting"], set()).add(option.metadata["key"])
    for name, text in sent.items():
        if name in known and text and "" not in known[name]:
            for key in [key for key in _json_object(name, text) if key not in known[name]]:
                listed = ", ".join(sorted(known[name]))
                yield f"{quote(key)} in {name} has no effect here. Its keys are {listed}."
        elif name not in known and not _TURNS_OFF.fullmatch(text):
            yield f"The setting {quote(name)} has no effect here."
    urls = (getattr(options, each.name) for each in fields(options) if "url" in each.name)
    for host in dict.fromkeys(urlsplit(url).hostname or "" for url in urls if url):
        if host == "localhost":
            yield "The real gateway refuses localhost in these URLs, but takes 127.0.0.1."
        elif len(host.rpartition(".")[2]) > _LONGEST_TOP_LEVEL_NAME:
            yield f"The real gateway refuses {quote(host)}: its last part has over six letters."
    if options.communicator_url.lower().startswith("http:"):
        yield "The real gateway wants the communicator's URL to be HTTPS."


def _require_known_names(kind: type[Options], settings: Mapping[str, str]) -> None:
    known = [*(option.metadata["setting"] for option in fields(kind)), *_IGNORED[kind]]
    for name in settings:
        if name not in known:
            advice = f"; did you mean {meant}?" if (meant := nearest(name, known)) else ""
            text = f"Setting Name '{shorten(name, _LONGEST_TEXT)}' is invalid for this method."
            raise CallError("E00013", f"this page has no setting {quote(name)}{advice}", text)


def _json_object(setting: str, text: str) -> dict[str, object]:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise _invalid(setting, "", "must be a JSON object inside a string")
    return value


def _flag(setting: str, key: str, sent: object) -> bool:
    word = str(sent).strip().lower()
    if word not in ("true", "false"):
        raise _invalid(setting, key, "must be true or false")
    return word == "true"


def _text(setting: str, key: str, sent: object) -> str:
    if isinstance(sent, dict | list) or not is_storable(str(sent)):
        raise _invalid(setting, key, "must be text")
    return mask_card_numbers(str(sent).strip())[:_LONGEST_TEXT]


def _url(setting: str, key: str, sent: object) -> str:
    url = str(sent).strip()
    try:
        Destination.parse(url if is_storable(url) else "")
    except DestinationRefused as refusal:
        failure = _invalid(setting, key, "must begin with http:// or https://")
        raise CallError(failure.code, f"{setting} has a URL that {refusal}", failure.text) from None
    return url


def _invalid(setting: str, key: str, predicate: str) -> CallError:
    why = f"{key} in {setting} {predicate}" if key else f"{setting} {predicate}"
    return CallError("E00013", why, f"Invalid Setting Value. {setting}{key} {predicate}.")
