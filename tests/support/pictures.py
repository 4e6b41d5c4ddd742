"""`python -m tests.support.pictures`: take the manual's pictures again.

It runs the walk-through's own commands on a new server, and opens each page by its URL.
"""

import re
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.conftest import FLAGS
from tests.support.examples import (
    GATEWAY,
    SHOPS,
    WALKTHROUGH,
    relay_endpoint,
    run_shell,
    shell_examples,
)
from tests.support.needs import find_chromium
from tests.support.processes import ROOT, serving
from tests.support.shop import Shop

LOGIN = "demoLogin01"
WIDTH, HEIGHT = 1280, 800
_STATE = "STATE-OF-THE-SHELL"

# Free ports differ from run to run, so a picture shows the ports that the manual names.
_RENAME = """(pairs) => {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode())
    for (const [real, shown] of pairs)
      texts.currentNode.data = texts.currentNode.data.replaceAll(real, shown);
}"""


class Camera:
    def __init__(self, page, server, shop_url):
        self.page, self.server, self.shop_url = page, server, shop_url
        self.steps, self.shell_state = shell_examples(WALKTHROUGH), ""

    def walk_through(self, until):
        """Run the next steps, up to the first that has this text."""
        count = 1 + next(number for number, step in enumerate(self.steps) if until in step)
        script = self.shell_state + "".join(self.steps[:count])
        del self.steps[:count]
        # Each call has a new shell, so this one ends by printing its variables and functions.
        names = " ".join(re.findall(r"^(?:declare -- )?([A-Z]+)=", script, re.MULTILINE))
        script += f"echo {_STATE}; declare -p {names}; declare -f"
        self.shell_state = run_shell(script, self.server.url, self.shop_url).split(_STATE)[1]

    def newest(self, kind):
        [item] = self.server.control("GET", f"/merchants/{LOGIN}/{kind}?limit=1")["items"]
        return f"{kind}/{item['id']}"

    def take(self, name, path, height=HEIGHT):
        response = self.page.goto(f"{self.server.url}/merchant/{LOGIN}/{path}")
        assert response.ok, f"{path} answered {response.status}"
        addresses = [(self.server.url, GATEWAY), (self.shop_url, SHOPS[1])]
        ports = [[url[url.rindex(":") :] for url in pair] for pair in addresses]
        self.page.evaluate(_RENAME, ports)
        clip = {"x": 0, "y": 0, "width": WIDTH, "height": height}
        self.page.screenshot(path=ROOT / "docs" / f"{name}.png", clip=clip)


def take_walkthrough_pictures(camera):
    camera.take("pictures/home", "", height=680)
    camera.walk_through(until="FIRST=")
    camera.take("pictures/held", camera.newest("split-tenders"), height=600)
    camera.walk_through(until="REFUND=")
    camera.take("pictures/relay", camera.newest("deliveries"), height=600)
    camera.take("pictures/journal", "journal", height=500)
    camera.walk_through(until="/settle")
    camera.take("pictures/refunded", camera.newest("split-tenders"))


def take_readme_picture(camera):
    """Show an order that two prepaid cards have not covered, with a decline between them."""
    server = camera.server
    shop = Shop(server, server.control("GET", f"/merchants/{LOGIN}"))

    def card(balance, brand):
        wanted = {"balance": balance, "brand": brand}
        return server.control("POST", f"/merchants/{LOGIN}/cards", wanted)["number"]

    order = {"invoice_num": "A-1042", "allow_partial_auth": "true"}
    first = shop.sale("240.00", card_num=card("60.00", "visa"), **order)
    order["split_tender_id"] = first.split_id
    shop.sale("180.00", zip="46282", **order)
    shop.sale("180.00", card_num=card("85.50", "discover"), **order)
    camera.take("split-tender", camera.newest("split-tenders"))


def main():
    chromium = find_chromium()
    if not chromium:
        raise SystemExit("The pictures need the system package chromium.")
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder)) as server,
        relay_endpoint() as shop_url,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT})
        camera = Camera(page, server, shop_url)
        take_walkthrough_pictures(camera)
        take_readme_picture(camera)


if __name__ == "__main__":
    main()
