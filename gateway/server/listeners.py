"""Running a WSGI application under Granian, on one port or several."""

import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from flask import Flask
from granian import Granian
from granian.constants import HTTPModes, Interfaces, SSLProtocols
from granian.log import LogLevels

from gateway.services.gateway import MAX_WAITING_RELAYS

# Enough that payments are still answered while every relay slot is waiting. Started on demand.
_THREADS = 2 * MAX_WAITING_RELAYS + 32
_SHUTDOWN_SECONDS = 15
MakeApp = Callable[[], Flask]


@dataclass(frozen=True)
class Certificate:
    chain: Path
    key: Path


@dataclass(frozen=True)
class Listener:
    address: str
    port: int
    workers: int = 1
    certificate: Certificate | None = None


def run(make_app: MakeApp, listeners: list[Listener], owner_port: int | None) -> None:
    """Serve until interrupted. Granian takes one port to a process, so the others get their own."""
    first, *others = listeners
    children = [
        multiprocessing.Process(target=_listen_as_child, args=(make_app, listener))
        for listener in others
    ]
    for child in children:
        child.start()
    try:
        _listen(make_app, first, owner_port)
    finally:
        for child in children:
            child.terminate()
            child.join()


def _listen(make_app: MakeApp, listener: Listener, owner_port: int | None = None) -> None:
    certificate = listener.certificate
    server = Granian(
        "tenderbox",
        address=listener.address,
        port=listener.port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=listener.workers,
        blocking_threads=_THREADS,
        workers_kill_timeout=1 if owner_port else _SHUTDOWN_SECONDS,
        log_level=LogLevels.error,
        ssl_cert=certificate.chain if certificate else None,
        ssl_key=certificate.key if certificate else None,
        ssl_protocol_min=SSLProtocols.tls12,
    )
    if hasattr(signal, "SIGHUP"):
        # Granian reloads on a hang-up, which would outlive a closed terminal. Honour `nohup`.
        ignored = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        on_hang_up = signal.SIG_IGN if ignored else server.signal_handler_interrupt
        server.on_startup(partial(signal.signal, signal.SIGHUP, on_hang_up))
    if owner_port:
        server.on_startup(partial(_stop_with_owner, owner_port, server.signal_handler_interrupt))
    server.serve(target_loader=partial(_start_worker, make_app), wrap_loader=False)


def _stop_with_owner(port: int, stop: Callable[[], None]) -> None:
    """Stop when the process that listens on this loopback port ends, however suddenly."""
    try:
        # Here and not in the thread, which must hold no lock when the workers are forked.
        connection = socket.create_connection(("127.0.0.1", port))
    except OSError:
        stop()
        return

    def watch() -> None:
        with suppress(OSError):
            connection.recv(1)
        connection.detach()  # It stays open until we exit, which tells the other end that we have.
        stop()

    threading.Thread(target=watch, name="owner-watch", daemon=True).start()


def _listen_as_child(make_app: MakeApp, listener: Listener) -> None:
    _leave_interrupts_to_parent()
    _stop_with_parent()
    _listen(make_app, listener)


def _start_worker(make_app: MakeApp) -> Flask:
    _leave_interrupts_to_parent()
    _stop_with_parent()
    _pass_signal_to_main_thread()
    return make_app()


def _leave_interrupts_to_parent() -> None:
    """Block Ctrl-C in a child: from both the terminal and the parent, it could be lost."""
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _pass_signal_to_main_thread() -> None:
    """Forward SIGTERM to the main thread, which would sleep on if a starting thread took it."""
    if not hasattr(signal, "pthread_kill"):
        return
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer, warn_on_full_buffer=False)
    main_thread = threading.get_ident()

    def watch() -> None:
        signal.pthread_kill(main_thread, os.read(reader, 1)[0])

    threading.Thread(target=watch, name="signal-watch", daemon=True).start()


def _stop_with_parent() -> None:
    """Exit when the parent does, so that `kill -9` leaves no worker holding the port."""
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent is not None:
            parent.join()
            os.kill(os.getpid(), signal.SIGKILL if os.name == "posix" else signal.SIGTERM)

    threading.Thread(target=watch, name="parent-watch", daemon=True).start()
