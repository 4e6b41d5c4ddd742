"""The XML and JSON API's clients, unmodified, against a live server."""

import shutil
from decimal import Decimal
from functools import partial

import pytest

from tests.support.api_shop import API
from tests.support.console import fill_with_activity
from tests.support.environments import drive, node_modules_with, python_with
from tests.support.needs import need
from tests.support.shop import BANK, MASTERCARD


@pytest.fixture
def vendor_sdk(server):
    python = python_with("authorizenet==1.1.6")
    return partial(drive, python, "vendor_sdk_driver.py", server.url + API)


@pytest.fixture
def python_authorizenet(server):
    python = python_with("python-authorizenet==0.3.0")
    return partial(drive, python, "python_authorizenet_driver.py", server.url + API)


@pytest.fixture
def node_sdk(server):
    need(shutil.which("node") and shutil.which("npm"), "npm")
    modules = str(node_modules_with("authorizenet@1.0.10"))
    return partial(drive, "node", "node_sdk_driver.js", server.url + API, NODE_PATH=modules)


@pytest.mark.parametrize("name", ["vendor_sdk", "python_authorizenet", "node_sdk"])
def test_a_client_completes_releases_and_voids_split_tenders_and_reconciles_the_batch(
    request, live_shop, name
):
    client = partial(request.getfixturevalue(name), live_shop)
    completed, released, voided = (
        client("pay", "100.00", live_shop.card(balance)["number"]) for balance in ("30", "20", "10")
    )
    rest = client("pay", "70.00", MASTERCARD, completed["group"])
    assert (completed["code"], rest["code"], rest["members"]) == ("4", "1", ["30.00", "70.00"])
    assert client("update", released["group"], "completed") == "I00001"
    assert client("update", voided["group"], "voided") == "I00001"
    live_shop.settle()

    report = client("reconcile")
    paid = [Decimal(report["listed"][each["id"]]) for each in (completed, rest, released, voided)]
    assert paid == [30, 70, 20, 0]
    assert sum(map(Decimal, report["charged"])) == sum(map(Decimal, report["listed"].values()))
    assert sorted(report["statuses"]) == ["settledSuccessfully"] * 3 + ["voided"]


def test_the_strictest_client_reads_every_kind_of_transaction(
    python_authorizenet, live_shop, receiver
):
    live_shop.sale(card_num="9999999999999995")
    live_shop.sale(**BANK | {"bank_acct_num": "7", "bank_acct_name": "x" * 50})
    extras = {"line_item": "a<|>b<|><|>two<|>1.239<|>?", "tax": "State<|><|>1", "ship_to_zip": "1"}
    fill_with_activity(live_shop, receiver.url, first_name=b"Zo\xeb", **extras)
    ours = [each for each in live_shop.items("/transactions") if each["family"] == "authorize_net"]
    assert len(python_authorizenet(live_shop, "read")) == len(ours)
