"""What `tenderbox run` has seen of a command's clients, and its advice when they do not get in."""

import shlex
from contextlib import suppress
from enum import Enum
from pathlib import Path

import click

from gateway.config import Config
from gateway.server import ca_files
from gateway.store import certificates

_MOST_FILES = 5
_NO_REQUEST = "Tenderbox saw no request to a payment API."
_IGNORES_PROXIES = (
    "If the command did take a payment, its client ignores the proxy, and may have called the "
    "real gateway. On Linux, --isolate leads such a client here."
)
_OWN_CA_FILE = "If the client has a CA file of its own, name it with --trust-in FILE."


class Event(Enum):
    REQUEST = "request"  # It was to a payment API.
    HANDSHAKE = "handshake"
    DISTRUST = "distrust"  # A handshake failed, probably over the certificate.
    FAILED_HANDSHAKE = "failed-handshake"  # It failed for another cause.


class SeenEvents:
    """The kinds of event that have happened. Each is a file, so that the workers share them."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._added: set[Event] = set()

    def add(self, event: Event) -> None:
        if event not in self._added:
            self._added.add(event)
            with suppress(OSError):  # Advice is not worth failing a payment for.
                (self._folder / event.value).touch()

    def __contains__(self, event: Event) -> bool:
        return (self._folder / event.value).exists()


class Adviser:
    """Prints the advice that fits what has been seen, and none of it twice."""

    def __init__(self, config: Config, seen: SeenEvents, *, is_isolated: bool) -> None:
        self._config, self._seen, self._is_isolated = config, seen, is_isolated
        self._has_named_trust_in = False

    @property
    def has_seen_a_request(self) -> bool:
        return Event.REQUEST in self._seen

    def while_running(self) -> None:
        """Advise as soon as a handshake fails, since a shop's server may run for hours."""
        if Event.DISTRUST in self._seen:
            self._name_trust_in()

    def at_end(self) -> None:
        self.while_running()
        if self.has_seen_a_request:
            return
        has_connected = any(event in self._seen for event in Event)
        if has_connected or self._is_isolated:
            click.echo(_NO_REQUEST, err=True)
        else:
            click.echo(f"{_NO_REQUEST} {_IGNORES_PROXIES}", err=True)
        if Event.HANDSHAKE in self._seen:  # Node checks the certificate only after the handshake.
            self._name_trust_in()

    def _name_trust_in(self) -> None:
        if self._has_named_trust_in:
            return
        self._has_named_trust_in = True
        trust = certificates.trust_of(self._config)
        assert trust is not None
        files = ca_files.find_likely(Path(), trust.certificates, self._config.trust_in)
        lines = [f"  --trust-in {shlex.quote(str(path))}" for path in files[:_MOST_FILES]]
        if len(files) > _MOST_FILES:
            lines.append(f"  and {len(files) - _MOST_FILES} more")
        heading = f"{_OWN_CA_FILE} It may be one of these:" if files else _OWN_CA_FILE
        click.echo("\n".join([heading, *lines]), err=True)
