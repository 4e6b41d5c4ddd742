"""The server dies, is stopped, or loses its storage, in the middle of paying."""

import json
import os
import random
import resource
import signal
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.drills.bad_news import BadNews
from tests.drills.traffic import Traffic
from tests.support import postgres
from tests.support.processes import descendants, free_port, serving, wait_until
from tests.support.receiver import Receiver

OWN_ERRORS = {"reason 19", "E00001", "server_error", "INTERNAL_ERROR"}
PAGE_ERROR = "a page that says so"  # Seen only if the failure comes after a token was issued.


def kill_under_load(folder, database, kills=50):
    """kill -9 while every API is paying, and then audit the ledger and the deliveries."""
    port, chance = free_port(), random.Random(9)
    with Receiver() as receiver, Receiver() as listener:
        with serving(folder, port=port, database=database) as server:
            urls = {"silent_post_url": receiver.url, "wallet_webhook_url": receiver.url}
            traffic, bad_news = Traffic(server.new_shop(**urls)), BadNews(server)
            traffic.shop.control("POST", "/webhooks", {"url": listener.url})
        for _ in range(kills):
            with (
                serving(folder, port=port, database=database) as traffic.shop.site,
                traffic.busy(),
                bad_news.until_killed(traffic.shop.site),
            ):
                traffic.wait_for_more(chance.randrange(5, 40))
                for pid in descendants(traffic.shop.site.process.pid):
                    os.kill(pid, signal.SIGKILL)
                traffic.shop.site.process.kill()
        with serving(folder, port=port, database=database) as traffic.shop.site:
            stored, after_sales = traffic.audit(), bad_news.audit(traffic.shop.site)
            due = {
                key
                for key, each in stored["transactions"].items()
                if each["family"] == "authorize_net"
            }
            announced = {key for key in due if stored["transactions"][key]["status"] != "held"}
            announced |= set(traffic.profile_ids)
            due |= set(stored["wallet-payments"])
            wait_until(lambda: announced <= set(_told(listener)), "webhooks", seconds=120 + kills)
            wait_until(lambda: due <= set(_told(receiver)), "every delivery", seconds=120 + kills)
    assert set(traffic.failures) <= {"no answer"}
    return {
        "kills": kills,
        "requests cut off": traffic.failures["no answer"],
        "payments acknowledged and found": len(traffic.acknowledged),
        **after_sales,
        "deliveries made": len(due) + len(announced),
        "of them twice": sum(
            count > 1 for each in (receiver, listener) for count in _told(each).values()
        ),
    }


def _told(receiver):
    return Counter(
        json.loads(each.body)["payload"]["id"]
        if each.body[:1] == b"{"
        else each.fields["x_trans_id"]
        for each in list(receiver.requests)
        if len(each.body) == int(each.headers["Content-Length"])  # A kill can cut a post short.
    )


def stop_politely(folder, database, in_flight=8):
    """SIGTERM while requests wait on their relays. Each still gets its answer."""
    go_on = threading.Event()
    with Receiver() as receiver, serving(folder, database=database) as server:
        receiver.behave = lambda handler: go_on.wait(30) and handler.answer()
        shop, relay = server.new_shop(), {"relay_response": "TRUE", "relay_url": receiver.url}
        with ThreadPoolExecutor(in_flight) as threads:
            waiting = [threads.submit(shop.sale, **relay) for _ in range(in_flight)]
            wait_until(lambda: len(receiver.requests) == in_flight, "the relays")
            server.process.terminate()
            wait_until(lambda: not server.is_up(seconds=0.3), "the server to stop listening")
            go_on.set()
        assert [each.result().line for each in waiting] == ["Thanks!"] * in_flight
        assert server.process.wait(30) == 0
    return {"requests in flight and answered": in_flight}


def fill_the_disk(folder, _database):
    """The database's files can grow no further, and later can again."""
    with serving(folder) as server:
        traffic = Traffic(server.new_shop())
        worker = server.process.pid
        unlimited = resource.prlimit(worker, resource.RLIMIT_FSIZE)
        room = (server.instance / "tenderbox.db-wal").stat().st_size + 500_000

        def limit(size):
            resource.prlimit(worker, resource.RLIMIT_FSIZE, (size, unlimited[1]))

        counts = _ride_out(traffic, lambda: limit(room), lambda: limit(unlimited[0]))
        stored = traffic.audit()
    own = [each for each in stored["transactions"].values() if each["family"] == "authorize_net"]
    assert len([*own, *stored["gift-card-transactions"], *stored["wallet-payments"]]) == len(
        traffic.acknowledged
    )
    return counts


def restart_the_database(folder, _database, restarts=5):
    """PostgreSQL crashes under load, and comes back."""
    counts = Counter()
    with postgres.cluster() as cluster, serving(folder, database=cluster.new_database()) as server:
        traffic = Traffic(server.new_shop())
        for _ in range(restarts):
            counts += Counter(restarts=1, **_ride_out(traffic, cluster.stop, cluster.start))
        cluster.stop()
        cluster.start()
        traffic.by_aim()  # After an outage that no request saw, not even the first one fails.
        traffic.audit()
    return counts


def _ride_out(traffic, break_it, repair_it):
    traffic.failures.clear()
    before = len(traffic.acknowledged)
    with traffic.busy():
        traffic.wait_for_more(10)
        break_it()
        wait_until(lambda: set(traffic.failures) >= OWN_ERRORS, "an error from every API")
        wait_until(lambda: traffic.shop.site.call("GET", "/health").status == 503, "ill health")
        repair_it()
        traffic.wait_for_more(20)
    assert set(traffic.failures) - {PAGE_ERROR} == OWN_ERRORS
    assert traffic.shop.site.is_up()
    for pay in traffic.ways_to_pay:
        pay()
    return {
        "refused with the API's own error": traffic.failures.total(),
        "payments acknowledged and found": len(traffic.acknowledged) - before,
    }
