"""What `tenderbox run --isolate` lets through."""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass

from gateway.errors import StartupError

_TYPED_PORT = re.compile(r"(https?://)?((localhost|127\.0\.0\.1|\[::1\])?:)?(?P<port>[0-9]{1,5})/?")


@dataclass(frozen=True)
class Isolation:
    published_ports: frozenset[int] = frozenset()  # These lead in to the command.
    forwarded_ports: frozenset[int] = frozenset()  # These lead out to this machine's loopback.


def chosen_isolation(
    isolate: bool, publish: frozenset[int], forward: frozenset[int]
) -> Isolation | None:
    """Check the three options together. Raises `StartupError`."""
    if not isolate:
        if publish or forward:
            raise StartupError(f"{'--publish' if publish else '--forward'} needs --isolate.")
        return None
    if sys.platform != "linux":
        raise StartupError("--isolate needs Linux's namespaces, so the command was not run.")
    if both := publish & forward:
        raise StartupError(
            f"Port {min(both)} cannot lead both ways. Use --publish if the command listens on it, "
            "and --forward if the command connects to it."
        )
    return Isolation(publish, forward)


def typed_ports(texts: Iterable[str]) -> frozenset[int]:
    """Read loopback ports, even if a whole address was typed. Raises `ValueError`."""
    ports = set()
    for text in texts:
        match = _TYPED_PORT.fullmatch(text.lower())
        if not match or not 0 < int(match["port"]) < 65536:
            raise ValueError(
                f"{text} is not a port of localhost. Give one number from 1 to 65535, "
                "which is the same inside and outside."
            )
        ports.add(int(match["port"]))
    return frozenset(ports)
