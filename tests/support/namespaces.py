"""Network namespaces that have only loopback, so that a mistake cannot reach a vendor."""

import shutil
import subprocess

from tests.support.needs import need

INSIDE = "TESTS_ARE_IN_A_NAMESPACE"  # The variable that is set in one.
_ENTER = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def need_namespaces():
    is_possible = shutil.which("unshare") and shutil.which("ip")
    is_possible = is_possible and subprocess.run([*_ENTER, "true"], check=False).returncode == 0
    need(is_possible, "iproute2, and a Linux that lets users make network namespaces")


def in_a_namespace(*command):
    """The command that runs this one in a new namespace."""
    need_namespaces()
    return [*_ENTER, "env", f"{INSIDE}=1", *command]


def interfaces_that_are_up():
    listing = subprocess.check_output(["ip", "-brief", "link", "show", "up"], text=True)
    return [line.split()[0] for line in listing.splitlines() if line.strip()]
