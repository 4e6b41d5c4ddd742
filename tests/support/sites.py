"""Gateways inside the test's own process."""

from datetime import UTC, datetime, timedelta

from gateway.app import create_app
from gateway.config import Config
from gateway.vendors import VENDORS
from gateway.web.context import EXTENSION_NAME
from tests.support import postgres
from tests.support.shop import InProcess


class StoppedTime:
    """Real time as an in-process gateway sees it. It moves only when a test moves it."""

    def __init__(self):
        self.now = datetime(2026, 3, 2, 18, tzinfo=UTC)

    def __call__(self):
        return self.now

    def advance(self, seconds):
        self.now += timedelta(seconds=seconds)


def open_site(stack, folder, background=True, vendors=VENDORS, **config):
    time = StoppedTime()
    app = create_app(
        Config(instance=folder, **config), real_time=time, background=background, vendors=vendors
    )
    site = InProcess(app)
    site.time, site.instance, site.gateway = time, folder, app.extensions[EXTENSION_NAME]
    site.stored = lambda: everything_stored(folder, config.get("database"))
    stack.callback(site.gateway.close)
    return site


def everything_stored(instance, database):
    files = b"".join(path.read_bytes() for path in instance.iterdir())
    return files + postgres.dump(database) if database else files
