"""Where one sale's time goes, in a single thread and without a socket."""

import collections
import contextlib
import time
from unittest import mock

from werkzeug.test import EnvironBuilder

from gateway.app import create_app
from gateway.authorize_net.replies import delimited
from gateway.authorize_net.transact import aim, answers, form_body, views
from gateway.authorize_net.transactions import dispatch
from gateway.config import Config
from gateway.services import journal
from gateway.services.gateway import Gateway
from gateway.store.statements import Transaction
from gateway.web.context import EXTENSION_NAME
from tests.benchmarks.load import logging_to
from tests.benchmarks.sales import sale_bodies
from tests.support.shop import TRANSACT, InProcess

SALES = 5000
STAGES = {
    "Reading and masking the form": [
        (form_body, "read_pairs"),
        (views, "Form"),
        (aim, "read_request"),
    ],
    "Validation": [(dispatch, "validate")],
    "Rules and the duplicate check": [(dispatch, "submit")],
    "SQL statements": [(Transaction, "execute"), (Transaction, "insert")],
    "Commit": [(Transaction, "commit")],
    "Reply and hashes": [(delimited, "build")],
    "Journal entry": [(answers, "entry_for"), (journal, "publish")],
    "Log line": [(journal, "log_entry")],
    "Unit of work": [(aim, "take_post"), (Gateway, "_open")],
}


class Stopwatch:
    """Charges time to the innermost stage that is running."""

    def __init__(self):
        self.seconds = collections.Counter()
        self._stages = ["HTTP and Flask"]
        self._since = time.perf_counter()

    def lap(self):
        now = time.perf_counter()
        self.seconds[self._stages[-1]] += now - self._since
        self._since = now

    def timed(self, stage, function):
        def call(*args, **kwargs):
            self.lap()
            self._stages.append(stage)
            try:
                return function(*args, **kwargs)
            finally:
                self.lap()
                self._stages.pop()

        return call


def measure(folder):
    with contextlib.ExitStack() as stack:
        stack.enter_context(logging_to(folder / "log"))
        app = create_app(Config(instance=folder))
        stack.callback(app.extensions[EXTENSION_NAME].close)
        bodies = sale_bodies(InProcess(app).new_shop())
        requests = [
            EnvironBuilder(TRANSACT, method="POST", data=next(bodies)).get_environ()
            for _ in range(SALES)
        ]
        watch = Stopwatch()
        for stage, functions in STAGES.items():
            for owner, name in functions:
                timed = watch.timed(stage, getattr(owner, name))
                stack.enter_context(mock.patch.object(owner, name, timed))
        for environ in requests:
            assert b"".join(app(environ, lambda *_: None)).startswith(b"1|1|1|")
        watch.lap()
    total = watch.seconds.total()
    for stage, seconds in [*watch.seconds.most_common(), ("In all", total)]:
        print(f"{stage:<34}{seconds / SALES * 1e6:>6.0f} µs{seconds / total:>6.0%}")
