"""These tests call the vendor's real names. `test_vendor_hosts.py` runs them in a namespace."""

import os

import pytest

from gateway.testing import Server
from tests.support.namespaces import INSIDE, interfaces_that_are_up
from tests.support.processes import serving

collect_ignore_glob = [] if os.environ.get(INSIDE) else ["*"]


@pytest.fixture(scope="session", autouse=True)
def _only_loopback():
    if interfaces_that_are_up() != ["lo"]:
        pytest.exit("These tests may run only in a network namespace that has only loopback.", 1)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real server with a proxy. `client` is the project's own client for it."""
    with serving(tmp_path_factory.mktemp("server"), "--proxy-port", 0) as server:
        server.client = Server(server.url)
        server.proxy_port = server.client.describe()["proxy_port"]
        yield server
