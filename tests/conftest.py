import gc
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.support")

from tests.support import postgres  # noqa: E402
from tests.support.console import Console  # noqa: E402
from tests.support.gift_shop import GiftShop  # noqa: E402
from tests.support.needs import need  # noqa: E402
from tests.support.processes import ROOT, TENDERBOX, free_port, serving  # noqa: E402
from tests.support.receiver import Receiver  # noqa: E402
from tests.support.sites import open_site  # noqa: E402
from tests.support.wallet_shop import WalletShop  # noqa: E402

# The storage and service tests, and those whose queries are their subject.
ON_BOTH_DATABASES = (
    *("store/", "services/", "test_model", "test_drills", "authorize_net/transactions/test_fraud"),
    *("authorize_net/console/", "gr4vy/test_vault", "ccg/test_sessions"),
    *(
        "authorize_net/imports/test_chosen_ids",
        "authorize_net/imports/test_large_files",
        "authorize_net/xml/test_reports",
        "authorize_net/reconciliation/",
        "authorize_net/profiles/test_control",
        "authorize_net/subscriptions/test_long_moves",
        "server/test_wsgi",
    ),
)

# Each file runs whole in one process. These go first, so that none runs on alone at the end.
SLOWEST = (
    *("test_drills", "test_installation", "browser/", "server/", "test_vendor_hosts", "clients/"),
    "check/",
    *("test_model", "authorize_net/subscriptions/test_long_moves", "test_concurrency", "test_docs"),
)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--both-databases", action="store_true", help="For every test that can.")


def _path_of(test):
    return test.path.relative_to(ROOT / "tests").as_posix()


def pytest_collection_modifyitems(items):
    items.sort(key=lambda test: not _path_of(test).startswith(SLOWEST))


def pytest_collection_finish():
    """Run the garbage collector less often, and have it skip all that is loaded by now."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_generate_tests(metafunc):
    path = _path_of(metafunc.definition)
    is_wanted = metafunc.config.getoption("both_databases") or path.startswith(ON_BOTH_DATABASES)
    if is_wanted and "database" in metafunc.fixturenames:
        metafunc.parametrize("database", ["sqlite", "postgresql"])


@pytest.fixture
def database():
    return "sqlite"


@pytest.fixture(scope="session")
def cluster(shared_sites):
    need(postgres.programs(), "postgresql")
    stack, _ = shared_sites  # It must outlast the sites that use it.
    return stack.enter_context(postgres.cluster())


@pytest.fixture
def new_database_url(request, database):
    """Makes an empty database. None stands for the instance folder's."""
    return (
        request.getfixturevalue("cluster").new_database
        if database == "postgresql"
        else lambda: None
    )


@pytest.fixture(scope="session")
def shared_sites():
    with ExitStack() as stack:
        yield stack, {}


@pytest.fixture
def site(database, new_database_url, shared_sites, tmp_path_factory):
    """One in-process gateway. Tests stay apart by each having a merchant of their own."""
    stack, sites = shared_sites
    if database not in sites:
        folder = tmp_path_factory.mktemp("instance")
        sites[database] = open_site(stack, folder, database=new_database_url())
    return sites[database]


@pytest.fixture
def new_site(tmp_path, new_database_url):
    """Makes a gateway on this test's own database, with any server configuration."""
    own = {"database": new_database_url()}
    with ExitStack() as stack:
        yield lambda **config: open_site(stack, tmp_path / "instance", **own | config)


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
    folder, tls_port = tmp_path_factory.mktemp("server"), free_port()
    with serving(folder, "--tls-port", tls_port, command=TENDERBOX) as server:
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
