"""The shopper's browser, for the hosted form and Direct Post. It posts only to the emulator."""

import re
from html.parser import HTMLParser
from urllib.parse import urlencode, urlsplit

from gateway.check.driver import BrowserForm, DriverError
from gateway.testing.records import as_text
from gateway.testing.transport import TenderboxError, Transport

_PAYMENT_PATH = re.compile(r"/+(gateway/+transact\.dll|payment/payment)/*", re.IGNORECASE)
_HEADERS = {"Content-Type": "application/x-www-form-urlencoded"}
_TIMEOUT_SECONDS = 60
# The shopper types this into a required input that the shop left empty.
_SAMPLES = {"x_email": "ada@example.com", "x_zip": "98004", "x_ship_to_zip": "98004"}


class Browser:
    """One shopper's. After a decline or a part payment it stays on the gateway's form."""

    def __init__(self, server_url: str) -> None:
        self._transport = Transport(server_url, None)
        self._path = ""
        self._inputs: dict[str, str] = {}  # Those of the gateway's form, while it is showing.
        self.has_missed_reply = False  # Its last post got an error, or nothing that it could read.

    @property
    def is_on_payment_form(self) -> bool:
        return bool(self._inputs)

    @property
    def is_accept_hosted(self) -> bool:
        return "payment/payment" in self._path.lower()

    def submit(self, form: BrowserForm, card: dict[str, str]) -> str | None:
        """Post the shop's form and give the card. Returns the page, if that ends the visit."""
        self._path, self._inputs = urlsplit(form.action).path, {}
        if not _PAYMENT_PATH.fullmatch(self._path):
            raise DriverError(
                f"The driver gave a form whose action is {form.action}. Expected the gateway's "
                "/gateway/transact.dll or /payment/payment; the check posts nowhere else."
            )
        if {name.lower() for name, _ in form.fields}.isdisjoint({"x_show_form", "token"}):
            typed = _card_inputs(card)  # It replaces any card that the shop has filled in.
            kept = [(name, value) for name, value in form.fields if name.lower() not in typed]
            return self._post([*kept, *typed.items()])
        page = self._post(form.fields)
        return self.enter_card(card) if self.is_on_payment_form else page

    def enter_card(self, card: dict[str, str]) -> str | None:
        return self._post([*(self._inputs | _card_inputs(card)).items()])

    def cancel(self) -> None:
        self._post([*self._inputs.items(), ("tenderbox_action", "cancel")])
        self._inputs = {}

    def _post(self, fields: list[tuple[str, str]]) -> str | None:
        body, self.has_missed_reply = urlencode(fields).encode(), True
        try:
            data = self._transport.send("POST", self._path, body, _HEADERS, _TIMEOUT_SECONDS)
        except TenderboxError:  # After an error page, a shopper goes back to the form.
            return None
        if b"\0" in data:  # A fault has garbled it.
            return None
        page, self.has_missed_reply = _PaymentForm(), False
        page.feed(html := as_text(data))
        is_ours = not page.inputs.keys().isdisjoint({"tenderbox_checkout", "tenderbox_form"})
        self._inputs = page.inputs if is_ours and "x_card_num" in page.inputs else {}
        return None if self._inputs else html


class _PaymentForm(HTMLParser):
    """Collects what a browser would send from a page's inputs."""

    def __init__(self) -> None:
        super().__init__()
        self.inputs: dict[str, str] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        is_unticked = given.get("type") in ("radio", "checkbox") and "checked" not in given
        if tag == "input" and (name := given.get("name")) and not is_unticked:
            sample = _SAMPLES.get(name, "1") if "aria-required" in given else ""
            self.inputs[name] = given.get("value") or sample


def _card_inputs(card: dict[str, str]) -> dict[str, str]:
    year, month = card["expiry"].split("-")
    return {
        "x_card_num": card["number"],
        "x_exp_date": month + year[2:],
        "x_card_code": card["code"],
    }
