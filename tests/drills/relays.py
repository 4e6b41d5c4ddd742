"""A merchant's relay endpoint stops answering."""

import threading
from concurrent.futures import ThreadPoolExecutor

from gateway.services.relay_slots import MAX_WAITING_RELAYS_PER_MERCHANT
from tests.support.processes import serving, wait_until
from tests.support.receiver import Receiver

STUCK = 50
OTHERS = 20


def stick_relays(folder, database):
    """With 50 relays stuck other payments are answered, and past the limit relays fail at once."""
    go_on = threading.Event()
    with (
        Receiver() as receiver,
        serving(folder, database=database) as server,
        ThreadPoolExecutor(MAX_WAITING_RELAYS_PER_MERCHANT) as threads,
    ):
        receiver.behave = lambda handler: go_on.wait(60) and handler.answer()
        shop, stuck = server.new_shop(relay_timeout_seconds=60), []
        relay = {"relay_response": "TRUE", "relay_url": receiver.url}
        try:
            for count in (STUCK, MAX_WAITING_RELAYS_PER_MERCHANT):
                stuck += [threads.submit(shop.sale, **relay) for _ in range(count - len(stuck))]
                wait_until(lambda count=count: len(receiver.requests) == count, "the relays")
                assert {shop.sale().code for _ in range(OTHERS)} == {"1/1"}
            for _ in range(OTHERS):
                assert "An error occurred while trying to report" in shop.sale(**relay).line
                assert "too many other relays" in shop.last_delivery()["failure"]
            with Receiver() as healthy:
                reply = server.new_shop().sale(**relay | {"relay_url": healthy.url})
            assert reply.line == "Thanks!", "another merchant's relay must go through"
            assert not any(each.done() for each in stuck)
        finally:
            go_on.set()
        assert {each.result().line for each in stuck} == {"Thanks!"}
    return {
        "relays stuck": len(stuck),
        "other payments answered meanwhile": 2 * OTHERS,
        "further relays refused at once": OTHERS,
    }
