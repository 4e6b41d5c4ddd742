"""The XML and JSON API's clients, unmodified, against a live server."""

import shutil
import subprocess
from decimal import Decimal
from functools import partial

import pytest

from tests.support.accept_shop import AcceptShop
from tests.support.api_shop import API
from tests.support.console import fill_with_activity
from tests.support.environments import drive, node_modules_with, python_with
from tests.support.needs import need
from tests.support.shop import BANK, MASTERCARD
from tests.support.soap import SOAP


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


@pytest.mark.parametrize("name", ["vendor_sdk", "python_authorizenet", "node_sdk"])
def test_a_client_stores_a_prepaid_card_and_runs_it_dry_in_both_ways(request, live_shop, name):
    number = live_shop.card("30.00")["number"]
    seen = request.getfixturevalue(name)(live_shop, "profiles", number)
    assert seen == {"mask": f"XXXX{number[-4:]}", "codes": ["4", "2"]}
    assert live_shop.items("/profiles") == []


@pytest.fixture
def py_authorize(server):
    python = python_with("Py-Authorize==1.4.0.0")
    return partial(drive, python, "py_authorize_driver.py", server.url + API)


@pytest.fixture
def npm_authorize_net(server):
    need(shutil.which("node") and shutil.which("npm"), "npm")
    modules = str(node_modules_with("authorize-net@1.1.1"))
    return partial(drive, "node", "authorize_net_driver.js", server.url + API, NODE_PATH=modules)


@pytest.fixture
def php_soap(server):
    probe = ["php", "--ri", "soap"]
    need(
        shutil.which("php") and subprocess.run(probe, capture_output=True).returncode == 0,
        "php-soap",
    )
    return partial(drive, "php", "soap_driver.php", server.url + SOAP)


def test_py_authorize_keeps_profiles_and_makes_one_from_a_payment(py_authorize, live_shop):
    assert py_authorize(live_shop, "profiles") == {"mask": "XXXX1111", "left": True}


def test_npm_authorize_net_stores_a_card_and_charges_it(npm_authorize_net, live_shop):
    seen = npm_authorize_net(live_shop, "profiles")
    assert live_shop.transaction(seen["transactionId"])["profile_id"] == seen["profileId"]


def test_phps_soap_client_makes_every_call_for_profiles_from_the_wsdl(php_soap, live_shop):
    seen = php_soap(live_shop, "profiles")
    assert seen == {
        "codes": ["4", "Ok"],
        "masks": ["XXXX6789", "XXXX1111"],
        "zip": "2",
        "listed": True,
    }
    [paid] = live_shop.items("/transactions")
    assert (paid["status"], len(paid["line_items"]), live_shop.items("/profiles")) == (
        "voided",
        2,
        [],
    )


@pytest.mark.parametrize("name", ["vendor_sdk", "python_authorizenet", "node_sdk", "py_authorize"])
def test_a_client_creates_renames_lists_and_cancels_a_subscription(request, live_shop, name):
    live_shop.configure(obsolete_status_element=name != "python_authorizenet")
    seen = request.getfixturevalue(name)(live_shop, "subscribe")
    assert seen == {"name": "Tea club", "status": "canceled"}


def test_npm_authorize_net_creates_a_subscription_with_a_trial_of_nothing(
    npm_authorize_net, live_shop
):
    made = live_shop.control("GET", f"/subscriptions/{npm_authorize_net(live_shop, 'subscribe')}")
    assert (made["amount"], made["trial_occurrences"]) == ("9.00", 0)


@pytest.mark.parametrize("name", ["vendor_sdk", "node_sdk"])
def test_a_client_pays_with_a_nonce_and_gets_tokens_and_the_client_key(request, live_shop, name):
    api = AcceptShop(live_shop)
    seen = request.getfixturevalue(name)(live_shop, "accept", api.store().customer)
    assert live_shop.status(seen["paid"]) == "captured"
    assert api.open(seen["form"]).text("btnSubmit") == "Buy"
    assert "Visa ****1111" in api.open(seen["profile"], "/customer/manage").content
    assert seen["clientKey"] == live_shop.account["client_key"]
