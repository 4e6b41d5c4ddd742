"""The proxy, on a real socket."""

import select
import socket
import ssl
import subprocess

import pytest

from gateway.authorize_net.vocabulary import HOSTS
from gateway.testing import Server
from tests.support.processes import serving, wait_until
from tests.support.shop import TRANSACT
from tests.support.sockets import connect, post_of, read_to_end

VENDOR = "secure2.authorize.net"
ESTABLISHED = b"HTTP/1.1 200 Connection established\r\n\r\n"


def request(line, *headers, host=VENDOR):
    return "\r\n".join([f"{line} HTTP/1.1", f"Host: {host}", *headers, "", ""]).encode()


def exchange(port, sent):
    with connect(port, sent) as client:
        return read_to_end(client)


def tunnel(server, target):
    client = connect(server.proxy_port, request(f"CONNECT {target}"))
    assert client.recv(100) == ESTABLISHED
    return client


def trusting(server):
    return ssl.create_default_context(cadata=server.client.describe()["certificates"])


@pytest.mark.parametrize("host", [*HOSTS, "Secure.Authorize.Net"])
def test_a_tunnel_to_each_of_the_vendors_names_takes_a_payment(server, live_shop, host):
    plain = tunnel(server, f"{host}:443")
    with trusting(server).wrap_socket(plain, server_hostname=host) as client:
        client.sendall(post_of(live_shop.sale_form(), close=True))
        assert b"\r\n\r\n1|1|1|" in read_to_end(client)


def test_a_tunnel_to_port_80_is_plain_http_and_may_be_used_at_once(server, live_shop):
    sent = request(f"CONNECT {VENDOR}:80") + post_of(live_shop.sale_form(), close=True)
    answer = exchange(server.proxy_port, sent)
    assert answer.startswith(ESTABLISHED)
    assert b"\r\n\r\n1|1|1|" in answer


@pytest.mark.parametrize("version", ["1.0", "1.1"])
def test_an_old_clients_connect_may_come_in_pieces_and_without_a_host_header(server, version):
    with connect(server.proxy_port) as client:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for byte in f"CONNECT {VENDOR}:443 HTTP/{version}\n\n".encode():
            client.sendall(bytes([byte]))
        assert client.recv(100) == ESTABLISHED


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_request_that_names_its_whole_url_takes_a_payment(server, live_shop, scheme):
    url = f"{scheme}://{VENDOR}{TRANSACT}?{live_shop.sale_form().decode()}"
    assert b"\r\n\r\n1|1|1|" in exchange(
        server.proxy_port, request(f"GET {url}", "Connection: close")
    )


@pytest.mark.parametrize(
    "line",
    [
        "CONNECT 127.0.0.1:{port}",
        "GET http://127.0.0.1:{port}/",
        "GET http://localhost:{port}/",
        f"GET http://{VENDOR}@127.0.0.1:{{port}}/",
        f"GET http://{VENDOR}:80@127.0.0.1:{{port}}/",
        f"CONNECT {VENDOR}.localhost:{{port}}",
    ],
)
def test_another_host_is_refused_by_naming_no_proxy_and_is_never_called(server, line):
    with socket.create_server(("127.0.0.1", 0)) as other:
        logged = server.output.count("no_proxy")
        sent = request(line.format(port=other.getsockname()[1]), "Connection: close")
        answer = exchange(server.proxy_port, sent)
        assert (answer[:12], b"add it to no_proxy" in answer) == (b"HTTP/1.1 403", True)
        assert server.output.count("no_proxy") == logged + 1
        assert select.select([other], [], [], 0)[0] == []


def test_each_request_on_a_connection_is_checked(server):
    allowed = request(f"GET http://{VENDOR}/control/v1/health")
    refused = request("GET http://other.test/control/v1/health", "Connection: close")
    answer = exchange(server.proxy_port, allowed + refused)
    assert answer.startswith(b"HTTP/1.1 200")
    assert b"HTTP/1.1 403" in answer


@pytest.mark.parametrize(
    ("sent", "status", "why"),
    [
        (request("GET /control/v1/merchants", "Connection: close"), 403, "only a proxy"),
        (request("CONNECT www.authorize.net:443"), 403, "that is not emulated"),
        (request(f"CONNECT {VENDOR}:443", "Via: 1.1 other"), 403, "only local callers"),
        (
            request(f"GET http://{VENDOR}/", "X-Forwarded-For: 10.0.0.9", "Connection: close"),
            403,
            "only local callers",
        ),
        (request(f"CONNECT {VENDOR}:443") + b"\x16\x03\x01", 400, "without waiting"),
        (b"CONNECT nonsense\r\n\r\n", 400, "not valid HTTP"),
        (b"\x16\x03\x01\x00\x05hello", 400, "plain HTTP"),
    ],
)
def test_what_is_not_a_local_callers_proxy_request_is_refused_with_the_cause(
    server, sent, status, why
):
    answer = exchange(server.proxy_port, sent).decode()
    assert (int(answer[9:12]), why in answer) == (status, True), answer


def test_the_proxy_gives_no_caller_a_right_that_it_lacked(tmp_path):
    subprocess.run(["ip", "address", "replace", "10.9.9.9/32", "dev", "lo"], check=True)
    flags = ["--host", "0.0.0.0", "--proxy-port", 0, "--admin-token", "secret"]
    with serving(tmp_path, *flags) as server:
        port = Server(server.url, "secret").describe()["proxy_port"]
        asking = request(f"GET http://{VENDOR}/control/v1/merchants", "Connection: close")
        assert exchange(port, asking).startswith(b"HTTP/1.1 401")
        for sent in (asking, request(f"CONNECT {VENDOR}:443")):
            with socket.create_connection(("127.0.0.1", port), 30, ("10.9.9.9", 0)) as remote:
                remote.sendall(sent)
                answer = read_to_end(remote)
            assert (answer[:12], b"--trust-network 10.9.9.9" in answer) == (b"HTTP/1.1 403", True)


def test_a_failed_handshake_in_a_tunnel_is_logged_with_its_likely_cause(server):
    failures = server.output.count("does not trust the certificate")
    with pytest.raises(ssl.SSLCertVerificationError):
        ssl.create_default_context().wrap_socket(
            tunnel(server, f"{VENDOR}:443"), server_hostname=VENDOR
        )
    assert wait_until(
        lambda: server.output.count("does not trust the certificate") > failures, "the log line"
    )
