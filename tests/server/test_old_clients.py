"""Requests as old and hand-written clients send them, on a real socket."""

import select

import pytest

from tests.support.processes import wait_until
from tests.support.shop import TRANSACT
from tests.support.sockets import connect, post_of, read_to_end


def adding(header):
    return lambda request: request.replace(b"\r\n", b"\r\n" + header + b"\r\n", 1)


def get(server, path, *headers):
    head = "\r\n".join([f"GET {path} HTTP/1.1", *headers, "Connection: close", "", ""])
    with connect(server.port, head.encode()) as client:
        return read_to_end(client).decode()


AS_OLD_CLIENTS_SEND_IT = {
    "bare line feeds": lambda request: request.replace(b"\r\n", b"\n"),
    "HTTP/1.0 with no host": lambda request: request.replace(b"1.1\r\nHost: localhost", b"1.0"),
    "HTTP/1.1 with no host": lambda request: request.replace(b"Host: localhost\r\n", b""),
    "no host, and bare line feeds": lambda request: request.replace(
        b"Host: localhost\r\n", b""
    ).replace(b"\r\n", b"\n"),
    "the same host twice": adding(b"Host: localhost"),
    "two hosts": adding(b"host:secure.authorize.net:443"),
    "a folded second host": adding(b"Host:\r\n 127.0.0.1"),
    "a second length, with an underscore": adding(b"Content_Length: 7"),
    "a huge length, with an underscore": adding(b"Content_Length: 99999999"),
    "a line break after the body": lambda request: request + b"\r\n\r\n",
    "a line break before the request": lambda request: b"\r\n" + request,
    "a whole URL": lambda request: request.replace(b"POST /", b"POST http://localhost/"),
    "Latin-1 in the query": lambda request: request.replace(b".dll", b".dll?x_city=K\xf6ln"),
    "an offer of HTTP/2": lambda request: request.replace(
        b"Connection: close", b"Connection: Upgrade, close\r\nUpgrade: h2c"
    ),
}


@pytest.mark.parametrize("manner", AS_OLD_CLIENTS_SEND_IT)
def test_a_request_that_was_written_by_hand_is_answered(live_shop, manner):
    request = AS_OLD_CLIENTS_SEND_IT[manner](post_of(live_shop.sale_form(), close=True))
    with connect(live_shop.site.port, request) as client:
        assert b"\r\n\r\n1|1|1|" in read_to_end(client)


def test_a_line_break_after_a_body_does_not_break_the_next_request(live_shop):
    first, last = (post_of(live_shop.sale_form(), close=close) for close in (False, True))
    with connect(live_shop.site.port, first + b"\r\n" + last) as client:
        assert read_to_end(client).count(b"\r\n\r\n1|1|1|") == 2


def test_a_line_break_that_arrives_while_the_answer_is_due_does_not_replace_it(live_shop):
    live_shop.fault("delay", seconds=1)
    with connect(live_shop.site.port, post_of(live_shop.sale_form(), close=True)) as client:
        wait_until(lambda: live_shop.items("/transactions"), "the sale")
        client.sendall(b"\r\n")
        assert b"\r\n\r\n1|1|1|" in read_to_end(client)


def test_requests_with_no_host_may_arrive_in_pieces_and_share_a_connection(live_shop):
    first, last = (
        post_of(live_shop.sale_form() + b"&x_description=\nHost: a\n\n", close=close).replace(
            b"Host: localhost\r\n", b""
        )
        for close in (False, True)
    )
    with connect(live_shop.site.port, first[:45]) as client:
        assert select.select([client], [], [], 0.2)[0] == []
        client.sendall(first[45:] + last)
        assert read_to_end(client).count(b"\r\n\r\n1|1|1|") == 2


@pytest.mark.parametrize("local", ["localhost", "localhost:80", "a.localhost", "[::1]", ""])
def test_a_caller_with_two_hosts_is_local_only_if_both_are(server, local):
    hosts = [f"Host: {local}", "Host: shop.test"]
    for headers in (hosts, hosts[::-1], [hosts[0]] * 300 + hosts):
        answer = get(server, "/control/v1/merchants", *headers)
        assert (answer[9:12], "--allow-host shop.test" in answer) == ("403", True)
    assert get(server, "/control/v1/merchants", hosts[0], "Host: 127.0.0.1")[9:12] == "200"


def test_a_second_host_does_not_open_a_payment_host_to_a_browser(server):
    hosts = ["Host: localhost:80", "Host: pay.localhost"]
    for headers in (hosts, hosts[::-1]):
        answer = get(server, "/control/v1/merchants", *headers, "Sec-Fetch-Site: same-origin")
        assert "pay.localhost is a payment host" in answer


def test_a_caller_with_no_host_is_given_the_servers_address_and_no_origin_matches_it(server):
    assert f'"http://127.0.0.1:{server.port}/soap/' in get(server, "/soap/v1/Service.asmx?WSDL")
    assert get(server, "/control/v1/merchants", "Origin: null")[9:12] == "403"


def test_a_name_with_underscores_stands_in_for_a_header_but_never_changes_it(server):
    assert get(server, "/control/v1/merchants", "X_Forwarded_For: 192.0.2.1")[9:12] == "403"
    headers = ["Sec_Fetch_Site: cross-site", "Sec-Fetch-Site: none"]
    assert get(server, "/control/v1/merchants", *headers)[9:12] == "200"


def test_a_length_with_an_underscore_does_not_cut_a_chunked_body(live_shop):
    head = b"POST /control/v1/merchants HTTP/1.1\r\nContent_Length: 1\r\nConnection: close\r\n"
    head += b"Content-Type: application/json\r\n" * 2 + b"Transfer-Encoding: chunked\r\n\r\n"
    with connect(live_shop.site.port, head + b"2\r\n{}\r\n0\r\n\r\n") as client:
        assert read_to_end(client).startswith(b"HTTP/1.1 201 ")


def test_a_request_with_both_kinds_of_length_is_the_last_on_its_connection(live_shop):
    body = live_shop.sale_form()
    head = f"POST {TRANSACT} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 4\r\n".encode()
    both = head + b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)
    with connect(live_shop.site.port, both + post_of(live_shop.sale_form(), close=True)) as client:
        answer = read_to_end(client)
    assert (answer.count(b"\r\n\r\n1|1|1|"), b"connection: close" in answer.lower()) == (1, True)
    assert len(live_shop.items("/transactions")) == 1
