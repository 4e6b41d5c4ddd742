"""The official SDK, unmodified, against a live server. It validates every answer that it reads."""

import gr4vy
import httpx
import pytest
from gr4vy import auth, errors, webhooks

from tests.support.gift_shop import CARD, PAYPAL, PRIVATE_KEY, PUBLIC_KEY, GiftShop
from tests.support.processes import wait_until

gift = GiftShop.gift
# The SDK reads its own deprecated filters, whether or not they are given.
pytestmark = pytest.mark.filterwarnings(r"ignore:warning. \*\* DEPRECATED:DeprecationWarning")


@pytest.fixture
def sdk(server, live_shop):
    live_shop.configure(jwt_check="signature", jwt_public_keys=PUBLIC_KEY)
    with httpx.Client(trust_env=False) as client:
        yield gr4vy.Gr4vy(
            server_url=f"{server.url}/gr4vy",
            bearer_auth=auth.with_token(PRIVATE_KEY),
            merchant_account_id=live_shop.login,
            client=client,
        )


def pay(sdk, **fields):
    order = {"amount": 5000, "currency": "AUD", "payment_method": CARD, "gift_cards": [gift(1800)]}
    return sdk.transactions.create(**order | fields)


def everything(page):
    items = []
    while page is not None:
        items += [item.id for item in page.result.items]
        page = page.next()
    return items


def test_it_pays_captures_and_refunds(sdk):
    paid = pay(sdk, idempotency_key="once", metadata={"cart": "7"}, buyer={"display_name": "Zoë"})
    ids = {"transaction_id": paid.id}
    assert (paid.intent_outcome, paid.authorized_amount, paid.multi_tender) == (
        "succeeded",
        3200,
        True,
    )
    assert sdk.transactions.capture(**ids, amount=3000).captured_amount == 3000

    refunds = sdk.transactions.refunds
    target = {"target_type": "gift-card-redemption", "target_id": paid.gift_card_redemptions[0].id}
    first = refunds.create(**ids, **target, amount=300)
    assert refunds.get(**ids, refund_id=first.id) == sdk.refunds.get(refund_id=first.id) == first
    assert [each.amount for each in refunds.all.create(**ids).items] == [3000, 1500]
    assert len(refunds.list(**ids).items) == 3
    assert sdk.transactions.get(**ids).gift_card_redemptions[0].refunded_amount == 1800


def test_it_voids_cancels_and_reads_results(sdk):
    act = sdk.transactions
    assert act.void(transaction_id=pay(sdk).id).status == "authorization_voided"
    for verb in ("capture", "void"):
        prefer = [f"resource=transaction-{verb}"]
        result = getattr(act, verb)(transaction_id=pay(sdk).id, prefer=prefer)
        assert (result.status, result.transaction.amount) == ("succeeded", 5000)
    waiting = pay(sdk, payment_method=PAYPAL)
    assert waiting.payment_method.approval_url.startswith("http://127.0.0.1:")
    assert act.cancel(transaction_id=waiting.id).transaction.status == "authorization_failed"


def test_it_reads_every_kind_of_transaction_and_pages_through_them(sdk):
    made = [
        pay(sdk, amount=1800, payment_method=None),
        pay(sdk, amount=201801),
        pay(sdk, gift_cards=[gift(100), gift(100, "10001")]),
        pay(sdk, payment_method={"method": "googlepay", "token": "opaque"}, intent="capture"),
    ]
    assert [each.intent_outcome for each in made] == ["succeeded", "failed", "failed", "succeeded"]
    assert everything(sdk.transactions.list(limit=3)) == [each.id for each in reversed(made)]
    found = sdk.transactions.list(status=["capture_succeeded"], has_gift_card_redemptions=True)
    assert everything(found) == [made[3].id]


def test_it_manages_buyers_and_their_stored_tenders(sdk):
    details = {"first_name": "Ann", "address": {"country": "AU", "postal_code": "2000"}}
    buyer = sdk.buyers.create(external_identifier="ann", billing_details=details)
    own = {"buyer_id": buyer.id}
    assert sdk.buyers.update(**own, display_name="Ann") == sdk.buyers.get(**own)
    assert everything(sdk.buyers.list(search="ann")) == [buyer.id]
    method = sdk.payment_methods.create(request_body=CARD | own)
    stored = sdk.gift_cards.create(**gift(), **own)
    tenders = {"payment_method": {"method": "id", "id": method.id}}
    pay(sdk, **own, **tenders, gift_cards=[{"id": stored.id, "amount": 1000}])

    assert sdk.payment_methods.get(payment_method_id=method.id).usage_count == 1
    assert everything(sdk.payment_methods.list(**own)) == [method.id]
    assert [each.id for each in sdk.buyers.payment_methods.list(**own).items] == [method.id]
    assert sdk.gift_cards.get(gift_card_id=stored.id).usage_count == 1
    assert everything(sdk.gift_cards.list(**own)) == [stored.id]
    assert sdk.buyers.gift_cards.list(**own, sort_by="usage_count").items[0].balance == 8000
    balances = sdk.gift_cards.balances.list(items=[{"id": stored.id}, gift(pin="10001")]).items
    assert [(each.balance, each.balance_error_code) for each in balances] == [
        (8000, None),
        (None, "expired_card"),
    ]

    sdk.gift_cards.delete(gift_card_id=stored.id)
    sdk.payment_methods.delete(payment_method_id=method.id)
    sdk.buyers.delete(**own)
    assert everything(sdk.gift_cards.list()) + everything(sdk.buyers.list()) == []


def test_it_raises_its_own_errors(sdk, live_shop):
    with pytest.raises(errors.Error400) as invalid:
        pay(sdk, amount=1800)
    assert invalid.value.data.details[0].pointer == "/amount"
    buyer = sdk.buyers.create(external_identifier="ann")
    with pytest.raises(errors.Error409) as duplicate:
        sdk.buyers.create(external_identifier="ann")
    assert duplicate.value.data.resource_id == buyer.id
    with pytest.raises(errors.Error404):
        sdk.transactions.get(transaction_id=buyer.id)
    live_shop.configure(jwt_public_keys="")
    with pytest.raises(errors.Error401):
        sdk.buyers.list()


def test_it_verifies_a_webhooks_signature(sdk, live_shop, receiver):
    secret = GiftShop(live_shop).subscribe(receiver.url)["secret"]
    pay(sdk, buyer={"display_name": "Zoë"})
    wait_until(lambda: receiver.requests, "the webhook")
    body, headers = receiver.last.body.decode(), receiver.last.headers
    signed = headers["X-Gr4vy-Webhook-Signatures"], headers["X-Gr4vy-Webhook-Timestamp"]
    webhooks.verify_webhook(body, secret, *signed, timestamp_tolerance=60)
    with pytest.raises(ValueError, match="No matching signature"):
        webhooks.verify_webhook(body + " ", secret, *signed, timestamp_tolerance=60)
