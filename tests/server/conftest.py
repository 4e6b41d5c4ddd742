import sys
from contextlib import ExitStack, contextmanager

import pytest

from gateway.server.limits import Limits
from gateway.server.listeners import HttpServer, Sockets, bind
from tests.support.shop import OverHttp


@pytest.fixture(params=["uvloop", "asyncio"])
def serve(request, site, monkeypatch):
    """Serves the in-process gateway with some limits changed, and gives a shop on it."""
    if request.param == "asyncio":
        monkeypatch.setitem(sys.modules, "uvloop", None)  # It cannot be imported, as on Windows.

    @contextmanager
    def serving(limits):
        with bind("127.0.0.1", 0, "") as listener:
            over_http = OverHttp(f"http://127.0.0.1:{listener.getsockname()[1]}")
            over_http.port = listener.getsockname()[1]
            server = over_http.server = HttpServer(site.app, Sockets(listener), None, limits)
            server.start(lambda: None)
            try:
                yield over_http.new_shop()
            finally:
                over_http.pool.clear()
                assert server.stop(30)

    with ExitStack() as stack:
        yield lambda **limits: stack.enter_context(serving(Limits(**limits)))
