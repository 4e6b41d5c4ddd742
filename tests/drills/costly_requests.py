"""Requests that are within the size limit, and shaped to take far more than their size suggests.

Each value of a good request is replaced in turn by each costly shape. Other bodies strain the
syntax. All are sent in a child process, which the system ends if one takes too long or too much.
"""

import gc
import json
import logging.handlers
import multiprocessing
import random
import re
import resource
import signal
import time
from base64 import urlsafe_b64encode
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from gateway.authorize_net.requests.field_names import KNOWN_FIELDS
from tests.drills.fuzzing import DATES, ITEM, LICENSE, ORDER, SUBSCRIPTION
from tests.support.accept_shop import AcceptShop, hosted_settings
from tests.support.api_shop import API, BANK_ACCOUNT, NAMESPACE, card, to_xml
from tests.support.gift_shop import CARD, FAR_FUTURE, GiftShop, buyer_with
from tests.support.profile_shop import paying_with
from tests.support.shop import BANK, VISA
from tests.support.shopper import signed_order
from tests.support.sites import open_site
from tests.support.soap import SOAP, envelope, soap_text
from tests.support.wallet_shop import CUSTOMER, WalletShop
from tests.support.webhook_shop import rest_call

MOST_CPU_SECONDS = 1  # For one request.
MOST_MEGABYTES = 100  # How far the child's peak memory may grow.
# The cap on its address space is further off, because a parser that meets it just refuses the body.
CAP_MEGABYTES = 400
SIZE = 1_000_000
MANY = 9000  # Nearly as many values as a body may have.
URL = "http://127.0.0.1/"  # Nothing is posted to it, since the site has no background worker.

PIECES = ("a", "1", "0", " ", "\n", "é", "a.", "a@", "1,", "1 ", "%", "a=1&", "<|>", "[", "X")


def search_costly_requests(folder, database, count=None):
    """No request of any shape takes a second of processor time, or 100 MB."""
    context = multiprocessing.get_context("spawn")
    costs, ended = {}, []
    while True:  # After a request has ended the child, another child goes on from there.
        receiver, sender = context.Pipe(duplex=False)
        arguments = (folder / str(len(ended)), database, count, len(costs), sender)
        child = context.Process(target=_send_all, args=arguments)
        child.start()
        sender.close()
        costs |= dict(_reports(receiver))
        child.join()
        if child.exitcode == 0:
            break
        assert [*costs.values()].count(None) > len(ended), "the child failed between requests"
        cause = "too slow" if child.exitcode == -signal.SIGPROF else "too large, or it failed"
        ended.append(f"{[*costs][-1]}: {cause}")
    assert not ended, "\n".join(ended)
    slowest = max(costs, key=costs.get)
    return {"requests": len(costs), f"ms for the slowest ({slowest})": round(costs[slowest] * 1000)}


def _reports(receiver):
    while True:
        try:
            yield receiver.recv()
        except EOFError:
            return


def _send_all(folder, database, count, skipped, sender):
    failures = logging.handlers.BufferingHandler(capacity=1000)
    failures.setLevel(logging.ERROR)  # The gateway logs a `MemoryError`, and answers politely.
    logging.getLogger("tenderbox").addHandler(failures)
    with ExitStack() as stack:
        site = open_site(stack, folder, background=False, database=database)
        bodies, replacements = dict(_whole_bodies(site)), dict(_replacements(site))
        names = random.Random(1).sample([*replacements], count) if count else replacements
        cap = (_megabytes("VmSize") + CAP_MEGABYTES) * 1024**2
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        highest_peak = _megabytes("VmHWM") + MOST_MEGABYTES
        gc.freeze()
        for name in [*bodies, *names][skipped:]:
            sender.send((name, None))
            gc.collect()  # The test client leaves each request in a cycle.
            send = (bodies.get(name) or replacements[name])()
            started = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, MOST_CPU_SECONDS)  # Its signal ends the process.
            send()
            signal.setitimer(signal.ITIMER_PROF, 0)
            assert not failures.buffer, f"{name}: {failures.buffer[0].exc_text}"
            assert _megabytes("VmHWM") <= highest_peak, f"{name}: {_megabytes('VmHWM')} MB"
            sender.send((name, time.process_time() - started))


def _megabytes(measure):
    return int(re.search(rf"{measure}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) // 1024


def _filled(piece, size=SIZE):
    return piece * (size // len(piece))


def _numbered(pattern, size=SIZE):
    return "".join(pattern.format(n) for n in range(size // len(pattern.format(99999))))


def _whole_bodies(site):
    """Yield each request's name, and a function that prepares it."""
    shop = site.new_shop()
    gifts, wallet = GiftShop(shop), WalletShop(shop)
    start = f'<authenticateTestRequest xmlns="{NAMESPACE}">'
    in_xml = {
        "XML": lambda inner: site.send("POST", API, f"{start}{inner}</authenticateTestRequest>"),
        "SOAP": lambda inner: site.send("POST", SOAP, envelope("CreateCustomerProfile", inner)),
    }
    in_json = {
        "JSON": lambda text: site.send("POST", API, f'{{"authenticateTestRequest":{text}}}'),
        "REST": lambda text: rest_call(shop, "POST", "/webhooks", text.encode()),
        "Gr4vy": lambda text: gifts.call("POST", "/transactions", text.encode()),
        "CCG": lambda text: wallet.call("POST", "/payments", text.encode()),
        "control": lambda text: site.send("POST", "/control/v1/merchants", text),
        "JWT": lambda text: gifts.call("GET", "/buyers", headers=_bearer(text)),
    }
    multipart = {"Content-Type": "multipart/form-data; boundary=b"}
    for ways, shapes in (
        (in_xml, XML_BODIES),
        (in_json, JSON_BODIES),
        ({"form": lambda text: shop.send(shop.sale_form() + f"&{text}".encode())}, FORM_BODIES),
        ({"multipart": lambda text: shop.send(text.encode(), multipart)}, MULTIPART_BODIES),
    ):
        for way, send in ways.items():
            for name, make in shapes.items():
                yield f"{way}: {name}", lambda send=send, make=make: partial(send, make())


def _bearer(text):
    """Put the start of the text in both parts of a token, at nearly the length that is read."""
    part = urlsafe_b64encode(text[:6000].encode()).decode().rstrip("=")
    return {"Authorization": f"Bearer {part}.{part}.AAAA"}


def _long(size=SIZE // 2):
    return "n" * size


XML_BODIES = {
    "attributes in a long namespace": lambda: (
        f'<a xmlns:p="{_long()}"' + _numbered(' p:a{}=""', SIZE // 20) + "/>"
    ),
    "attributes in a namespace": lambda: (
        f'<a xmlns:p="{_long(255)}"' + _numbered(' p:a{}=""') + "/>"
    ),
    "elements with attributes": lambda: (
        f'<a xmlns:p="{"😀" * 255}">' + _numbered('<b p:a{0}="" p:b{0}="" p:c{0}=""/>') + "</a>"
    ),
    "elements in a long namespace": lambda: f'<a xmlns="{_long()}">{"<b/>" * MANY}</a>',
    "namespaces": lambda: "<a" + _numbered(' xmlns:p{}="n"') + "/>",
    "elements under namespaces": lambda: (
        "<a" + _numbered(' xmlns:p{}="n"', SIZE // 8) + ">" + '<b xmlns="n"/>' * MANY + "</a>"
    ),
    "elements under a long name": lambda: "<{0}>{1}</{0}>".format(_long(SIZE // 3), "<b/>" * MANY),
    "elements deep down": lambda: "<a>" * 58 + "<b>1</b>" * MANY + "</a>" * 58,
    "elements deep under long names": lambda: (
        f"<{_long(80)}>" * 58 + "<b>1</b>" * MANY + f"</{_long(80)}>" * 58
    ),
    "a long name": lambda: f"<{_long(SIZE)}/>",
    "nesting": lambda: _filled("<a>"),
    "elements": lambda: _filled("<a/>"),
    "references": lambda: f"<a>{_filled('&#49;')}</a>",
    "comments": lambda: f"<a>{_filled('1<!---->')}</a>",
    "instructions": lambda: f"<a>{_filled('1<?a?>')}</a>",
    "options": lambda: f"<extraOptions>{_filled('a&amp;')}</extraOptions>",
    "options deep down": lambda: (
        "<a>" * 58 + f"<extraOptions><![CDATA[{_filled('a&')}]]></extraOptions>" + "</a>" * 58
    ),
    "lists of options": lambda: _filled(f"<extraOptions><![CDATA[{'a&' * 1000}]]></extraOptions>"),
}
JSON_BODIES = {
    "nesting": lambda: _filled("["),
    "empty lists": lambda: f"[{_filled('[],')}0]",
    "empty objects": lambda: f"[{_filled('{},')}0]",
    "fractions": lambda: f"[{_filled('0.1,')}0]",
    "long integers": lambda: f"[{_filled('9' * 4000 + ',')}0]",
    "keys": lambda: "{" + _numbered('"a{}":0,') + '"z":0}',
    "one key": lambda: "{" + _filled('"a":0,') + '"z":0}',
    "values under a long key": lambda: f'{{"{_long()}":[{"1," * MANY}1]}}',
    "objects under a long key": lambda: f'{{"{_long()}":[' + '{"number":1},' * (MANY // 2) + "1]}",
    "values deep under long keys": lambda: (
        f'{{"{_long(15_000)}":' * 60 + f"[{'1,' * MANY}1]" + "}" * 60
    ),
    "strings": lambda: "[" + _filled('"",') + "0]",
    "escapes": lambda: '{"a":"' + _filled("\\u00e9") + '"}',
}
FORM_BODIES = {
    "separators": lambda: _filled("&"),
    "fields": lambda: _filled("a&"),
    "a long name": lambda: _filled("x_"),
    "misspelt names": lambda: "&".join(f"x_card_numb{n}=1" for n in range(1900)),
    "long names": lambda: "&".join(f"x_{_filled('card_exp_', 190)}{n}=1" for n in range(1900)),
    "line items": lambda: "x_line_item=a<|>b<|>c<|>1<|>1<|>N&" * 1900,
    "broken escapes": lambda: _filled("a=" + "%" * 500 + "&"),
    "assignments": lambda: _filled("a=" + "card_num=" * 200 + "&"),
}
_PART = '--b\r\nContent-Disposition: form-data; name="a"'
MULTIPART_BODIES = {
    "parts": lambda: _filled(f"{_PART}\r\n\r\n1\r\n") + "--b--",
    "headers": lambda: _PART + _filled("\r\na:") + "\r\n\r\n1\r\n--b--",
    "folded headers": lambda: _PART + _filled("\r\n a") + "\r\n\r\n1\r\n--b--",
    "parameters": lambda: _PART + _filled(";a=b") + "\r\n\r\n1\r\n--b--",
    "continued parameters": lambda: _PART + _filled(";a*0=b") + "\r\n\r\n1\r\n--b--",
    "semicolons": lambda: _PART + _filled(";") + "\r\n\r\n1\r\n--b--",
    "quotes": lambda: _PART + ';a="' + _filled('\\"') + "\r\n\r\n1\r\n--b--",
    "parts with parameters": lambda: _filled(f"{_PART}{';a=b' * 120}\r\n\r\n1\r\n") + "--b--",
    "line breaks": lambda: f"{_PART}\r\n\r\n" + _filled("\r\n") + "--b--",
    "near boundaries": lambda: f"{_PART}\r\n\r\n" + _filled("\r\n--b x") + "\r\n--b--",
    "space after a boundary": lambda: "--b" + _filled(" "),
    "no boundary": lambda: _filled("\r"),
}


def _replacements(site):
    """Yield a request for each value of each good request, and each shape that fits there."""
    for way, (send, document) in _good_requests(site).items():
        for path, value in _values(document):
            for name, make in _shapes_for(value, is_form=way.startswith("form")).items():

                def prepare(send=send, document=document, path=path, make=make):
                    return partial(send, _replaced(document, path, make()))

                yield f"{way}: {'.'.join(map(str, path))} as {name}", prepare


def _values(value, path=()):
    if path:
        yield path, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _values(inner, (*path, key))


def _replaced(document, path, value):
    if not path:
        return value
    copy = document.copy()
    copy[path[0]] = _replaced(document[path[0]], path[1:], value)
    return copy


def _shapes_for(value, is_form):
    if isinstance(value, dict | list):
        item = value[0] if isinstance(value, list) else value
        copies = min(MANY // (len([*_values(item)]) + 1), SIZE // len(to_xml({"item": item})))
        shapes = {"many copies": lambda: [item] * copies}
        if isinstance(value, dict):
            shapes["many keys"] = lambda: value | {f"{_long(40)}{n}": "1" for n in range(MANY)}
            shapes["a long key"] = lambda: value | {_long(SIZE // 3): {"a": [1] * MANY}}
        return shapes
    start = URL if str(value).startswith(URL) else ""

    def text(piece):
        # The last character spoils a match, which is when a pattern backtracks.
        sent = urlencode({"": piece})[1:] if is_form else to_xml(json.dumps(piece)[1:-1])
        return f"{start or piece.strip() or 'a'}{piece * (SIZE // len(sent))}!"

    shapes = {f"{piece!r} repeated": partial(text, piece) for piece in PIECES}
    shapes["a long number"] = lambda: _Number("1" * SIZE)
    shapes["a long fraction"] = lambda: _Number(f"1.{'0' * SIZE}")
    shapes["a large exponent"] = lambda: _Number("1e999999")
    shapes["a small exponent"] = lambda: _Number("1e-99999999")
    return shapes


class _Number(str):
    """Text that JSON gets without quotes."""


def _as_json(document):
    text = json.dumps(document, separators=(",", ":"))
    for _, value in _values(document):
        if isinstance(value, _Number):
            text = text.replace(f'"{value}"', value)
    return text.encode()


def _good_requests(site):
    """Give each request's name a function that sends it, and its document."""
    shop = site.new_shop(duplicate_window=0)
    return _forms(shop) | _api_calls(shop) | _json_calls(shop) | _control_calls(site)


def _forms(shop):
    def send(fields):
        shop.send(urlencode(fields).encode())

    def fields(**given):
        usual = {"login": shop.login, "amount": "5"} | given
        return {f"x_{name}": value for name, value in usual.items() if value is not None}

    key = {"tran_key": shop.account["transaction_key"]}
    sale = fields(card_num=VISA, exp_date="1235", **key)
    hosted = fields(**signed_order(shop, show_form="PAYMENT_FORM"))
    requests = {"form, eCheck": (send, fields(**BANK, **key)), "form, hosted": (send, hosted)}
    for name in sorted(KNOWN_FIELDS):
        given = {name: URL if name.endswith("_url") else "1"}
        requests[f"form, sale {name}"] = (lambda sent: send(sale | sent), given)
        requests[f"form, hosted {name}"] = (lambda sent: send(hosted | sent), given)
    return requests


def _api_calls(shop):
    api = AcceptShop(shop)
    stored = api.store()
    sale = {"transactionType": "authCaptureTransaction", "amount": "5"}
    by_bank = {"payment": {"bankAccount": BANK_ACCOUNT}, "driversLicense": LICENSE}
    profile = {"email": "a@b.test", "paymentProfiles": [paying_with(), by_bank]}
    charge = {"profileTransAuthCapture": {"amount": "5", "lineItems": [ITEM], **stored.ids}}
    token = {"cardNumber": VISA, "expirationDate": "1235", "zip": "1"}
    calls = {
        "createTransaction": {"transactionRequest": sale | {"payment": card()} | ORDER},
        "getSettledBatchList": DATES,
        "createCustomerProfile": {"profile": profile | {"shipToList": [{"zip": "1"}]}},
        "createCustomerProfileTransaction": {"transaction": charge, "extraOptions": "a=1"},
        "ARBCreateSubscription": {"subscription": SUBSCRIPTION},
        "securePaymentContainer": {"data": {"type": "TOKEN", "id": "1", "token": token}},
        "getHostedPaymentPage": {
            "transactionRequest": sale,
            **hosted_settings("hostedPayment", {"ButtonOptions": {"text": "Pay"}}),
        },
        "getHostedProfilePage": {
            "customerProfileId": stored.customer,
            **hosted_settings("hostedProfile", {"ReturnUrl": URL}),
        },
    }

    def call(name, content):
        api.send(api.text(name, **content))

    def ask_for_form(settings):
        api.ask_for_form(**{name: _as_json(value).decode() for name, value in settings.items()})

    def over_soap(content):
        shop.site.send("POST", SOAP, soap_text(shop, "CreateCustomerProfile", **content))

    wrapped = {"paymentProfiles": {"CustomerPaymentProfileType": [paying_with()]}}
    options = {"ReturnOptions": {"url": URL, "urlText": "Back"}, "StyleOptions": {"bgColor": "red"}}
    return {name: (partial(call, name), content) for name, content in calls.items()} | {
        "hosted settings": (ask_for_form, options),
        "SOAP profile": (over_soap, {"profile": {"email": "c@d.test"} | wrapped}),
    }


def _json_calls(shop):
    gifts, wallet = GiftShop(shop), WalletShop(shop)

    def to(call, path):
        return lambda body: call("POST", path, _as_json(body))

    def with_claims(claims):
        parts = (urlsafe_b64encode(_as_json(each)).decode() for each in ({"alg": "ES512"}, claims))
        gifts.call("GET", "/buyers", headers={"Authorization": f"Bearer {'.'.join(parts)}.AAAA"})

    order = {"amount": 900, "currency": "AUD", "payment_method": CARD, "metadata": {"a": "1"}}
    order["gift_cards"], order["buyer"] = [gifts.gift(100)], buyer_with("a@b.test", "3000")
    order["cart_items"] = [{"name": "Tea", "quantity": 1, "unit_amount": 900, "categories": ["a"]}]
    order["external_identifier"], order["connection_options"] = "A-1", {"a": {"b": "c"}}
    payment = wallet.body(wallet.card(), wallet.bank(), metadata={"a": "1"})
    webhook = {"name": "Till", "url": URL, "eventTypes": ["net.authorize.customer.deleted"]}
    return {
        "Gr4vy payment": (to(gifts.call, "/transactions"), order),
        "Gr4vy token": (with_claims, {"scopes": ["*.read"], "exp": FAR_FUTURE}),
        "CCG payment": (to(wallet.call, "/payments"), payment),
        "REST webhook": (to(partial(rest_call, shop), "/webhooks"), webhook),
    }


def _control_calls(site):
    shop = site.new_shop()
    method = {"customer": CUSTOMER | {"metadata": {"a": "1"}}, "type": "CARD", "balance": "5"}
    calls = {
        "POST /cards": {"balance": "5", "number": VISA},
        "POST /clock": {"set": "2030-01-15T18:00:00Z"},
        "POST /faults": {"action": "delay", "seconds": 1, "match": {"amount": "5", "invoice": "1"}},
        "POST /wallet-methods": method,
        "POST /webhooks": {"url": URL, "event_types": ["net.authorize.customer.deleted"]},
    }

    def send(route, body):
        verb, path, *_ = route.split()
        site.send(verb, f"/control/v1/merchants/{shop.login}{path}", _as_json(body))

    for name, value in shop.control("GET", "/settings").items():
        item = URL if "url" in name else "a"
        calls[f"PATCH /settings {name}"] = {name: [item] if value == [] else value or item}
    return {f"control {route}": (partial(send, route), body) for route, body in calls.items()}
