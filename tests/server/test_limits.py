"""Deadlines and limits, made small, on a real socket."""

import resource
import select
import socket
import ssl

import pytest
import trustme

from gateway.server.limits import Limits
from gateway.server.listeners import HttpServer, Sockets, bind
from tests.support.processes import wait_until
from tests.support.sockets import connect, post_of, read_to_end


@pytest.mark.parametrize("cut", [20, -5], ids=["head", "body"])
def test_a_request_that_stalls_is_refused_at_the_deadline_and_charges_nothing(serve, shop, cut):
    port = serve(wait_seconds=0.3).site.port
    with connect(port, post_of(shop.sale_form())[:cut]) as stalled:
        answer = read_to_end(stalled)
    assert answer.startswith(b"HTTP/1.1 408 ")
    assert answer.endswith(b"charged nothing: it was not complete within 0.3 seconds.\n")
    assert shop.items("/transactions") == []


def test_an_idle_connection_is_closed_without_a_word_before_and_after_a_request(serve, shop):
    port = serve(wait_seconds=0.3).site.port
    with connect(port) as new, connect(port, post_of(shop.sale_form())) as used:
        assert read_to_end(new) == b""
        assert read_to_end(used).count(b"HTTP/1.1 ") == 1


def test_the_deadline_does_not_apply_to_the_gateways_own_slowness(serve, shop):
    port = serve(wait_seconds=0.3).site.port
    shop.fault("delay", seconds=0.6)
    with connect(port, post_of(shop.sale_form(), close=True)) as waiting:
        assert b"\r\n\r\n1|1|1|" in read_to_end(waiting)


def test_past_the_limit_the_connection_that_has_waited_longest_makes_room(serve, shop):
    own = serve(connections=2)
    own.site.pool.clear()
    with connect(own.site.port) as oldest, connect(own.site.port, b"POST /") as younger:
        assert own.sale().code == "1/1"
        assert b"2 connections open, which is its limit" in read_to_end(oldest)
        younger.sendall(post_of(shop.sale_form(), close=True)[6:])
        assert b"\r\n\r\n1|1|1|" in read_to_end(younger)


def test_a_tls_client_counts_once_while_it_becomes_a_connection(site, shop):
    authority, trusting = trustme.CA(), ssl.create_default_context()
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("localhost").configure_cert(context)
    authority.configure_trust(trusting)
    with bind("127.0.0.1", 0, "") as http, bind("127.0.0.1", 0, "") as tls:
        server = HttpServer(site.app, Sockets(http, tls), context, Limits(connections=1))
        server.start(lambda: None)
        try:
            plain = connect(tls.getsockname()[1])
            with trusting.wrap_socket(plain, server_hostname="localhost") as client:
                client.sendall(post_of(shop.sale_form(), close=True))
                assert b"\r\n\r\n1|1|1|" in read_to_end(client)
        finally:
            assert server.stop(30)


def test_with_every_connection_being_answered_a_new_one_is_refused(serve, shop):
    own = serve(connections=1)
    own.site.pool.clear()
    shop.fault("delay", seconds=60)
    with connect(own.site.port, post_of(shop.sale_form())):
        wait_until(lambda: shop.items("/transactions"), "the sale")
        with connect(own.site.port) as refused:
            assert read_to_end(refused).startswith(b"HTTP/1.1 503 ")


def test_past_the_limit_a_delay_is_skipped_and_stopping_ends_the_others(serve, shop):
    own = serve(delayed_responses=1)
    shop.fault("delay", seconds=300, times=2)
    requests = [post_of(shop.sale_form(), close=True) for _ in range(2)]
    with connect(own.site.port, requests[0]) as one, connect(own.site.port, requests[1]) as other:
        assert len(select.select([one, other], [], [], 30)[0]) == 1
        assert own.site.server.stop(30)
        assert [b"\r\n\r\n1|1|1|" in read_to_end(each) for each in (one, other)] == [True, True]


@pytest.mark.parametrize("limit", ["connections", "delayed_responses"])
def test_a_delayed_caller_that_has_stopped_sending_is_answered_early_to_make_room(
    serve, shop, limit
):
    own = serve(**{limit: 1})
    own.site.pool.clear()
    shop.fault("delay", seconds=300, times=2)
    with connect(own.site.port, post_of(shop.sale_form())) as first:
        first.shutdown(socket.SHUT_WR)
        wait_until(lambda: shop.items("/transactions"), "the sale")
        assert select.select([first], [], [], 0.3)[0] == []
        with connect(own.site.port, post_of(shop.sale_form())) as second:
            assert b"\r\n\r\n1|1|1|" in read_to_end(first)
            assert select.select([second], [], [], 0.3)[0] == []


@pytest.mark.parametrize(("most", "connections"), [(10_240, 5_000), (256, 192)])
def test_a_system_that_refuses_more_files_gets_the_limits_that_fit(monkeypatch, most, connections):
    def refuse_as_macos_does(_resource, limits):
        if limits[0] > most:
            raise ValueError("current limit exceeds maximum limit")

    monkeypatch.setattr(resource, "getrlimit", lambda _: (256, resource.RLIM_INFINITY))
    monkeypatch.setattr(resource, "setrlimit", refuse_as_macos_does)
    assert Limits().within_file_limit().connections == connections


def test_each_connection_sends_without_waiting_for_an_acknowledgement(serve):
    own = serve()
    [connection] = own.site.server.server_state.connections
    accepted = connection.transport.get_extra_info("socket")
    assert accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_unfinished_bodies_may_not_fill_the_memory(serve):
    own = serve(buffered_bytes=1000)
    with connect(own.site.port, post_of(b"x" * 5000)[:-1]) as greedy:
        assert b"too many unfinished request bodies" in read_to_end(greedy)
    assert own.sale().code == "1/1"


@pytest.mark.parametrize("count", [1, 2])
def test_a_client_that_half_closes_gets_its_answers(serve, count):
    own = serve()
    requests = b"".join(post_of(own.sale_form()) for _ in range(count))
    with connect(own.site.port, requests) as client:
        client.shutdown(socket.SHUT_WR)
        assert read_to_end(client).count(b"\r\n\r\n1|1|1|") == count


@pytest.mark.parametrize("chunked", [False, True])
def test_half_a_request_is_never_charged(serve, chunked):
    own = serve()
    body = own.sale_form()
    request = post_of(body + b"&x_tax=1")[:-8]
    if chunked:
        head = b"POST /gateway/transact.dll HTTP/1.1\r\nHost: localhost\r\n"
        request = head + b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n" % (len(body), body)
    with connect(own.site.port, request) as client:
        client.shutdown(socket.SHUT_WR)
        assert b"the client stopped before it was complete" in read_to_end(client)
    assert own.items("/transactions") == []
