"""`tenderbox run --isolate`: a network of its own for the command, which leads only here.

The emulator stays outside. A socket belongs to the network in which it was made, whoever holds it,
so this process listens on one side, connects on the other, and copies the bytes.
"""

import errno
import socket
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from glob import glob
from pathlib import Path

from gateway.config import Config, host_name
from gateway.config.isolation import Isolation
from gateway.errors import StartupError
from gateway.server.isolation import names
from gateway.server.isolation.namespaces import Namespaces, new_namespaces
from gateway.server.isolation.tunnels import Destination, MakeSocket, carrying, family_of

_LOOPBACK = ("127.0.0.1", "::1")
_HTTP_PORT, _HTTPS_PORT, _DNS_PORT = 80, 443, 53
_NO_IPV6 = (errno.EAFNOSUPPORT, errno.EADDRNOTAVAIL)
# The docker command asks a daemon outside, which would start the shop on the real network.
_CONTAINER_SOCKETS = ("docker.sock", "podman", "user/*/docker.sock", "user/*/podman")


@contextmanager
def isolated(
    isolation: Isolation, config: Config, vendor_hosts: Sequence[str], folder: Path
) -> Iterator[Callable[[], None]]:
    """Keep an isolated network, and yield the `preexec_fn` that moves a new process into it.

    `config` has the ports that the emulator has bound. Raises `StartupError`.
    """
    hosts = config.all_payment_hosts(vendor_hosts)
    hidden = _services_to_hide()
    replaced = names.write_resolver_files(folder, hosts)
    with ExitStack() as stack:
        inside = stack.enter_context(new_namespaces(names.EMULATOR_ADDRESS, hidden, replaced))
        tunnels = {
            stack.enter_context(listener): destination
            for listener, destination in _tunnels(isolation, config, inside)
        }
        dns_socket = stack.enter_context(inside.socket(socket.AF_INET, socket.SOCK_DGRAM))
        dns_socket.bind((names.NAME_SERVER_ADDRESS, _DNS_PORT))
        stack.enter_context(carrying(tunnels, names.NameServer(dns_socket, hosts).serve))
        yield inside.enter


def _services_to_hide() -> list[Path]:
    """Find the socket files, and their folders, of services that would call out for the command."""
    patterns = (*names.RESOLVER_SOCKETS, *_CONTAINER_SOCKETS)
    found = {
        Path(folder, name).resolve()
        for folder in ("/run", "/var/run")
        for pattern in patterns
        for name in glob(pattern, root_dir=folder)  # noqa: PTH207 (`Path.glob` can raise EACCES.)
    }
    return sorted(found)


def _tunnels(
    isolation: Isolation, config: Config, inside: Namespaces
) -> Iterator[tuple[socket.socket, Destination]]:
    """Listen at every way in and out, and pair each listener with where it leads."""
    for (address, port), destination in _ways_out(isolation, config).items():
        if listener := _listen(inside.socket, address, port, "--forward"):
            yield listener, destination
    for port in isolation.published_ports:
        destination = Destination(inside.socket, _LOOPBACK, port, f"--publish {port}")
        for address in _LOOPBACK:
            if listener := _listen(socket.socket, address, port, "--publish"):
                yield listener, destination


def _ways_out(isolation: Isolation, config: Config) -> dict[tuple[str, int], Destination]:
    """Map each address that the command can connect to onto the one outside that it stands for."""
    emulator_host = host_name(config.url().removeprefix("http://"))

    def emulator(port: int) -> Destination:
        return Destination(socket.socket, (emulator_host,), port, "The emulator")

    ways = {
        (address, port): Destination(socket.socket, _LOOPBACK, port, f"--forward {port}")
        for port in isolation.forwarded_ports
        for address in _LOOPBACK
    }
    assert config.tls_port is not None  # `run` always has a proxy, which brings a TLS port.
    # The `tenderbox` command and the fixture call the emulator on its own ports.
    for port in filter(None, (config.port, config.tls_port, config.proxy_port)):
        ways |= {(each, port): emulator(port) for each in (*_LOOPBACK, names.EMULATOR_ADDRESS)}
    ways[names.EMULATOR_ADDRESS, _HTTP_PORT] = emulator(config.port)
    ways[names.EMULATOR_ADDRESS, _HTTPS_PORT] = emulator(config.tls_port)
    return ways


def _listen(make_socket: MakeSocket, address: str, port: int, flag: str) -> socket.socket | None:
    """Listen on a port. Returns None for an IPv6 address on a system without IPv6."""
    family = family_of(address)
    try:
        with ExitStack() as unless_listening:
            listener = unless_listening.enter_context(make_socket(family, socket.SOCK_STREAM))
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind((address, port))
            listener.listen(socket.SOMAXCONN)
            unless_listening.pop_all()
    except OSError as error:
        if family == socket.AF_INET6 and error.errno in _NO_IPV6:
            return None
        raise StartupError(
            f"Cannot listen on port {port}: {error.strerror}. Choose another for {flag}."
        ) from None
    return listener
