"""The server's certificate: the user's own, or one from a CA made for this instance."""

import base64
import hashlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING

from gateway.config import Config, is_domain_name
from gateway.errors import StartupError

if TYPE_CHECKING:
    import trustme
    from cryptography import x509

# Some clients refuse a longer life. The certificate is issued again at every start.
_LIFETIME = timedelta(days=397)


@dataclass(frozen=True)
class Certificate:
    chain: Path
    key: Path
    # No one certificate can cover these host patterns, so each name gets its own when called.
    patterns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Trust:
    """What a client needs to trust the server. None of it is secret."""

    certificates: str  # This is the instance's CA, or the user's chain, in PEM.
    public_key_sha256: str  # Chrome takes this Base64 digest of the chain's last key.


def authority_path(config: Config) -> Path:
    return config.instance.resolve() / "tls" / "ca.pem"


def prepare(config: Config, vendor_hosts: Iterable[str]) -> Certificate:
    """Issue a certificate for the names by which callers may come, unless the user gave one."""
    files = _files(config)
    if config.tls_cert is None:
        names = {"localhost", "127.0.0.1", "::1", config.host, *config.allowed_hosts}
        names.update(config.all_payment_hosts(vendor_hosts))
        patterns = {name for name in names if "*" in name}
        try:
            chain, key = issue(config, *sorted(names - patterns - {""}))
        except ValueError as error:
            advice = "Check --allow-host and --payment-host"
            raise StartupError(f"Cannot make a certificate: {error}. {advice}.") from None
        files.chain.write_bytes(chain)
        _write_private(files.key, key)
        return replace(files, patterns=tuple(patterns))
    return files


def issue(config: Config, *names: str) -> tuple[bytes, bytes]:
    """Issue a certificate. Returns its chain, which ends with the CA, and its key, both in PEM.

    Raises `ValueError` if one of the names is no host's.
    """
    from cryptography import x509  # It is slow to import, and most starts have no TLS.
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec, rsa

    hosts = x509.SubjectAlternativeName(map(_as_alternative_name, names))
    authority, now = load_authority(config), datetime.now(UTC)
    # Trustme refuses names that Compose allows, such as `tender_box`. So its certificate serves as
    # a model, which is signed again with our names.
    issued = authority.issue_cert("localhost")
    model = x509.load_pem_x509_certificate(issued.cert_chain_pems[0].bytes())
    builder = x509.CertificateBuilder(
        issuer_name=model.issuer,
        subject_name=model.subject,
        public_key=model.public_key(),
        serial_number=model.serial_number,
        not_valid_before=now - timedelta(days=1),
        not_valid_after=now + _LIFETIME,
    )
    for extension in model.extensions:
        value = hosts if extension.oid == hosts.oid else extension.value
        builder = builder.add_extension(value, extension.critical)
    signing_key = serialization.load_pem_private_key(authority.private_key_pem.bytes(), None)
    assert isinstance(signing_key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey)
    signed = builder.sign(signing_key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)
    return signed + authority.cert_pem.bytes(), issued.private_key_pem.bytes()


def _as_alternative_name(name: str) -> "x509.GeneralName":
    from cryptography import x509

    with suppress(ValueError):
        return x509.IPAddress(ip_address(name))
    with suppress(UnicodeError):
        if is_domain_name(in_ascii := name.encode("idna").decode()):
            return x509.DNSName(in_ascii)
    raise ValueError(f"{name} is not a host name")


def trust_of(config: Config) -> Trust | None:
    """Describe the certificate that is being served, if there is one."""
    from cryptography import x509  # It is slow to import, and most starts have no TLS.
    from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

    if config.tls_port is None or not (path := _files(config).chain).exists():
        return None
    chain = x509.load_pem_x509_certificates(path.read_bytes())  # This leaves out any key.
    key = chain[-1].public_key().public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
    if config.tls_cert:
        trusted = b"".join(each.public_bytes(Encoding.PEM) for each in chain).decode()
    else:
        trusted = authority_path(config).read_text()
    return Trust(trusted, base64.b64encode(hashlib.sha256(key).digest()).decode())


def load_authority(config: Config) -> "trustme.CA":
    """Load the instance's certificate authority, creating it on first use."""
    import trustme  # It is slow to import, and most starts have no TLS.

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


def _files(config: Config) -> Certificate:
    if config.tls_cert is not None:
        return Certificate(config.tls_cert, config.tls_key or config.tls_cert)
    folder = authority_path(config).parent
    return Certificate(folder / "server.pem", folder / "server-key.pem")


def _write_private(path: Path, data: bytes) -> None:
    path.touch(mode=0o600)
    path.write_bytes(data)
