import os
import re
import shlex
import shutil
import signal
import socket
import sqlite3
import ssl
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
import trustme
import urllib3

from gateway.app import create_app
from gateway.config import Config
from gateway.server import opened
from gateway.server.banner import banner
from gateway.web.context import EXTENSION_NAME
from tests.support import certificates, story
from tests.support.needs import need
from tests.support.processes import (
    TENDERBOX,
    descendants,
    free_port,
    running,
    serving,
    tenderbox,
    wait_until,
)
from tests.support.shop import TRANSACT, Reply


def refusal(folder, *flags):
    """Return the one line that a failed start prints."""
    done = tenderbox("serve", "--port", free_port(), *flags, cwd=folder)
    assert (done.returncode, done.stdout) == (1, "")
    (line,) = done.stderr.splitlines()
    return line


def test_the_split_tender_story_runs_on_a_real_server(server):
    story.tell(server)


def test_the_first_start_prints_a_request_that_gets_a_partial_approval(tmp_path):
    with serving(tmp_path, command=TENDERBOX) as server:
        assert re.search(r"Visa +4000000000063000 +30\.00", server.output)
        _, url, _, body = shlex.split(re.search(r"curl .*", server.output)[0])
        assert url == server.url + TRANSACT
        reply = Reply(server.send("POST", TRANSACT, body.encode()), ",")
        assert reply[1, 3, 7, 10, 53] == ("4", "295", "2200000001", "30.00", "100001")
        assert "split tender 100001 is held with 70.00 due" in server.output


def test_payments_survive_a_kill_which_also_frees_the_port(tmp_path):
    with serving(tmp_path, "--tls-port", tls_port := free_port()) as server:
        shop = server.new_shop()
        first, _ = shop.open_group()
        server.process.kill()
        wait_until(lambda: not any(map(is_listening, (server.port, tls_port))), "free ports")
    with serving(tmp_path, port=server.port) as shop.site:
        assert shop.sale("70.00", split_tender_id=first.split_id).code == "1/1"


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_stops_the_server_cleanly(tmp_path, name):
    if signal.getsignal(getattr(signal, name)) == signal.SIG_IGN and name == "SIGHUP":
        pytest.skip("the server honours nohup")
    with serving(tmp_path, command=TENDERBOX) as server:
        server.process.send_signal(getattr(signal, name))
        assert server.process.wait(30) == 0
        assert not is_listening(server.port)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_a_taken_port_is_refused_even_when_another_tenderbox_holds_it(server, tmp_path):
    assert f"Port {server.port} is taken" in refusal(tmp_path, "--port", server.port)
    with socket.create_server(("127.0.0.1", 0)) as other:
        assert "--tls-port" in refusal(tmp_path, "--tls-port", other.getsockname()[1])


def test_a_folder_that_cannot_be_written_is_refused(tmp_path):
    (tmp_path / "file").touch()
    assert "Cannot write to the instance folder" in refusal(tmp_path, "--instance", "file/data")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (
            "CREATE TABLE alembic_version AS SELECT '9999' AS version_num",
            "newer Tenderbox",
        ),
        ("CREATE TABLE recipes (name)", "another program"),
    ],
)
def test_a_foreign_or_newer_database_is_refused(tmp_path, script, message):
    with closing(sqlite3.connect(tmp_path / "other.db")) as database:
        database.executescript(script)
    assert message in refusal(tmp_path, "--database", "sqlite:///other.db")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--database", "sqlite:///notes.txt"], "not a database"),
        (["--database", "sqlite:///no/such/folder.db"], "unable to open"),
        (["--database", "nonsense"], "--database must"),
        (["--tls-cert", "notes.txt"], "need --tls-port"),
    ],
)
def test_other_mistakes_at_start_get_one_line_too(tmp_path, flags, message):
    (tmp_path / "notes.txt").write_text("These are not the bytes of a database.\n" * 9)
    assert message in refusal(tmp_path, *flags)


def test_a_database_server_that_is_not_there_is_named_without_its_password(tmp_path):
    message = refusal(tmp_path, "--database", f"postgresql://ada:hush@127.0.0.1:{free_port()}/shop")
    assert ("postgresql://ada:***@127.0.0.1" in message, "hush" in message) == (True, False)


def test_variables_stand_in_for_flags(tmp_path):
    port = free_port()
    env = {
        "TENDERBOX_PORT": str(port),
        "TENDERBOX_INSTANCE": "data",
        "TENDERBOX_ADMIN_TOKEN": "t0k",
    }
    with running([*TENDERBOX, "serve"], tmp_path, port, "/control/v1/health", env) as server:
        assert server.call("GET", "/merchants").status == 401
        assert (tmp_path / "data" / "tenderbox.db").exists()


def test_the_factory_reads_the_same_variables(tmp_path, monkeypatch):
    monkeypatch.setenv("TENDERBOX_INSTANCE", str(tmp_path))
    monkeypatch.setenv("TENDERBOX_ALLOW_RELAY_TO", "Shop:8000, http://other.test/relay")
    with closing(create_app().extensions[EXTENSION_NAME]) as gateway:
        assert gateway.config.relay_hosts == {"shop", "other.test"}


def test_binding_beyond_loopback_generates_a_token_that_lasts(tmp_path, monkeypatch):
    monkeypatch.setattr("gateway.server.is_loopback", lambda _: False)
    tokens = []
    for _ in range(2):
        with opened(Config(instance=tmp_path, port=free_port())) as instance:
            tokens.append(instance.gateway.config.admin_token)
            printed = banner(instance.gateway, show_token=instance.made_token)
    assert re.search(rf"Admin token +{tokens[0]}\n", printed)
    assert tokens[0] == tokens[1]


def health_over_tls(port, authority, name="localhost"):
    context = ssl.create_default_context(cafile=authority)
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    options = {"ssl_context": context, "server_hostname": name}
    with urllib3.HTTPSConnectionPool("127.0.0.1", port, timeout=10, **options) as pool:
        return pool.request("GET", "/control/v1/health", retries=False).status


@pytest.mark.parametrize("name", ["localhost", "127.0.0.1", "secure.authorize.net"])
def test_the_generated_certificate_verifies_against_the_generated_ca(server, name):
    assert health_over_tls(server.tls_port, server.instance / "tls" / "ca.pem", name) == 200


def test_the_certificate_covers_names_that_compose_allows_and_dns_does_not(tmp_path):
    names = ["tender_box", "_pay.shop_1.test", "db--1", "box-", "b\xfccher.test"]
    flags = ["--allow-host", ",".join(names), "--payment-host", "*.my_shop.test"]
    with serving(tmp_path, "--tls-port", port := free_port(), *flags) as server:
        for name in (*names, "pay_1.my_shop.test"):
            assert health_over_tls(port, server.instance / "tls" / "ca.pem", name) == 200


@pytest.mark.parametrize("name", ["a..b", "xn--.test", "shop!", "a" * 64])
def test_a_name_that_no_certificate_can_hold_stops_the_start_with_one_line(tmp_path, name):
    line = refusal(tmp_path, "--tls-port", free_port(), "--allow-host", name)
    assert f"{name} is not a host name" in line


def test_a_users_own_certificate_is_served(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(
        tmp_path / "own.pem"
    )
    port = free_port()
    with serving(tmp_path, "--tls-port", port, "--tls-cert", "own.pem"):
        assert health_over_tls(port, tmp_path / "ca.pem") == 200
    assert "not a PEM certificate" in refusal(tmp_path, "--tls-port", port, "--tls-cert", "ca.pem")


def test_a_client_with_a_hard_coded_host_pays_by_overriding_only_its_own_resolver(
    server, live_shop
):
    need(shutil.which("curl"), "curl")
    authority = tenderbox("ca-path", "--instance", server.instance).stdout.strip()
    host = f"secure2.authorize.net:{server.tls_port}"
    options = [
        "--silent",
        "--noproxy",
        "*",
        "--cacert",
        authority,
        "--resolve",
        f"{host}:127.0.0.1",
    ]
    command = ["curl", *options, f"https://{host}{TRANSACT}", "-d", live_shop.sale_form()]
    assert subprocess.run(command, capture_output=True, timeout=30).stdout.startswith(b"1|1|1|")


def test_the_ca_can_be_trusted_before_the_first_start(tmp_path):
    authority = tenderbox("ca-path", command=TENDERBOX, cwd=tmp_path).stdout.strip()
    with serving(tmp_path, "--tls-port", port := free_port()):
        assert health_over_tls(port, authority) == 200


def test_an_ephemeral_server_keeps_nothing(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    with serving(tmp_path / "run", "--ephemeral", env={"TMPDIR": str(temporary)}) as server:
        story.tell(server)
        assert list(temporary.iterdir())
    assert (list(temporary.iterdir()), server.instance.exists()) == ([], False)
    assert "cannot go with" in refusal(tmp_path, "--ephemeral", "--database", "sqlite:///a.db")


def test_a_mistake_in_the_config_file_stops_the_start_with_one_line(tmp_path):
    (tmp_path / "shop.toml").write_text("[[merchant]]")
    assert refusal(tmp_path, "--config", "shop.toml") == (
        "Error: shop.toml: merchant: Unknown name. Did you mean merchants?"
    )


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_sigterm_stops_the_server_whichever_of_its_threads_takes_it(tmp_path):
    with serving(tmp_path) as server:
        threads = [int(each.name) for each in Path(f"/proc/{server.process.pid}/task").iterdir()]
        os.kill(max(threads), signal.SIGTERM)  # Linux prefers the thread that is named.
        assert server.process.wait(30) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_the_server_stops_and_says_why_when_a_worker_dies(tmp_path):
    with serving(tmp_path, "--workers", 2) as server:
        commands = {
            p: Path(f"/proc/{p}/cmdline").read_text() for p in descendants(server.process.pid)
        }
        [worker] = (pid for pid, command in commands.items() if "spawn_main" in command)
        os.kill(worker, signal.SIGKILL)
        assert server.process.wait(30) == 1
        assert server.output.endswith("Error: A worker process ended, so the server has stopped.\n")


def test_every_port_answers_as_soon_as_health_does(tmp_path):
    with serving(tmp_path, "--tls-port", port := free_port()) as server:
        assert health_over_tls(port, server.instance / "tls" / "ca.pem") == 200


@pytest.mark.parametrize(
    "key", [["rsa:2048"], ["ec", "-pkeyopt", "ec_paramgen_curve:P-521"]], ids=["RSA", "P-521"]
)
def test_a_version_1_certificate_is_served_with_any_key_that_openssl_takes(tmp_path, key):
    authority = certificates.issue_with_openssl(tmp_path, "localhost", key)
    flags = ["--tls-port", port := free_port(), "--tls-cert", "own.pem", "--tls-key", "own.key"]
    with serving(tmp_path, *flags):
        assert health_over_tls(port, authority) == 200


def test_a_key_that_openssl_will_not_serve_stops_the_start(tmp_path):
    certificates.issue_with_openssl(tmp_path, "localhost", ["rsa:512"])
    flags = ["--tls-port", free_port(), "--tls-cert", "own.pem", "--tls-key", "own.key"]
    assert "key too small" in refusal(tmp_path, *flags)
