"""The variables and files that lead an unchanged shop to the emulator's proxy, and make it trusted.

Each runtime reads different ones, so all are set.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path, PurePath, PurePosixPath
from typing import Any
from urllib.parse import urlsplit

from . import trust_stores
from .transport import TenderboxError

_BUNDLE, _JAVA_STORE, _PHP_FOLDER = "ca-bundle.pem", "java-trust-store.jks", "php"
_NODE_SCRIPT = "node_proxy.cjs"
_PROXY_VARIABLES = (
    *("http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"),
    "npm_config_https_proxy",  # Under `npm start`, axios would prefer the proxy in `.npmrc`.
)
_BUNDLE_VARIABLES = (
    "SSL_CERT_FILE",  # OpenSSL reads this, and so do Python, Ruby and .NET on Linux.
    "CURL_CA_BUNDLE",
    "REQUESTS_CA_BUNDLE",
    "NODE_EXTRA_CA_CERTS",
    "PERL_LWP_SSL_CA_FILE",
)
# Node and Perl ignore the proxy variables unless these are set.
_SWITCHES = {"NODE_USE_ENV_PROXY": "1", "PERL_LWP_ENV_PROXY": "1"}
_ANY_PROXY_VARIABLE = re.compile(r"(npm_config_)?((https?|ftp|all|no)_)?proxy", re.IGNORECASE)
# An earlier `tenderbox env` may have left these options, or a company's network may need them.
_PROXY_OPTIONS = {
    "JAVA_TOOL_OPTIONS": re.compile(r"(?<!\S)-D(https?\.p|socksP)roxy\w+=\S*"),
    "NODE_OPTIONS": re.compile(rf'--require "[^"]*{_NODE_SCRIPT}"'),
}
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
# PHP's curl extension reads no variable for its CAs, but an ini file can.
_PHP_SETTINGS = 'curl.cainfo = "${CURL_CA_BUNDLE}"\nopenssl.cafile = "${SSL_CERT_FILE}"\n'


class ShopEnvironment:
    """What a shop needs to reach one server.

    `server` is the control API's description of that server, and `current` the variables so far.
    With `socks`, curl uses the proxy by SOCKS5, which adds no header block to a reply.
    """

    def __init__(
        self,
        url: str,
        server: Mapping[str, Any],
        current: Mapping[str, str],
        *,
        socks: bool = False,
    ) -> None:
        if not server["proxy_port"]:
            raise TenderboxError(f"{url} has no proxy. Start that server with --proxy-port.")
        self._url, self._server, self._current = url, server, current
        self._host, self._socks = urlsplit(url).hostname or "", socks

    def write_files(self, folder: Path) -> None:
        """Write what the variables name. The CAs that were trusted so far stay trusted."""
        own_files = [self._current.get(name, "") for name in _BUNDLE_VARIABLES]
        others = [path for path in own_files if path and Path(path) != folder / _BUNDLE]
        certificates = trust_stores.collect(self._server["certificates"], others)
        (folder / _PHP_FOLDER).mkdir(parents=True, exist_ok=True)
        _replace(folder / _BUNDLE, trust_stores.as_pem(certificates))
        _replace(folder / _JAVA_STORE, trust_stores.as_java_key_store(certificates))
        _replace(folder / _PHP_FOLDER / "tenderbox.ini", _PHP_SETTINGS.encode())
        _replace(folder / "vendor-hosts.json", json.dumps(self._server["vendor_hosts"]).encode())
        _replace(folder / _NODE_SCRIPT, Path(__file__).with_name(_NODE_SCRIPT).read_bytes())

    def variables(self, folder: PurePath) -> dict[str, str]:
        """Return the variables to set, for a shop that finds the files in `folder`."""
        address = f"{_bracketed(self._host)}:{self._server['proxy_port']}"
        node_script = json.dumps(str(folder / _NODE_SCRIPT), ensure_ascii=False)
        return {
            **dict.fromkeys(_PROXY_VARIABLES, f"http://{address}"),
            **dict.fromkeys(("no_proxy", "NO_PROXY"), ",".join(self._direct_hosts())),
            **_SWITCHES,
            **(_socks_variables(address) if self._socks else {}),
            "NODE_OPTIONS": self._extended("NODE_OPTIONS", f"--require {node_script}"),
            **self._common_variables(folder, self._java_proxy()),
        }

    def without_proxies(self, folder: PurePath) -> dict[str, str]:
        """Return the whole environment of a shop for which the vendors' names are the server."""
        whole = {**self._current, **self._common_variables(folder, {})}
        for name, options in _PROXY_OPTIONS.items():
            if name in whole:
                whole[name] = options.sub("", whole[name]).strip()
        return {name: whole[name] for name in whole if not _ANY_PROXY_VARIABLE.fullmatch(name)}

    def _common_variables(self, folder: PurePath, java_proxy: Mapping[str, str]) -> dict[str, str]:
        """Return the variables that name the server and its CA, with or without a proxy."""
        java_options = _java_options(folder, java_proxy)
        return {
            **dict.fromkeys(_BUNDLE_VARIABLES, str(folder / _BUNDLE)),
            "PHP_INI_SCAN_DIR": self._php_folders(folder / _PHP_FOLDER),
            "JAVA_TOOL_OPTIONS": self._extended("JAVA_TOOL_OPTIONS", java_options),
            "TENDERBOX_URL": self._url,
            "TENDERBOX_MERCHANT": self._server["login"],
        }

    def warnings(self) -> list[str]:
        return [
            f"Warning: {entry} was taken out of no_proxy, since it would lead to the real gateway."
            for entry in self._own_direct_hosts()
            if self._covers_a_vendor(entry)
        ]

    def _own_direct_hosts(self) -> list[str]:
        both = f"{self._current.get('no_proxy', '')},{self._current.get('NO_PROXY', '')}"
        return list(dict.fromkeys(both.replace(",", " ").split()))

    def _direct_hosts(self) -> list[str]:
        kept = [entry for entry in self._own_direct_hosts() if not self._covers_a_vendor(entry)]
        return list(dict.fromkeys([*kept, *_LOOPBACK, self._host]))

    def _covers_a_vendor(self, entry: str) -> bool:
        suffix = re.sub(r":[0-9]+$", "", entry).lower().strip("*.")
        return any(
            host.endswith(suffix) or ("*" in host and suffix.endswith(host.rpartition("*")[2]))
            for host in self._server["vendor_hosts"]
        )

    def _php_folders(self, ours: PurePath) -> str:
        """Put our folder last, so that it wins. An empty entry stands for PHP's own folder."""
        separator = ":" if isinstance(ours, PurePosixPath) else os.pathsep
        current = self._current.get("PHP_INI_SCAN_DIR")
        folders = [""] if current is None else current.split(separator) if current else []
        return separator.join([*(each for each in folders if each != str(ours)), str(ours)])

    def _extended(self, name: str, options: str) -> str:
        """Add options to a variable's own. They go last, so that they win, and only once."""
        return f"{self._current.get(name, '').replace(options, '').strip()} {options}".strip()

    def _java_proxy(self) -> dict[str, str]:
        direct = "|".join(_as_java_pattern(entry) for entry in self._direct_hosts())
        return {
            **dict.fromkeys(("http.proxyHost", "https.proxyHost"), self._host),
            **dict.fromkeys(("http.proxyPort", "https.proxyPort"), self._server["proxy_port"]),
            "http.nonProxyHosts": direct,
            "https.proxyUse": "true",  # The vendor's SDK ignores the others without it.
        }


def _java_options(folder: PurePath, proxy: Mapping[str, str]) -> str:
    properties = {
        **proxy,
        "javax.net.ssl.trustStore": folder / _JAVA_STORE,
        "javax.net.ssl.trustStoreType": "JKS",
        "javax.net.ssl.trustStorePassword": trust_stores.JAVA_PASSWORD,
    }
    return " ".join(_as_java_option(f"-D{name}={value}") for name, value in properties.items())


def browser_arguments(url: str, server: Mapping[str, Any]) -> list[str]:
    """Return the arguments with which Chromium reaches the server under the vendors' names."""
    if not server["tls_port"]:
        raise TenderboxError(f"{url} has no TLS. Start that server with --proxy-port.")
    parts = urlsplit(url)
    host = _bracketed(parts.hostname or "")
    rules = [
        rule
        for name in server["vendor_hosts"]
        for rule in (
            f"MAP {name}:80 {host}:{parts.port or 80}",
            f"MAP {name} {host}:{server['tls_port']}",
        )
    ]
    return [
        f"--host-resolver-rules={', '.join(rules)}",
        "--no-proxy-server",  # A proxy would look the names up itself.
        f"--ignore-certificate-errors-spki-list={server['public_key_sha256']}",
    ]


def _socks_variables(address: str) -> dict[str, str]:
    """Return what `socks` changes. The `h` has curl send the host's name, and not look it up."""
    proxies = dict.fromkeys(("http_proxy", "https_proxy"), f"socks5h://{address}")
    return {**proxies, "NODE_USE_ENV_PROXY": "0"}  # Node's own support is for HTTP proxies.


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _as_java_option(text: str) -> str:
    """Quote an option. Java has no escapes here, so a double quote goes inside single ones."""
    if not re.search(r"[\s'\"]", text):
        return text
    return "'\"'".join(f'"{piece}"' for piece in text.split('"'))


def _as_java_pattern(entry: str) -> str:
    """Translate an entry of `no_proxy`, where a name stands for those below it too."""
    if network := re.fullmatch(r"([0-9.]+)/(8|16|24)", entry):  # Java has wildcards, and no ranges.
        return ".".join([*network[1].split(".")[: int(network[2]) // 8], "*"])
    if re.fullmatch(r"[0-9./]+|.*:.*:.*", entry):
        return _bracketed(entry.strip("[]"))
    name = entry.partition(":")[0].lstrip("*.")
    return f"{name}|*.{name}"


def _replace(path: Path, content: bytes) -> None:
    """Write a file in one step, because a shop that is running may be reading it."""
    draft = path.with_name(f"{path.name}.{os.urandom(4).hex()}")
    draft.write_bytes(content)
    draft.replace(path)
