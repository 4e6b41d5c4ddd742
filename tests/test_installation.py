"""The project as users get it, installed and run outside the checkout."""

import shutil
import subprocess
import sys

import pytest

from tests.support import story
from tests.support.docs import code_blocks
from tests.support.environments import new_environment, pip_install
from tests.support.needs import need
from tests.support.processes import ROOT, clean_environment, serving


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


@pytest.fixture(scope="module")
def from_wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    python = new_environment(folder / "environment")
    pip_install(python, wheel_of(source, folder), "pytest", "pytest-xdist")
    return python


@pytest.fixture
def from_git(source, tmp_path):
    python = new_environment(tmp_path / "environment")
    pip_install(python, "--no-compile", f"git+{source.as_uri()}")
    return python


@pytest.mark.parametrize("route", ["from_wheel", "from_git"])
def test_an_installed_copy_runs_the_story(request, tmp_path, route):
    python = request.getfixturevalue(route)
    (tmp_path / "gateway.py").write_text("raise SystemExit('the shop has a gateway of its own')")
    command, env = [python.with_name("tenderbox")], {"PYTHONPATH": str(tmp_path)}
    with serving(tmp_path / "elsewhere", command=command, env=env) as server:
        story.tell(server)


@pytest.mark.parametrize("flags", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_the_manuals_recipes_pass_in_a_project_with_modules_named_like_ours(
    from_wheel, tmp_path, flags
):
    recipes = code_blocks("README.md", "python") + code_blocks("docs/recipes.md", "python")
    for number, recipe in enumerate(recipes):
        (tmp_path / f"test_recipe_{number}.py").write_text(recipe)
    # One comes before ours on sys.path, and one after, as an editable install's would.
    (tmp_path / "gateway.py").write_text("OWNER = 'the shop'")
    (tmp_path / "src").mkdir()
    (tmp_path / "src" / "relay.py").write_text("OWNER = 'the shop'")
    (tmp_path / "conftest.py").write_text(f"import sys; sys.path.append({str(tmp_path / 'src')!r})")
    (tmp_path / "test_own.py").write_text(
        "import gateway, relay\n"
        "def test_own(tenderbox):\n"
        "    assert gateway.OWNER == relay.OWNER and tenderbox.charge(1).approved\n"
    )
    done = subprocess.run(
        [from_wheel, "-m", "pytest", "-W", "error", *flags],
        cwd=tmp_path,
        env=clean_environment(PYTHONPATH=str(tmp_path)),
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert f" {len(recipes) + 1} passed in " in done.stdout, done.stdout
    assert (done.returncode, done.stderr) == (0, "")


def test_every_package_is_listed_for_the_wheel():
    listed = (ROOT / "setup.cfg").read_text().split()
    for marker in [*ROOT.glob("gateway/**/__init__.py"), *ROOT.glob("relay/**/__init__.py")]:
        assert ".".join(marker.parent.relative_to(ROOT).parts) in listed
