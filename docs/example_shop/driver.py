"""Lets `tenderbox check` drive this shop. The argument is the way of paying:

    .venv/bin/tenderbox check -- .venv/bin/python docs/example_shop/driver.py aim

It starts the shop, and then only reads its pages and submits its forms, as people do.
"""

import json
import os
import sys
import threading
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urljoin
from urllib.request import urlopen

from flask.cli import ScriptInfo
from pytest_tenderbox import Merchant, Server
from werkzeug.serving import make_server

WAYS = ("aim", "accept-js", "sim", "dpm", "accept-hosted")  # Each is the id of a form.
STATES = {"paid": "paid", "pending": "pending"}  # To the check, any other status is unpaid.

Json = dict[str, Any]


class Page(HTMLParser):
    """A page as the browser has it: its forms, and the text of its elements, all by their ids."""

    def __init__(self, url: str, posted: Json | None = None) -> None:
        super().__init__()
        self.forms: dict[str, Json] = {}
        self.texts: dict[str, str] = {}
        self._id = ""
        self._fields: Json = {}
        try:
            response = urlopen(url, None if posted is None else urlencode(posted).encode())
        except HTTPError as error_page:
            response = error_page
        with response:
            self.url: str = response.url
            self.feed(response.read().decode())

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self._id = given.get("id", "")
        if tag == "form":
            self._fields = {}
            action = urljoin(self.url, given.get("action"))
            self.forms[self._id] = {"action": action, "fields": self._fields}
        elif tag in ("input", "button") and "name" in given:
            self._fields[given["name"]] = given.get("value", "")

    def handle_data(self, data: str) -> None:
        self.texts.setdefault(self._id, data)


def submit(form: Json, **typed: object) -> Page:
    return Page(form["action"], form["fields"] | typed)


class Driver:
    """Each public method is one of the check's actions."""

    def __init__(self, way: str, merchant: Merchant, shop_url: str) -> None:
        self._way, self._merchant, self._shop_url = way, merchant, shop_url
        self._numbers: dict[str, str] = {}  # The shop's number for each of the check's orders.
        self._last_form: Json = {}
        self._finish_form: Json = {}
        submit(self._back_office().forms["webhooks"])

    def order(self, order: str) -> Json:
        page = submit(Page(self._shop_url).forms["buy"])
        self._numbers[order] = page.texts["number"]
        return {"amount": page.texts["due"]}

    def pay(self, order: str, card: Json, again: bool = False) -> Json | None:
        if not again:
            self._last_form = self._fill_in(self._order_page(order), card)
        if not self._last_form:
            return None
        if self._way in ("aim", "accept-js"):
            submit(self._last_form)
            return None
        return {"form": self._last_form}  # It goes to the gateway, so the check posts it.

    def page(self, order: str, html: str) -> None:
        """Pass on what Accept Hosted tells the shop's page, as that page's script does."""
        _, is_paid, rest = unescape(html).partition("action=transactResponse&response=")
        if is_paid:
            response, _ = json.JSONDecoder().raw_decode(rest)
            submit(self._finish_form, transId=response["transId"])

    def cancel(self, order: str) -> None:
        if form := self._order_page(order).forms.get("cancel"):
            submit(form)

    def status(self, order: str) -> Json:
        texts, number = self._back_office().texts, self._numbers[order]
        state = STATES.get(texts[f"status-{number}"], "unpaid")
        return {"state": state, "paid": texts[f"kept-{number}"]}

    def refund(self, order: str, amount: str) -> None:
        submit(self._back_office().forms[f"refund-{self._numbers[order]}"], amount=amount)

    def tidy(self, after_seconds: int) -> None:
        form = self._back_office().forms["tidy"]
        hours_left = int(form["fields"]["hours"]) - after_seconds // 3600
        submit(form, hours=max(hours_left, 0))

    def ship(self, order: str) -> Json:
        return {"unsupported": True}  # The shop captures at once.

    def _fill_in(self, page: Page, card: Json) -> Json:
        """Return the form that pays by this driver's way, or nothing if the page has none."""
        form = page.forms.get(self._way, {})
        if form and self._way == "aim":
            form["fields"] |= {"x_card_num": card["number"], "x_exp_date": card["expiry"]}
        elif form and self._way == "accept-js":  # In a browser, Accept.js fetches the nonce.
            form["fields"] |= self._merchant.nonce(card["number"])
        elif form and self._way == "accept-hosted":
            forms = Page(form["action"]).forms
            form, self._finish_form = forms["open"], forms["finish"]
        return form

    def _order_page(self, order: str) -> Page:
        return Page(f"{self._shop_url}/orders/{self._numbers[order]}")

    def _back_office(self) -> Page:
        return Page(f"{self._shop_url}/back-office")


def start_shop(merchant: Merchant) -> str:
    """Serve the shop on a free port, with the account that the check watches. Returns its URL."""
    os.environ.update(
        GATEWAY_URL=merchant.url,
        GATEWAY_LOGIN=merchant.login,
        GATEWAY_TRANSACTION_KEY=merchant.transaction_key,
        GATEWAY_SIGNATURE_KEY=merchant.signature_key,
    )
    app = ScriptInfo(str(Path(__file__).parent)).load_app()
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.port}"


def main() -> None:
    way = " ".join(sys.argv[1:]).lower()
    if way not in WAYS or "TENDERBOX_MERCHANT" not in os.environ:
        sys.exit(f"Usage: tenderbox check -- python {sys.argv[0]} {'|'.join(WAYS)}")
    server = Server(os.environ["TENDERBOX_URL"], os.environ.get("TENDERBOX_ADMIN_TOKEN"))
    merchant = server.merchant(os.environ["TENDERBOX_MERCHANT"])
    driver = Driver(way, merchant, start_shop(merchant))
    for line in sys.stdin:
        details = json.loads(line)
        action = getattr(driver, details.pop("do"))
        print(json.dumps(action(**details) or {}), flush=True)


if __name__ == "__main__":
    main()
