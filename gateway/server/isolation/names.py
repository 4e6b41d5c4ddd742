"""Name resolution for an isolated command, in which the vendors' names are the emulator."""

import asyncio
import re
import socket
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import dns.exception
import dns.message
import dns.rcode
import dns.rdatatype
import dns.rrset

from gateway.config import is_among
from gateway.services.journal import log
from gateway.web.access import is_loopback

# This is not 127.0.0.1, so that ports 80 and 443 of localhost stay free for the shop.
EMULATOR_ADDRESS = "127.0.0.2"
NAME_SERVER_ADDRESS = "127.0.0.1"  # Resolvers ask here even on a system with no `resolv.conf`.
# These are under `/run`. A socket file works across networks, so each would look a name up outside.
# D-Bus is another way to ask systemd-resolved and Avahi.
RESOLVER_SOCKETS = ("nscd", "systemd/resolve", "avahi-daemon", "dbus")

_HOSTS, _NSSWITCH = Path("/etc/hosts"), Path("/etc/nsswitch.conf")
_RESOLV_CONF = Path("/etc/resolv.conf")
_MAX_QUERY_BYTES = 4096
_TTL_SECONDS = 60
_MOST_NAMES_LOGGED = 20


def write_resolver_files(folder: Path, hosts: Sequence[str]) -> dict[Path, Path]:
    """Write the resolver's files, and return each under the path of the one that it replaces."""
    other_databases = re.sub(r"(?m)^\s*hosts\s*:.*", "", _read(_NSSWITCH))
    contents = {
        _HOSTS: _hosts_file(hosts),
        _NSSWITCH: f"{other_databases}\nhosts: files dns\n",
        _RESOLV_CONF: f"nameserver {NAME_SERVER_ADDRESS}\n",
    }
    for path, text in contents.items():
        (folder / path.name).write_text(text, errors="surrogateescape")
        (folder / path.name).chmod(0o644)  # A web server's workers may run as another user.
    return {path: folder / path.name for path in contents}


def _hosts_file(hosts: Sequence[str]) -> str:
    """List the emulator's names, and then the machine's own entries for any other name."""
    lines = [f"{EMULATOR_ADDRESS} {host}" for host in hosts if "*" not in host]
    for line in _read(_HOSTS).splitlines():
        address, *aliases = line.partition("#")[0].split() or [""]
        if kept := [name for name in aliases if not is_among(name.lower(), hosts)]:
            lines.append(" ".join([address, *kept]))
    return "\n".join([*lines, ""])


def _read(path: Path) -> str:
    return path.read_text(errors="surrogateescape") if path.exists() else ""


class NameServer:
    """Answers DNS queries, because a hosts file cannot hold a name with a wildcard."""

    def __init__(self, listener: socket.socket, hosts: Sequence[str]) -> None:
        self._listener, self._hosts = listener, hosts
        self._logged: set[str] = set()

    async def serve(self) -> None:
        loop = asyncio.get_running_loop()
        self._listener.setblocking(False)
        while True:
            with suppress(OSError, dns.exception.DNSException):
                query, client = await loop.sock_recvfrom(self._listener, _MAX_QUERY_BYTES)
                await loop.sock_sendto(self._listener, self._answer(query), client)

    def _answer(self, query: bytes) -> bytes:
        response = dns.message.make_response(dns.message.from_wire(query), recursion_available=True)
        for question in response.question:
            name = question.name.to_text(omit_final_dot=True).lower()
            if not (address := self._address_of(name)):
                response.set_rcode(dns.rcode.NXDOMAIN)
                if question.rdtype == dns.rdatatype.A:
                    self._log_once(name)
            elif question.rdtype == dns.rdatatype.A:
                record = dns.rrset.from_text(question.name, _TTL_SECONDS, "IN", "A", address)
                response.answer.append(record)
        return response.to_wire()

    def _address_of(self, name: str) -> str | None:
        if is_among(name, self._hosts):
            return EMULATOR_ADDRESS
        # Many systems leave these names to a resolver that is hidden here.
        is_this_machine = is_loopback(name) or name == socket.gethostname().lower()
        return "127.0.0.1" if is_this_machine else None

    def _log_once(self, name: str) -> None:
        if name not in self._logged and len(self._logged) < _MOST_NAMES_LOGGED:
            self._logged.add(name)
            log.info(f"The command looked up {name}, which --isolate keeps out of its reach")
