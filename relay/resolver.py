"""Host name look-up, with a check of every address that it finds."""

import socket
import threading
from concurrent.futures import Future
from contextlib import suppress

from relay.policy import Destination, Policy, check_address

_SCREENING_SECONDS = 2.0


def resolve(destination: Destination, seconds: float) -> list[str]:
    """Look up a host. Raises `DestinationRefused` for a barred address, `OSError` for none."""
    answer: Future[list[str]] = Future()

    def look_up() -> None:
        try:
            found = socket.getaddrinfo(destination.host, destination.port, type=socket.SOCK_STREAM)
            answer.set_result([str(address[0]) for *_, address in found])
        except OSError as error:
            answer.set_exception(error)

    # getaddrinfo has no time limit of its own.
    threading.Thread(target=look_up, name="relay-resolver", daemon=True).start()
    addresses = answer.result(seconds)
    for address in addresses:
        check_address(address)
    return addresses


def screen(url: str, policy: Policy) -> None:
    """Raise `DestinationRefused` now for a URL that sending would refuse later.

    A name that does not resolve is not refused: that is a failed delivery, as it is for the vendor.
    """
    destination = policy.admit(url)
    with suppress(OSError):
        resolve(destination, _SCREENING_SECONDS)
