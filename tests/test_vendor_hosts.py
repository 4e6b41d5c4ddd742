"""Runs the tests in `vendor_hosts/`, which use the vendor's real names, in a network namespace."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.support.environments import (
    GR4VY_FOR_NODE,
    REACT_SHOP,
    SUDS,
    node_modules_with,
    python_with,
)
from tests.support.namespaces import in_a_namespace
from tests.support.processes import ROOT, clean_environment


def test_the_tests_that_keep_the_vendors_host_names_pass_with_only_loopback():
    command = in_a_namespace(sys.executable, "-m", "pytest", "-q", "tests/vendor_hosts")
    python_with(SUDS)  # Nothing can be downloaded in there.
    if shutil.which("npm"):
        for packages in (
            ["authorizenet@1.0.10"],
            ["auth-net-cim@2.4.0"],
            [GR4VY_FOR_NODE],
            REACT_SHOP,
        ):
            node_modules_with(*packages)
    done = subprocess.run(
        command, cwd=ROOT, env=clean_environment(), capture_output=True, text=True, timeout=480
    )
    assert done.returncode == 0, done.stdout + done.stderr
    if skipped := re.findall(r"^SKIPPED .*: (.*)", done.stdout, re.MULTILINE):
        pytest.skip(f"the others passed, but some {'; '.join(skipped)}")
