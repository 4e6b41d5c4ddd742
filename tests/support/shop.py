"""A merchant's side of the gateway, for tests: it posts forms and uses the control API."""

import itertools
import json
from dataclasses import dataclass
from datetime import datetime
from urllib.parse import urlencode

import urllib3

TRANSACT = "/gateway/transact.dll"
VISA = "4111111111111111"
MASTERCARD = "5424000000000015"
AMEX = "370000000000002"
BANK = {
    "method": "ECHECK",
    "bank_aba_code": "121042882",
    "bank_acct_num": "123456789012",
    "card_num": None,
    "exp_date": None,
}
# 10:00 in the default time zone, so that no test crosses the 16:00 cut-off by chance.
MORNING = "2030-01-15T18:00:00Z"
HOUR = 3600
DAY = 24 * HOUR


@dataclass
class Answer:
    status: int
    headers: object
    data: bytes

    @property
    def text(self):
        return self.data.decode("utf-8", "surrogateescape")

    @property
    def json(self):
        return json.loads(self.data)


class Site:
    """A gateway that requests can be sent to."""

    def send(self, method, path, body=None, headers=None):
        raise AssertionError("a subclass says how")

    def call(self, method, path, body=None, headers=None):
        data = None if body is None else json.dumps(body).encode()
        return self.send(method, f"/control/v1{path}", data, headers)

    def control(self, method, path, body=None):
        answer = self.call(method, path, body)
        assert answer.status < 300, answer.text
        return answer.json if answer.data else None

    def new_shop(self, credentials=None, **settings):
        account = self.control("POST", "/merchants", {"settings": settings, **(credentials or {})})
        shop = Shop(self, account)
        shop.set_clock(MORNING)
        return shop


class InProcess(Site):
    def __init__(self, app, peer="127.0.0.1"):
        self.app, self.peer = app, peer

    def send(self, method, path, body=None, headers=None):
        with self.app.test_client().open(
            path, method=method, data=body, headers=headers, environ_base={"REMOTE_ADDR": self.peer}
        ) as response:
            return Answer(response.status_code, response.headers, response.data)


class OverHttp(Site):
    def __init__(self, url):
        assert url.startswith("http://127.0.0.1:")
        self.url = url
        self.pool = urllib3.PoolManager(maxsize=80, retries=False, timeout=30)

    def send(self, method, path, body=None, headers=None):
        response = self.pool.request(method, self.url + path, body=body, headers=headers)
        return Answer(response.status, response.headers, response.data)


class Reply:
    """A delimited reply. `reply[10]` is position 10, as the vendor counts."""

    def __init__(self, answer, delimiter="|"):
        assert answer.status == 200
        self.line = answer.text
        self.fields = self.line.split(delimiter)

    def __getitem__(self, position):
        if isinstance(position, tuple):
            return tuple(self[each] for each in position)
        return self.fields[position - 1]

    def __repr__(self):
        return f"Reply({self.line!r})"

    code = property(lambda self: f"{self[1]}/{self[3]}")
    id = property(lambda self: self[7])
    amount = property(lambda self: self[10])
    split_id = property(lambda self: self[53])


class Shop:
    """Keyword arguments become `x_` fields, and None leaves a default field out."""

    def __init__(self, site, account):
        self.site, self.account, self.login = site, account, account["login"]
        self._invoices = itertools.count(1)

    def form(self, extra=(), **fields):
        credentials = {"login": self.login, "tran_key": self.account["transaction_key"]}
        fields = credentials | {"delim_char": "|"} | fields
        pairs = [(f"x_{name}", value) for name, value in fields.items() if value is not None]
        return urlencode([*pairs, *extra]).encode()

    def sale_form(self, amount="10.00", **fields):
        order = {"card_num": VISA, "exp_date": "1235", "invoice_num": next(self._invoices)}
        return self.form(amount=amount, **order | fields)

    def send(self, body, headers=None):
        headers = {"Content-Type": "application/x-www-form-urlencoded"} | (headers or {})
        return self.site.send("POST", TRANSACT, body, headers)

    def post(self, **fields):
        return Reply(self.send(self.form(**fields)))

    def sale(self, amount="10.00", **fields):
        return Reply(self.send(self.sale_form(amount, **fields)))

    def authorize(self, amount="10.00", **fields):
        return self.sale(amount, type="AUTH_ONLY", **fields)

    def capture(self, trans_id=None, **fields):
        return self.post(type="PRIOR_AUTH_CAPTURE", trans_id=trans_id, **fields)

    def void(self, trans_id=None, **fields):
        return self.post(type="VOID", trans_id=trans_id, **fields)

    def refund(self, trans_id, amount, **fields):
        fields = {"card_num": "1111", "invoice_num": next(self._invoices)} | fields
        return self.post(type="CREDIT", trans_id=trans_id, amount=amount, **fields)

    def open_group(self, total="100.00", balance="30.00", **fields):
        """A split tender with one member. Returns its reply and the card."""
        card = self.card(balance)
        reply = self.sale(total, card_num=card["number"], allow_partial_auth="true", **fields)
        assert reply.code == "4/295"
        return reply, card

    def settled_sale(self, amount="10.00", **fields):
        reply = self.sale(amount, **fields)
        self.settle()
        return reply

    def call(self, method, path, body=None):
        return self.site.call(method, f"/merchants/{self.login}{path}", body)

    def control(self, method, path, body=None):
        return self.site.control(method, f"/merchants/{self.login}{path}", body)

    def items(self, path):
        return self.control("GET", path)["items"]

    def everything(self, path):
        page = self.control("GET", f"{path}?limit=1000")
        yield from page["items"]
        while page["next"]:
            page = self.site.send("GET", page["next"]).json
            yield from page["items"]

    def configure(self, **settings):
        return self.control("PATCH", "/settings", settings)

    def card(self, balance, **fields):
        return self.control("POST", "/cards", {"balance": balance, **fields})

    def balance(self, card):
        return self.control("GET", f"/cards/{card['id']}")["balance"]

    def transaction(self, trans_id):
        return self.control("GET", f"/transactions/{trans_id}")

    def status(self, trans_id):
        return self.transaction(trans_id)["status"]

    def group(self, split_id):
        return self.control("GET", f"/split-tenders/{split_id}")

    def settle(self):
        return self.control("POST", "/settle")["batches"]

    def fail_settlement(self):
        self.fault("fail_batch")
        return self.settle()

    def reset_batch(self, batch):
        return self.control("POST", f"/batches/{batch['id']}/reset")

    def return_echeck(self, trans_id, code="R01", **options):
        return self.control("POST", f"/transactions/{trans_id}/return", {"code": code, **options})

    def advance(self, seconds):
        return self.control("POST", "/clock", {"advance_seconds": seconds})

    def set_clock(self, moment):
        return self.control("POST", "/clock", {"set": moment})

    def fault(self, action, **details):
        return self.control("POST", "/faults", {"action": action, **details})

    def timestamp(self):
        return int(datetime.fromisoformat(self.control("GET", "/clock")["now"]).timestamp())

    def last_entry(self):
        return self.items("/journal")[0]

    def remarks(self):
        return " ".join(self.last_entry()["remarks"])

    def last_delivery(self):
        return self.items("/deliveries")[0]
