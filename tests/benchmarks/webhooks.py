"""What webhooks cost a merchant that has none, and one that has one. In process, with no HTTP."""

import itertools
import statistics
from contextlib import ExitStack, nullcontext
from unittest.mock import patch

from tests.benchmarks.load import logging_to, seconds_of
from tests.support.sites import open_site

REPEATS = 4000
# Each place where a sale meets the code for webhooks, with the least that can stand in for it.
WITHOUT_WEBHOOKS = {
    "gateway.authorize_net.transactions.dispatch.recording_changes": lambda _: nullcontext(()),
    "gateway.authorize_net.webhooks.payment_events.notifications_of": lambda *_: (),
    "gateway.services.balances._record": lambda *_: None,
    "gateway.services.deliveries.queue_prepared": lambda *_: None,
}


def measure(folder):
    with ExitStack() as stack:
        stack.enter_context(logging_to(folder / "log"))
        site = open_site(stack, folder, background=False)  # So that nothing is sent.
        plain, subscribed = site.new_shop(), site.new_shop()
        subscribed.control("POST", "/webhooks", {"url": "http://127.0.0.1/never-called"})
        cases = {
            "the code for webhooks taken out": (plain, WITHOUT_WEBHOOKS),
            "no webhook": (plain, {}),
            "one webhook, queued": (subscribed, {}),
        }
        times = {name: [] for name in cases}
        orders = itertools.cycle(itertools.permutations(cases))
        for name in itertools.chain.from_iterable(itertools.islice(orders, REPEATS)):
            shop, stand_ins = cases[name]
            with ExitStack() as patches:
                for target, stand_in in stand_ins.items():
                    patches.enter_context(patch(target, stand_in))
                times[name].append(seconds_of(shop.send, shop.sale_form()))
    medians = {name: statistics.median(each) * 1000 for name, each in times.items()}
    least = next(iter(medians.values()))
    for name, ms in medians.items():
        print(f"{name:<34}{ms:>7.3f} ms a sale{ms / least - 1:>+8.1%}")
