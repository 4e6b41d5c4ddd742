"""Reading the `Host` header, which a client may leave out, repeat or fill with anything."""

import re
from functools import lru_cache
from ipaddress import IPv6Address
from wsgiref.types import WSGIEnvironment

from flask import Flask
from flask.wrappers import Request
from werkzeug.routing import MapAdapter
from werkzeug.sansio.utils import get_host

from gateway.config import host_name, is_domain_name

_LONGEST_HOST = 260
_HIGHEST_PORT = 65535
_HOST_AND_PORT = re.compile(
    r"(\[(?P<ipv6>[0-9a-fA-F:.]+)]|(?P<name>[^:]+))(:(?P<port>[0-9]{1,5}))?"
)
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}


def host_names(environ: WSGIEnvironment) -> list[str]:
    """List the names that the caller gave for this server. A check must look at every one."""
    return [name for host in _hosts(environ) if (name := host_name(host))]


class AnyHostFlask(Flask):
    """Flask, with a `request.host` that URLs can always be built from.

    Werkzeug's own is empty for a name with an underscore, and some other names make it raise.
    """

    def create_url_adapter(self, request: Request | None) -> MapAdapter | None:
        if request is None:
            return super().create_url_adapter(request)
        if host := next(filter(_is_well_formed, _hosts(request.environ)), None):
            request.host = host.removesuffix(_DEFAULT_PORTS.get(request.scheme, ""))
        else:
            request.host = get_host(request.scheme, None, request.server)
        return self.url_map.bind_to_environ(request.environ, request.host, subdomain="")


def _hosts(environ: WSGIEnvironment) -> list[str]:
    return [host.strip()[:_LONGEST_HOST] for host in environ.get("HTTP_HOST", "").split(",")]


@lru_cache(maxsize=256)
def _is_well_formed(host: str) -> bool:
    parts = _HOST_AND_PORT.fullmatch(host)
    if not parts or int(parts["port"] or 0) > _HIGHEST_PORT:
        return False
    if parts["name"]:
        return is_domain_name(parts["name"])
    try:
        IPv6Address(parts["ipv6"])
    except ValueError:
        return False
    return True
