"""The official SDK, unmodified, against a live server. It validates every answer that it reads."""

import shutil
import subprocess
import typing
from datetime import UTC, date, datetime

import gr4vy
import httpx
import pytest
from gr4vy import auth, errors, models, webhooks
from pydantic import BaseModel

from tests.support.environments import GR4VY_FOR_NODE, node_modules_with
from tests.support.gift_shop import CARD, PAYPAL, PRIVATE_KEY, PUBLIC_KEY, GiftShop
from tests.support.needs import need
from tests.support.processes import ROOT, clean_environment, wait_until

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


def example_of(annotation, name=""):
    """Make a value for a field of the SDK's models, filling in every optional part."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Literal:
        return arguments[0]
    if origin in (list, dict):
        return [example_of(arguments[0], name)] if origin is list else {"key": "value"}
    if arguments:
        return example_of(arguments[0], name)
    if issubclass(annotation, BaseModel):
        return {key: example_of(f.annotation, key) for key, f in annotation.model_fields.items()}
    moment = datetime(2090, 1, 2, tzinfo=UTC)
    text = "AU" if "country" in name else "AUD" if name == "currency" else "text"
    return {str: text, int: 7, bool: True, datetime: moment, date: moment.date()}[annotation]


def is_within(sent, answered):
    if isinstance(sent, dict):
        return all(is_within(value, answered.get(key)) for key, value in sent.items())
    return all(map(is_within, sent, answered)) if isinstance(sent, list) else sent == answered


def test_whatever_a_transaction_sends_and_its_reply_can_hold_comes_back(sdk):
    shared = models.TransactionCreate.model_fields.keys() & models.Transaction.model_fields.keys()
    sent = {
        name: example_of(models.TransactionCreate.model_fields[name].annotation, name)
        for name in shared - {"payment_method", "three_d_secure"}  # These differ in the reply.
    }
    paid = sdk.transactions.create(payment_method=CARD, **sent).model_dump()
    sent["shipping_details"] = sent["buyer"].pop("shipping_details")
    assert len(sent) > 20
    assert [name for name, value in sent.items() if not is_within(value, paid[name])] == []


def test_it_sets_up_a_checkout_and_pays_through_it(sdk, live_shop):
    account = sdk.merchant_accounts.create(id=f"{live_shop.login}-2", display_name="Second")
    own = {"merchant_account_id": account.id}
    sdk.merchant_accounts.update(**own, display_name="Renamed")
    assert sdk.merchant_accounts.list(search=account.id).result.items[0].display_name == "Renamed"
    service = sdk.payment_services.create(
        **own,
        payment_service_definition_id="mock-card",
        display_name="Cards",
        fields=[{"key": "merchant_id", "value": "test"}],
        accepted_currencies=["AUD"],
        accepted_countries=["AU"],
    )
    assert sdk.payment_options.list(**own, currency="AUD").items[0].method == "card"
    buyer = sdk.buyers.create(**own)
    address = sdk.buyers.shipping_details.create(**own, buyer_id=buyer.id, first_name="Zoë")
    session = sdk.checkout_sessions.create(**own)
    fields = f"/checkout/sessions/{session.id}/fields"
    GiftShop(live_shop).call("PUT", fields, {"payment_method": CARD})
    assert sdk.checkout_sessions.get(**own, session_id=session.id).payment_method.label == "1111"
    method = {"method": "checkout-session", "id": session.id, "buyer_id": buyer.id}
    paid = pay(sdk, **own, payment_method=method, shipping_details_id=address.id, store=True)
    assert (paid.buyer.id, paid.payment_service.id) == (buyer.id, service.id)
    ids = {"transaction_id": paid.id, **own}
    sdk.transactions.update(**ids, external_identifier="renamed")
    sdk.transactions.capture(**ids, external_identifier="first")
    [capture] = sdk.transactions.captures.list(**ids).items
    assert (
        sdk.transactions.captures.get(**ids, capture_id=capture.id).external_identifier == "first"
    )
    assert sdk.transactions.actions.list(**ids).items[0].id == "route-transaction"
    assert len(sdk.transactions.events.list(**ids).result.items) == 6
    stored = sdk.payment_methods.update(
        **own, payment_method_id=paid.payment_method.id, expiration_date="01/40"
    )
    assert (stored.buyer.id, stored.scheme_transaction_id) == (buyer.id, paid.scheme_transaction_id)


def test_the_typescript_sdk_pays_and_refunds(server, live_shop):
    need(shutil.which("npm"), "npm")
    env = clean_environment(NODE_PATH=str(node_modules_with(GR4VY_FOR_NODE)))
    shop = [ROOT / "tests/clients/drivers/gr4vy.js", live_shop.login, f"{server.url}/gr4vy"]
    done = subprocess.run(["node", *shop], env=env, capture_output=True, text=True, timeout=60)
    assert done.stdout == "succeeded 3200 2\n", done.stderr


def test_it_finds_no_settlements_and_reads_the_service_definitions(sdk):
    ids = {"transaction_id": pay(sdk, intent="capture").id}
    assert sdk.transactions.settlements.list(**ids).items == []
    with pytest.raises(errors.Error404):
        sdk.transactions.settlements.get(**ids, settlement_id="1")
    definitions = sdk.payment_service_definitions
    assert everything(definitions.list(limit=3)) == [
        f"mock-{method}" for method in ("card", "paypal", "afterpay", "zippay")
    ]
    assert definitions.get(payment_service_definition_id="stripe-card").method == "card"
    with pytest.raises(errors.Error404):
        definitions.get(payment_service_definition_id="stripe")


def test_the_vendors_sample_debit_card_is_one(sdk):
    cards = (CARD, CARD | {"number": "4622943127013705"})
    kinds = [pay(sdk, payment_method=each).payment_method.details.card_type for each in cards]
    assert kinds == ["credit", "debit"]
