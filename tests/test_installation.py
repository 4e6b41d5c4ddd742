"""The project as users get it, installed and run outside the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
import yaml

from gateway.testing import __version__
from tests.support import story
from tests.support.docs import code_blocks
from tests.support.environments import environment_borrowing, environment_with_dependencies, pip
from tests.support.needs import need
from tests.support.processes import ROOT, clean_environment, free_port, running, serving, tenderbox

# Each distribution is built in isolation once, by `wheel_of`. Its other builds can skip that.
INSTALL = ("install", "--no-compile", "--no-build-isolation", "--check-build-dependencies")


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
    pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, source)
    return next(folder.glob("*tenderbox-*.whl"))


@pytest.fixture(scope="module")
def from_wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    beside_it = ("pytest", "pytest-xdist", "gunicorn")
    python = environment_with_dependencies(folder / "environment", *beside_it)
    pip(python, *INSTALL, wheel_of(source, folder))
    return python


@pytest.fixture
def from_git(source, tmp_path):
    python = environment_with_dependencies(tmp_path / "environment")
    pip(python, *INSTALL, f"git+{source.as_uri()}")
    return python


@pytest.mark.parametrize("route", ["from_wheel", "from_git"])
def test_an_installed_copy_runs_the_story(request, tmp_path, route):
    python = request.getfixturevalue(route)
    (tmp_path / "gateway.py").write_text("raise SystemExit('the shop has a gateway of its own')")
    command, env = [python.with_name("tenderbox")], {"PYTHONPATH": str(tmp_path)}
    with serving(tmp_path / "elsewhere", "--workers", 2, command=command, env=env) as server:
        story.tell(server)
        assert server.process.poll() is None, server.output


def test_the_story_runs_on_the_newest_python_with_warnings_as_errors(source, tmp_path):
    need(newest := os.environ.get("NEWEST_PYTHON"), "python, at its newest, in $NEWEST_PYTHON")
    subprocess.run([newest, "-m", "venv", tmp_path / "environment"], check=True)
    python = tmp_path / "environment" / "bin" / "python"
    pip(python, "install", "--no-compile", f"git+{source.as_uri()}")
    command, env = [python.with_name("tenderbox")], {"PYTHONWARNINGS": "error"}
    with serving(tmp_path / "server", "--proxy-port", 0, command=command, env=env) as server:
        story.tell(server)
    assert server.process.returncode == 0, server.output
    assert not re.search("Warning|Traceback", server.output), server.output


@pytest.mark.parametrize("flags", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_the_manuals_recipes_pass_in_a_project_with_modules_named_like_ours(
    from_wheel, tmp_path, flags
):
    recipes = manuals_recipes()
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
    done = run_pytest(from_wheel, tmp_path, *flags, PYTHONPATH=str(tmp_path))
    assert f" {len(recipes) + 1} passed in " in done.stdout, done.stdout
    assert (done.returncode, done.stderr) == (0, "")


def manuals_recipes():
    pages = ("docs/recipes.md", "docs/after-the-sale.md")
    return [block for page in pages for block in code_blocks(page, "python")]


def run_pytest(python, folder, *flags, **env):
    command = [python, "-m", "pytest", "-W", "error", *flags]
    options = {"capture_output": True, "text": True, "timeout": 120}
    return subprocess.run(command, cwd=folder, env=clean_environment(**env), **options)


def test_a_projects_gateway_folder_needs_no_init_file_and_hides_nothing_public(
    from_wheel, tmp_path
):
    (tmp_path / "gateway").mkdir()
    (tmp_path / "gateway" / "config.py").write_text("OWNER = 'the shop'")
    (tmp_path / "test_own.py").write_text(
        "from gateway import config, testing\n"
        "def test_own(tenderbox):\n"
        "    assert config.OWNER and testing.Server(tenderbox.url).describe()\n"
    )
    done = run_pytest(from_wheel, tmp_path)
    assert " 1 passed in " in done.stdout, done.stdout


def test_gunicorn_finds_the_wsgi_module_without_a_checkout(from_wheel, tmp_path):
    port = free_port()
    command = [from_wheel, "-m", "gunicorn", "--bind", f"127.0.0.1:{port}", "wsgi:app"]
    with running(command, tmp_path, port, "/control/v1/health") as server:
        assert server.new_shop().sale().code == "1/1"


@pytest.fixture
def oldest_python(tmp_path):
    """An environment of Python 3.9 with pytest 6."""
    # The variable is for pyenv, whose `python3.9` otherwise refuses to run.
    options = {"env": clean_environment(PYENV_VERSION="3.9"), "capture_output": True, "text": True}
    locate = ["python3.9", "-c", "import sys; print(sys.executable, end='')"]
    interpreter = shutil.which("python3.9") and subprocess.run(locate, **options).stdout
    need(interpreter, "python3.9")
    return environment_borrowing(tmp_path / "environment", ["pytest==6.2.5"], interpreter)


def packages_of(python):
    return {path.name.split("-")[0] for path in python.parents[1].glob("lib/*/site-packages/*")}


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_plugin_alone_brings_nothing_else_and_runs_the_recipes_on_python_3_9_and_pytest_6(
    source, oldest_python, from_wheel, tmp_path, route
):
    python, project = oldest_python, tmp_path / "project"
    if route == "wheel":
        plugin = wheel_of(source / "gateway" / "testing", tmp_path)
    else:
        plugin = f"git+{source.as_uri()}#subdirectory=gateway/testing"
    before = packages_of(python)
    pip(python, *INSTALL, plugin)
    assert any(python.parents[1].glob(f"lib/*/site-packages/pytest_tenderbox-{__version__}.*"))
    assert packages_of(python) - before == {"pytest_tenderbox"}

    project.mkdir()
    recipes = manuals_recipes()
    recipes.append("def test_it(tenderbox):\n    assert tenderbox.environment['https_proxy']")
    for number, recipe in enumerate(recipes):
        (project / f"test_recipe_{number}.py").write_text(recipe)
    without_server = run_pytest(python, project, "-x", PATH=os.defpath)
    assert "Cannot find the command tenderbox" in without_server.stdout
    if route == "wheel":
        done = run_pytest(python, project, PATH=f"{from_wheel.parent}:{os.defpath}")
    else:
        option = f"--tenderbox-command={from_wheel} -m gateway"
        done = run_pytest(python, project, option, PATH=os.defpath)
    assert f" {len(recipes)} passed in " in done.stdout, done.stdout


def test_the_dockerfiles_and_the_compose_examples_commands_work_outside_a_container(
    source, tmp_path
):
    steps = (ROOT / "Dockerfile").read_text()
    (context := tmp_path / "src").mkdir()
    for *names, target in map(str.split, re.findall(r"^COPY (.*)", steps, re.MULTILINE)):
        subprocess.run(["cp", "-R", *names, context / target], cwd=source, check=True)
    python = environment_with_dependencies(tmp_path / "environment")
    *_, package = shlex.split(re.search(r"^RUN pip install (.*)", steps, re.MULTILINE)[1])
    pip(python, *INSTALL, f"{context}/{package}")

    def installed(command):
        return [python.with_name(command[0]), *command[1:]]

    entry_point = json.loads(re.search(r"^ENTRYPOINT (.*)", steps, re.MULTILINE)[1])
    health_check = json.loads(re.search(r"^HEALTHCHECK .* CMD (.*)", steps, re.MULTILINE)[1])
    services = yaml.safe_load((ROOT / "docs/compose.yaml").read_text())["services"]
    port, proxy_port, data = free_port(), str(free_port()), tmp_path / "data"
    env = services["tenderbox"]["environment"] | {"TENDERBOX_PORT": str(port)}

    def here(text):
        """The example's address and folder, as they are on this machine."""
        text = text.replace("tenderbox:8295", f"127.0.0.1:{port}").replace("/data", str(data))
        return text.replace("8297", proxy_port)

    start = installed([*entry_point, *map(here, services["tenderbox"]["command"])])
    write_files = installed([*entry_point, *map(here, services["certificates"]["command"])])
    with running(start, tmp_path / "server", port, "/control/v1/health", env):
        for command in (installed(health_check), write_files):
            subprocess.run(command, env=clean_environment(**env), check=True, capture_output=True)
        printed = tenderbox("env", "--format", "compose", cwd=tmp_path, **env).stdout
    shop = yaml.safe_load(printed)["services"]["shop"]
    by_hand = {name: here(value) for name, value in services["shop"]["environment"].items()}
    assert by_hand.items() <= shop["environment"].items()
    assert shop["volumes"] == [f"{tmp_path}/tenderbox-env:/tenderbox:ro"]
    assert (data / "ca-bundle.pem").exists()


def test_every_package_is_listed_for_the_wheel():
    listed = (ROOT / "setup.cfg").read_text().split()
    for marker in [*ROOT.glob("gateway/**/__init__.py"), *ROOT.glob("relay/**/__init__.py")]:
        assert ".".join(marker.parent.relative_to(ROOT).parts) in listed
