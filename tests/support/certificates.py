"""Certificates as people make them with the openssl command, and no extensions."""

import shutil
import subprocess

from tests.support.needs import need


def issue_with_openssl(folder, name, key=("rsa:2048",)):
    """Write `own.pem` and `own.key` for a host name, and return the path of their CA."""
    need(shutil.which("openssl"), "openssl")
    for command in (
        "req -x509 -newkey rsa:2048 -nodes -keyout ca.key -out ca.pem -subj /CN=Shop",
        f"req -newkey {' '.join(key)} -nodes -keyout own.key -out own.csr -subj /CN={name}",
        "x509 -req -in own.csr -CA ca.pem -CAkey ca.key -CAcreateserial -out own.pem",
    ):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)
    return folder / "ca.pem"
