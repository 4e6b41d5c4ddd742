"""The project as users get it, installed and run outside the checkout."""

import shutil
import subprocess
import sys

import pytest

from tests.support import story
from tests.support.environments import new_environment, pip_install
from tests.support.needs import need
from tests.support.processes import ROOT, serving


def git(folder, *arguments):
    identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "-c",
        "commit.gpgsign=no",
    ]
    command = ["git", "-C", folder, *identity, *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository holding the working tree, so that no stale build output can help."""
    need(shutil.which("git"), "git")
    folder = tmp_path_factory.mktemp("source")
    git(folder, "init")
    git(folder, "--work-tree", ROOT, "add", "--all")
    git(folder, "commit", "--message", "Snapshot")
    git(folder, "checkout", ".")
    return folder


def wheel_of(source, folder):
    build = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", folder, source]
    subprocess.run(build, check=True, timeout=300)
    return next(folder.glob("tenderbox-*.whl"))


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_the_story(source, tmp_path, route):
    python = new_environment(tmp_path / "environment")
    package = wheel_of(source, tmp_path) if route == "wheel" else f"git+{source.as_uri()}"
    pip_install(python, "--no-compile", package)
    with serving(tmp_path / "elsewhere", command=[python.with_name("tenderbox")]) as server:
        story.tell(server)
