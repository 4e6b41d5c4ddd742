"""Lists of deliveries that wait, on the event loop and under a plain WSGI server."""

import json
import select
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from gateway.server import wsgi_adapter
from tests.support.sockets import connect, read_to_end


def get(shop, path):
    target = f"/control/v1/merchants/{shop.login}{path}"
    request = f"GET {target} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"
    return connect(shop.site.port, request.encode())


def items_from(connection):
    return json.loads(read_to_end(connection).partition(b"\r\n\r\n")[2])["items"]


def is_answered(connection):
    return bool(select.select([connection], [], [], 0.2)[0])


def test_waiting_lists_take_no_thread_from_payments(serve, receiver, monkeypatch):
    monkeypatch.setattr(wsgi_adapter, "_THREADS", 1)
    shop = serve()
    shop.configure(silent_post_url=receiver.url)
    with ExitStack() as stack:
        path = "/deliveries?status=delivered&at_least=2&wait=60"
        waiting = [stack.enter_context(get(shop, path)) for _ in range(5)]
        first = shop.sale().id
        assert not is_answered(waiting[0])
        second = shop.sale().id
        for connection in waiting:
            assert [each["transaction_id"] for each in items_from(connection)] == [second, first]


def test_the_pending_list_waits_for_first_attempts_but_not_for_retries(serve, receiver):
    shop, may_answer = serve(), threading.Event()
    receiver.behave = lambda handler: may_answer.wait(30) and handler.answer(status=500)
    shop.control("POST", "/webhooks", {"url": receiver.url})
    shop.sale()
    assert len(shop.items("/deliveries/pending?wait=0.1")) == 1
    with get(shop, "/deliveries/pending?wait=60") as waiting:
        assert not is_answered(waiting)
        may_answer.set()
        assert items_from(waiting) == []
    assert [each["status"] for each in shop.items("/deliveries")] == ["queued", "failed"]


def test_stopping_the_server_answers_a_waiting_list(serve):
    shop = serve()
    with get(shop, "/deliveries?wait=60") as waiting:
        assert not is_answered(waiting)
        assert shop.site.server.stop(30)
        assert items_from(waiting) == []


def test_a_wait_sees_what_another_process_does(new_site, receiver):
    shop = new_site().new_shop(relay_url=receiver.url)
    other = type(shop)(new_site(), shop.account)
    with ThreadPoolExecutor(1) as thread:
        waiting = thread.submit(shop.items, "/deliveries?status=delivered&wait=60")
        assert shop.items("/deliveries?wait=0.1") == []
        other.sale(relay_response="true")
        assert [each["kind"] for each in waiting.result(30)] == ["relay"]


def test_a_change_wakes_only_its_own_merchants_watchers(site, shop, relay):
    watchers = site.gateway.delivery_watchers
    own, other = watchers.next_change(shop.login), watchers.next_change(site.new_shop().login)
    shop.sale()
    assert not own.done()
    shop.sale(**relay)
    assert (own.done(), other.done()) == (True, False)


@pytest.mark.parametrize(
    "query", ["wait=61", "wait=-1", "wait=nan", "at_least=0", "status=sent", "kind=relay,mail"]
)
def test_a_bad_query_names_its_field(shop, query):
    [error] = shop.call("GET", f"/deliveries?{query}").json["errors"]
    assert error["field"] == query.partition("=")[0]
