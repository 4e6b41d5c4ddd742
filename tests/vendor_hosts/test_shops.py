"""Real programs with the vendor's URL built in, led here by their environment alone."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.environments import GR4VY_FOR_NODE, node_modules_with
from tests.support.needs import chromium, need
from tests.support.processes import (
    TENDERBOX,
    clean_environment,
    free_port,
    serving,
    tenderbox,
    wait_until,
)
from tests.support.programs import (
    OLD_SHOP,
    OLD_SHOPS_SALE,
    PROGRAMS,
    SHOPS,
    URL,
    output_of,
    program,
    works,
)
from tests.support.shopper import signed_order


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_pays_in_the_fixtures_environment(server, live_shop, name):
    command, env = program(name), server.client.merchant(live_shop.login).environment
    if name == "Node":
        env["NODE_PATH"] = str(node_modules_with("authorizenet@1.0.10"))
    reply = output_of([*command, live_shop.sale_form().decode()], env, cwd=server.folder)
    assert reply[:1] == "1", reply
    assert [each["status"] for each in live_shop.items("/transactions")] == ["captured"]


@pytest.mark.parametrize("flags", [[], ["--workers", "2"]])
def test_run_gives_a_php_shop_its_own_credentials_and_a_prepaid_card(flags):
    done = tenderbox("run", *OLD_SHOP, *flags, "--", *program("PHP"), OLD_SHOPS_SALE)
    assert (done.returncode, done.stdout[:8]) == (0, "4,1,295,"), done.stderr
    assert "no request" not in done.stderr


def test_a_client_that_can_call_only_port_443_opens_a_split_tender_from_a_profile(
    server, live_shop
):
    node, merchant = program("Node")[0], server.client.merchant(live_shop.login)
    env = merchant.environment | {"NODE_PATH": str(node_modules_with("auth-net-cim@2.4.0"))}
    arguments = [merchant.login, merchant.transaction_key, merchant.prepaid_card("30.00").number]
    assert output_of([node, SHOPS / "profiles.js", *arguments], env) == "4 30.00\n"
    assert live_shop.items("/split-tenders")[0]["status"] == "completed"


def test_perls_client_which_ignores_proxies_subscribes_on_port_443(tmp_path):
    found = works("perl", "-MBusiness::OnlinePayment::AuthorizeNet", "-e1")
    need(found, "libbusiness-onlinepayment-authorizenet-perl")
    with serving(tmp_path, "--tls-port", 443) as server:
        shop = server.new_shop()
        command = ["perl", SHOPS / "subscription.pl", shop.login, shop.account["transaction_key"]]
        made = shop.control("GET", f"/subscriptions/{output_of(command, clean_environment())}")
    assert (made["amount"], made["status"]) == ("12.00", "canceled")


def test_run_says_so_when_a_client_ignores_the_proxy():
    done = tenderbox("run", *OLD_SHOP, "--", *program("curl"), OLD_SHOPS_SALE, "--noproxy", "*")
    assert done.returncode == 6  # Curl could not resolve the name.
    assert "may have called the real gateway" in done.stderr


AWKWARD_NAME = """the shop's "own" ${HOME} $(id) `id` \\n \\" é;#"""


def test_a_shell_pays_after_env_whatever_its_folder_is_called(server, live_shop, tmp_path):
    (folder := tmp_path / AWKWARD_NAME).mkdir()
    (folder / "own.ini").write_text("precision = 7")
    need(shutil.which("node"), "nodejs")
    php, java = program("PHP"), program("Java's URLConnection")
    script = """
        eval "$("$0" env)"; eval "$("$0" env)"
        php "$1" "$3"; echo; java "$2" URLConnection "$4"; echo; php -r 'echo ini_get("precision");'
        echo; node -p 8
    """
    forms = [live_shop.sale_form().decode() for _ in range(2)]
    env = clean_environment(TENDERBOX_URL=server.url, PHP_INI_SCAN_DIR=f":{folder}")
    lines = output_of(["sh", "-ec", script, *TENDERBOX, php[1], java[1], *forms], env, cwd=folder)
    assert [line[:6] for line in lines.splitlines()] == ["1|1|1|", "1|1|1|", "7", "8"]


def test_a_php_fpm_pool_pays_with_the_lines_that_env_prints(server, live_shop, tmp_path):
    program("PHP")
    fpm = min(Path("/usr/sbin").glob("php-fpm*"), default=None)
    need(fpm and shutil.which("cgi-fcgi"), "php-fpm and libfcgi-bin")
    options = ("--format", "php-fpm", "--folder", AWKWARD_NAME, "--url", server.url)
    lines = tenderbox("env", *options, cwd=tmp_path).stdout
    address = f"127.0.0.1:{free_port()}"
    log = tmp_path / "fpm.log"
    (tmp_path / "fpm.conf").write_text(
        f"error_log = {log}\n[shop]\nlisten = {address}\npm = static\npm.max_children = 1\n{lines}"
    )
    command = [fpm, "--nodaemonize", "--allow-to-run-as-root", "-y", tmp_path / "fpm.conf"]
    with subprocess.Popen(command, env=clean_environment()) as process:
        try:
            wait_until(lambda: log.exists() and "ready to handle" in log.read_text(), "php-fpm")
            request = {"SCRIPT_FILENAME": str(SHOPS / "shop.php"), "REQUEST_METHOD": "GET"}
            request |= {"QUERY_STRING": live_shop.sale_form().decode(), "PATH": os.defpath}
            reply = output_of(["cgi-fcgi", "-bind", "-connect", address], request)
        finally:
            process.terminate()
    assert "\n1|1|1|" in reply


def test_playwright_reaches_the_hosted_form_under_the_vendors_name(server, live_shop):
    form = live_shop.form(**signed_order(live_shop, show_form="PAYMENT_FORM")).decode()
    with sync_playwright() as playwright:
        arguments = server.client.merchant(live_shop.login).browser_arguments
        page = playwright.chromium.launch(executable_path=chromium(), args=arguments).new_page()
        answer = page.goto(f"{URL}?{form}")
        assert "content-security-policy" not in answer.headers
        page.get_by_label("Card Number").fill("4111111111111111")
        page.get_by_label("Expiration Date").fill("4/35")
        page.get_by_label("Expiration Date").press("Enter")
        expect(page.locator("#divThankYou")).to_be_visible()
        assert page.goto("https://secure2.authorize.net/merchant/").status == 403
        assert page.goto("http://secure2.authorize.net/control/v1/health").status == 200


def test_browse_trusts_only_its_own_server_and_leaves_no_profile(server, tmp_path):
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$@"\nexec {chromium()} --headless --dump-dom "$@" 2>&1\n')
    browser.chmod(0o755)

    def page_at(url):
        printed = tenderbox("browse", "--url", server.url, "--browser", browser, url).stdout
        assert not Path(re.search(r"--user-data-dir=(\S+)", printed)[1]).exists()
        return printed

    assert '"status":"ok"' in page_at("https://test.authorize.net/control/v1/health")
    port = free_port()
    with serving(tmp_path / "other", "--tls-port", port):
        assert "ERR_CERT_AUTHORITY_INVALID" in page_at(
            f"https://127.0.0.1:{port}/control/v1/health"
        )


@pytest.mark.parametrize("stage", ["sandbox", "production"])
def test_gr4vys_python_sdk_needs_no_url(server, live_shop, stage):
    live_shop.configure(jwt_check="off")
    env = server.client.merchant(live_shop.login).environment
    command = [sys.executable, SHOPS / "gift_shop.py", live_shop.login, stage]
    assert output_of(command, env) == "authorization_succeeded\n"


def test_gr4vys_typescript_sdk_needs_no_url(server, live_shop):
    program("Node")
    env = server.client.merchant(live_shop.login).environment
    env["NODE_PATH"] = str(node_modules_with(GR4VY_FOR_NODE))
    driver = SHOPS.parents[1] / "clients/drivers/gr4vy.js"
    assert output_of(["node", driver, live_shop.login], env) == "succeeded 3200 2\n"
