"""Lists of trusted certificates: gathering the system's, and writing them for each runtime."""

from __future__ import annotations

import base64
import hashlib
import re
import ssl
import struct
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

JAVA_PASSWORD = "changeit"  # This is Java's default. The store holds nothing secret.

_PEM_CERTIFICATE = re.compile(r"-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----")
# A Python whose OpenSSL was built elsewhere does not know where this system's file is.
_USUAL_BUNDLES = (
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/tls/certs/ca-bundle.crt",
    "/etc/ssl/cert.pem",
)
_JKS_MAGIC, _JKS_VERSION, _JKS_TRUSTED_CERTIFICATE = 0xFEEDFEED, 2, 2


def collect(ours: str, own_files: Iterable[str]) -> list[bytes]:
    """Gather the system's certificates, those in the user's files and ours, as DER, once each."""
    found = []
    system_file = ssl.get_default_verify_paths().openssl_cafile
    for name in dict.fromkeys([system_file, *_USUAL_BUNDLES, *own_files]):
        with suppress(OSError, ValueError):  # A variable may name a file that has gone.
            found += _parse(Path(name).read_text("latin-1"))
    if hasattr(ssl, "enum_certificates"):  # Windows keeps them in its registry.
        found += ssl.create_default_context().get_ca_certs(binary_form=True)
    return list(dict.fromkeys([*found, *_parse(ours)]))


def as_pem(certificates: list[bytes]) -> bytes:
    return "".join(map(ssl.DER_cert_to_PEM_cert, certificates)).encode()


def as_java_key_store(certificates: list[bytes]) -> bytes:
    """Write the JKS format, which every Java reads. `keytool` may not be on this machine."""
    store = struct.pack(">III", _JKS_MAGIC, _JKS_VERSION, len(certificates))
    for number, certificate in enumerate(certificates):
        store += struct.pack(">I", _JKS_TRUSTED_CERTIFICATE) + _java_string(f"ca-{number}")
        store += struct.pack(">Q", 0) + _java_string("X.509")  # The 0 is its creation time.
        store += struct.pack(">I", len(certificate)) + certificate
    salt = JAVA_PASSWORD.encode("utf-16-be") + b"Mighty Aphrodite"  # The format fixes this.
    return store + hashlib.sha1(salt + store, usedforsecurity=False).digest()


def _parse(pem: str) -> list[bytes]:
    return [base64.b64decode(body) for body in _PEM_CERTIFICATE.findall(pem)]


def _java_string(text: str) -> bytes:
    return struct.pack(">H", len(text)) + text.encode()
