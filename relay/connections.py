"""Connecting to whichever of a host's addresses answers first, as RFC 8305 describes."""

import errno
import os
import selectors
import socket
import time
from contextlib import ExitStack
from itertools import chain, zip_longest

# Each attempt gets a head start. Without one, a host that has both families would see a second,
# empty connection. Windows takes two seconds to report that nothing listens on `::1`.
_HEAD_START_SECONDS = 0.1
_UNDER_WAY = (0, errno.EINPROGRESS, errno.EWOULDBLOCK)


def connect_to_any(addresses: list[str], port: int, seconds: float) -> socket.socket:
    """Return a connected socket. Raises `TimeoutError`, or the most telling `OSError`."""
    untried, errors = _alternating_families(addresses), list[OSError]()
    deadline = time.monotonic() + seconds
    with selectors.DefaultSelector() as selector, ExitStack() as attempts:
        while untried or selector.get_map():
            if untried:
                try:
                    attempt = attempts.enter_context(_new_socket(untried[0]))
                    _raise_unless(attempt.connect_ex((untried[0], port)), _UNDER_WAY)
                    selector.register(attempt, selectors.EVENT_WRITE, attempt)
                except OSError as error:
                    errors.append(error)
                    continue
                finally:
                    del untried[0]
            left = deadline - time.monotonic()
            if left <= 0:
                raise TimeoutError
            for key, _ in selector.select(min(left, _HEAD_START_SECONDS) if untried else left):
                selector.unregister(key.data)
                try:
                    _raise_unless(key.data.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR), (0,))
                except OSError as error:
                    errors.append(error)
                else:
                    connected: socket.socket = key.data.dup()  # The originals all get closed.
                    connected.settimeout(left)
                    return connected
    # Prefer a refused connection, which tells the user more than "this machine has no IPv6".
    raise next((each for each in errors if isinstance(each, ConnectionRefusedError)), errors[-1])


def _alternating_families(addresses: list[str]) -> list[str]:
    like_first = [each for each in addresses if (":" in each) == (":" in addresses[0])]
    others = [each for each in addresses if each not in like_first]
    return list(filter(None, chain(*zip_longest(like_first, others))))


def _new_socket(address: str) -> socket.socket:
    attempt = socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET)
    attempt.setblocking(False)
    return attempt


def _raise_unless(code: int, expected: tuple[int, ...]) -> None:
    if code not in expected:
        raise OSError(code, os.strerror(code))
