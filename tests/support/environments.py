"""Third-party clients, each in an environment of its own, because their names collide."""

import configparser
import fcntl
import hashlib
import json
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.support.processes import ROOT, clean_environment

_CACHE = Path(sys.prefix) / "client-environments"
_DRIVERS = ROOT / "tests" / "clients" / "drivers"
GR4VY_FOR_NODE = "@gr4vy/sdk@1.10.18"
SUDS = "suds==1.2.0"
REACT_SHOP = ("react-acceptjs@0.5.1", "react@18", "react-dom@18", "esbuild@0.25")


def pip(python, *arguments):
    command = [python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments]
    subprocess.run(command, check=True, timeout=480)


def _new_environment(interpreter, folder, *options):
    subprocess.run([interpreter, "-m", "venv", "--clear", *options, folder], check=True)
    return folder / "bin" / "python"


def _cache_for(*contents):
    return _CACHE / hashlib.sha256(repr(contents).encode()).hexdigest()[:12]


@contextmanager
def _building(folder):
    """Yields whether the folder has yet to be built. Two test processes may want it at once."""
    _CACHE.mkdir(exist_ok=True)
    with (_CACHE / f"{folder.name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield not (folder / "ready").exists()
        (folder / "ready").touch()


def python_with(*installs):
    """The interpreter of an environment made by these `pip install` lines, built on first use."""
    folder = _cache_for(*installs)
    with _building(folder) as is_needed:
        if is_needed:
            python = _new_environment(sys.executable, folder, "--without-pip")
            for line in installs:
                pip(sys.executable, "--python", python, "install", *line.split())
    return folder / "bin" / "python"


def environment_borrowing(folder, packages, interpreter=sys.executable):
    """A new environment that borrows pip, setuptools and these packages from one that is kept."""
    lender = _cache_for(interpreter, packages)
    with _building(lender) as is_needed:
        if is_needed:
            pip(_new_environment(interpreter, lender), "install", "setuptools>=70.1", *packages)
    python = _new_environment(interpreter, folder, "--without-pip")
    (_site_packages(folder) / "borrowed.pth").write_text(str(_site_packages(lender)))
    return python


def environment_with_dependencies(folder, *further):
    """A new environment that borrows Tenderbox's declared dependencies, and `further` ones."""
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    declared = setup["options"]["install_requires"].replace(" ", "").split()
    return environment_borrowing(folder, [*declared, *further])


def _site_packages(environment):
    return next(environment.glob("lib/*/site-packages"))


def node_modules_with(*packages):
    folder = _CACHE / packages[0]
    with _building(folder) as is_needed:
        if is_needed:
            folder.mkdir(parents=True, exist_ok=True)
            command = ["npm", "install", "--silent", "--no-audit", "--ignore-scripts", "--prefix"]
            subprocess.run([*command, folder, *packages], check=True, timeout=480)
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
