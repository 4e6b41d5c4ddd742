"""A token's `embed` pins, which fix what a browser that holds the token may ask for."""

from typing import cast

from flask import request

from gateway.errors import ApiError
from gateway.gr4vy import buyers
from gateway.gr4vy.buyers import BUYER_KEYS
from gateway.gr4vy.records import Buyer, StoredMethod
from gateway.gr4vy.requests import BuyerReference
from gateway.values.fields import Loaded, instance_of
from gateway.values.text import quote
from gateway.web.json_api import Call, Route

_PINNABLE = (
    *("amount", "currency", "country", "intent", "external_identifier"),
    *("metadata", "cart_items", "checkout_session_id"),
)


def enforce(call: Call, route: Route, claims: Loaded) -> None:
    """Refuse a request that differs from a pin, and fill in the pinned values that it omits."""
    if not isinstance(embed := claims.get("embed") or {}, dict):
        raise _forbidden("the token's embed claim must be an object")
    pins = {"checkout_session_id": claims.get("checkout_session_id"), **embed}
    pins = {name: value for name, value in pins.items() if value is not None}
    if not (pins and "embed" in route.scopes):
        return
    sent = dict(call.sent) if isinstance(call.sent, dict) else {}
    takes = instance_of(route.body).fields if route.body else {}
    for name in (each for each in _PINNABLE if each in pins and each in takes):
        if sent.get(name) is None:
            sent[name] = pins[name]
        elif sent[name] != pins[name] and str(sent[name]) != str(pins[name]):
            raise _forbidden(f"the token pins {name} to {quote(str(pins[name]))}")
    if pinned := _reference_in(pins):
        buyer = buyers.find(call.work, call.masker.values(pinned))
        if buyer is None or any(each != buyer for each in _buyers_named(call, sent)):
            raise _forbidden("the token pins another buyer than the request's, or an unknown one")
        if "buyer_id" in takes and not _reference_in(sent):
            sent["buyer_id"] = buyer.public_id
    call.sent = sent if isinstance(call.sent, dict) else call.sent


def _buyers_named(call: Call, sent: Loaded) -> list[Buyer | None]:
    """List each buyer that the request names or acts for. None is a guest, or an unknown one."""
    work, places = call.work, (sent, sent.get("payment_method"), request.args)
    references = call.masker.values([*map(_reference_in, places)])
    named = [buyers.find(work, found) for found in references if found]
    if sent.get("buyer") is not None:
        named.append(None)
    if stored := work.documents(StoredMethod).find((request.view_args or {}).get("id", "")):
        named.append(work.documents(Buyer).find(stored.owner or ""))
    return named


def _reference_in(place: object) -> BuyerReference:
    given = place if isinstance(place, dict) else {}
    return cast(BuyerReference, {key: str(given[key]) for key in BUYER_KEYS if given.get(key)})


def _forbidden(advice: str) -> ApiError:
    return ApiError(403, "Forbidden", advice=advice)
