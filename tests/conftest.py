from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import HealthCheck, settings

from gateway.app import create_app
from gateway.config import Config
from gateway.services.core import EXTENSION_NAME

pytest.register_assert_rewrite("tests.support")

from tests.support.console import Console  # noqa: E402
from tests.support.gift_shop import GiftShop  # noqa: E402
from tests.support.processes import free_port, serving  # noqa: E402
from tests.support.receiver import Receiver  # noqa: E402
from tests.support.shop import InProcess  # noqa: E402
from tests.support.wallet_shop import WalletShop  # noqa: E402

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


class StoppedTime:
    """Real time as an in-process gateway sees it. It moves only when a test moves it."""

    def __init__(self):
        self.now = datetime(2026, 3, 2, 18, tzinfo=UTC)

    def __call__(self):
        return self.now

    def advance(self, seconds):
        self.now += timedelta(seconds=seconds)


def open_site(stack, folder, background=True, **config):
    time = StoppedTime()
    app = create_app(Config(instance=folder, **config), real_time=time, background=background)
    site = InProcess(app)
    site.time, site.instance, site.gateway = time, folder, app.extensions[EXTENSION_NAME]
    stack.callback(site.gateway.close)
    return site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """One in-process gateway. Tests stay apart by each having a merchant of their own."""
    with ExitStack() as stack:
        yield open_site(stack, tmp_path_factory.mktemp("instance"))


@pytest.fixture
def new_site(tmp_path):
    """Makes a gateway on this test's own database, with any server configuration."""
    with ExitStack() as stack:
        yield lambda **config: open_site(stack, tmp_path / "instance", **config)


@pytest.fixture
def shop(site):
    return site.new_shop()


@pytest.fixture
def gift_shop(shop):
    return GiftShop(shop)


@pytest.fixture
def wallet(shop):
    return WalletShop(shop)


@pytest.fixture
def console(site, shop):
    return Console(site, shop.login)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real `tenderbox serve`, with TLS beside plain HTTP."""
    tls_port = free_port()
    with serving(tmp_path_factory.mktemp("server"), "--tls-port", tls_port) as server:
        server.tls_port = tls_port
        yield server


@pytest.fixture
def live_shop(server):
    return server.new_shop()


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def relay(receiver):
    """The fields that have a result relayed to the receiver."""
    return {"relay_response": "TRUE", "relay_url": receiver.url}
