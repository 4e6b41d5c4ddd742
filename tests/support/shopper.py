"""A shopper without a browser: signs orders as a shop would, and fills in the pages that come."""

import hmac
import itertools
from html.parser import HTMLParser
from urllib.parse import urlencode

from tests.support.shop import VISA

_SEQUENCE = itertools.count(1)


class Page(HTMLParser):
    """`elements` by id, each with its `text`; and `inputs` as a browser would submit them."""

    def __init__(self, answer, shop=None):
        super().__init__()
        self.answer, self.shop, self.html = answer, shop, answer.text
        self.elements, self.inputs, self.tags, self._open = {}, {}, [], []
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        element = dict(attributes) | {"tag": tag, "text": ""}
        self.tags.append(element)
        if "id" in element:
            self.elements[element["id"]] = element
        if tag == "input":
            is_off = element.get("type") in ("radio", "checkbox") and "checked" not in element
            if "name" in element and not is_off:
                self.inputs[element["name"]] = element.get("value", "")
        elif tag not in ("br", "img", "meta", "link", "wbr"):
            self._open.append(element)

    def handle_endtag(self, tag):
        if tag in ("th", "td"):
            self.handle_data(" ")
        while tag in [each["tag"] for each in self._open] and self._open.pop()["tag"] != tag:
            pass

    def handle_data(self, data):
        for element in self._open:
            element["text"] += data

    def text(self, element_id):
        return " ".join(self.elements[element_id]["text"].split())

    def all(self, tag):
        return [each for each in self.tags if each["tag"] == tag]

    @property
    def kind(self):
        if "btnSubmit" in self.elements:
            return "form"
        if "divThankYou" in self.elements:
            return "receipt"
        if "The following errors have occurred." in self.html:
            return "error " + self.html.split("(")[1].split(")")[0]
        return "relayed" if self.html == "Thanks!" else self.html

    def submit(self, **changes):
        return Page(self.shop.send(urlencode(self.inputs | changes).encode()), self.shop)

    def pay(self, number=VISA, **changes):
        return self.submit(**{"x_card_num": number, "x_exp_date": "1235"} | changes)


def sign(shop, message, algorithm="sha512"):
    account = shop.account
    md5_key, sha_key = account["transaction_key"].encode(), bytes.fromhex(account["signature_key"])
    return hmac.new(
        md5_key if algorithm == "md5" else sha_key, message.encode(), algorithm
    ).hexdigest()


def signed_order(shop, amount="100.00", algorithm="sha512", **fields):
    """Fields for `Shop.form`, with a fresh fingerprint in place of the key."""
    sequence = next(_SEQUENCE)
    order = {"tran_key": None, "delim_char": None, "amount": amount, "invoice_num": f"S{sequence}"}
    order |= {"fp_sequence": sequence, "fp_timestamp": shop.timestamp()} | fields
    signed = [shop.login, order["fp_sequence"], order["fp_timestamp"], amount or ""]
    signed += [order.get("currency_code", ""), *filter(None, [order.get("split_tender_id")])]
    message = "^".join(map(str, signed))
    return {"fp_hash": sign(shop, message, algorithm)} | order


def visit(shop, order):
    return Page(shop.send(shop.form(**order)), shop)


def hosted_form(shop, amount="100.00", **fields):
    return visit(shop, signed_order(shop, amount, **{"show_form": "PAYMENT_FORM"} | fields))


def direct_post(shop, amount="100.00", **fields):
    return visit(
        shop, signed_order(shop, amount, **{"card_num": VISA, "exp_date": "1235"} | fields)
    )
