"""Deadlines and limits, made small, on a real socket."""

import select
import socket
from contextlib import ExitStack, contextmanager

import pytest

from gateway.server.limits import Limits
from gateway.server.listeners import HttpServer, Sockets, bind
from tests.support.processes import wait_until
from tests.support.shop import OverHttp
from tests.support.sockets import connect, post_of, read_to_end


@pytest.fixture
def serve(site):
    """Serves the in-process gateway with some limits changed, and gives a shop on it."""

    @contextmanager
    def serving(limits):
        with bind("127.0.0.1", 0, "") as listener:
            over_http = OverHttp(f"http://127.0.0.1:{listener.getsockname()[1]}")
            over_http.port = listener.getsockname()[1]
            server = over_http.server = HttpServer(site.app, Sockets(listener), None, limits)
            server.start(lambda: None)
            try:
                yield over_http.new_shop()
            finally:
                over_http.pool.clear()
                assert server.stop(30)

    with ExitStack() as stack:
        yield lambda **limits: stack.enter_context(serving(Limits(**limits)))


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


def test_unfinished_bodies_may_not_fill_the_memory(serve):
    own = serve(buffered_bytes=1000)
    with connect(own.site.port, post_of(b"x" * 5000)[:-1]) as greedy:
        assert b"too many unfinished request bodies" in read_to_end(greedy)
    assert own.sale().code == "1/1"


@pytest.mark.parametrize("count", [1, 2])
def test_a_client_that_half_closes_gets_its_answers(live_shop, count):
    requests = b"".join(post_of(live_shop.sale_form()) for _ in range(count))
    with connect(live_shop.site.port, requests) as client:
        client.shutdown(socket.SHUT_WR)
        assert read_to_end(client).count(b"\r\n\r\n1|1|1|") == count


@pytest.mark.parametrize("chunked", [False, True])
def test_half_a_request_is_never_charged(live_shop, chunked):
    body = live_shop.sale_form()
    request = post_of(body + b"&x_tax=1")[:-8]
    if chunked:
        head = b"POST /gateway/transact.dll HTTP/1.1\r\nHost: localhost\r\n"
        request = head + b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n" % (len(body), body)
    with connect(live_shop.site.port, request) as client:
        client.shutdown(socket.SHUT_WR)
        assert b"the client stopped before it was complete" in read_to_end(client)
    assert live_shop.items("/transactions") == []


AS_OLD_CLIENTS_SEND_IT = {
    "bare line feeds": lambda request: request.replace(b"\r\n", b"\n"),
    "HTTP/1.0 with no host": lambda request: request.replace(b"1.1\r\nHost: localhost", b"1.0"),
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
