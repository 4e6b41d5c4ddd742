"""`tenderbox serve`: check the options, bind the ports, open the database, and serve them."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import click
from flask import Flask

from gateway import backups
from gateway.app import create_app
from gateway.config import Config
from gateway.errors import StartupError
from gateway.instance_folder import persistent_secret, prepare_folder
from gateway.server import tls
from gateway.server.banner import banner
from gateway.server.limits import Limits
from gateway.server.listeners import HttpServer, Sockets, bind
from gateway.server.processes import Stop, further_workers, handling_stop_signals, stop_with_owner
from gateway.services.gateway import Gateway
from gateway.vendors import VENDORS
from gateway.web.access import is_loopback
from gateway.web.context import EXTENSION_NAME

_GRACE_SECONDS = 15
_GRACE_SECONDS_IN_TESTS = 1


@dataclass
class Instance:
    """A gateway whose ports are bound and whose database is open. It has yet to be served."""

    app: Flask
    sockets: Sockets
    certificate: tls.Certificate | None
    made_token: bool = False
    has_stuck_requests: bool = False

    @property
    def gateway(self) -> Gateway:
        gateway: Gateway = self.app.extensions[EXTENSION_NAME]
        return gateway

    @contextmanager
    def serving(self, stop: Stop) -> Iterator[None]:
        """Serve until the block ends, and then let the requests in flight finish."""
        config = self.gateway.config
        context = self.certificate.server_context() if self.certificate else None
        server = HttpServer(self.app, self.sockets, context, Limits().within_file_limit())
        # The config file has been applied, and must not be read again.
        for_workers = replace(config, config_file=None, workers=1)
        work = partial(_serve_as_worker, for_workers, self.sockets, self.certificate)
        server.start(partial(stop.request, "The server could not go on listening."))
        try:
            with further_workers(config.workers - 1, work, stop):
                yield
                server.should_exit = True
        finally:
            grace = _GRACE_SECONDS_IN_TESTS if config.leash_port else _GRACE_SECONDS
            self.has_stuck_requests = not server.stop(grace)

    def abandon_stuck_requests(self, status: int) -> None:
        """Exit now if a request is still running, because Python would wait for its thread."""
        if self.has_stuck_requests:
            sys.stderr.flush()
            os._exit(status)


def serve(config: Config) -> None:
    """Serve until a signal or a failure. Raises `StartupError`."""
    stop = Stop()
    with handling_stop_signals(lambda _: stop.request()), opened(config) as instance:
        click.echo(banner(instance.gateway, show_token=instance.made_token))
        if config.leash_port:
            stop_with_owner(config.leash_port, stop)
        with instance.serving(stop):
            stop.wait()
    if stop.problem:
        raise StartupError(stop.problem)
    instance.abandon_stuck_requests(0)


@contextmanager
def opened(config: Config) -> Iterator[Instance]:
    """Bind the ports and open the database, and close them all when the block ends."""
    _check(config)
    with ExitStack() as stack:
        http = stack.enter_context(bind(config.host, config.port, "--port"))
        secure = None
        if config.tls_port:
            secure = stack.enter_context(bind(config.host, config.tls_port, "--tls-port"))
        if config.ephemeral:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="tenderbox-"))
            config = replace(config, instance=Path(folder))
        prepare_folder(config.instance)
        if config.start_from:
            backups.restore(config.start_from, config)
        certificate = None
        if secure:
            hosts = [host for vendor in VENDORS for host in vendor.hooks.hosts]
            certificate = tls.certificate(config, hosts)
            certificate.server_context()  # To refuse a bad one before anything is printed.
        makes_token = not config.admin_token and not is_loopback(http.getsockname()[0])
        if makes_token:
            config = replace(config, admin_token=persistent_secret(config.instance / "admin-token"))
        instance = Instance(create_app(config), Sockets(http, secure), certificate, makes_token)
        with closing(instance.gateway):
            yield instance


def _check(config: Config) -> None:
    if config.ephemeral and config.database:
        raise StartupError("--ephemeral keeps nothing, so it cannot go with --database.")
    if config.start_from and not config.ephemeral:
        raise StartupError("--start-from needs --ephemeral. Otherwise use tenderbox restore.")
    if config.tls_port is None and (config.tls_cert or config.tls_key):
        raise StartupError("--tls-cert and --tls-key need --tls-port.")
    if config.tls_port == config.port:
        raise StartupError("--tls-port must differ from --port.")


def _serve_as_worker(
    config: Config, sockets: Sockets, certificate: tls.Certificate | None, stop: Stop
) -> None:
    instance = Instance(create_app(config), sockets, certificate)
    with closing(instance.gateway), instance.serving(stop):
        stop.wait()
    instance.abandon_stuck_requests(0)
