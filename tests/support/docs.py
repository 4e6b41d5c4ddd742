"""`make docs`: the tables in the manual that are derived from the code."""

import json
import re
from collections import defaultdict

from gateway.control.frame import MERCHANT
from tests.support.catalog import DECLARATIONS, HOOKS, ROUTES
from tests.support.processes import ROOT

_TABLE = re.compile(r"(<!-- make docs: (\w+) -->\n)((?:\|.*\n)*)")


def settings_in(text):
    return re.findall(r"^\| `(\w+)` \|", text, re.MULTILINE)


def settings(old_table):
    """Fill in the rows of the settings that a table names. The page itself decides the groups."""
    defaults = HOOKS.settings.schema().dump(HOOKS.settings())
    yield "Setting", "Default", "What it does"
    for name in filter(DECLARATIONS.__contains__, settings_in(old_table)):
        declared = DECLARATIONS[name]
        yield (
            f"`{name}`",
            f"`{json.dumps(defaults[name])}`",
            f"**{declared.label}.** {declared.help}",
        )


def routes():
    """List each subject's paths with their methods. The server's own reference has the rest."""
    subjects = defaultdict(lambda: defaultdict(list))
    for call in ROUTES:
        path = call.path.replace(MERCHANT, "M").replace("<", "{").replace(">", "}")
        subjects[call.tag][path].append(call.method)
    yield "Subject", "Calls"
    for subject, paths in subjects.items():
        calls = (f"{', '.join(methods)} `{path}`" for path, methods in paths.items())
        yield subject, "; ".join(calls)


def code_blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE
    )


def refreshed(text):
    def table(match):
        head, *rows = {"settings": settings(match[3]), "routes": routes()}[match[2]]
        lines = [head, ["---"] * len(head), *rows]
        return match[1] + "".join(f"| {' | '.join(cells)} |\n" for cells in lines)

    return _TABLE.sub(table, text)


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]

if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text()))
