"""A host's addresses are tried side by side. Linux has all of 127.0.0.0/8 on loopback."""

import socket
import sys
from contextlib import ExitStack

import pytest

from relay.connections import connect_to_any
from tests.support.processes import free_port

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs several loopback addresses")


@pytest.fixture
def silent_port():
    """A port at which 127.0.0.2 neither accepts nor refuses, because its queue is full."""
    with ExitStack() as stack:
        listener = stack.enter_context(socket.create_server(("127.0.0.2", 0), backlog=0))
        stack.enter_context(socket.create_connection(listener.getsockname()))
        yield listener.getsockname()[1]


def test_a_silent_address_does_not_use_up_the_time_of_the_next(silent_port):
    with (
        socket.create_server(("127.0.0.1", silent_port)),
        connect_to_any(["127.0.0.2", "::1", "127.0.0.1"], silent_port, 20) as connected,
    ):
        assert connected.getpeername()[0] == "127.0.0.1"


def test_only_silent_addresses_time_out(silent_port):
    with pytest.raises(TimeoutError):
        connect_to_any(["127.0.0.2"], silent_port, 0.05)


def test_refusal_by_every_address_is_reported_as_that():
    with pytest.raises(ConnectionRefusedError):
        connect_to_any(["127.0.0.1", "::1"], free_port(), 20)


def test_a_later_address_is_left_alone_when_the_first_answers():
    with socket.create_server(("127.0.0.1", 0)) as first:
        port = first.getsockname()[1]
        with socket.create_server(("127.0.0.2", port)) as second:
            connect_to_any(["127.0.0.1", "127.0.0.2"], port, 20).close()
            second.setblocking(False)
            with pytest.raises(BlockingIOError):
                second.accept()
