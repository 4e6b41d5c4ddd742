"""A merchant's side of the XML and JSON API, for tests. One body can be sent in either format."""

import itertools
import json
from decimal import Decimal
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from tests.support.shop import VISA

API = "/xml/v1/request.api"
NAMESPACE = "AnetApi/xml/v1/schema/AnetApiSchema.xsd"
BOM = b"\xef\xbb\xbf"
BANK_ACCOUNT = {"routingNumber": "121042882", "accountNumber": "123456789", "nameOnAccount": "Ada"}
_WRAPPERS = """errors userFields transactions batchList statistics splitTenderPayments lineItems
    FDSFilters fraudFilterList customerPaymentProfileIdList customerShippingAddressIdList ids
    validationDirectResponseList paymentProfiles subscriptionIds arbTransactions
    subscriptionDetails returnedItems"""
_REPEATED_IN_A_PROFILE = ("paymentProfiles", "shipToList")

_invoices = itertools.count(1)


def to_xml(content):
    if not isinstance(content, dict):
        return escape(str(content).lower() if isinstance(content, bool) else str(content))
    return "".join(
        f"<{name}>{to_xml(item)}</{name}>"
        for name, value in content.items()
        for item in (value if isinstance(value, list) else [value])
    )


def from_xml(element, parent=""):
    """In the shape of the JSON reply, but with every value as text."""
    name = element.tag.removeprefix(f"{{{NAMESPACE}}}")
    is_wrapper = name in _WRAPPERS.split() and parent != "profile"
    if is_wrapper or (parent, name) == ("transactionResponse", "messages"):
        return [from_xml(child, name) for child in element]
    content = {}
    for child in element:
        key = child.tag.partition("}")[2]
        if (key in _REPEATED_IN_A_PROFILE and name == "profile") or (name, key) == (
            "messages",
            "message",
        ):
            content.setdefault(key, []).append(from_xml(child, name))
        else:
            content[key] = from_xml(child, name)
    return content or element.text or ""


def as_text(value):
    if isinstance(value, dict):
        return {name: as_text(inner) for name, inner in value.items()} or ""
    return (
        [*map(as_text, value)]
        if isinstance(value, list)
        else to_xml(value)
        if value in (True, False)
        else str(value)
    )


class ApiReply(dict):
    def __init__(self, answer):
        assert (answer.status, answer.data[:3]) == (200, BOM)
        self.answer, self.text = answer, answer.data[3:].decode()
        if self.text.startswith("{"):
            self.root = None
            super().__init__(as_text(json.loads(self.text, parse_float=Decimal)))
        else:
            root = ElementTree.fromstring(self.text)
            self.root = root.tag.partition("}")[2]
            super().__init__(from_xml(root))

    code = property(lambda self: self["messages"]["message"][0]["code"])
    message = property(lambda self: self["messages"]["message"][0]["text"])
    response = property(lambda self: self["transactionResponse"])
    id = property(lambda self: self.response["transId"])

    @property
    def outcome(self):
        """Such as `Ok 4/295`, or `Error 3/6 errors`."""
        response, start = self.response, self["messages"]["resultCode"]
        if "errors" in response:
            return f"{start} {response['responseCode']}/{response['errors'][0]['errorCode']} errors"
        return f"{start} {response['responseCode']}/{response['messages'][0]['code']}"


def card(number=VISA, expiry="2035-12", **more):
    return {"creditCard": {"cardNumber": number, "expirationDate": expiry, **more}}


def settings(**values):
    listed = [{"settingName": name, "settingValue": value} for name, value in values.items()]
    return {"transactionSettings": {"setting": listed}}


class ApiShop:
    def __init__(self, shop, format="xml"):
        self.shop, self.format = shop, format

    def text(self, call, **content):
        keys = {"name": self.shop.login, "transactionKey": self.shop.account["transaction_key"]}
        content = {"merchantAuthentication": keys} | content
        if self.format == "json":
            return json.dumps({f"{call}Request": content}, ensure_ascii=False)
        return f'<{call}Request xmlns="{NAMESPACE}">{to_xml(content)}</{call}Request>'

    def send(self, body, method="POST", path=API, headers=None):
        data = body.encode() if isinstance(body, str) else body
        return ApiReply(self.shop.site.send(method, path, data, headers))

    def call(self, call, **content):
        return self.send(self.text(call, **content))

    def transact(self, kind, **content):
        order = {"transactionType": f"{kind}Transaction", **content}
        return self.call("createTransaction", transactionRequest=order)

    def sale(self, amount="10.00", payment=None, kind="authCapture", group=None, **content):
        joining = {"splitTenderId": group} if group else {}
        order = {"order": {"invoiceNumber": f"A{next(_invoices)}"}}
        return self.transact(
            kind, amount=amount, payment=payment or card(), **joining | order | content
        )

    def open_group(self, kind="authCapture"):
        """100.00, of which 30.00 is paid."""
        short = card(self.shop.card("30.00")["number"])
        return self.sale("100", short, kind, **settings(allowPartialAuth="true"))

    def update_group(self, group, status):
        return self.call("updateSplitTenderGroup", splitTenderId=group, splitTenderStatus=status)

    def details(self, trans_id):
        return self.call("getTransactionDetails", transId=trans_id)["transaction"]

    def status(self, trans_id):
        return self.details(trans_id)["transactionStatus"]
