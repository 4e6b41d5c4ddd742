"""A tester in the Merchant Interface, without a browser: follows links and submits real forms."""

import re
from urllib.parse import urlencode, urljoin

from werkzeug.datastructures import MultiDict

from tests.support.api_shop import BANK_ACCOUNT, ApiShop
from tests.support.gift_shop import PAYPAL, GiftShop, reviewed
from tests.support.profile_shop import ProfileShop, paying_with
from tests.support.shop import BANK, MASTERCARD, Answer
from tests.support.shopper import Page, hosted_form
from tests.support.wallet_shop import CUSTOMER, WalletShop

MARKUP = "\"'><img src=x>é"


class Screen(Page):
    def __init__(self, console, response):
        self.console, self.status = console, response.status_code
        self.url = response.request.full_path.removesuffix("?")
        self._form = None
        super().__init__(Answer(response.status_code, response.headers, response.data))

    def handle_starttag(self, tag, attributes):
        super().handle_starttag(tag, attributes)
        element = self.tags[-1]
        if tag == "form":
            self._form = element | {"controls": []}
        elif tag in ("input", "select", "option", "textarea", "button") and self._form:
            element["form"] = self._form
            self._form["controls"].append(element)

    def handle_endtag(self, tag):
        super().handle_endtag(tag)
        if tag == "form":
            self._form = None

    @property
    def content(self):
        return self.text("content")

    @property
    def buttons(self):
        return [button["text"].strip() for button in self.all("button") if _is_an_action(button)]

    def ids(self):
        """Of the transactions that the page links to, in order."""
        links = (link["href"] for link in self.all("a") if "/transactions/" in link["href"])
        return [link.rpartition("/")[2] for link in links]

    def follow(self, text):
        link = next(link for link in self.all("a") if text in " ".join(link["text"].split()))
        return self.console.open(link["href"])

    def button(self, label):
        return next(each for each in self.all("button") if each["text"].strip() == label)

    def form_values(self, label):
        return _as_a_browser_would_send(self.button(label)["form"]["controls"])

    def press(self, label, **changes):
        """Submit the button's form. A change must name one of its controls; False unticks a box."""
        button, data = self.button(label), self.form_values(label)
        form = button["form"]
        if "name" in button:
            data.add(button["name"], button["value"])
        for name, value in changes.items():
            assert name in [control.get("name") for control in form["controls"]], name
            data.setlist(
                name, value if isinstance(value, list) else [] if value is False else [value]
            )
        target = urljoin(self.url, button.get("formaction") or form.get("action", ""))
        if form["method"] == "get":
            return self.console.open(target.partition("?")[0], query_string=data)
        return self.console.open(
            target, method="POST", data=data, headers={"Referer": f"http://localhost{self.url}"}
        )


def _is_an_action(button):
    """Tell a page's own buttons from a banner's, and from those that only run a script."""
    return "form" in button and "undo" not in button.get("class", "") and "type" not in button


def _as_a_browser_would_send(controls):
    data, select = MultiDict(), None
    for control in controls:
        name = control.get("name")
        if control["tag"] == "select":
            select = name
        elif control["tag"] == "option" and ("selected" in control or select not in data):
            data[select] = control["value"]
        elif control["tag"] == "textarea":
            data[name] = control["text"].removeprefix("\n").replace("\n", "\r\n")
        elif control["tag"] == "input" and name:
            is_box = control["type"] in ("checkbox", "radio")
            if "checked" in control or not is_box:
                data.add(name, control.get("value", ""))
    return data


class Console:
    def __init__(self, site, login="", peer="127.0.0.1"):
        self.client, self.login = site.app.test_client(), login
        self.client.environ_base["REMOTE_ADDR"] = peer

    def open(self, path, **options):
        """A path without a leading slash is one of the merchant's own pages."""
        url = path if path.startswith("/") else f"/merchant/{self.login}/{path}"
        with self.client.open(url, follow_redirects=True, **options) as response:
            return Screen(self, response)


def crawl(open_page, login):
    """Every page that links lead to, other merchants' aside."""
    home = f"/merchant/{login}/"
    seen, queue = {}, [home, f"{home}search?{urlencode({'q': MARKUP})}"]
    while queue:
        page = seen[url] = open_page(url := queue.pop())
        for link in (each["href"] for each in page.all("a")):
            is_ours = link.startswith((home, "/merchant/-/")) and not re.search(
                "sort=|before=", link
            )
            if is_ours and link not in seen and link not in queue:
                queue.append(link)
    return seen


def fill_with_activity(shop, relay_url, **text):
    """One of everything, so that every page has something to show."""
    relay = {"relay_response": "TRUE", "relay_url": relay_url}
    shop.configure(email_customer=True, email_merchant=True)
    shop.refund(shop.sale("49.00", **text).id, "1")
    settled = shop.settled_sale("1250.00", **text).id
    shop.return_echeck(shop.settled_sale("41.00", **BANK | text).id)
    shop.sale("52.00", **text)
    shop.fail_settlement()
    shop.refund(settled, "20.00", **text)
    shop.sale("64.10", **BANK | text)
    shop.authorize("310.00", **text)
    shop.void(shop.sale("18.75", **text).id)
    shop.sale("7.00", **text | {"zip": "46282"})
    shop.sale("33.00", **text | relay)
    done, _ = shop.open_group(**text)
    shop.sale("70.00", split_tender_id=done.split_id, card_num=MASTERCARD, **text)
    held, _ = shop.open_group("240.00", "60.00", **text)
    more = {"split_tender_id": held.split_id, "allow_partial_auth": "true"}
    shop.sale("180.00", **more | text | {"zip": "46282"})
    shop.sale("180.00", card_num=shop.card("85.50", brand="discover")["number"], **more | text)
    shop.configure(amount_filter="authorize_and_hold", amount_upper_limit="2000")
    shop.sale("4999.00", **text)
    hosted_form(shop, fp_hash="0" * 32)
    shop.sale("12.00", invoice_number="A-1", **text | {"company": "Tea|Co"})
    ApiShop(shop).sale(billTo={"firstName": MARKUP})
    fill_with_profiles(shop)
    webhook = shop.control("POST", "/webhooks", {"url": f"{relay_url.partition('?')[0]}/{MARKUP}"})
    shop.control("POST", f"/webhooks/{webhook['id']}/ping")
    fill_with_orders(shop, relay_url)
    fill_with_wallet_payments(shop, relay_url)
    shop.fault("lose_reply", match={"invoice": "\"'><img src=x>"})
    shop.sale(**text | {"login": text.get("first_name", "nobody")})


def fill_with_profiles(shop, name=MARKUP):
    api, address = ProfileShop(shop), {"firstName": name, "city": name}
    by_bank = {"payment": {"bankAccount": BANK_ACCOUNT | {"nameOnAccount": name}}}
    by_card = paying_with(shop.card("80.00")["number"], lastName=name)
    identity = {"merchantCustomerId": name, "description": name, "email": name}
    stored = api.stored(api.create(by_card, by_bank, identity=identity, shipToList=address))
    api.charge(stored, "15.00")
    terms = {"amount": "5", "name": name, "profile_id": stored.customer}
    shop.control("POST", "/subscriptions", terms | {"payment_profile_id": stored.payment})


def fill_with_orders(shop, webhook_url, name=MARKUP):
    gifts = GiftShop(shop)
    gifts.subscribe(webhook_url)
    named = {"external_identifier": name, "buyer": {"display_name": name}}
    paid = gifts.pay(9000, gifts.gift(1800), gifts.gift(2500), intent="capture", **named)
    gifts.post(f"/transactions/{paid['id']}/refunds", {"amount": 700})
    gifts.pay(5000, gifts.gift(1000), gifts.gift(1000, pin="10001"))
    gifts.pay(5000, gifts.issued("20.00", 1500), payment_method=PAYPAL)
    gifts.pay(5000, gifts.gift(1000), **reviewed())


def fill_with_wallet_payments(shop, webhook_url, name=MARKUP):
    shop.configure(wallet_webhook_url=webhook_url)
    wallet = WalletShop(shop)
    wallet.bank(customer={"enterpriseId": name, "metadata": {name: name}})
    card = wallet.card(balance="500.00", nickname=name)
    paid = wallet.pay(card, wallet.card("refund_fails"), merchantTransactionId=name)
    wallet.refund(paid, 1000, 500)
    wallet.pay(card, wallet.card("decline"))
    unlinked = {"paymentId": None, "paymentMethodId": card["id"], "customer": CUSTOMER}
    wallet.refund(paid, 300, **unlinked)
    wallet.pay(card, wallet.bank())
