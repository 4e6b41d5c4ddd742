"""Third-party clients, each in an environment of its own, because their names collide."""

import hashlib
import json
import subprocess
import sys
from pathlib import Path

from tests.support.processes import ROOT, clean_environment

_CACHE = Path(sys.prefix) / "client-environments"
_DRIVERS = ROOT / "tests" / "clients" / "drivers"


def pip_install(python, *arguments):
    command = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet", *arguments]
    subprocess.run(command, check=True, timeout=480)


def new_environment(folder):
    subprocess.run([sys.executable, "-m", "venv", "--clear", "--without-pip", folder], check=True)
    return folder / "bin" / "python"


def python_with(*installs):
    """The interpreter of an environment made by these `pip install` lines, built on first use."""
    folder = _CACHE / hashlib.sha256(repr(installs).encode()).hexdigest()[:12]
    if not (folder / "ready").exists():
        python = new_environment(folder)
        for line in installs:
            pip_install(python, *line.split())
        (folder / "ready").touch()
    return folder / "bin" / "python"


def node_modules_with(package):
    folder = _CACHE / package
    if not (folder / "ready").exists():
        folder.mkdir(parents=True, exist_ok=True)
        command = ["npm", "install", "--silent", "--no-audit", "--ignore-scripts", "--prefix"]
        subprocess.run([*command, folder, package], check=True, timeout=480)
        (folder / "ready").touch()
    return folder / "node_modules"


def drive(interpreter, driver, address, shop, *arguments, **env):
    credentials = [shop.login, shop.account["transaction_key"]]
    done = subprocess.run(
        [interpreter, _DRIVERS / driver, str(address), *credentials, *arguments],
        capture_output=True,
        text=True,
        timeout=60,
        env=clean_environment(**env),
        cwd=_CACHE if _CACHE.exists() else None,  # Some clients write a log where they run.
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
