import json
import re
import shutil
import subprocess
import sys

import pytest

from gateway.options import SERVE_OPTIONS
from tests.support.docs import PAGES, code_blocks, refreshed
from tests.support.needs import need
from tests.support.processes import ROOT, clean_environment, serving


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_derived_tables_are_current_and_links_lead_somewhere(page):
    text = page.read_text()
    assert text == refreshed(text), "run make docs"
    for target in re.findall(r"\]\(([^):#]+)[)#]", text):
        assert (page.parent / target).exists()


def test_every_option_of_serve_is_documented():
    text = (ROOT / "docs" / "running.md").read_text()
    assert [
        option.opts[0]
        for option in SERVE_OPTIONS
        if not option.hidden and f"`{option.opts[0]}" not in text
    ] == []


def run_curl_examples(page, folder):
    """The page's shell blocks that call a server, against a new one. Returns the lines printed."""
    need(shutil.which("curl"), "curl")
    script = "\n".join(block for block in code_blocks(page, "sh") if "curl " in block)
    strict = 'set -e; curl() { command curl --silent --fail-with-body "$@"; }\n'
    with serving(folder) as server:
        command = ["bash", "-c", strict + script.replace("http://127.0.0.1:8295", server.url)]
        done = subprocess.run(
            command, capture_output=True, text=True, env=clean_environment(), timeout=60
        )
    assert done.returncode == 0, done.stdout
    return done.stdout.splitlines()


def test_the_readmes_example_completes_and_settles_a_split_tender(tmp_path):
    first, second, settled = run_curl_examples("README.md", tmp_path)
    assert (first[:8], second[:6]) == ("4,1,295,", "1,1,1,")
    assert json.loads(settled)["batches"][0]["charge_total"] == "100.00"


@pytest.mark.parametrize(
    "page",
    ["accept", "control-api", "faults", "settings", "split-tender", "transactions", "webhooks"],
)
def test_the_curl_recipes_are_accepted(tmp_path, page):
    assert run_curl_examples(f"docs/{page}.md", tmp_path)


def test_the_gift_card_example_prints_what_its_comments_say(tmp_path):
    [script] = code_blocks("docs/gift-cards.md", "python")
    with serving(tmp_path) as server:
        assert script.count("http://127.0.0.1:8295") == 1
        command = [sys.executable, "-c", script.replace("http://127.0.0.1:8295", server.url)]
        done = subprocess.run(
            command, capture_output=True, text=True, env=clean_environment(), timeout=60
        )
    assert done.stdout.splitlines() == [line[2:] for line in script.splitlines()[-2:]], done.stderr


def test_the_wallet_example_pays_and_opens_a_session(tmp_path):
    answers = map(json.loads, run_curl_examples("docs/wallet.md", tmp_path))
    assert [each["data"]["status"] for each in answers] == ["INITIATED", "COMPLETED", "CREATED"]


def test_the_xml_api_example_releases_a_split_tender(tmp_path):
    lines = run_curl_examples("docs/xml-api.md", tmp_path)
    found = json.loads(lines[-1].encode())["transaction"]
    assert (found["transactionStatus"], found["settleAmount"]) == ("capturedPendingSettlement", 25)


def test_the_stored_profile_example_opens_a_split_tender(tmp_path):
    assert (
        '"directResponse":"4,1,295,' in run_curl_examples("docs/stored-profiles.md", tmp_path)[-1]
    )
