"""The cookies of one chain of redirects. Zen Cart keeps a paid order's session in one."""

from http.client import HTTPResponse
from http.cookiejar import Cookie, CookieJar, DefaultCookiePolicy
from urllib.request import Request

from relay.policy import Destination


class Cookies:
    """Keeps what each redirect sets, and gives it to the later hops that a browser would."""

    def __init__(self) -> None:
        self._jar = CookieJar(_BrowserPolicy())

    def keep(self, response: HTTPResponse, source: Destination) -> None:
        self._jar.extract_cookies(response, _as_request(source))

    def header_for(self, destination: Destination) -> str | None:
        request = _as_request(destination)
        self._jar.add_cookie_header(request)
        return request.get_header("Cookie")


class _BrowserPolicy(DefaultCookiePolicy):
    def __init__(self) -> None:
        # By default, a cookie that names no domain would go to its host's subdomains too.
        super().__init__(strict_ns_domain=self.DomainStrictNonDomain)

    def return_ok_domain(self, cookie: Cookie, request: Request) -> bool:
        """Take `Domain=localhost` too. The library looks for `localhost.local`."""
        return cookie.domain == f".{request.host}" or super().return_ok_domain(cookie, request)


def _as_request(destination: Destination) -> Request:
    """Describe a hop as the jar needs it. The port is left out, since cookies ignore it."""
    host = f"[{destination.host}]" if ":" in destination.host else destination.host
    return Request(f"{'https' if destination.secure else 'http'}://{host}{destination.target}")
