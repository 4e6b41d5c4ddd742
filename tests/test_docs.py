import re

import pytest

from gateway.options import SERVE_OPTIONS
from tests.support.docs import PAGES, refreshed
from tests.support.processes import ROOT


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_derived_tables_are_current_and_links_lead_somewhere(page):
    text = page.read_text()
    assert text == refreshed(text), "run make docs"
    for target in re.findall(r"\]\(([^):#]+)[)#]", text):
        assert (page.parent / target).exists()


def test_every_option_of_serve_is_documented():
    text = (ROOT / "docs" / "running.md").read_text()
    assert [option.opts[0] for option in SERVE_OPTIONS if f"`{option.opts[0]}" not in text] == []
