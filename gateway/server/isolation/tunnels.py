"""Carrying TCP connections between the isolated network and this machine's loopback."""

import asyncio
import socket
import threading
from collections.abc import Callable, Coroutine, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass

from gateway.server.listeners import next_client
from gateway.services.journal import log

# This takes a family and a type, as `socket.socket` does. It decides which network is reached.
MakeSocket = Callable[[int, int], socket.socket]
Service = Callable[[], Coroutine[None, None, None]]

_CHUNK_BYTES = 65536
_GRACE_SECONDS = 1


@dataclass(frozen=True)
class Destination:
    make_socket: MakeSocket
    addresses: tuple[str, ...]  # A server on localhost may listen on IPv4 or IPv6 alone.
    port: int
    label: str  # The log calls it this.


def family_of(address: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


@contextmanager
def carrying(tunnels: Mapping[socket.socket, Destination], beside: Service) -> Iterator[None]:
    """Lead each listener's clients to its destination, and run `beside`, until the block ends."""
    loop, stop = asyncio.SelectorEventLoop(), asyncio.Event()

    def run() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(_serve(tunnels, beside, stop))

    thread = threading.Thread(target=run, name="tunnels", daemon=True)
    thread.start()
    try:
        yield
    finally:
        loop.call_soon_threadsafe(stop.set)
        thread.join()


async def _serve(
    tunnels: Mapping[socket.socket, Destination], beside: Service, stop: asyncio.Event
) -> None:
    connections: set[asyncio.Task[None]] = set()
    services = [asyncio.create_task(_accept(*tunnel, connections)) for tunnel in tunnels.items()]
    services.append(asyncio.create_task(beside()))
    await stop.wait()
    for service in services:
        service.cancel()
    if connections:  # What the command sent just before it ended may still be on its way.
        await asyncio.wait(connections, timeout=_GRACE_SECONDS)


async def _accept(
    listener: socket.socket, destination: Destination, connections: set[asyncio.Task[None]]
) -> None:
    listener.setblocking(False)
    while True:
        client, _ = await next_client(listener)
        connection = asyncio.create_task(_carry(client, destination))
        connections.add(connection)
        connection.add_done_callback(connections.discard)


async def _carry(client: socket.socket, destination: Destination) -> None:
    with client:
        if server := await _connect(destination):
            with server:
                await asyncio.gather(_copy(client, server), _copy(server, client))
        else:
            log.info(f"{destination.label}: nothing answers on that port yet")


async def _connect(destination: Destination) -> socket.socket | None:
    loop = asyncio.get_running_loop()
    for address in destination.addresses:
        with suppress(OSError), ExitStack() as unless_connected:
            server = destination.make_socket(family_of(address), socket.SOCK_STREAM)
            unless_connected.enter_context(server).setblocking(False)
            await loop.sock_connect(server, (address, destination.port))
            unless_connected.pop_all()
            return server
    return None


async def _copy(source: socket.socket, target: socket.socket) -> None:
    """Copy one direction to its end. The other goes on, for a client that half-closes."""
    loop = asyncio.get_running_loop()
    with suppress(OSError):
        # The sender has chosen when to send. Waiting for more here would add 40 ms to an exchange.
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while chunk := await loop.sock_recv(source, _CHUNK_BYTES):
            await loop.sock_sendall(target, chunk)
            await asyncio.sleep(0)  # Neither call yields while data flows, and others need a turn.
    with suppress(OSError):
        target.shutdown(socket.SHUT_WR)
