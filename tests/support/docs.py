"""`make docs`: the tables in the manual that are derived from the code."""

import json
import re
import tempfile
from contextlib import closing
from pathlib import Path

from gateway.accounts.settings import DECLARATIONS, DEFAULTS, SettingsSchema
from gateway.app import create_app
from gateway.config import Config
from gateway.control.api import PREFIX
from gateway.services.core import EXTENSION_NAME
from tests.support.processes import ROOT

_TABLE = re.compile(r"(<!-- make docs: (\w+) -->\n)(?:\|.*\n)*")


def settings():
    defaults = SettingsSchema().dump(DEFAULTS)
    yield "Setting", "Default", "What it does"
    for name, declared in DECLARATIONS.items():
        yield (
            f"`{name}`",
            f"`{json.dumps(defaults[name])}`",
            f"**{declared.label}.** {declared.help}",
        )


def routes():
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Config(instance=Path(folder)))
        with closing(app.extensions[EXTENSION_NAME]):
            rules = [rule for rule in app.url_map.iter_rules() if rule.rule.startswith(PREFIX)]
    yield "Call", "What it does"
    for rule in sorted(rules, key=lambda rule: rule.rule):
        (method,) = rule.methods - {"HEAD", "OPTIONS"}
        path = rule.rule.removeprefix(PREFIX).replace("/merchants/<login>", "M")
        path = path.replace("<", "{").replace(">", "}")
        yield f"`{method} {path}`", app.view_functions[rule.endpoint].__doc__


def refreshed(text):
    def table(match):
        head, *rows = {"settings": settings, "routes": routes}[match[2]]()
        lines = [head, ["---"] * len(head), *rows]
        return match[1] + "".join(f"| {' | '.join(cells)} |\n" for cells in lines)

    return _TABLE.sub(table, text)


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text()))
