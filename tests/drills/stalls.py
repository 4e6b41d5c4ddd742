"""Callers that stall, sit idle or wait on a delay, and merchants whose receivers are silent."""

import resource
import select
import ssl
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from tests.support.processes import TENDERBOX, free_port, serving, wait_until
from tests.support.receiver import Receiver
from tests.support.shop import DAY
from tests.support.sockets import connect, post_of, read_to_end
from tests.support.subscription_shop import SubscriptionShop, schedule

SALES = 50
_CALLERS_BETWEEN_SALES = 10
_PATIENCE_SECONDS = 15  # This is less than the deadline, which would free the files anyway.


def stall_connections(folder, database, stalled=500, idle=2000, delayed=500, until_deadline=True):
    """With connections stalled, idle and delayed, another merchant's sales are answered."""
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 16_384), most_files))
    with serving(folder, database=database) as server, ExitStack() as stack:
        slow, other = server.new_shop(), server.new_shop()
        slow.fault("delay", seconds=300, times=None)

        def open_connections(count, request):
            return [stack.enter_context(connect(server.port, request())) for _ in range(count)]

        waiting = open_connections(delayed, lambda: post_of(slow.sale_form()))
        wait_until(lambda: len(list(slow.everything("/transactions"))) == delayed, "the charges")
        half_sent = open_connections(stalled, lambda: post_of(slow.sale_form())[:-20])
        silent = open_connections(idle, bytes)
        seconds = []
        for _ in range(SALES):
            started = time.monotonic()
            with connect(server.port, post_of(other.sale_form(), close=True)) as client:
                assert b"\r\n\r\n1|1|1|" in read_to_end(client)
            seconds.append(time.monotonic() - started)
        assert not _has_any_ended([*waiting, *half_sent, *silent])
        counts = {"stalled": stalled, "idle": idle, "delayed": delayed, "sales answered": SALES}
        counts["ms for the slowest"] = round(max(seconds) * 1000)
        if until_deadline:
            assert all(read_to_end(each).startswith(b"HTTP/1.1 408 ") for each in half_sent)
            assert all(read_to_end(each) == b"" for each in silent)
            assert not _has_any_ended(waiting)
            counts["ended by the deadline"] = stalled + idle
    return counts


def run_short_of_files(folder, database, files=256, has_uvloop=True):
    """With few files allowed, each kind of caller outnumbers them, and sales are still answered."""
    if not has_uvloop:
        (folder / "uvloop.py").write_text("raise ImportError")
    command = ["prlimit", f"--nofile={files}", *TENDERBOX]
    options = {"command": command, "database": database, "env": {"PYTHONPATH": str(folder)}}
    tls_port, callers = free_port(), files + 20
    with serving(folder, "--tls-port", tls_port, **options) as server:
        slow, cut, other = (server.new_shop() for _ in range(3))
        slow.fault("delay", seconds=300, times=None)
        cut.fault("cut_reply", times=None)
        context = ssl.create_default_context(cafile=server.instance / "tls" / "ca.pem")

        def over_tls(sent=b""):
            client = connect(tls_port)
            client.settimeout(_PATIENCE_SECONDS)
            client = context.wrap_socket(client, server_hostname="localhost")
            client.sendall(sent)
            return client

        def hang_up(client):
            client.close()
            return client

        def let_catch_up(shop):
            """Queue behind its sales. A server that is full of work in hand may refuse a caller."""
            body = '{"advance_seconds": 0}'  # Only a write waits for the merchant's lock.
            request = (
                f"POST /control/v1/merchants/{shop.login}/clock HTTP/1.0\r\nHost: localhost\r\n"
                f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"
            )
            with over_tls(request.encode()) as client:
                assert read_to_end(client).startswith(b"HTTP/1.1 200")

        kinds = {
            "idle over TLS": over_tls,
            "stalled over TLS": lambda: over_tls(b"POST /"),
            "silent before TLS": lambda: connect(tls_port),
            "answered over TLS": lambda: over_tls(b"GET /control/v1/health HTTP/1.0\r\n\r\n"),
            "cut off over TLS": lambda: over_tls(post_of(cut.sale_form())),
            "idle": lambda: connect(server.port),
            "delayed": lambda: connect(server.port, post_of(slow.sale_form())),
            "hung up on a delay": lambda: hang_up(connect(server.port, post_of(slow.sale_form()))),
            "hung up over TLS": lambda: hang_up(over_tls(post_of(slow.sale_form()))),
        }
        for kind, call in kinds.items():
            with ExitStack() as stack:
                for number in range(1, callers + 1):
                    stack.enter_context(call())
                    if number % _CALLERS_BETWEEN_SALES == 0:
                        let_catch_up(slow)
                        with over_tls(post_of(other.sale_form(), close=True)) as client:
                            assert b"\r\n\r\n1|1|1|" in read_to_end(client), kind
        with connect(server.port, post_of(slow.sale_form())) as waiting:
            assert select.select([waiting], [], [], 1)[0] == [], "the delay must still apply"
        assert "Traceback" not in server.output, server.output
    sales = len(kinds) * (callers // _CALLERS_BETWEEN_SALES)
    return {"files allowed": files, "callers": len(kinds) * callers, "sales answered": sales}


def _has_any_ended(clients):
    poll = select.poll()
    for client in clients:
        poll.register(client, select.POLLIN)
    return bool(poll.poll(0))


def silence_receivers(folder, database, merchants=20, posts_each=6):
    """While those merchants' receivers are silent, another merchant's posts go out."""
    with Receiver() as silent, Receiver() as healthy, serving(folder, database=database) as server:
        silent.behave = silent.stay_silent
        shops = [server.new_shop(silent_post_url=silent.url) for _ in range(merchants)]
        other = server.new_shop(silent_post_url=healthy.url)
        for shop in shops * posts_each:
            shop.sale()
        seconds = []
        for count in range(1, SALES + 1):
            started = time.monotonic()
            other.sale()
            wait_until(lambda count=count: len(healthy.requests) == count, "the post")
            seconds.append(time.monotonic() - started)
        unsent = merchants * posts_each - len(silent.requests)
        silent.finished.set()
    assert unsent >= merchants, "the others' posts must still have been waiting"
    return {
        "silent merchants": merchants,
        "of their posts still queued": unsent,
        "other posts delivered": SALES,
        "ms for the slowest, with its sale": round(max(seconds) * 1000),
    }


def queue_behind_a_catch_up(folder, database, callers=100):
    """While one merchant's callers wait for its long catch-up, another's sales are answered."""
    with serving(folder, database=database) as server, ExitStack() as stack:
        behind, other = server.new_shop(), server.new_shop()
        for _ in range(8):
            SubscriptionShop(behind).subscribe(paymentSchedule=schedule(7, "days", "2030-01-16"))
        moving = stack.enter_context(ThreadPoolExecutor(1)).submit(behind.advance, 3000 * 7 * DAY)
        wait_until(lambda: "payment 2:" in server.output, "the move to be under way")
        requests = [post_of(behind.sale_form(), close=True) for _ in range(callers)]
        waiting = [stack.enter_context(connect(server.port, each)) for each in requests]
        seconds = []
        for _ in range(5):
            started = time.monotonic()
            assert other.sale().code == "1/1"
            seconds.append(time.monotonic() - started)
        assert not _has_any_ended(waiting)
        server.process.terminate()
        moving.result()
        assert all(b"\r\n\r\n3|1|19|" in read_to_end(each) for each in waiting)
    return {
        "callers": callers,
        "ms for the other merchant's slowest sale": round(max(seconds) * 1000),
    }
