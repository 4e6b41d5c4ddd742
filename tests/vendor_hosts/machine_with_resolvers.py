"""Runs a command on a machine that seems to have nscd, systemd-resolved, D-Bus and Docker.

It needs a mount namespace of its own. At the end it prints each caller's process id and socket.
"""

import select
import socket
import struct
import subprocess
import sys
from pathlib import Path

SOCKETS = [
    "/run/nscd/socket",
    "/run/systemd/resolve/io.systemd.Resolve",
    "/run/dbus/system_bus_socket",
    "/run/docker.sock",
]


def mount(*arguments):
    subprocess.run(["mount", *arguments], check=True)


mount("-t", "tmpfs", "tmpfs", "/run")
listeners = {}
for path in SOCKETS:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    listeners[listener := socket.socket(socket.AF_UNIX)] = path
    listener.bind(path)
    listener.listen()

stub = Path("/run/systemd/resolve/stub-resolv.conf")
stub.write_text("nameserver 127.0.0.53\n")
mount("-t", "tmpfs", "tmpfs", "/etc")
Path("/etc/resolv.conf").symlink_to(stub)
Path("/etc/nsswitch.conf").write_text("passwd: files\nhosts: resolve [!UNAVAIL=return] files\n")
Path("/etc/hosts").write_text("127.0.0.9 shop.test Secure.Authorize.Net # Mine.\n")

calls = set()
with subprocess.Popen(sys.argv[1:]) as command:
    while (ready := select.select(listeners, [], [], 0.02)[0]) or command.poll() is None:
        for listener in ready:
            with listener.accept()[0] as caller:
                [pid] = struct.unpack(
                    "i", caller.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 4)
                )
                calls.add(f"{pid} {listeners[listener]}")
print(*sorted(calls), sep="\n")
