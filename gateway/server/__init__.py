"""`tenderbox serve`: check the options and ports, print the start-up message, then listen."""

import errno
import gc
import os
import socket
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from gateway.app import create_app
from gateway.config import Config
from gateway.errors import StartupError
from gateway.instance_folder import persistent_secret, prepare_folder
from gateway.server import tls
from gateway.server.banner import banner
from gateway.server.listeners import Listener, run
from gateway.services.gateway import Gateway
from gateway.vendors import VENDORS
from gateway.web.access import is_loopback
from gateway.web.context import EXTENSION_NAME


def serve(config: Config) -> None:
    if not config.ephemeral:
        return _serve(config)
    if config.database:
        raise StartupError("--ephemeral keeps nothing, so it cannot go with --database.")
    with tempfile.TemporaryDirectory(prefix="tenderbox-") as folder:
        return _serve(replace(config, instance=Path(folder)))


def _serve(config: Config) -> None:
    if config.tls_port is None and (config.tls_cert or config.tls_key):
        raise StartupError("--tls-cert and --tls-key need --tls-port.")
    if config.tls_port == config.port:
        raise StartupError("--tls-port must differ from --port.")
    with ExitStack() as reserved:
        address = reserved.enter_context(_reserve(config.host, config.port, "--port")).getsockname()
        listeners = [Listener(address[0], config.port, config.workers)]
        if config.tls_port:
            reserved.enter_context(_reserve(config.host, config.tls_port, "--tls-port"))
        prepare_folder(config.instance)
        if config.tls_port:
            hosts = [host for vendor in VENDORS for host in vendor.hooks.hosts]
            certificate = tls.certificate(config, hosts)
            listeners.append(Listener(address[0], config.tls_port, 1, certificate))
        token_is_ours = not config.admin_token and not is_loopback(address[0])
        if token_is_ours:
            config = replace(config, admin_token=persistent_secret(config.instance / "admin-token"))
        gateway: Gateway = create_app(config, background=False).extensions[EXTENSION_NAME]
        click.echo(banner(gateway, show_token=token_is_ours))
        gateway.close()  # A connection must not cross into the worker processes.
    gc.freeze()  # The collector would otherwise copy every page that a worker shares with us.
    # The file has been applied, and a worker that restarts must not stumble over a later edit.
    run(partial(create_app, replace(config, config_file=None)), listeners, config.leash_port)


def _reserve(host: str, port: int, flag: str) -> socket.socket:
    """Bind a port to check that it is free. Granian would share it with another Granian."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            problem = f"Port {port} is taken. Stop what is using it, or choose another with {flag}."
        else:
            cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
            problem = f"Cannot listen on {host} port {port}: {cause}. Check --host and {flag}."
        raise StartupError(problem) from None
