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


def socks_request(host, port=443, command=1):
    """A SOCKS5 greeting and request. `host` is a name, or an address's type and bytes."""
    address = host if isinstance(host, bytes) else bytes([3, len(host)]) + host.encode()
    return b"\x05\x02\x02\x00" + bytes([5, command, 0]) + address + port.to_bytes(2)


def socks_answer(status):
    return b"\x05\x00" + bytes([5, status, 0, 1]) + bytes(6)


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


def test_socks_may_come_in_pieces_and_its_tunnel_takes_a_payment(server, live_shop):
    plain = connect(server.proxy_port)
    plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for byte in socks_request("Secure2.Authorize.Net"):
        plain.sendall(bytes([byte]))
    assert plain.recv(2) + plain.recv(10) == socks_answer(0)
    with trusting(server).wrap_socket(plain, server_hostname=VENDOR) as client:
        client.sendall(post_of(live_shop.sale_form(), close=True))
        assert b"\r\n\r\n1|1|1|" in read_to_end(client)


def test_socks_to_port_80_is_plain_http_and_may_be_used_at_once(server, live_shop):
    sent = socks_request(VENDOR, 80) + post_of(live_shop.sale_form(), close=True)
    answer = exchange(server.proxy_port, sent)
    assert answer.startswith(socks_answer(0) + b"HTTP/1.1 200")
    assert b"\r\n\r\n1|1|1|" in answer


@pytest.mark.parametrize(
    ("host", "command", "status", "why"),
    [
        ("localhost", 1, 2, "To reach localhost directly, add it to no_proxy"),
        ("www.authorize.net", 1, 2, "that is not emulated"),
        ("", 1, 2, "it leads only to the emulator"),
        (b"\x01\x7f\x00\x00\x01", 1, 8, "127.0.0.1, and not for a name. Use socks5h://"),
        (b"\x04" + bytes(15) + b"\x01", 1, 8, "::1, and not for a name"),
        (VENDOR, 2, 7, "is not CONNECT"),
    ],
)
def test_socks_leads_nowhere_else_and_the_log_says_why(server, host, command, status, why):
    with socket.create_server(("127.0.0.1", 0)) as other:
        logged = len(server.output)
        sent = socks_request(host, other.getsockname()[1], command)
        assert exchange(server.proxy_port, sent) == socks_answer(status)
        assert why in server.output[logged:]
        assert select.select([other], [], [], 0)[0] == []


@pytest.mark.parametrize(
    ("sent", "answer"),
    [
        (b"\x05\x01\x02", b"\x05\xff"),
        (b"\x05\x01\x00\x05\x01\x00\x09", socks_answer(8)),
        (socks_request(VENDOR)[:-5], b"\x05\x00"),
    ],
    ids=["only with a password", "an unknown type of address", "cut short"],
)
def test_a_socks_handshake_that_cannot_go_on_is_ended(server, sent, answer):
    with connect(server.proxy_port, sent) as client:
        client.shutdown(socket.SHUT_WR)
        assert read_to_end(client) == answer
    assert "Traceback" not in server.output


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
        with socket.create_connection(("127.0.0.1", port), 30, ("10.9.9.9", 0)) as remote:
            remote.sendall(socks_request(VENDOR))
            assert read_to_end(remote) == socks_answer(2)


def test_a_failed_handshake_in_a_tunnel_is_logged_with_its_likely_cause(server):
    failures = server.output.count("does not trust the certificate")
    with pytest.raises(ssl.SSLCertVerificationError):
        ssl.create_default_context().wrap_socket(
            tunnel(server, f"{VENDOR}:443"), server_hostname=VENDOR
        )
    assert wait_until(
        lambda: server.output.count("does not trust the certificate") > failures, "the log line"
    )
