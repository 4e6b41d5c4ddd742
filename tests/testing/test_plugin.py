"""The plugin, in pytest runs of their own."""

import subprocess
import sys

import pytest
import urllib3

from gateway.testing import __version__
from tests.support.processes import clean_environment, wait_until
from tests.support.shop import OverHttp

NOTE_THE_MERCHANT = """
import pytest
@pytest.mark.parametrize("number", range(4))
def test_note(tenderbox, number):
    assert tenderbox.transactions() == [] and tenderbox.charge("1").approved
    with open("seen", "a") as seen:
        print(tenderbox.url, tenderbox.login, file=seen)
"""


@pytest.fixture
def run(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()

    def run_pytest(source, *flags):
        (tmp_path / "test_shop.py").write_text(source)
        plugins = ["-p", "tenderbox", "-p", "xdist"]
        env = clean_environment(TMPDIR=str(temporary), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        command = [sys.executable, "-m", "pytest", "-W", "error", *plugins, *flags]
        return subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=120
        )

    return run_pytest


def seen(folder):
    return tuple(
        map(set, zip(*map(str.split, (folder / "seen").read_text().splitlines()), strict=True))
    )


def is_gone(url):
    try:
        OverHttp(url).send("GET", "/control/v1/health")
    except urllib3.exceptions.HTTPError:
        return True
    return False


@pytest.mark.parametrize("flags", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_tests_share_one_server_which_is_gone_afterwards(run, tmp_path, flags):
    done = run(NOTE_THE_MERCHANT, *flags)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    (url,), logins = seen(tmp_path)
    assert (len(logins), is_gone(url)) == (4, True)
    assert list((tmp_path / "temporary").glob("*tenderbox*")) == []


def test_the_server_stops_even_when_pytest_is_killed(run, tmp_path):
    run(NOTE_THE_MERCHANT + "    import os; os.kill(os.getpid(), 9)\n")
    (url,), _ = seen(tmp_path)
    assert wait_until(lambda: is_gone(url), "the server to stop")


def test_a_run_that_does_not_use_it_starts_and_imports_nothing(run):
    source = """
import sys
def test_nothing():
    ours = {name for name in sys.modules if name.startswith(("pytest_tenderbox.", "gateway"))}
    assert ours == {"pytest_tenderbox.plugin", "pytest_tenderbox.import_isolation"}
"""
    assert run(source).returncode == 0


def test_a_failures_report_has_the_journal_and_a_named_server_keeps_that_merchant(
    run, tmp_path, server
):
    failing = (
        "    assert number or tenderbox.charge('5', x_zip=46282, x_invoice_number=1).approved\n"
    )
    output = run(NOTE_THE_MERCHANT + failing, f"--tenderbox-url={server.url}").stdout
    for text in (
        "1 failed, 3 passed",
        "Tenderbox journal of",
        "ZIP 46282 triggers",
        "Did you mean x_invoice_num?",
    ):
        assert text in output
    urls, logins = seen(tmp_path)
    kept = [login for login in logins if server.call("GET", f"/merchants/{login}").status == 200]
    assert (urls, len(kept), kept[0] in output) == ({server.url}, 1, True)


def test_a_marker_sets_settings_and_a_report_covers_other_merchants_and_wrong_logins(run, server):
    source = """
import pytest
pytestmark = pytest.mark.tenderbox(allow_partial_auth=True, era="2015")

@pytest.fixture(scope="module")
def lasting(tenderbox_server):
    return {"shop": tenderbox_server.create_merchant()}

@pytest.mark.tenderbox(era="2019")
def test_settings(tenderbox, lasting):
    assert tenderbox.settings().items() >= {"allow_partial_auth": True, "era": "2019"}.items()
    tenderbox.charge("1", x_login="earlierLogin")

def test_report(tenderbox, tenderbox_server, lasting):
    lasting["shop"].charge("11")
    tenderbox_server.create_merchant().charge("22")
    assert tenderbox.charge("33", x_login="misspelt").approved
"""
    output = run(source, f"--tenderbox-url={server.url}", "--strict-markers").stdout
    for text in ("1 failed, 1 passed", "CAPTURE 11.00", "CAPTURE 22.00", "login 'misspelt': "):
        assert text in output
    assert ("No request reached" in output, "earlierLogin" in output) == (False, False)


def test_the_server_starts_while_later_files_are_still_collected(run, tmp_path):
    (tmp_path / "test_slow_to_import.py").write_text(
        "import glob, tempfile\n"
        "from pytest_tenderbox.polling import attempts_within\n"
        "started = f'{tempfile.gettempdir()}/pytest-tenderbox-*/outcome'\n"
        "assert any(glob.glob(started) for _ in attempts_within(60))\n"
    )
    assert run(NOTE_THE_MERCHANT).returncode == 0


def test_a_run_that_only_collects_starts_no_server(run, tmp_path):
    done = run(NOTE_THE_MERCHANT, "--collect-only", "--tenderbox-command", "sh -c 'touch started'")
    assert (done.stdout.count("test_note["), (tmp_path / "started").exists()) == (4, False)


def test_the_runs_own_server_forgets_the_merchant_of_a_test_that_passed(run):
    source = """
from pytest_tenderbox.polling import attempts_within
logins = []
def test_first(tenderbox):
    logins.append(tenderbox.login)
def test_second(tenderbox_server):
    lists = ([each.login for each in tenderbox_server.merchants()] for _ in attempts_within(30))
    assert any(logins[0] not in each for each in lists)
"""
    assert run(source).returncode == 0


def test_a_server_of_another_version_gets_a_warning(run, server, tmp_path):
    (tmp_path / "conftest.py").write_text(
        "import pytest_tenderbox.plugin as it\nit.__version__ = '9.0'"
    )
    done = run(NOTE_THE_MERCHANT, "--tenderbox-url", server.url, "-W", "default")
    assert f"is Tenderbox {__version__}, and the plugin is 9.0" in done.stdout
    assert done.returncode == 0
