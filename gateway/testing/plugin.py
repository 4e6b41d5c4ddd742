"""The pytest plugin. Every run loads this, so it imports the client only when a test asks."""

from __future__ import annotations

import os
import shutil
import socket
import tempfile
import time
import warnings
from collections.abc import Generator, Iterator
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary, WeakSet

import pytest

from . import __version__
from .import_isolation import prefer_the_projects

if TYPE_CHECKING:
    from concurrent.futures import Future

    from .client import Merchant, Server

_STOP_SECONDS = 15
_FIRST_VERSION = "0.1.0"  # Its servers do not say which version they are.


class _Owner:
    """The main pytest process's hold on the server, which stops when this socket closes."""

    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._folder = Path(tempfile.gettempdir()) / f"pytest-tenderbox-{os.urandom(8).hex()}"
        self.address = (str(self._folder), int(self._listener.getsockname()[1]))

    def stop(self) -> None:
        with self._listener:
            if not self._folder.exists():
                return
            self._listener.settimeout(1)
            with suppress(OSError), self._listener.accept()[0] as connection:
                connection.settimeout(_STOP_SECONDS)
                connection.shutdown(socket.SHUT_WR)
                connection.recv(1)  # This returns when the server has exited.
        from .server_process import reap

        reap()
        shutil.rmtree(self._folder, ignore_errors=True)


class _OwnServer:
    """The temporary server of this run. It is started, and tidied, beside the tests."""

    def __init__(self, config: pytest.Config) -> None:
        from concurrent.futures import ThreadPoolExecutor

        from .server_process import shared_server

        from_controller = getattr(config, "workerinput", {}).get("tenderbox")
        folder, port = from_controller or _owner(config).address
        command = config.getoption("tenderbox_command")
        self.background = ThreadPoolExecutor(1)
        self.started: Future[Server] = self.background.submit(
            shared_server, Path(folder), port, command
        )
        config.add_cleanup(self.background.shutdown)


# These would go in pytest's stash, but pytest 6 has none.
_owners: WeakKeyDictionary[pytest.Config, _Owner] = WeakKeyDictionary()
_own_servers: WeakKeyDictionary[pytest.Config, _OwnServer] = WeakKeyDictionary()
_started_at: WeakKeyDictionary[pytest.Item, float] = WeakKeyDictionary()
_failed: WeakSet[pytest.Item] = WeakSet()
_new_merchants: list[Merchant] = []  # These were created since the present test began.
_merchants_by_fixture: dict[str, list[Merchant]] = {}  # A fixture may outlive its first test.


prefer_the_projects()  # This must run before a conftest.py imports the project's modules.


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("tenderbox")
    for name, meaning in (
        ("url", "a running Tenderbox to use, instead of starting one"),
        ("admin-token", "that server's admin token"),
        ("command", "the tenderbox command with which to start a server"),
    ):
        variable = f"TENDERBOX_{name.upper().replace('-', '_')}"
        group.addoption(
            f"--tenderbox-{name}",
            default=os.environ.get(variable),
            help=f"{meaning} (or {variable})",
        )


def pytest_configure(config: pytest.Config) -> None:
    meaning = "settings for the merchant of the tenderbox fixture"
    config.addinivalue_line("markers", f"tenderbox(**settings): {meaning}")


def pytest_itemcollected(item: pytest.Item) -> None:
    """Start the server while collection goes on, unless this test may never run."""
    option = item.config.option
    may_not_run = option.collectonly or option.keyword or option.markexpr
    is_needed = "tenderbox_server" in getattr(item, "fixturenames", ())
    if is_needed and not (may_not_run or option.tenderbox_url):
        _own_server(item.config)


@pytest.fixture(scope="session")
def tenderbox_server(pytestconfig: pytest.Config) -> Server:
    """The server that all tests share. Use it to create further merchants."""
    from .client import Server

    if url := pytestconfig.getoption("tenderbox_url"):
        server = Server(url, pytestconfig.getoption("tenderbox_admin_token"))
    else:
        server = _own_server(pytestconfig).started.result()
    _compare_versions(server)
    server.on_new_merchant = _new_merchants.append
    return server


@pytest.fixture
def tenderbox(request: pytest.FixtureRequest, tenderbox_server: Server) -> Iterator[Merchant]:
    """A fresh merchant on the payment gateway emulator."""
    settings: dict[str, object] = {}
    for marker in request.node.iter_markers("tenderbox"):  # The closest comes first, and wins.
        if marker.args:
            pytest.fail("Give settings by name: @pytest.mark.tenderbox(era='2019').", pytrace=False)
        settings = {**marker.kwargs, **settings}
    with tenderbox_server.create_merchant(settings=settings) as merchant:
        yield merchant
    if request.node in _failed:  # It stays, to be looked at.
        return
    # Any other must go, or its webhooks would be tried again during later tests.
    if own := _own_servers.get(request.config):
        own.background.submit(_delete, merchant)
    else:
        _delete(merchant)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    _started_at[item] = int(time.time() * 1000) / 1000  # The journal's times have milliseconds.
    _new_merchants.clear()


@pytest.hookimpl(hookwrapper=True)
def pytest_fixture_setup(fixturedef: Any) -> Generator[None, Any, None]:
    earlier = len(_new_merchants)
    yield
    _merchants_by_fixture[fixturedef.argname] = _new_merchants[earlier:]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    fixtures = getattr(item, "funcargs", None) or {}
    if report.failed and (server := fixtures.get("tenderbox_server")):
        from .failure_report import sections

        _failed.add(item)
        of_fixtures = [each for name in fixtures for each in _merchants_by_fixture.get(name, ())]
        merchants = list(dict.fromkeys([*of_fixtures, *_new_merchants]))
        report.sections += sections(server, merchants, _started_at[item])


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    """Tell each pytest-xdist worker where the shared server is, or will be."""
    if not node.config.getoption("tenderbox_url"):
        node.workerinput["tenderbox"] = _owner(node.config).address


def _owner(config: pytest.Config) -> _Owner:
    if config not in _owners:
        _owners[config] = _Owner()
        config.add_cleanup(_owners[config].stop)
    return _owners[config]


def _own_server(config: pytest.Config) -> _OwnServer:
    if config not in _own_servers:
        _own_servers[config] = _OwnServer(config)
    return _own_servers[config]


def _compare_versions(server: Server) -> None:
    from .transport import TenderboxError

    try:
        version = server.describe().get("version", _FIRST_VERSION)
    except TenderboxError as error:
        if error.status != HTTPStatus.NOT_FOUND:
            return  # The first test's own call will say what is wrong.
        version = _FIRST_VERSION
    if version != __version__:
        warnings.warn(
            f"The server at {server.url} is Tenderbox {version}, and the plugin is {__version__}. "
            "Install the same version of both.",
            pytest.PytestWarning,
            stacklevel=1,
        )


def _delete(merchant: Merchant) -> None:
    from .transport import TenderboxError

    with suppress(TenderboxError):
        merchant.delete()
