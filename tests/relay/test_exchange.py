import gzip
import ssl
import zlib

import pytest
import trustme

from relay import exchange, resolver
from relay.exchange import MAX_ANSWER_BYTES, Post, send
from relay.policy import DestinationRefused, Policy
from tests.support import certificates
from tests.support.processes import free_port
from tests.support.receiver import Receiver

LOOPBACK_ONLY = Policy(hosts=frozenset({"127.0.0.1"}))


def post(url, seconds=10, policy=LOOPBACK_ONLY):
    headers = {"Content-Type": "text/plain"}
    return send(
        Post(url=url, body=b"a=1", headers=headers, policy=policy, time_limit_seconds=seconds)
    )


@pytest.mark.parametrize("status", [301, 302, 303])
def test_a_redirect_is_followed_with_get(receiver, status):
    def redirect_once(handler):
        if handler.command == "POST":
            handler.answer(b"", status, Location="done?order=7")
        else:
            handler.answer(b"Done")

    receiver.behave = redirect_once
    outcome = post(receiver.url)
    assert (outcome.failure, outcome.answer) == (None, b"Done")
    assert outcome.redirects == [receiver.url.replace("relay", "done?order=7")]
    assert (receiver.last.method, set(receiver.last.headers)) == ("GET", {"Host", "Connection"})


@pytest.mark.parametrize(
    ("statuses", "bodies"),
    [([307], [b"a=1"]), ([308, 307], [b"a=1", b"a=1"]), ([308, 302, 307], [b"a=1", b"", b""])],
)
def test_307_and_308_repeat_the_request_that_they_answer(receiver, statuses, bodies):
    answers = iter([*statuses, 200])
    receiver.behave = lambda handler: handler.answer(b"", next(answers), Location="/relay/")
    assert post(receiver.url).failure is None
    sent = [(each.method, each.body) for each in receiver.requests[1:]]
    assert sent == [("POST" if body else "GET", body) for body in bodies]


def cookies_sent(receiver, *hops, host="127.0.0.1"):
    """Redirect once for each pair of a location and a cookie, and list what each request had."""
    answers = iter([(302, {"Location": to, "Set_Cookie": cookie}) for to, cookie in hops])

    def behave(handler):
        status, headers = next(answers, (200, {}))
        handler.answer(b"", status, **headers)

    receiver.behave, receiver.requests = behave, []
    policy = Policy(hosts=frozenset({"127.0.0.1", "localhost"}))
    assert post(receiver.url.replace("127.0.0.1", host), policy=policy).failure is None
    return [each.headers.get("Cookie") for each in receiver.requests]


def test_a_redirects_cookies_last_for_its_own_chain_only(receiver):
    hops = [("/a", "id=1"), ("/b", "id=2"), ("/c", "cart=Zo\xeb"), ("/d", "id=; Max-Age=0")]
    sent = cookies_sent(receiver, *hops)
    assert sent[:3] == [None, "id=1", "id=2"]
    assert (set(sent[3].split("; ")), sent[4]) == ({"id=2", "cart=Zo\xeb"}, "cart=Zo\xeb")
    assert cookies_sent(receiver) == [None]


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
@pytest.mark.parametrize("domain", ["", "; domain={}", "; domain=.{}"])
def test_a_cookie_may_name_a_local_shops_domain(receiver, host, domain):
    cookie = f"zenid=7; path=/shop{domain.format(host)}; HttpOnly; SameSite=lax"
    assert cookies_sent(receiver, ("/shop/done", cookie), host=host) == [None, "zenid=7"]


@pytest.mark.parametrize(
    ("location", "cookie"),
    [
        ("http://localhost:{port}/done", "id=1"),
        ("http://localhost:{port}/done", "id=1; Domain=localhost"),
        ("/done", "id=1; Path=/admin"),
        ("/done", "id=1; Secure"),
        ("/done", "=;;"),
    ],
)
def test_a_cookie_is_not_sent_where_it_does_not_belong(receiver, location, cookie):
    hop = (location.format(port=receiver.server_port), cookie)
    assert cookies_sent(receiver, hop) == [None, None]


def test_interim_responses_are_skipped(receiver):
    def hint_first(handler):
        handler.wfile.write(b"HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\n\r\n" * 2)
        handler.wfile.write(b"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 102 Processing\r\n\r\n")
        handler.answer(b"Done")

    receiver.behave = hint_first
    outcome = post(receiver.url)
    assert (outcome.status, outcome.answer, outcome.failure) == (200, b"Done", None)


@pytest.mark.parametrize(
    ("encoding", "compress"), [("GZIP", gzip.compress), ("deflate", zlib.compress)]
)
def test_a_compressed_answer_is_decompressed(receiver, encoding, compress):
    receiver.behave = lambda handler: handler.answer(compress(b"Done"), Content_Encoding=encoding)
    outcome = post(receiver.url)
    assert (outcome.answer, outcome.failure) == (b"Done", None)


@pytest.mark.parametrize(
    ("encoding", "body", "cause"),
    [
        ("gzip", b"Done", "not valid gzip"),
        ("gzip", gzip.compress(b"Done" * 99)[:-9], "not valid gzip"),
        ("gzip", gzip.compress(b"x" * (MAX_ANSWER_BYTES + 1)), "larger than"),
        ("br", b"Done", "not known: 'br'"),
    ],
    ids=["plain", "cut short", "too large", "unknown"],
)
def test_an_answer_that_cannot_be_decompressed_is_a_failure(receiver, encoding, body, cause):
    receiver.behave = lambda handler: handler.answer(body, Content_Encoding=encoding)
    assert cause in post(receiver.url).failure


def test_five_redirects_are_the_most(receiver):
    receiver.behave = lambda handler: handler.answer(b"", 302, Location="/relay")
    assert post(receiver.url).failure == "gave up after 5 redirects"
    assert len(receiver.requests) == 6


def test_the_policy_applies_to_each_redirect(receiver):
    elsewhere = receiver.url.replace("127.0.0.1", "localhost")
    receiver.behave = lambda handler: handler.answer(b"", 302, Location=elsewhere)
    assert "--allow-relay-to localhost" in post(receiver.url).failure
    assert len(receiver.requests) == 1


def test_the_address_is_checked_when_screening_and_before_connecting(receiver, monkeypatch):
    def refuse(address):
        raise DestinationRefused(f"leads to {address}")

    monkeypatch.setattr(resolver, "check_address", refuse)
    with pytest.raises(DestinationRefused):
        resolver.screen(receiver.url, LOOPBACK_ONLY)
    assert post(receiver.url).failure.endswith("leads to 127.0.0.1")
    assert receiver.requests == []


def test_a_host_name_is_resolved_and_kept_in_the_host_header(receiver):
    url = receiver.url.replace("127.0.0.1", "localhost")
    assert post(url, policy=Policy(hosts=frozenset({"localhost"}))).failure is None
    assert receiver.last.headers["Host"] == f"localhost:{receiver.server_port}"


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX-Drip: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_the_time_limit_covers_an_answer_that_arrives_slowly(receiver, start):
    def drip(handler):
        handler.wfile.write(start)
        for _ in range(1000):
            if not receiver.finished.wait(0.02):
                handler.wfile.write(b"x")

    receiver.behave = drip
    assert post(receiver.url, seconds=0.2).failure == "no complete answer came within 0.2 seconds"


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (b"HTTP/1.0 500 Oops\r\n\r\n", "status 500"),
        (b"HTTP/1.0 204 None\r\n\r\n", "status 204"),
        (b"HTTP/1.0 302 Where\r\n\r\n", "status 302"),
        (b"HTTP/1.0 302 Where\r\nLocation: http://[\r\n\r\n", "not valid HTTP"),
        (b"HTTP/1.0 200 OK\r\nContent-Length: 9\r\n\r\nhalf", "before the answer was complete"),
        (b"", "before the answer was complete"),
        (b"Hello\r\n", "not valid HTTP"),
        pytest.param(
            b"HTTP/1.0 200 OK\r\n\r\n" + b"x" * (MAX_ANSWER_BYTES + 1), "larger", id="big"
        ),
    ],
)
def test_anything_but_a_complete_200_is_a_failure_with_its_cause(receiver, answer, cause):
    receiver.behave = lambda handler: handler.wfile.write(answer)
    assert cause in post(receiver.url).failure


def test_a_closed_port_is_a_failure():
    assert post(f"http://127.0.0.1:{free_port()}/").failure.startswith("nothing is listening")


def test_https_needs_a_trusted_certificate(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with Receiver(context) as receiver:
        assert "not trusted" in post(receiver.url).failure
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
        monkeypatch.setattr(exchange, "_tls_context", exchange._tls_context.__wrapped__)
        assert post(receiver.url).answer == b"Thanks!"


def test_a_ca_from_plain_openssl_is_trusted_even_where_python_is_strict(tmp_path, monkeypatch):
    def as_python_3_13_does(create=ssl.create_default_context):
        context = create()
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    authority = certificates.issue_with_openssl(tmp_path, "localhost")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "own.pem", tmp_path / "own.key")
    monkeypatch.setattr(ssl, "create_default_context", as_python_3_13_does)
    monkeypatch.setattr(exchange, "_tls_context", exchange._tls_context.__wrapped__)
    with Receiver(context) as receiver:
        by_name = (receiver.url.replace("127.0.0.1", "localhost"), 10, Policy(any_host=True))
        monkeypatch.setenv("SSL_CERT_FILE", str(authority))
        assert post(*by_name).answer == b"Thanks!"
        assert post(receiver.url).failure.endswith("not valid for '127.0.0.1'.)")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "typo.pem"))
        assert "typo.pem, which did not hold its CA" in post(*by_name).failure
