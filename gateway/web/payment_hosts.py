"""Payment hosts: the names under which a merchant's HTML may run as it does at the vendor.

That HTML is a relay's reply, or the header and footer of a hosted page. Its scripts must never act
as the console or the control API. On a payment host those refuse browsers, so nothing more is
needed. Anywhere else the page is put in a sandbox, which costs it its cookies and its origin.
"""

from urllib.parse import urlsplit

from flask import request

from gateway.config import LOCAL_PAYMENT_HOST, is_among
from gateway.web.context import current_gateway
from gateway.web.hosts import host_names

# Without `allow-same-origin`, scripts run, but not as the origin of the control API.
_SANDBOX = (
    "sandbox allow-scripts allow-forms allow-modals allow-popups allow-popups-to-escape-sandbox "
    "allow-top-navigation allow-downloads"
)
_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


def headers_for_merchant_html() -> dict[str, str]:
    """Return the headers that keep a page's scripts away from the console and the control API."""
    # A browser that sent this header for a page sends it with that page's requests too, and a
    # script cannot remove it. Over plain HTTP, browsers send it only to loopback names.
    if "Sec-Fetch-Site" in request.headers and _payment_host():
        return {}
    return {"Content-Security-Policy": _SANDBOX}


def why_closed_to_this_browser() -> str | None:
    """Say why the console and the control API refuse this request, if it is a shopper's browser."""
    # An HTTPS page can post a form to its own name over plain HTTP. Only `Origin` shows that.
    is_browser = "Sec-Fetch-Site" in request.headers or "Origin" in request.headers
    if is_browser and (name := _payment_host()):
        return (
            f"{name} is a payment host, where a browser gets only the shopper's pages. "
            f"Use the server's own address, such as {current_gateway().config.url()}/merchant/."
        )
    return None


def payment_host_url() -> str | None:
    """Build the root URL for a shopper's browser on the caller's machine, if there is one."""
    root = urlsplit(request.url_root.removesuffix("/"))
    if (root.hostname or "").removesuffix(".") in _LOOPBACK_NAMES:
        name: str | None = LOCAL_PAYMENT_HOST
    else:
        name = min(current_gateway().config.payment_hosts, default=None)
    return name and root._replace(netloc=f"{name}:{root.port}" if root.port else name).geturl()


def _payment_host() -> str | None:
    """Find the payment host that the request names, if it names one."""
    gateway = current_gateway()
    hosts = gateway.config.all_payment_hosts(gateway.hooks.hosts)
    return next((name for name in host_names(request.environ) if is_among(name, hosts)), None)
