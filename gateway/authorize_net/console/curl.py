"""Rebuilding a journalled Authorize.Net request as a curl command."""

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
        return curl.command(TRANSACT_PATH, (("--data-urlencode", each) for each in fields))
    if entry.path.lower().startswith(API_PATH) and pairs and pairs[-1][0] == ROOT_LABEL:
        document = _document(pairs[-1][1], pairs[:-1])
        return curl.command(API_PATH, [("-H", "Content-Type: text/xml"), ("--data-raw", document)])
    credentials = f"{entry.login}:{curl.variable('TRANSACTION_KEY')}"
    return curl.for_json_api(entry, RestApi.ROOTS, ("-u", credentials))


def _document(root_name: str, pairs: Iterable[Pair]) -> str:
    """Build XML from dotted paths. A request that came as JSON means the same in XML."""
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
    indent(root)
    return tostring(root, "unicode")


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
