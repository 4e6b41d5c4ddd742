"""New user, network and mount namespaces, as the server sees them from outside."""

import errno
import json
import os
import socket
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from socket import socket as Socket

from gateway.errors import StartupError
from gateway.server.isolation import holder

_NOT_ALLOWED = (
    "--isolate needs user namespaces, and this system does not allow them ({cause}), so the "
    "command was not run. Check the sysctls user.max_user_namespaces and, on Ubuntu, "
    "kernel.apparmor_restrict_unprivileged_userns. In a container, check its seccomp and AppArmor "
    "profiles."
)
_MOST_DESCRIPTORS = 1 + len(holder.NAMESPACES)


class Namespaces:
    """The namespaces of a running `holder`. Only one thread at a time may ask for sockets."""

    def __init__(self, channel: Socket, descriptors: Sequence[int]) -> None:
        self._channel = channel
        self._working_folder, *self._namespaces = descriptors
        self._setns = holder.libc.setns  # Looking it up takes a lock, which is unsafe after a fork.

    def socket(self, family: int, kind: int) -> Socket:
        """Make a socket in the isolated network. As that network's owner, we may bind any port."""
        [descriptor] = _ask(self._channel, holder.open_socket, family, kind)
        return Socket(fileno=descriptor)

    def enter(self) -> None:
        """Move the calling process in. It must have one thread, as it has after a `fork`."""
        for descriptor in self._namespaces:
            holder.check(self._setns(descriptor, 0), "setns")
        os.fchdir(self._working_folder)  # Entering a mount namespace moves a process to its root.


@contextmanager
def new_namespaces(
    further_address: str, hidden: Sequence[Path], replaced: Mapping[Path, Path]
) -> Iterator[Namespaces]:
    """Make namespaces with only loopback, and some files hidden or replaced.

    Raises `StartupError`.
    """
    channel, holders_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with ExitStack() as stack:
        with holders_end:
            # In a session of its own, it is spared the signals that are meant for the command.
            process = subprocess.Popen(
                [sys.executable, "-I", "-S", holder.__file__],
                stdin=holders_end.fileno(),
                stdout=subprocess.DEVNULL,
                start_new_session=True,
            )
        stack.callback(process.wait)
        stack.enter_context(channel)
        try:
            _ask(channel, holder.unshare)
            _keep_ids(process.pid)
            _ask(channel, holder.start_loopback, further_address)
            _ask(channel, holder.cover, hidden, {str(old): new for old, new in replaced.items()})
            descriptors = _ask(channel, holder.open_namespaces)
        except OSError as error:
            raise StartupError(_NOT_ALLOWED.format(cause=error.strerror)) from None
        for descriptor in descriptors:
            stack.callback(os.close, descriptor)
        yield Namespaces(channel, descriptors)


def _ask(channel: Socket, function: Callable[..., object], *arguments: object) -> list[int]:
    """Have the holder call one of its functions, and return the descriptors that it opened."""
    channel.send(json.dumps([function.__name__, *arguments], default=str).encode())
    answer, descriptors, flags, _ = socket.recv_fds(
        channel, holder.MAX_MESSAGE_BYTES, _MOST_DESCRIPTORS
    )
    if not answer:
        raise OSError(errno.ESRCH, "the process that holds the namespaces has ended")
    if flags & socket.MSG_CTRUNC:
        raise OSError(errno.EMFILE, os.strerror(errno.EMFILE))
    if failure := json.loads(answer):
        raise OSError(*failure)
    for descriptor in descriptors:
        os.set_inheritable(descriptor, False)
    return descriptors


def _keep_ids(pid: int) -> None:
    """Give users and groups the same ids inside as outside.

    Root may map them all, so that a web server can still switch to its own user. Anyone else may
    map only their own, and must first give up changing groups.
    """
    process = Path(f"/proc/{pid}")
    for name, own_id in (("uid_map", os.geteuid()), ("gid_map", os.getegid())):
        ranges = [line.split() for line in Path("/proc/self", name).read_text().splitlines()]
        every_id = "".join(f"{first} {first} {count}\n" for first, _, count in ranges)
        try:
            (process / name).write_text(every_id)
        except PermissionError:
            (process / "setgroups").write_text("deny")
            (process / name).write_text(f"{own_id} {own_id} 1\n")
