"""Control routes about the server itself."""

from marshmallow import Schema, fields
from werkzeug.exceptions import ServiceUnavailable

from gateway.control.frame import ControlRoutes
from gateway.services.gateway import Gateway
from gateway.store import certificates
from gateway.testing import __version__
from gateway.values.fields import JsonObject
from gateway.web.context import current_gateway

routes = ControlRoutes("Server")


class HealthSchema(Schema):
    status = fields.String()


class ServerSchema(Schema):
    version = fields.String()
    login = fields.String(metadata={"description": "Of the merchant that commands act on."})
    vendor_hosts = fields.List(fields.String())
    tls_port = fields.Integer(allow_none=True)
    proxy_port = fields.Integer(allow_none=True)
    certificates = fields.String(allow_none=True)
    public_key_sha256 = fields.String(allow_none=True)


@routes.add("GET", "/health", HealthSchema)
def health() -> dict[str, str]:
    """Check that the gateway can take payments. If not, the answer is 503 with the cause."""
    if cause := current_gateway().database.why_unusable():
        raise ServiceUnavailable(f"The database cannot store a payment: {cause}.")
    return {"status": "ok"}


@routes.add("GET", "/server", ServerSchema)
def get_server() -> JsonObject:
    """Read the version, the vendors' host names, the TLS and proxy ports, and the certificates."""
    return describe_server(current_gateway())


def describe_server(gateway: Gateway) -> JsonObject:
    """Gather what a client needs to reach this server under the vendors' names."""
    config = gateway.config
    trust = certificates.trust_of(config)
    return {
        "version": __version__,
        "login": gateway.default_login,
        "vendor_hosts": list(gateway.hooks.hosts),
        "tls_port": trust and config.tls_port,
        "proxy_port": trust and config.proxy_port,
        "certificates": trust and trust.certificates,
        "public_key_sha256": trust and trust.public_key_sha256,
    }
