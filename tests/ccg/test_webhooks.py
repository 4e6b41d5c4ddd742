import json

import pytest

from tests.support.processes import serving, wait_until
from tests.support.shop import DAY, Shop
from tests.support.wallet_shop import CONSENT, WalletShop, statuses


@pytest.fixture(autouse=True)
def listen(wallet, receiver):
    wallet.shop.configure(wallet_webhook_url=receiver.url)


def test_a_split_sends_one_webhook_for_the_parent_even_if_nobody_polls(wallet, receiver):
    wallet.shop.configure(wallet_webhook_token="s3cret")
    created = wallet.submit(wallet.card(), wallet.card(), headers={"X-Source": "portal"})
    wait_until(lambda: receiver.requests, "the webhook")
    payload = wallet.fetch(created) | {"merchantId": wallet.shop.account["id"]}
    expected = {"name": "PAYMENT_SUCCEEDED", "source": "portal", "payload": payload}
    assert wallet.webhooks() == [json.loads(receiver.last.body)] == [expected]
    assert (receiver.last.headers["Authorization"], payload["consent"]) == (
        "Bearer s3cret",
        CONSENT,
    )


@pytest.mark.parametrize(
    ("methods", "names"),
    [
        ("card:approve bank:approve", "SUCCEEDED"),
        ("card:approve bank:ach_return", "FAILED"),
        ("card:approve card:decline", "FAILED"),
        ("bank:approve bank:approve", "SUCCEEDED"),
        ("bank:approve", "ACCEPTED SUCCEEDED"),
    ],
)
def test_only_final_statuses_send_webhooks_except_a_single_accepted_debit(wallet, methods, names):
    pairs = (each.split(":") for each in methods.split())
    wallet.submit(*(getattr(wallet, kind)(behaviour) for kind, behaviour in pairs))
    wallet.shop.advance(30 * DAY)
    assert wallet.events() == [f"PAYMENT_{name}" for name in names.split()]


@pytest.mark.parametrize(
    ("verb", "behaviours", "name"),
    [
        ("capture", "approve approve", ["PAYMENT_SUCCEEDED"]),
        ("capture", "approve capture_fails", ["PAYMENT_PARTIAL_SUCCESS"]),
        ("cancel", "approve approve", ["PAYMENT_CANCELLED"]),
        ("cancel", "cancel_fails cancel_fails", []),
    ],
)
def test_a_pre_auth_and_what_follows_it_each_send_a_webhook(wallet, verb, behaviours, name):
    getattr(wallet, verb)(wallet.hold(*map(wallet.card, behaviours.split())))
    assert wallet.events() == ["PAYMENT_AUTHORIZED", *name]


def test_each_refund_sends_a_webhook_for_its_outcome(wallet):
    paid = wallet.pay(wallet.card(), wallet.card("refund_fails"))
    for amounts in ((1, None), (1, 1), (None, 1)):
        wallet.refund(paid, *amounts)
    assert wallet.events()[1:] == ["REFUND_SUCCESS", "REFUND_PARTIAL_SUCCESS", "REFUND_FAILED"]


def test_a_webhook_is_sent_again_until_it_is_acknowledged(wallet, receiver):
    receiver.behave = lambda handler: handler.answer(
        status=500 if len(receiver.requests) < 2 else 202
    )
    wallet.pay(wallet.card())
    wait_until(lambda: len(wallet.webhooks()) == 2, "the retry to be queued")
    wallet.shop.advance(5)
    wait_until(lambda: wallet.shop.last_delivery()["status"] == "delivered", "the retry")
    assert receiver.requests[0].body == receiver.last.body


def test_a_restart_in_mid_processing_reaches_the_same_status_and_webhook(tmp_path, receiver):
    def begin(server):
        shop = server.new_shop(wallet_webhook_url=receiver.url, processing_delay_seconds=600)
        wallet = WalletShop(shop)
        created = wallet.submit(wallet.card(), wallet.bank("transient", count=2))
        shop.advance(600)
        assert statuses(wallet.fetch(created)) == "PROCESSING AUTHORIZED PENDING"
        return shop.account

    def finish(server, account):
        before = len(receiver.requests)
        Shop(server, account).advance(4 * DAY)
        wait_until(lambda: receiver.requests[before:], "the webhook")
        [webhook] = WalletShop(Shop(server, account)).webhooks()
        return webhook["name"], statuses(webhook["payload"])

    with serving(tmp_path) as server:
        undisturbed, interrupted = finish(server, begin(server)), begin(server)
    with serving(tmp_path) as server:
        assert finish(server, interrupted) == undisturbed
    assert undisturbed == ("PAYMENT_SUCCEEDED", "COMPLETED COMPLETED COMPLETED")


def test_a_bad_hash_is_a_wrong_token_and_a_resend_can_go_to_todays_url(shop, wallet, receiver):
    shop.configure(wallet_webhook_token="s3cret")
    shop.fault("bad_hash")
    wallet.submit(wallet.card(), wallet.card())
    [forged] = shop.items("/deliveries?status=delivered&wait=30")
    shop.configure(wallet_webhook_url=f"{receiver.url}/new")
    shop.control("POST", f"/deliveries/{forged['id']}/resend", {"refresh": True})
    sent = [(each.path, each.headers["Authorization"]) for each in receiver.requests]
    assert sent == [("/relay", "Bearer BAD0BA"), ("/relay/new", "Bearer s3cret")]
