"""`tenderbox serve`: check the options, bind the ports, open the database, and serve them."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from pathlib import Path

import click
from flask import Flask, request, request_started

from gateway.app import create_app
from gateway.config import Config
from gateway.errors import StartupError
from gateway.server import ca_files, tls
from gateway.server.advice import Event, SeenEvents
from gateway.server.banner import banner
from gateway.server.limits import Limits
from gateway.server.listeners import HttpServer, Sockets, bind
from gateway.server.processes import Stop, further_workers, handling_signals, stop_with_owner
from gateway.server.proxy import Proxy
from gateway.services.gateway import Gateway
from gateway.store import backups, certificates
from gateway.store.certificates import Certificate
from gateway.store.instance_folder import persistent_secret, prepare_folder
from gateway.vendors import VENDORS
from gateway.web.access import is_loopback
from gateway.web.context import EXTENSION_NAME

_GRACE_SECONDS = 15
_GRACE_SECONDS_IN_TESTS = 1
_PAYMENT_APIS = {blueprint.name for vendor in VENDORS for blueprint in vendor.blueprints}


@dataclass
class Instance:
    """A gateway whose ports are bound and whose database is open. It has yet to be served."""

    app: Flask
    sockets: Sockets
    certificate: Certificate | None
    made_token: bool = False
    has_stuck_requests: bool = False
    seen: SeenEvents | None = None  # `run` sets this, and bases its advice on it.

    @property
    def gateway(self) -> Gateway:
        gateway: Gateway = self.app.extensions[EXTENSION_NAME]
        return gateway

    @contextmanager
    def serving(self, stop: Stop) -> Iterator[None]:
        """Serve until the block ends, and then let the requests in flight finish."""
        config = self.gateway.config
        if self.seen:
            request_started.connect(self._note_request, self.app)
        context = tls.server_context(self.certificate, config) if self.certificate else None
        proxy = Proxy(self.app, config, self.gateway.hooks.hosts)
        limits = Limits().within_file_limit()
        server = HttpServer(self.app, self.sockets, context, limits, proxy, self.seen)
        # The config file and the seed have been applied, and must not be applied again.
        for_workers = replace(config, config_file=None, id_seed=None, workers=1)
        work = partial(_serve_as_worker, for_workers, self.sockets, self.certificate, self.seen)
        server.start(partial(stop.request, "The server could not go on listening."))
        try:
            with further_workers(config.workers - 1, work, stop):
                yield
                server.should_exit = True
                self.gateway.stopping.set()
        finally:
            grace = _GRACE_SECONDS_IN_TESTS if config.leash_port else _GRACE_SECONDS
            self.has_stuck_requests = not server.stop(grace)

    def abandon_stuck_requests(self, status: int) -> None:
        """Exit now if a request is still running, because Python would wait for its thread."""
        if self.has_stuck_requests:
            sys.stderr.flush()
            os._exit(status)

    def _note_request(self, _app: Flask) -> None:
        if self.seen and request.blueprint in _PAYMENT_APIS:
            self.seen.add(Event.REQUEST)


def serve(config: Config) -> None:
    """Serve until a signal or a failure. Raises `StartupError`."""
    stop = Stop()
    with handling_signals(lambda _: stop.request()), opened(config) as instance:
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
        config, sockets = _bind_ports(config, stack)
        if config.ephemeral:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="tenderbox-"))
            config = replace(config, instance=Path(folder))
        prepare_folder(config.instance)
        if config.start_from:
            backups.restore(config.start_from, config)
        certificate = None
        if sockets.tls:
            hosts = [host for vendor in VENDORS for host in vendor.hooks.hosts]
            certificate = certificates.prepare(config, hosts)
            tls.server_context(certificate, config)  # This refuses a bad one before the banner.
        if config.trust_in and (trust := certificates.trust_of(config)):
            for path in config.trust_in:
                stack.enter_context(ca_files.trusted_in(path, trust.certificates))
        makes_token = not config.admin_token and not is_loopback(sockets.http.getsockname()[0])
        if makes_token:
            config = replace(config, admin_token=persistent_secret(config.instance / "admin-token"))
        instance = Instance(create_app(config), sockets, certificate, makes_token)
        with closing(instance.gateway):
            yield instance


def _check(config: Config) -> None:
    if config.ephemeral and config.database:
        raise StartupError("--ephemeral keeps nothing, so it cannot go with --database.")
    if config.start_from and not config.ephemeral:
        raise StartupError("--start-from needs --ephemeral. Otherwise use tenderbox restore.")
    if config.workers > 1 and sys.platform == "win32":
        raise StartupError("--workers must be 1 on Windows, where they cannot share a port.")
    has_tls = config.tls_port is not None or config.proxy_port is not None
    if not has_tls and (config.tls_cert or config.tls_key):
        raise StartupError("--tls-cert and --tls-key need --tls-port.")
    if not has_tls and config.trust_in:
        raise StartupError("--trust-in needs --proxy-port or --tls-port.")
    if config.tls_key and not config.tls_cert:
        raise StartupError("--tls-key needs --tls-cert.")
    for (flag, port), (later_flag, later_port) in combinations(_ports(config).items(), 2):
        if port and port == later_port:
            raise StartupError(f"{later_flag} must differ from {flag}.")


def _ports(config: Config) -> dict[str, int | None]:
    """Return the port that each option asks for. A proxy brings a TLS port, for `browse`."""
    tls_port = config.tls_port if config.proxy_port is None else config.tls_port or 0
    return {"--port": config.port, "--tls-port": tls_port, "--proxy-port": config.proxy_port}


def _bind_ports(config: Config, stack: ExitStack) -> tuple[Config, Sockets]:
    """Bind the ports. The config that is returned has the real number in place of each 0."""
    wanted = {flag: port for flag, port in _ports(config).items() if port is not None}
    # Bind the ports that have a number first, so that a free port cannot turn out to be one.
    bound = {
        flag: stack.enter_context(bind(config.host, wanted[flag], flag))
        for flag in sorted(wanted, key=lambda flag: wanted[flag] == 0)
    }
    ports = {flag: listener.getsockname()[1] for flag, listener in bound.items()}
    config = replace(
        config,
        port=ports["--port"],
        tls_port=ports.get("--tls-port"),
        proxy_port=ports.get("--proxy-port"),
    )
    return config, Sockets(bound["--port"], bound.get("--tls-port"), bound.get("--proxy-port"))


def _serve_as_worker(
    config: Config,
    sockets: Sockets,
    certificate: Certificate | None,
    seen: SeenEvents | None,
    stop: Stop,
) -> None:
    instance = Instance(create_app(config), sockets, certificate, seen=seen)
    with closing(instance.gateway), instance.serving(stop):
        stop.wait()
    instance.abandon_stuck_requests(0)
