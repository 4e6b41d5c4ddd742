"""A page's changes are committed before its response is sent, unless it fails."""

from contextlib import ExitStack
from dataclasses import replace

import pytest
from flask import Blueprint, abort

from gateway.console.frame import go_to
from gateway.console.merchant_work import commit_work
from gateway.gr4vy.vendor import GR4VY
from gateway.services import cards
from tests.support.console import Console
from tests.support.sites import open_site

blueprint = Blueprint("trial", __name__, url_prefix="/<login>")


def crash():
    raise RuntimeError("The page broke.")


@blueprint.post("/trial/<ending>")
def issue_card(work, ending):
    cards.create(work, 5_00)
    if ending == "refusal":
        abort(400)
    if ending == "crash":
        crash()
    if ending == "crash-after-commit":
        commit_work()
        crash()
    return go_to("home.home")


@pytest.mark.parametrize(
    ("ending", "status", "stored"),
    [("success", 200, 1), ("refusal", 400, 0), ("crash", 500, 0), ("crash-after-commit", 500, 1)],
)
def test_a_view_that_raises_changes_nothing_and_leaves_no_lock(tmp_path, ending, status, stored):
    section = replace(GR4VY.console, blueprints=(*GR4VY.console.blueprints, blueprint))
    with ExitStack() as stack:
        shop = open_site(stack, tmp_path, vendors=[replace(GR4VY, console=section)]).new_shop()
        console = Console(shop.site, shop.login)
        token = console.open("cards").inputs["csrf_token"]
        page = console.open(f"trial/{ending}", method="POST", data={"csrf_token": token})
        assert (page.status, "The emulator failed" in page.content) == (status, status == 500)
        shop.card("1.00")
        assert len(shop.items("/cards")) == stored + 1
