"""The process that makes the namespaces, and then makes sockets in them for its parent.

Only a process with one thread can enter a user namespace, so the server cannot do this itself.
It runs as a script and imports only the standard library, so that it starts at once.

Its standard input is a socket to the parent. Each request is a JSON list of a function's name and
its arguments. The answer is an error's number and text, and any descriptors that were opened.
"""

import ctypes
import fcntl
import json
import os
import socket
import struct
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

MAX_MESSAGE_BYTES = 65536
# The user namespace comes first, because entering it gives the right to enter the others.
NAMESPACES = {"user": 0x10000000, "net": 0x40000000, "mnt": 0x00020000}

_MS_BIND = 0x1000
_SIOCSIFFLAGS, _SIOCSIFADDR, _IFF_UP = 0x8914, 0x8916, 0x1
_IFREQ_BYTES = 40

# `os` has `unshare` and `setns` only from Python 3.12, and no `mount`.
libc = ctypes.CDLL(None, use_errno=True)


def check(result: int, action: str) -> None:
    """Raise the error of a call to the C library, if it failed."""
    if result != 0:
        number = ctypes.get_errno()
        raise OSError(number, f"{action}: {os.strerror(number)}")


def unshare() -> None:
    check(libc.unshare(sum(NAMESPACES.values())), "unshare")


def start_loopback(further_address: str) -> None:
    """Bring up loopback with a second address. With only 127.0.0.1, glibc sees no IPv4 network."""
    address = struct.pack("16sHH4s", b"lo:1", socket.AF_INET, 0, socket.inet_aton(further_address))
    flags = struct.pack("16sH", b"lo", _IFF_UP)
    with socket.socket() as any_socket:
        fcntl.ioctl(any_socket, _SIOCSIFFLAGS, flags.ljust(_IFREQ_BYTES, b"\0"))
        fcntl.ioctl(any_socket, _SIOCSIFADDR, address.ljust(_IFREQ_BYTES, b"\0"))


def cover(hidden: list[str], replaced: dict[str, str]) -> None:
    """Hide some files and folders, and show other files in place of some."""
    # `/etc/resolv.conf` is often a link into a folder that is about to be hidden.
    targets = {Path(path).resolve(): new for path, new in replaced.items() if Path(path).exists()}
    for path in map(Path, hidden):
        if path.is_dir():
            _mount("tmpfs", path, kind=b"tmpfs")
        elif path.exists():
            _mount(os.devnull, path, flags=_MS_BIND)
    for target, replacement in targets.items():
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.touch()
        _mount(replacement, target, flags=_MS_BIND)


def _mount(source: str, target: Path, kind: bytes | None = None, flags: int = 0) -> None:
    result = libc.mount(os.fsencode(source), bytes(target), kind, ctypes.c_ulong(flags), None)
    check(result, f"mount on {target}")


def open_namespaces() -> list[int]:
    """Open the working folder as it is seen in here, and then each namespace."""
    namespaces = [os.open(f"/proc/self/ns/{name}", os.O_RDONLY) for name in NAMESPACES]
    return [os.open("/proc/self/cwd", os.O_PATH), *namespaces]


def open_socket(family: int, kind: int) -> list[int]:
    return [socket.socket(family, kind).detach()]


def _serve(parent: socket.socket) -> None:
    """Answer requests until the parent closes the socket, as it does however it ends."""
    functions: list[Callable[..., list[int] | None]]
    functions = [unshare, start_loopback, cover, open_namespaces, open_socket]
    by_name = {function.__name__: function for function in functions}
    while request := parent.recv(MAX_MESSAGE_BYTES):
        name, *arguments = json.loads(request)
        try:
            descriptors, failure = by_name[name](*arguments) or [], None
        except OSError as error:
            descriptors, failure = [], (error.errno, error.strerror)
        socket.send_fds(parent, [json.dumps(failure).encode()], descriptors)
        for descriptor in descriptors:
            os.close(descriptor)


if __name__ == "__main__":
    with suppress(ConnectionError):
        _serve(socket.socket(fileno=0))
