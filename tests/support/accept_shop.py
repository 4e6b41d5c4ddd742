"""A merchant's side of Accept, and a shopper on its pages without a browser."""

import json
from urllib.parse import urlencode, urljoin

from tests.support.shop import VISA
from tests.support.shopper import Page
from tests.support.subscription_shop import SubscriptionShop

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
PAYMENT_PAGE = "/payment/payment"
ADDRESS = {"x_address": "1 Main St", "x_zip": "98004"}


def hosted_settings(prefix, values):
    listed = [
        {
            "settingName": prefix + name,
            "settingValue": value if isinstance(value, str) else json.dumps(value),
        }
        for name, value in values.items()
    ]
    return {f"{prefix}Settings": {"setting": listed}} if listed else {}


class HostedPage(Page):
    def __init__(self, shop, path, fields):
        self.path = path
        super().__init__(shop.site.send("POST", path, urlencode(fields).encode(), FORM), shop)

    def submit(self, to="", **changes):
        return HostedPage(self.shop, urljoin(self.path, to), self.inputs | changes)

    def save(self, **changes):
        return self.submit(tenderbox_action="save", **changes)

    @property
    def content(self):
        return self.text("divPage")

    @property
    def message(self):
        """What its script would tell the communicator."""
        return self.elements["communicator"]["data-message"]


class AcceptShop(SubscriptionShop):
    def tokenize(self, number=VISA, expiry="1235", data=None, **more):
        keys = {"name": self.shop.login, "clientKey": self.shop.account["client_key"]}
        token = {"token": {"cardNumber": number, "expirationDate": expiry, **more}}
        data = {"type": "TOKEN", "id": "1", **(token if data is None else data)}
        return self.call("securePaymentContainer", merchantAuthentication=keys, data=data)

    def nonce(self, *card, **more):
        """As a `payment` element."""
        return {"opaqueData": self.tokenize(*card, **more)["opaqueData"]}

    def ask_for_form(self, order=None, **settings):
        order = {"transactionType": "authCaptureTransaction", "amount": "20.00", **(order or {})}
        content = {"transactionRequest": order, **hosted_settings("hostedPayment", settings)}
        return self.call("getHostedPaymentPage", refId="R1", **content)

    def form(self, order=None, **settings):
        return self.open(self.ask_for_form(order, **settings)["token"])

    def profile_token(self, customer, **settings):
        content = hosted_settings("hostedProfile", settings)
        return self.call("getHostedProfilePage", customerProfileId=customer, **content)["token"]

    def open(self, token, path=PAYMENT_PAGE, **fields):
        return HostedPage(self.shop, path, {"token": token, **fields})


COMMUNICATOR = "<script>onmessage = (event) => parent.parent.heard.push(event.data)</script>"


def serve_pages(receiver, page, **others):
    """Make the receiver a shop that has this page, a communicator, and others by their paths."""
    pages = {"communicator": COMMUNICATOR, **others}
    receiver.behave = lambda handler: handler.answer(
        pages.get(handler.path.rpartition("/")[2], page).encode(),
        Content_Type="text/html; charset=utf-8",
    )
