"""Virtual environments for packages that cannot be installed side by side."""

import hashlib
import subprocess
import sys
from pathlib import Path

_CACHE = Path(sys.prefix) / "client-environments"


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
