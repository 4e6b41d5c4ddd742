"""A merchant's endpoint on a real socket."""

import hashlib
import hmac
import threading
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

SHA2_FIELDS = """
    trans_id test_request response_code auth_code cvv2_resp_code cavv_response avs_code method
    account_number amount company first_name last_name address city state zip country phone fax
    email ship_to_company ship_to_first_name ship_to_last_name ship_to_address ship_to_city
    ship_to_state ship_to_zip ship_to_country invoice_num
"""


@dataclass
class Received:
    method: str
    path: str
    headers: dict
    body: bytes

    @property
    def pairs(self):
        return parse_qsl(self.body.decode("ascii"), keep_blank_values=True, encoding="latin-1")

    @property
    def fields(self):
        return dict(self.pairs)


def has_valid_hashes(fields, account):
    """As a merchant would check them, with none of the gateway's code."""
    md5_text = account["md5_secret"] + account["login"] + fields["x_trans_id"] + fields["x_amount"]
    sha2_text = "^" + "".join(fields[f"x_{name}"] + "^" for name in SHA2_FIELDS.split())
    key = bytes.fromhex(account["signature_key"])
    return (fields["x_MD5_Hash"], fields["x_SHA2_Hash"]) == (
        hashlib.md5(md5_text.encode()).hexdigest().upper(),
        hmac.new(key, sha2_text.encode("latin-1"), "sha512").hexdigest().upper(),
    )


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.received = Received(self.command, self.path, dict(self.headers), body)
        self.server.requests.append(self.received)
        with suppress(ConnectionError):  # The gateway hangs up on slow and endless answers.
            self.server.behave(self)

    do_GET = do_POST

    def answer(self, body=b"Thanks!", status=200, **headers):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """Set `behave` to a function of the handler. `finished` is set when the test is over."""

    request_queue_size = 128

    def __init__(self, tls_context=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls_context:
            self.socket = tls_context.wrap_socket(self.socket, server_side=True)
        self.requests = []
        self.behave = Handler.answer
        self.finished = threading.Event()
        self.url = f"{'https' if tls_context else 'http'}://127.0.0.1:{self.server_port}/relay"

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.finished.set()
        self.shutdown()
        self.server_close()

    def stay_silent(self, _handler):
        self.finished.wait(30)

    @property
    def last(self):
        return self.requests[-1]
