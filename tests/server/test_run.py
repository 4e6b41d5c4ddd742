"""`tenderbox run` as a parent process. `vendor_hosts/` has the shops that pay through it."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys

import pytest

from gateway.testing import Server, TenderboxError
from tests.support.namespaces import need_namespaces
from tests.support.processes import (
    TENDERBOX,
    clean_environment,
    descendants,
    free_port,
    tenderbox,
    wait_until,
)

REPORT = """
import json, os, resource, sys
limit = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
print(json.dumps({"input": sys.stdin.read(), "files": limit, **os.environ}))
sys.exit(7)
"""
# Prints each signal that it gets, until SIGTERM, which it dies of.
LISTEN = """
import signal
wanted = {signal.SIGINT, signal.SIGHUP, signal.SIGUSR1}
signal.pthread_sigmask(signal.SIG_BLOCK, wanted)
print("ready", flush=True)
while True:
    print(signal.Signals(signal.sigwait(wanted)).name, flush=True)
"""


@pytest.fixture(params=["plain", "isolated"])
def mode(request):
    """The flags of each kind of `run`, for what must be the same in both."""
    if request.param == "plain":
        return []
    need_namespaces()
    return ["--isolate"]


def test_the_command_keeps_its_streams_limits_and_status_and_nothing_is_left(tmp_path):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    done = subprocess.run(
        [*TENDERBOX, "run", "--login", "oldShop", sys.executable, "-c", REPORT],
        input="typed",
        cwd=tmp_path,
        env=clean_environment(TMPDIR=str(tmp_path), no_proxy="db.test,.authorize.net"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (500, hard)),
        capture_output=True,
        text=True,
        timeout=60,
    )
    seen = json.loads(done.stdout)
    assert (done.returncode, seen["input"], seen["files"]) == (7, "typed", 500)
    assert seen["no_proxy"] == "db.test,localhost,127.0.0.1,::1"
    assert seen["TENDERBOX_MERCHANT"] == "oldShop"
    assert done.stderr.startswith(f"Merchant Interface: {seen['TENDERBOX_URL']}/merchant/\n")
    assert ".authorize.net was taken out of no_proxy" in done.stderr
    assert "saw no request" in done.stderr
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(TenderboxError, match="refused"):
        Server(seen["TENDERBOX_URL"]).describe()


def test_the_options_of_serve_apply_and_an_instance_that_is_named_is_kept(tmp_path, mode):
    port = free_port()
    script = 'echo "$TENDERBOX_URL"; "$0" reset'
    flags = ["--port", port, "--instance", "kept", "--login", "oldShop", "--admin-token", "secret"]
    done = tenderbox("run", *mode, *flags, "--", "sh", "-c", script, *TENDERBOX, cwd=tmp_path)
    assert done.stdout.splitlines() == [f"http://127.0.0.1:{port}", "oldShop was reset."]
    assert (tmp_path / "kept" / "tenderbox.db").exists()


@pytest.mark.parametrize(("command", "status"), [("no-such-program", 127), ("/", 126)])
def test_a_command_that_cannot_start_is_named_with_a_shells_status(tmp_path, mode, command, status):
    done = tenderbox("run", *mode, "--", command, cwd=tmp_path)
    assert (done.returncode, done.stderr.splitlines()[-1].split(":")[0]) == (
        status,
        f"Cannot run {command}",
    )


@pytest.mark.parametrize(
    ("flags", "login"), [([], "demoLogin01 DemoTranKey12345"), (["--login", "oldShop"], "oldShop")]
)
def test_the_opening_message_is_four_lines(flags, login):
    *opening, closing = tenderbox("run", *flags, "true").stderr.splitlines()
    assert (len(opening), opening[1].endswith(login)) == (4, True)
    assert "4000000000063000" in opening[2]
    assert "--isolate" in closing


@pytest.mark.parametrize(
    "command", ["settle", "env", "browse --browser true", "wait --timeout 0.1"]
)
def test_a_command_that_finds_no_server_names_the_option(tmp_path, command):
    done = tenderbox(*command.split(), cwd=tmp_path, TENDERBOX_PORT=str(free_port()))
    assert (done.returncode, done.stderr.endswith("its address with --url.\n")) == (1, True)


def listening(folder, *flags, before=(), **options):
    command = [*before, *TENDERBOX, "run", *flags, sys.executable, "-c", LISTEN]
    env = clean_environment(TMPDIR=str(folder))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    return subprocess.Popen(command, env=env, start_new_session=True, **pipes | options)


def test_signals_are_passed_on_and_a_killed_command_gives_a_shells_status(tmp_path, mode):
    with listening(tmp_path, *mode, stdin=subprocess.DEVNULL) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            for name in ("SIGINT", "SIGHUP", "SIGUSR1"):
                process.send_signal(getattr(signal, name))
                assert process.stdout.readline() == f"{name}\n"
        finally:
            process.terminate()
    assert (process.returncode, list(tmp_path.iterdir())) == (128 + signal.SIGTERM, [])


def test_ctrl_c_reaches_the_command_once_and_the_server_goes_on(tmp_path, mode):
    keyboard, terminal = pty.openpty()
    port = free_port()
    # A session's leader gets as its own the first terminal that it opens.
    attach = ["sh", "-c", f'exec "$@" < {os.ttyname(terminal)}', "sh"]
    with listening(tmp_path, *mode, "--port", str(port), before=attach) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            os.write(keyboard, b"\x03")
            assert process.stdout.readline() == "SIGINT\n"
            Server(f"http://127.0.0.1:{port}").wait_until_ready()
            process.send_signal(signal.SIGUSR1)
            assert process.stdout.readline() == "SIGUSR1\n"
        finally:
            process.terminate()
    os.close(keyboard)
    os.close(terminal)


def test_a_signal_to_the_whole_job_leaves_the_server_up_while_the_command_ends(mode):
    script = """trap 'trap "" TERM; "$0" settle; exit 3' TERM; echo ready; cat"""
    command = [*TENDERBOX, "run", *mode, "--workers", "2", "sh", "-c", script, *TENDERBOX]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=clean_environment(), start_new_session=True, **pipes) as job:
        assert job.stdout.readline() == "ready\n"
        wanted = 2 if mode else 1  # The process that holds the namespaces has a session too.
        wait_until(
            lambda: sum(os.getsid(pid) != job.pid for pid in descendants(job.pid)) >= wanted,
            "a worker",
        )
        os.killpg(job.pid, signal.SIGTERM)
        assert (job.stdout.read(), job.wait()) == ("Nothing was waiting to settle.\n", 3)


@pytest.mark.parametrize(
    ("flags", "problem"),
    [
        ("--publish 8000", "--publish needs --isolate"),
        ("--forward 5432", "--forward needs --isolate"),
        ("--isolate --publish 8000 --forward 8000", "Port 8000 cannot lead both ways"),
        ("--isolate --publish 8080:80", "8080:80 is not a port of localhost"),
        ("--isolate --forward db.test:5432", "db.test:5432 is not a port of localhost"),
        ("--isolate --forward 0", "from 1 to 65535"),
        ("--isolate --publish 65536", "from 1 to 65535"),
    ],
)
def test_ports_that_cannot_be_let_through_are_refused_before_the_command_runs(flags, problem):
    done = tenderbox("run", *flags.split(), "echo", "ran")
    assert (done.returncode != 0, done.stdout) == (True, "")
    assert problem in done.stderr


def test_an_isolated_command_of_roots_can_switch_to_another_user():
    need_namespaces()
    as_nobody = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
    if subprocess.run([*as_nobody, "true"], capture_output=True).returncode:
        pytest.skip("only root can switch users")
    done = tenderbox("run", "--isolate", *as_nobody, "sh", "-c", "id -u; getent hosts 127.0.0.2")
    assert done.stdout.split()[:2] == ["65534", "127.0.0.2"], done.stderr
