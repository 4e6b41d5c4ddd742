"""The certificate for `--tls-port`: the user's own, or one from a CA made for this instance."""

import ssl
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from gateway.config import Config
from gateway.errors import StartupError
from gateway.server.listeners import Certificate

if TYPE_CHECKING:
    import trustme

# Some clients refuse a longer life. The certificate is issued again at every start.
_LIFETIME = timedelta(days=397)


def authority_path(config: Config) -> Path:
    return config.instance.resolve() / "tls" / "ca.pem"


def certificate(config: Config, vendor_hosts: list[str]) -> Certificate:
    if config.tls_cert is None:
        if config.tls_key is not None:
            raise StartupError("--tls-key needs --tls-cert.")
        return _generate(config, vendor_hosts)
    own = Certificate(config.tls_cert, config.tls_key or config.tls_cert)
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(own.chain, own.key, password="")
    except OSError:
        raise StartupError(
            f"{own.chain} and {own.key} are not a PEM certificate and its unencrypted key. "
            "Check --tls-cert and --tls-key."
        ) from None
    return own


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
