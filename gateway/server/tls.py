"""The certificate for `--tls-port`: the user's own, or one from a CA made for this instance."""

import ssl
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from gateway.config import Config
from gateway.errors import StartupError

if TYPE_CHECKING:
    import trustme

# Some clients refuse a longer life. The certificate is issued again at every start.
_LIFETIME = timedelta(days=397)
_UNTRUSTED = "it does not trust the certificate. Give it the CA that the start-up message names"
# By parts of the names that OpenSSL gives to its errors.
_CAUSES = {
    ("UNKNOWN_CA", "CERTIFICATE_UNKNOWN", "DECRYPT_ERROR"): _UNTRUSTED,
    ("BAD_CERTIFICATE",): f"the certificate is not for the name that it asked for, or {_UNTRUSTED}",
    ("CERTIFICATE_EXPIRED",): "the certificate is out of date by the client's clock",
    ("HTTP_REQUEST", "PROXY_REQUEST", "WRONG_VERSION"): "it sent plain HTTP, and not TLS",
    ("UNSUPPORTED_PROTOCOL", "VERSION_TOO_LOW"): "it offers nothing newer than TLS 1.1",
    ("NO_SHARED_CIPHER",): "it offers only ciphers that are too old",
}


@dataclass(frozen=True)
class Certificate:
    chain: Path
    key: Path

    def server_context(self) -> ssl.SSLContext:
        """Make the context that serves this certificate. Raises `StartupError`."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.set_alpn_protocols(["http/1.1"])
        try:
            context.load_cert_chain(self.chain, self.key, password="")
        except OSError as error:
            problem = (
                f"{self.chain} and {self.key} are not a PEM certificate and its unencrypted key"
            )
            if reason := getattr(error, "reason", None):
                problem += f" that OpenSSL will serve ({reason.replace('_', ' ').lower()})"
            raise StartupError(f"{problem}. Check --tls-cert and --tls-key.") from None
        return context


def authority_path(config: Config) -> Path:
    return config.instance.resolve() / "tls" / "ca.pem"


def certificate(config: Config, vendor_hosts: list[str]) -> Certificate:
    if config.tls_cert is not None:
        return Certificate(config.tls_cert, config.tls_key or config.tls_cert)
    if config.tls_key is not None:
        raise StartupError("--tls-key needs --tls-cert.")
    return _generate(config, vendor_hosts)


def likely_cause(error: OSError) -> str:
    """Explain why a client's handshake failed, as far as the server can tell."""
    reason = getattr(error, "reason", None) or ""
    for marks, cause in _CAUSES.items():
        if any(mark in reason for mark in marks):
            return cause
    return reason or f"the client hung up, probably because {_UNTRUSTED}"


def load_authority(config: Config) -> "trustme.CA":
    """Load the instance's certificate authority, creating it on first use."""
    import trustme  # Slow to import, and most starts have no TLS.

    public = authority_path(config)
    private = public.with_name("ca-key.pem")
    public.parent.mkdir(mode=0o700, exist_ok=True)
    if public.exists() and private.exists():
        try:
            return trustme.CA.from_pem(public.read_bytes(), private.read_bytes())
        except ValueError:
            problem = f"The CA in {public.parent} is damaged. Delete that folder."
            raise StartupError(problem) from None
    authority = trustme.CA(organization_name="Tenderbox local CA")
    _write_private(private, authority.private_key_pem.bytes())
    public.write_bytes(authority.cert_pem.bytes())
    return authority


def _generate(config: Config, vendor_hosts: list[str]) -> Certificate:
    authority, folder = load_authority(config), authority_path(config).parent
    now = datetime.now(UTC)
    names = {"localhost", "127.0.0.1", "::1", config.host, *vendor_hosts, *config.allowed_hosts}
    leaf = authority.issue_cert(
        *sorted(names - {""}), not_before=now - timedelta(days=1), not_after=now + _LIFETIME
    )
    generated = Certificate(folder / "server.pem", folder / "server-key.pem")
    generated.chain.write_bytes(leaf.cert_chain_pems[0].bytes())
    _write_private(generated.key, leaf.private_key_pem.bytes())
    return generated


def _write_private(path: Path, data: bytes) -> None:
    path.touch(mode=0o600)
    path.write_bytes(data)
