"""The manual's examples in PHP, Node and Java, run as the manual says."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from tests.support.docs import code_blocks
from tests.support.needs import need
from tests.support.processes import ROOT, clean_environment, free_port, running, tenderbox

TESTING = "docs/testing.md"
JARS = {"junit4": "junit4.jar", "libgoogle-gson-java": "gson.jar"}


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(ROOT / "docs/example_tests", tmp_path / "project")


def command_for(runner):
    return re.search(rf"^\| {runner}.*`(.*)` \|$", (ROOT / TESTING).read_text(), re.MULTILINE)[1]


def output_of(command, project, **env):
    done = tenderbox(*shlex.split(command)[1:], cwd=project, **env)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("token", ["", "choose-one"])
def test_the_phpunit_tests_pass_as_the_ci_example_runs_them(project, token):
    need(shutil.which("phpunit"), "phpunit")
    [job] = map(yaml.safe_load, code_blocks(TESTING, "yaml"))
    assert job["steps"][-1]["run"] == command_for("PHPUnit")
    assert "OK (3 tests" in output_of(command_for("PHPUnit"), project, TENDERBOX_ADMIN_TOKEN=token)


def test_the_node_tests_pass(project):
    need(shutil.which("node"), "nodejs")
    assert " pass 3\n" in output_of(command_for("node:test"), project)


def test_the_junit_tests_pass(project):
    need(shutil.which("javac"), "default-jdk-headless")
    jars = {package: Path("/usr/share/java", name) for package, name in JARS.items()}
    for package, jar in jars.items():
        need(jar.exists(), package)
    env = {"CLASSPATH": ":".join([".", *map(str, jars.values())])}
    subprocess.run(
        ["javac", "GatewayTest.java"], cwd=project, env=clean_environment(**env), check=True
    )
    assert "OK (3 tests)" in output_of(command_for("JUnit"), project, **env)


def test_the_php_hash_check_takes_a_real_relay_and_refuses_a_wrong_one(shop, tmp_path):
    need(shutil.which("php"), "php-cli")
    [check] = code_blocks("docs/relay.md", "php")
    answer = f"var_export(is_genuine($_POST, '{shop.account['signature_key']}'));"
    (tmp_path / "index.php").write_text(f"<?php {check} {answer}")
    port = free_port()
    with running(["php", "-S", f"127.0.0.1:{port}"], tmp_path, port, "/") as endpoint:
        order = {"url": endpoint.url, "fields": {"x_first_name": "Zoë & Co"}}
        sent = [
            shop.control("POST", "/trigger", order | {"case": case})["deliveries"]
            for case in ("split_tender", "bad_hash")
        ]
    assert [[each["answer"] for each in posts] for posts in sent] == [["true", "true"], ["false"]]
