"""Serving TLS, and explaining a handshake that failed."""

import ssl
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from gateway.config import Config, is_among
from gateway.errors import StartupError
from gateway.store import certificates
from gateway.store.certificates import Certificate

_UNTRUSTED = "it does not trust the certificate"
# The keys are parts of the names that OpenSSL gives to its errors.
_CAUSES = {
    ("UNKNOWN_CA", "CERTIFICATE_UNKNOWN", "DECRYPT_ERROR"): _UNTRUSTED,
    ("BAD_CERTIFICATE",): f"the certificate is not for the name that it asked for, or {_UNTRUSTED}",
    ("CERTIFICATE_EXPIRED",): "the certificate is out of date by the client's clock",
    ("HTTP_REQUEST", "PROXY_REQUEST", "WRONG_VERSION"): "it sent plain HTTP, and not TLS",
    ("UNSUPPORTED_PROTOCOL", "VERSION_TOO_LOW"): "it offers nothing newer than TLS 1.1",
    ("NO_SHARED_CIPHER",): "it offers only ciphers that are too old",
}


def server_context(certificate: Certificate, config: Config) -> ssl.SSLContext:
    """Make the context that serves a certificate. Raises `StartupError`."""
    chain, key = certificate.chain, certificate.key
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.set_alpn_protocols(["http/1.1"])
    try:
        context.load_cert_chain(chain, key, password="")
    except OSError as error:
        problem = f"{chain} and {key} are not a PEM certificate and its unencrypted key"
        if reason := getattr(error, "reason", None):
            problem += f" that OpenSSL will serve ({reason.replace('_', ' ').lower()})"
        raise StartupError(f"{problem}. Check --tls-cert and --tls-key.") from None
    if certificate.patterns:
        context.sni_callback = partial(_choose_certificate, certificate.patterns, config)
    return context


def _choose_certificate(
    patterns: tuple[str, ...],
    config: Config,
    connection: ssl.SSLSocket | ssl.SSLObject,
    name: str | None,
    _default: object,
) -> None:
    if name and is_among(name.lower(), patterns):
        with suppress(ValueError):  # It is no valid host name, so the client will refuse ours.
            connection.context = _context_for(name.lower(), config)


@lru_cache(maxsize=64)
def _context_for(name: str, config: Config) -> ssl.SSLContext:
    with TemporaryDirectory() as folder:  # The `ssl` module loads certificates only from files.
        both = Path(folder, "server.pem")
        both.write_bytes(b"".join(certificates.issue(config, name)))
        return server_context(Certificate(both, both), config)


def is_distrust(error: OSError) -> bool:
    """Tell whether a handshake probably failed because the client lacks our CA."""
    return likely_cause(error).endswith(_UNTRUSTED)


def likely_cause(error: OSError) -> str:
    """Explain why a client's handshake failed, as far as the server can tell."""
    reason = getattr(error, "reason", None) or ""
    for marks, cause in _CAUSES.items():
        if any(mark in reason for mark in marks):
            return cause
    return reason or f"the client hung up, probably because {_UNTRUSTED}"
