"""Clients that need more than the proxy's variables, and the advice that leads to the option."""

import subprocess
import sys

import pytest
import trustme

from tests.support.processes import TENDERBOX, clean_environment, serving, tenderbox
from tests.support.programs import OLD_SHOP, OLD_SHOPS_SALE, SHOPS, output_of, program

PINNING = {"PHP": "pinned_ca.php", "Ruby": "pinned_ca.rb", "Node": "pinned_ca.js"}
SPLIT_TENDER = "30.00 + 70.00: This transaction has been approved."


@pytest.fixture
def ca_file(tmp_path):
    """A library's CA file, with no line break at its end, in a shop's folder."""
    path = tmp_path / "vendor/authorizenet/lib ssl/cert.pem"
    path.parent.mkdir(parents=True)
    path.write_bytes(trustme.CA().cert_pem.bytes().rstrip())
    return path


def pinning(language, ca_file):
    return [program(language)[0], SHOPS / PINNING[language], ca_file, OLD_SHOPS_SALE]


def magento():
    return [program("PHP")[0], SHOPS / "reads_headers.php", OLD_SHOPS_SALE]


@pytest.mark.parametrize(("flags", "printed"), [([], "misread"), (["--socks"], SPLIT_TENDER)])
def test_a_client_that_misreads_a_connect_completes_a_split_tender_by_socks(flags, printed):
    done = tenderbox("run", *OLD_SHOP, *flags, "--", *magento())
    assert done.stdout == printed, done.stderr


def test_env_gives_a_shell_and_php_fpm_the_socks_address(tmp_path):
    with serving(tmp_path, "--proxy-port", 0, *OLD_SHOP) as server:
        env = clean_environment(TENDERBOX_URL=server.url, TENDERBOX_SOCKS="1")
        command = ["sh", "-ec", 'eval "$("$0" env)"; "$@"', *TENDERBOX, *magento()]
        assert output_of(command, env, cwd=tmp_path) == SPLIT_TENDER
        pool = tenderbox("env", "--format", "php-fpm", "--socks", "--url", server.url, cwd=tmp_path)
    assert 'env[https_proxy] = "socks5h://127.0.0.1:' in pool.stdout


@pytest.mark.parametrize("language", PINNING)
def test_a_client_with_its_own_ca_file_pays_with_trust_in(ca_file, language):
    before = ca_file.read_bytes()
    done = tenderbox("run", *OLD_SHOP, "--trust-in", ca_file, "--", *pinning(language, ca_file))
    assert (done.stdout[:8], ca_file.read_bytes()) == ("4,1,295,", before), done.stderr
    assert "--trust-in" not in done.stderr


def test_node_still_pays_beside_a_php_shop_that_needs_socks(ca_file):
    flags = ["--socks", "--trust-in", ca_file]
    done = tenderbox("run", *OLD_SHOP, *flags, "--", *pinning("Node", ca_file))
    assert done.stdout[:8] == "4,1,295,", done.stderr


def test_a_shop_that_env_leads_here_is_helped_by_the_servers_trust_in(ca_file, tmp_path):
    before = ca_file.read_bytes()
    with serving(tmp_path, "--proxy-port", 0, "--trust-in", ca_file, *OLD_SHOP) as server:
        command = ["sh", "-ec", 'eval "$("$0" env)"; "$@"', *TENDERBOX, *pinning("Ruby", ca_file)]
        reply = output_of(command, clean_environment(TENDERBOX_URL=server.url), cwd=tmp_path)
    assert (reply[:8], ca_file.read_bytes()) == ("4,1,295,", before)


@pytest.mark.parametrize("language", PINNING)
def test_a_client_that_distrusts_us_is_told_once_of_trust_in_and_the_likely_files(
    ca_file, tmp_path, language
):
    other = trustme.CA()
    other.cert_pem.write_to_path(tmp_path / "a-bundle.crt")
    other.issue_cert("shop.test").private_key_and_cert_chain_pem.write_to_path(tmp_path / "own.pem")
    (tmp_path / "notes.pem").write_text("No certificate is in here.")
    flags = [*OLD_SHOP, "--instance", "kept"]
    said = tenderbox("run", *flags, "--", *pinning(language, ca_file), cwd=tmp_path).stderr
    assert [line for line in said.splitlines() if line.startswith("  --trust-in")] == [
        "  --trust-in 'vendor/authorizenet/lib ssl/cert.pem'",
        "  --trust-in a-bundle.crt",
    ]
    assert [each for each in ("tenderbox run", "tenderbox env", "--isolate") if each in said] == []


def test_the_advice_comes_while_the_shop_still_runs(ca_file, tmp_path):
    script = ["sh", "-c", '"$@"; cat', "sh", *pinning("Ruby", ca_file)]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = ["timeout", "60", *TENDERBOX, "run", "--workers", "2", "--", *script]
    with subprocess.Popen(command, env=clean_environment(), cwd=tmp_path, **pipes) as job:
        assert any("--trust-in 'vendor" in line for line in job.stderr)
        job.stdin.close()
        assert "--trust-in" not in job.stderr.read()
    assert job.returncode == 0


def test_a_client_that_ignores_the_proxy_is_told_of_isolate_and_not_of_trust_in(ca_file, tmp_path):
    direct = "import socket; socket.create_connection(('secure2.authorize.net', 443), 5)"
    said = tenderbox("run", "--", sys.executable, "-c", direct, cwd=tmp_path).stderr
    assert ("--isolate" in said, "--trust-in" in said) == (True, False)


def test_a_handshake_that_fails_for_another_cause_gets_neither_advice():
    plain = [program("curl")[0], "--proxytunnel", "http://secure2.authorize.net:443/"]
    said = tenderbox("run", "--", *plain).stderr
    assert "it sent plain HTTP" in said
    assert ("--isolate" in said, "--trust-in" in said) == (False, False)
