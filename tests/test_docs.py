import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gateway.config.options import SERVE_OPTIONS
from tests.support import examples
from tests.support.catalog import DECLARATIONS, HOOKS
from tests.support.docs import PAGES, code_blocks, refreshed, settings_in
from tests.support.needs import need
from tests.support.processes import ROOT, free_port, running, serving
from tests.support.shop import MORNING, Shop

DOCS = ROOT / "docs"
NAMES = [str(page.relative_to(ROOT)) for page in PAGES]
SHELL_PAGES = [name for name in NAMES if examples.shell_examples(name)]
# The recipes are whole tests, which test_installation.py runs.
PYTHON_PAGES = [
    f"docs/{name}.md" for name in ("accept", "gift-cards", "relay", "testing", "webhooks")
]
DEMO = "/merchants/demoLogin01"
DEMO_CARDS = {
    "4000000000063000": "30.00",
    "5100000000070100": "100.00",
    "6011000000052500": "25.00",
    "340000000085000": "50.00",
}


def links(page):
    """List a page's local links, each as a path and an anchor."""
    found = re.findall(r"\]\(([^):#]*)(?:#([^)]+))?\)", page.read_text())
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", NAMES)
def test_derived_tables_are_current_and_links_lead_somewhere(name):
    text = (ROOT / name).read_text()
    assert text == refreshed(text), "run make docs"
    for target, anchor in links(ROOT / name):
        assert target.exists()
        assert not anchor or anchor in anchors(target), target


def test_the_readme_lists_every_page():
    listed = {target for target, _ in links(ROOT / "README.md")}
    assert DOCS / "running.md" in listed.intersection(PAGES)
    assert [page for page in PAGES if page.name != "README.md" and page not in listed] == []


def test_every_option_of_serve_is_documented():
    text = (DOCS / "running.md").read_text()
    flags = [option.opts[0] for option in SERVE_OPTIONS if not option.hidden]
    assert "--port" in flags
    assert [flag for flag in flags if f"`{flag}" not in text] == []


def test_every_setting_is_in_exactly_one_group():
    text = (DOCS / "settings.md").read_text()
    only_named = re.findall(r"`(\w+)`", "".join(re.findall(r"^- .*", text, re.MULTILINE)))
    listed = settings_in(text) + only_named
    advice = "add the row | `name` | to a table in docs/settings.md, and run make docs"
    assert sorted(listed) == sorted(DECLARATIONS), advice


@pytest.fixture(scope="module")
def used_server(tmp_path_factory):
    """One server for all pages, with its first ids taken, demo cards empty and clock moved."""
    with serving(tmp_path_factory.mktemp("manual")) as server:
        shop = Shop(server, server.control("GET", DEMO))
        shop.set_clock(MORNING)  # Far from the cut-off, which would settle in mid-example.
        assert shop.open_group()[0].code == "4/295"
        for number, balance in DEMO_CARDS.items():
            assert shop.sale(balance, card_num=number)[1, 55] == ("1", "0.00")
        yield server


@pytest.fixture(scope="module")
def shop_url():
    with examples.relay_endpoint() as url:
        yield url


def test_the_walkthrough_is_among_the_pages_whose_examples_run():
    assert examples.WALKTHROUGH in SHELL_PAGES


@pytest.mark.parametrize("name", SHELL_PAGES)
def test_shell_examples_print_what_they_say_twice_on_a_used_server(used_server, shop_url, name):
    need(shutil.which("curl"), "curl")
    script = "".join(examples.shell_examples(name))
    assert "# => " in script, "show what the example prints, since a refusal is a 200 too"
    for _ in range(2):
        output = examples.run_shell(script, used_server.url, shop_url)
        examples.assert_prints_what_it_says(script, output)


@pytest.mark.parametrize("name", PYTHON_PAGES)
def test_python_examples_work_twice_on_a_used_server(used_server, shop_url, name):
    [script] = code_blocks(name, "python")
    for _ in range(2):
        output = examples.run_python(script, used_server.url, shop_url)
        examples.assert_prints_what_it_says(script, output)


def test_the_tls_example_works_beside_a_running_server(used_server, shop_url, tmp_path):
    need(shutil.which("curl"), "curl")
    [example] = [each for each in code_blocks("docs/running.md", "sh") if "--tls-port" in each]
    script = example.replace("8294", str(free_port())).replace("8443", str(free_port()))
    setup = f"""
        cd {shlex.quote(str(tmp_path))}
        PATH={shlex.quote(str(Path(sys.executable).parent))}:$PATH
        trap 'kill $! || true' EXIT
    """
    output = examples.run_shell(setup + script, used_server.url, shop_url)
    examples.assert_prints_what_it_says(script, output)


def test_the_example_shop_follows_the_gateway_to_another_port(used_server, tmp_path):
    need(shutil.which("make"), "make")
    port, env = free_port(), {"TENDERBOX_PORT": str(used_server.port)}
    dry_run = ["make", "--silent", "--dry-run", "shop", f"ARGS=--port {port}"]
    recipe = subprocess.check_output(dry_run, cwd=ROOT, text=True).splitlines()[-1]
    command = ["env", f"--chdir={ROOT}", sys.executable, "-m", "flask", *shlex.split(recipe)[1:]]
    with running(command, tmp_path, port, "/", env) as shop:
        order = shop.send("GET", shop.send("POST", "/orders").headers["Location"])
    assert f"{used_server.url}/gateway/transact.dll" in order.text


def test_the_config_file_example_works_and_every_table_is_described(new_site, tmp_path):
    [example] = code_blocks("docs/running.md", "toml")
    (path := tmp_path / "shop.toml").write_text(example)
    site = new_site(config_file=path)
    shop = Shop(site, {"login": "legacyShop", "transaction_key": "MadeUpKey1234567"})
    assert shop.sale("100.00", card_num="4012888818888").code == "4/295"
    text = (DOCS / "running.md").read_text()
    described = re.findall(r"^\| `\[\[merchants\.(\w+)\]\]`", text, re.MULTILINE)
    assert sorted(described) == sorted(table.name for table in HOOKS.config_tables)
