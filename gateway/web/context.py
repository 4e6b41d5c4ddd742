"""The gateway and the caller of the request that Flask is serving."""

from flask import current_app, request

from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.web.access import identify

EXTENSION_NAME = "tenderbox"


def current_gateway() -> Gateway:
    gateway: Gateway = current_app.extensions[EXTENSION_NAME]
    return gateway


def current_caller() -> Caller:
    gateway = current_gateway()
    return identify(request.environ, gateway.config, gateway.hooks.hosts)
