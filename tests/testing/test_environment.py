"""The variables and files for an unchanged shop. `vendor_hosts/` has the shops that use them."""

import json
import shlex
import ssl
from pathlib import PurePosixPath

import pytest
import trustme
import yaml

from gateway.authorize_net.vocabulary import HOSTS
from gateway.testing import Server, TenderboxError
from gateway.testing.environment import ShopEnvironment
from tests.support.processes import free_port, serving, tenderbox

FOLDER = PurePosixPath("/files")


def pem_of_new_ca():
    return trustme.CA().cert_pem.bytes().decode()


def shop_with(**current):
    server = {
        "login": "oldShop",
        "proxy_port": 8297,
        "vendor_hosts": HOSTS,
        "certificates": pem_of_new_ca(),
    }
    return ShopEnvironment("http://127.0.0.1:8295", server, current)


@pytest.mark.parametrize(
    ("current", "kept", "dropped"),
    [
        ({}, "", 0),
        (
            {"no_proxy": "db.test, .internal", "NO_PROXY": "db.test,10.0.0.1"},
            "db.test,.internal,10.0.0.1,",
            0,
        ),
        ({"NO_PROXY": "*"}, "", 1),
        ({"no_proxy": "*.Authorize.Net,api.authorize.net:443,.net,db.test"}, "db.test,", 3),
    ],
)
def test_no_proxy_is_kept_except_where_it_would_lead_to_the_real_gateway(current, kept, dropped):
    shop = shop_with(**current)
    variables = shop.variables(FOLDER)
    assert variables["no_proxy"] == variables["NO_PROXY"] == f"{kept}localhost,127.0.0.1,::1"
    assert len(shop.warnings()) == dropped


@pytest.mark.parametrize(
    ("current", "wanted"),
    [
        ({}, ":/files/php"),
        ({"PHP_INI_SCAN_DIR": ""}, "/files/php"),
        ({"PHP_INI_SCAN_DIR": "/own:"}, "/own::/files/php"),
    ],
)
def test_php_reads_the_ini_files_that_it_did_and_then_ours(current, wanted):
    assert shop_with(**current).variables(FOLDER)["PHP_INI_SCAN_DIR"] == wanted


def test_java_keeps_its_options_and_hosts_and_setting_the_variables_twice_adds_nothing():
    once = shop_with(JAVA_TOOL_OPTIONS="-Xmx1g", no_proxy=".internal,10.1.0.0/16").variables(FOLDER)
    assert once["JAVA_TOOL_OPTIONS"].startswith("-Xmx1g -D")
    assert "nonProxyHosts=internal|*.internal|10.1.*|localhost|" in once["JAVA_TOOL_OPTIONS"]
    assert shop_with(**once).variables(FOLDER) == once


def test_the_bundle_has_the_systems_cas_the_users_and_ours(tmp_path):
    own = tmp_path / "own.pem"
    own.write_bytes(b"\xef\xbb\xbf# Caf\xe9\r\n" + pem_of_new_ca().replace("\n", "\r\n").encode())
    shop_with(NODE_EXTRA_CA_CERTS=str(own), SSL_CERT_FILE="/gone.pem").write_files(tmp_path)
    bundle = ssl.create_default_context(cafile=tmp_path / "ca-bundle.pem").get_ca_certs()
    ours = [each for each in bundle if "trustme" in str(each["subject"])]
    system = ssl.create_default_context(cafile=ssl.get_default_verify_paths().openssl_cafile)
    assert len(ours) == 2
    assert [each for each in system.get_ca_certs() if each not in bundle] == []


def test_a_server_without_a_proxy_is_refused_by_naming_the_option(server, tmp_path):
    with pytest.raises(TenderboxError, match="--proxy-port"):
        _ = Server(server.url).environment
    done = tenderbox("env", "--url", server.url, cwd=tmp_path)
    assert (done.returncode, done.stdout, "--proxy-port" in done.stderr) == (1, "", True)


def test_a_users_own_certificate_is_handed_out_without_its_key(tmp_path):
    pem = tmp_path / "both.pem"
    trustme.CA().issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(pem)
    with serving(tmp_path, "--proxy-port", 0, "--tls-cert", pem) as server:
        handed_out = Server(server.url).describe()["certificates"]
    assert (handed_out in pem.read_text(), "PRIVATE" in handed_out) == (True, False)


def test_the_emulators_own_relays_ignore_the_proxy_variables(tmp_path, receiver, relay):
    dead = f"http://127.0.0.1:{free_port()}"
    nowhere = dict.fromkeys(("http_proxy", "HTTP_PROXY", "all_proxy"), dead)
    with serving(tmp_path, env=nowhere) as server:
        shop = server.new_shop()
        assert shop.send(shop.sale_form(**relay)).text == "Thanks!"


def test_names_stay_text_for_compose_and_a_folder_that_cannot_be_quoted_is_refused(tmp_path):
    with serving(tmp_path, "--proxy-port", 0) as server:

        def env(*options):
            return tenderbox("env", "--url", server.url, *options, cwd=tmp_path)

        printed = env("--format", "compose", "--service", "no", "--folder", 'a: "$b" #').stdout
        refused, warned = env("--format", "php-fpm", "--folder", "a\nb"), env("--folder", "a:b")
    [volume] = yaml.safe_load(printed)["services"]["no"]["volumes"]
    assert (volume["source"], volume["target"]) == (f'{tmp_path}/a: "$$b" #', "/tenderbox")
    assert (refused.returncode, refused.stdout, "control character" in refused.stderr) == (
        1,
        "",
        True,
    )
    assert (warned.returncode, "PHP cannot read" in warned.stderr) == (0, True)


def test_json_has_the_shells_variables_and_the_browsers_arguments(tmp_path):
    with serving(tmp_path / "server", "--proxy-port", 0) as server:
        command = ["env", "--url", server.url, "--folder", tmp_path / "files"]
        printed = json.loads(tenderbox(*command, "--format", "json", NODE_OPTIONS="--own").stdout)
        exports = shlex.split(tenderbox(*command, NODE_OPTIONS="--own").stdout)[1::2]
        assert printed["browser_arguments"] == Server(server.url).browser_arguments
    assert printed["variables"] == dict(each.split("=", 1) for each in exports)
    assert printed["variables"]["NODE_OPTIONS"].startswith("--own ")
