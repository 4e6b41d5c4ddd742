"""`tenderbox run --isolate`. The whole `run` is in this folder's namespace, in case it leaks."""

import json
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import trustme
import urllib3

from gateway.testing import Server
from tests.support.environments import SUDS, python_with
from tests.support.needs import chromium, need
from tests.support.processes import (
    TENDERBOX,
    clean_environment,
    descendants,
    free_port,
    tenderbox,
    wait_until,
)
from tests.support.programs import OLD_SHOP, OLD_SHOPS_SALE, SHOPS, URL, program, works

# We are root in this namespace. This makes an ordinary user, with no capabilities.
AS_A_USER = ["unshare", "--map-user=1234", "--map-group=2345"]
KEYS = OLD_SHOP[1::2]
PARTLY_APPROVED = "4,1,295,"


def isolated(*arguments, **options):
    """Run a command in isolation as an ordinary user, and require that it succeeds."""
    done = tenderbox("run", "--isolate", *arguments, command=[*AS_A_USER, *TENDERBOX], **options)
    assert done.returncode == 0, done.stderr
    return done


@contextmanager
def in_the_background(*arguments):
    """Keep an isolated command running, from its first line of output."""
    command = [*AS_A_USER, *TENDERBOX, "run", "--isolate", *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=clean_environment(), **pipes) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            yield process
        finally:
            process.terminate()


def perls_client():
    found = works("perl", "-MBusiness::OnlinePayment::AuthorizeNet", "-e1")
    need(found, "libbusiness-onlinepayment-authorizenet-perl")
    return ["perl", SHOPS / "direct_sale.pl", *KEYS]


def phps_soap_client():
    need(works("php", "--ri", "soap"), "php-soap")
    return ["php", SHOPS / "direct_soap.php", *KEYS]


# Each has a function that builds its command, and the start of what it prints.
CLIENTS_THAT_IGNORE_PROXIES = {
    "Business::OnlinePayment": (perls_client, "1"),
    "SoapClient": (phps_soap_client, "Ok"),
    "suds": (lambda: [python_with(SUDS), SHOPS / "direct_soap.py", *KEYS], "Ok"),
    "http.get": (
        lambda: [program("Node")[0], SHOPS / "direct_get.js", OLD_SHOPS_SALE],
        PARTLY_APPROVED,
    ),
    "a bare socket": (
        lambda: [sys.executable, SHOPS / "direct_socket.py", OLD_SHOPS_SALE],
        PARTLY_APPROVED,
    ),
}


@pytest.mark.parametrize("name", CLIENTS_THAT_IGNORE_PROXIES)
def test_a_client_that_ignores_proxies_gets_in_only_when_it_is_isolated(name):
    build_command, expected = CLIENTS_THAT_IGNORE_PROXIES[name]
    assert tenderbox("run", *OLD_SHOP, "--", *build_command()).returncode != 0
    done = isolated(*OLD_SHOP, "--", *build_command())
    assert done.stdout.startswith(expected)
    assert "no request" not in done.stderr


def test_a_client_that_has_its_own_ca_file_too_gets_in_with_trust_in(tmp_path):
    trustme.CA().cert_pem.write_to_path(ca_file := tmp_path / "cacert.pem")
    command = [program("Ruby")[0], SHOPS / "direct_sale.rb", ca_file, OLD_SHOPS_SALE]
    done = isolated(*OLD_SHOP, "--trust-in", ca_file, "--", *command)
    assert done.stdout.startswith(PARTLY_APPROVED)


@pytest.mark.parametrize("name", ["PHP", "Java's URLConnection"])
def test_a_client_that_obeys_proxies_gets_in_though_one_was_set_before(name):
    proxy = {
        "https_proxy": f"http://127.0.0.1:{(port := free_port())}",
        "JAVA_TOOL_OPTIONS": f"-Dhttps.proxyHost=127.0.0.1 -Dhttps.proxyPort={port}",
    }
    done = isolated(*OLD_SHOP, "--workers", 2, "--", *program(name), OLD_SHOPS_SALE, **proxy)
    assert done.stdout.startswith(PARTLY_APPROVED)


def test_node_gets_in_from_a_shell_that_has_the_variables_of_env(server):
    script = "fetch(process.argv[1]).then((reply) => reply.text()).then(console.log)"
    earlier = server.client.merchant("demoLogin01").environment
    command = [program("Node")[0], "-e", script, f"{URL}?{OLD_SHOPS_SALE}"]
    assert isolated(*OLD_SHOP, "--", *command, **earlier).stdout.startswith(PARTLY_APPROVED)


def test_a_name_with_a_wildcard_is_the_emulator_too():
    url = "https://api.sandbox.acme.gr4vy.app/control/v1/health"
    assert json.loads(isolated("--", program("curl")[0], url).stdout) == {"status": "ok"}


REPORT = """
import json, os, resource, sys
status = dict(line.split(":", 1) for line in open("/proc/self/status"))
print(json.dumps({
    "ids": [os.getuid(), os.getgid(), int(status["CapEff"], 16)],
    "input": sys.stdin.read(),
    "folder": os.getcwd(),
    "descriptors": len(os.listdir("/proc/self/fd")),
    "files": resource.getrlimit(resource.RLIMIT_NOFILE)[0],
    "proxies": [name for name in os.environ if "proxy" in name.lower()],
}))
sys.exit(7)
"""


def test_the_command_is_itself_with_no_proxy_and_nothing_is_left(tmp_path):
    proxies = dict.fromkeys(["HTTP_PROXY", "all_proxy", "npm_config_proxy"], "http://127.0.0.1:1")
    done = subprocess.run(
        ["prlimit", "--nofile=500:", *AS_A_USER, *TENDERBOX, "run", sys.executable, "-c", REPORT],
        input="typed",
        cwd=tmp_path,
        env=clean_environment(TENDERBOX_ISOLATE="1", TMPDIR=str(tmp_path), **proxies),
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert json.loads(done.stdout) == {
        "ids": [1234, 2345, 0],
        "input": "typed",
        "folder": str(tmp_path),
        "descriptors": 4,  # These are the three streams, and the listing's own.
        "files": 500,
        "proxies": [],
    }
    assert (done.returncode, list(tmp_path.iterdir())) == (7, [])
    assert done.stderr.endswith("Tenderbox saw no request to a payment API.\n")


TRY_PORTS = """
import socket, sys
for port in sys.argv[1:]:
    with socket.socket() as client:
        print(client.connect_ex(("127.0.0.1", int(port))) == 0)
"""


def test_only_the_forwarded_ports_outside_are_reachable():
    with (
        socket.create_server(("127.0.0.1", 0)) as first,
        socket.create_server(("127.0.0.1", 0)) as second,
        socket.create_server(("127.0.0.1", 0)) as other,
    ):
        ports = [each.getsockname()[1] for each in (first, second, other)]
        typed = f"{ports[0]}, localhost:{ports[1]}"
        done = isolated("--", sys.executable, "-c", TRY_PORTS, *ports, TENDERBOX_FORWARD=typed)
    assert done.stdout.split() == ["True", "True", "False"]


@pytest.mark.parametrize(("inside", "outside"), [("127.0.0.1", "::1"), ("::1", "127.0.0.1")])
def test_a_forwarded_port_carries_all_that_the_command_sent_before_it_ended(inside, outside):
    script = """if True:
        import socket, sys
        print("ready", flush=True)
        socket.create_connection(sys.argv[1:]).sendall(bytes(range(256)) * 20000)
    """
    family = socket.AF_INET6 if ":" in outside else socket.AF_INET
    with socket.create_server((outside, 0), family=family) as database:
        database.settimeout(30)
        port = database.getsockname()[1]
        with (
            in_the_background("--forward", port, sys.executable, "-c", script, inside, port),
            database.accept()[0] as connection,
            connection.makefile("rb") as received,
        ):
            assert received.read() == bytes(range(256)) * 20000


LOOK_UP = """
import os, socket, sys
print(os.getpid())
for name in sys.argv[1:]:
    try:
        print(socket.gethostbyname(name))
    except OSError:
        print("unknown")
for path in ("systemd/resolve/io.systemd.Resolve", "dbus/system_bus_socket", "docker.sock"):
    socket.socket(socket.AF_UNIX).connect_ex(f"/run/{path}")
"""


def test_no_name_is_looked_up_through_a_service_outside():
    machine = [
        "unshare",
        "--mount",
        sys.executable,
        Path(__file__).with_name("machine_with_resolvers.py"),
    ]
    names = ["secure.authorize.net", "api.acme.gr4vy.app", "shop.test", "my.localhost"]
    command = [sys.executable, "-c", LOOK_UP, *names, "mail.example.test", "mail.example.test"]

    def look_up(*flags):
        done = tenderbox("run", *flags, "--", *command, command=[*machine, *AS_A_USER, *TENDERBOX])
        pid, *lines = done.stdout.splitlines()
        called = [line.split("/")[2] for line in lines if line.startswith(f"{pid} ")]
        return called, lines[:6], done.stderr

    assert look_up()[0] == ["dbus", "docker.sock", "nscd", "systemd"]
    called, addresses, log = look_up("--isolate")
    assert called == []
    assert addresses == ["127.0.0.2", "127.0.0.2", "127.0.0.9", "127.0.0.1", "unknown", "unknown"]
    assert log.count("looked up mail.example.test") == 1


def test_a_published_shop_pays_for_a_browser_outside_and_gets_its_relay(tmp_path):
    program("PHP")
    port, shop_port = free_port(), free_port()
    shop = f"http://localhost:{shop_port}"
    sale = f"{URL}?{OLD_SHOPS_SALE}&x_relay_response=true&x_relay_url={shop}/relay.php"
    (tmp_path / "index.php").write_text(f"<?= file_get_contents('{sale}');")
    (tmp_path / "relay.php").write_text("Relayed <?= $_POST['x_amount'];")
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\nexec {chromium()} --headless --dump-dom "$@" 2>&1\n')
    browser.chmod(0o755)
    # PHP's workers end only when they are signalled together.
    script = """
        PHP_CLI_SERVER_WORKERS=2 setsid php -S "localhost:$0" -t "$1" &
        trap "kill -- -$!; exit" TERM
        until curl --silent --output /dev/null "localhost:$0/missing.txt"; do sleep 0.02; done
        echo ready; wait
    """
    flags = [*OLD_SHOP, "--port", port, "--publish", f"{shop}/"]
    with in_the_background(*flags, "bash", "-c", script, shop_port, tmp_path):
        url = f"http://127.0.0.1:{port}"
        assert (
            "Relayed 30.00" in tenderbox("browse", "--url", url, "--browser", browser, shop).stdout
        )
        assert "oldShop" in urllib3.request("GET", f"{url}/merchant/oldShop/").data.decode()


def test_a_published_port_hangs_up_until_the_command_listens_even_on_ipv6_alone():
    script = """if True:
        import socket, sys
        input("ready\\n")
        server = socket.create_server(("::1", int(sys.argv[1])), family=socket.AF_INET6)
        print("listening", flush=True)
        server.accept()[0].sendall(b"hello")
    """

    def greeting():
        with socket.create_connection(("127.0.0.1", port), timeout=30) as client:
            return client.recv(5)

    port = free_port()
    with in_the_background("--publish", port, sys.executable, "-c", script, port) as process:
        assert greeting() == b""
        print(file=process.stdin, flush=True)
        assert process.stdout.readline() == "listening\n"
        assert greeting() == b"hello"


def test_a_killed_run_leaves_no_process_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))  # It cannot remove its folder.
    port = free_port()
    with in_the_background("--port", port, "sh", "-c", "echo ready; exec cat") as process:
        Server(f"http://127.0.0.1:{port}").wait_until_ready()
        started = [Path(f"/proc/{pid}/cmdline") for pid in descendants(process.pid)]
        [holder] = [path for path in started if b"holder.py" in path.read_bytes()]
        process.kill()
        wait_until(lambda: has_ended(holder), "the holder to end")


def has_ended(command_line):
    try:
        return not command_line.read_bytes()
    except OSError:
        return True


def test_a_taken_port_cannot_be_published_and_the_command_is_not_run():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = tenderbox("run", "--isolate", "--publish", port, "echo", "ran")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.endswith(
        f"port {port}: Address already in use. Choose another for --publish.\n"
    )


@pytest.mark.parametrize("kind", ["user", "net", "mnt"])
def test_where_namespaces_are_not_allowed_it_says_so_and_does_not_run_the_command(kind):
    # The limit belongs to the new user namespace, so it ends with it.
    forbid = f'echo 0 > /proc/sys/user/max_{kind}_namespaces && exec "$@"'
    command = ["unshare", "--map-root-user", "sh", "-c", forbid, "sh", *TENDERBOX]
    done = tenderbox("run", "--isolate", "echo", "ran", command=command)
    assert (done.returncode, done.stdout) == (1, "")
    assert "this system does not allow them" in done.stderr.splitlines()[-1]
    assert "the command was not run" in done.stderr.splitlines()[-1]
