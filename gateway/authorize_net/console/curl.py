"""Rebuilding a journalled Authorize.Net request as a curl command."""

import json
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.rest.api import RestApi
from gateway.authorize_net.vocabulary import API_PATH, TRANSACT_PATH
from gateway.authorize_net.xml.grammar import NAMESPACE
from gateway.authorize_net.xml.masking import ROOT_LABEL
from gateway.console import curl
from gateway.merchants.merchant import Merchant
from gateway.store.records import JournalEntry

_REPEATABLE = ("lineItem", "lineItems", "paymentProfiles", "shipToList")
# The journal flattens these lists to name=value. Each maps to the tags of an item, its name
# and its value.
_NAMED_VALUES = {
    "userFields": ("userField", "name", "value"),
    **dict.fromkeys(
        ("transactionSettings", "hostedPaymentSettings", "hostedProfileSettings"),
        ("setting", "settingName", "settingValue"),
    ),
}


def as_curl(entry: JournalEntry, _merchant: Merchant | None) -> str | None:
    pairs = [(name, curl.with_placeholder(name, value)) for name, value in entry.request]
    if TRANSACT_PATH[1:] in entry.path.lower() and pairs:
        fields = (f"{curl.url_encoded(name)}={value}" for name, value in pairs)
        data = (("--data-urlencode", each) for each in fields)
        return curl.command(TRANSACT_PATH, [*_method_options(entry.method), *data])
    if entry.path.lower().startswith(API_PATH) and pairs and pairs[-1][0] == ROOT_LABEL:
        # The journal keeps only a request's values, but a reply is always in its request's format.
        write = _as_json if entry.reply.startswith("{") else _as_xml
        content_type, body = write(_document(pairs[-1][1], pairs[:-1]))
        return curl.command(
            API_PATH, [("-H", f"Content-Type: {content_type}"), ("--data-raw", body)]
        )
    credentials = f"{entry.login}:{curl.variable('TRANSACTION_KEY')}"
    return curl.for_json_api(entry, RestApi.ROOTS, ("-u", credentials))


def _method_options(method: str) -> list[tuple[str, str]]:
    options = {"POST": [], "GET": [("--get", "")], "HEAD": [("--get", ""), ("--head", "")]}
    return options.get(method, [("-X", method)])


def _as_xml(root: Element) -> tuple[str, str]:
    indent(root)
    return "text/xml", tostring(root, "unicode")


def _as_json(root: Element) -> tuple[str, str]:
    text = json.dumps({root.tag: _json_value(root)}, indent=2, ensure_ascii=False)
    return "application/json", text


def _json_value(element: Element) -> object:
    """Convert an element. Repeated ones become a list. The API takes any value as a string."""
    members: dict[str, list[object]] = {}
    for child in element:
        members.setdefault(child.tag, []).append(_json_value(child))
    return {tag: each if each[1:] else each[0] for tag, each in members.items()} or element.text


def _document(root_name: str, pairs: Iterable[Pair]) -> Element:
    """Build a request's tree from the dotted paths of its values."""
    root = Element(root_name, xmlns=NAMESPACE)
    for path, value in pairs:
        *parents, name = path.split(".")
        parent = _descend(root, parents, name)
        if parent.tag == "extraOptions":
            option = f"{curl.url_encoded(name)}={curl.url_encoded(value)}"
            parent.text = "&".join(filter(None, [parent.text, option]))
        elif parent.tag in _NAMED_VALUES:
            item_tag, name_tag, value_tag = _NAMED_VALUES[parent.tag]
            item = SubElement(parent, item_tag)
            SubElement(item, name_tag).text, SubElement(item, value_tag).text = name, value
        else:
            SubElement(parent, name).text = value
    return root


def _descend(element: Element, tags: list[str], leaf: str) -> Element:
    """Find or create a leaf's parent. A repeatable element that has the leaf gets a sibling."""
    for depth, tag in enumerate(tags):
        last = element[-1] if len(element) and element[-1].tag == tag else None
        rest = [*tags[depth + 1 :], leaf]
        repeats = tag in _REPEATABLE and not set(rest) & set(_REPEATABLE)
        if last is None or (repeats and _holds(last, rest)):
            last = SubElement(element, tag)
        element = last
    return element


def _holds(element: Element, tags: list[str]) -> bool:
    return not tags or any(each.tag == tags[0] and _holds(each, tags[1:]) for each in element)
