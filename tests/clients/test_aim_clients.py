"""Third-party clients, unmodified, against a live server. Each runs in its own environment."""

import shutil
import subprocess
from functools import partial

import pytest

from tests.support.environments import drive, python_with
from tests.support.needs import need
from tests.support.shop import TRANSACT


@pytest.fixture
def authorizesauce(server):
    # Its own dependency, suds-jurko, no longer builds.
    python = python_with("six suds-py3==1.4.5.0", "--no-deps AuthorizeSauce==0.5.0")
    return partial(drive, python, "authorizesauce_driver.py", server.url + TRANSACT)


@pytest.fixture
def perl(server):
    probe = ["perl", "-MBusiness::OnlinePayment::AuthorizeNet", "-e1"]
    found = shutil.which("perl") and subprocess.run(probe, capture_output=True).returncode == 0
    need(found, "libbusiness-onlinepayment-authorizenet-perl")
    return partial(drive, "perl", "online_payment_driver.pl", server.tls_port)


@pytest.mark.parametrize("name", ["authorizesauce", "perl"])
def test_a_client_pays_captures_voids_and_refunds(request, live_shop, name):
    client = partial(request.getfixturevalue(name), live_shop)

    voided = client("sale", "11.00")["id"]
    assert client("void", voided) == {"id": voided}
    charged = client("authorize", "25.00")["id"]
    assert client("capture", charged, "20.00") == {"id": charged}
    assert "id" not in client("refund", charged, "5.00")
    assert live_shop.last_entry()["reason_code"] == 54
    live_shop.settle()
    refund = client("refund", charged, "5.00")["id"]

    assert [
        (each["id"], each["status"], each["amount"]) for each in live_shop.items("/transactions")
    ] == [
        (refund, "captured", "5.00"),
        (charged, "settled", "20.00"),
        (voided, "voided", "11.00"),
    ]


def test_django_payments_pays_and_understands_a_decline(server, live_shop):
    python = python_with("django-payments==4.1.0")
    paid, declined = drive(python, "django_payments_driver.py", server.url + TRANSACT, live_shop)
    stored = live_shop.transaction(paid["id"])
    assert (paid["status"], stored["amount"], stored["first_name"]) == ("confirmed", "19.99", "Zoë")
    assert declined["errors"] == ["This transaction has been declined."]


def test_authorizesauce_saves_a_card_by_soap_and_pays_from_it(authorizesauce, live_shop):
    live_shop.configure(unlinked_credits=True)
    paid = live_shop.transaction(authorizesauce(live_shop, "saved")["id"])
    [profile] = live_shop.items("/profiles")
    assert (paid["amount"], paid["profile_id"], paid["email"]) == (
        "5.00",
        profile["id"],
        "new@b.test",
    )
    assert profile["payment_profiles"] == []


def test_authorizesauce_creates_changes_and_cancels_a_subscription_by_soap(
    authorizesauce, live_shop
):
    made = live_shop.control(
        "GET", f"/subscriptions/{authorizesauce(live_shop, 'subscribe')['id']}"
    )
    assert (made["amount"], made["trial_amount"], made["status"]) == ("12.00", "1.00", "canceled")
