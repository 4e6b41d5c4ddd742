"""What a checkout sets up and uses: accounts, services, sessions and stored redirect methods."""

import re

import pytest

from tests.support.gift_shop import CARD, PAYPAL, GiftShop, complaint, pick, token
from tests.support.shop import HOUR, InProcess, Shop

NO_CREDENTIALS = {"Authorization": "", "X-Gr4vy-Merchant-Account-Id": ""}
SAMPLE_CARD = CARD | {"number": "4622943127013705"}


def add_service(gift_shop, definition="mock-card", currencies=("AUD",), **fields):
    service = {
        "payment_service_definition_id": definition,
        "display_name": definition,
        "accepted_currencies": currencies,
        "accepted_countries": ["AU"],
        "fields": [{"key": "merchant_id", "value": "test"}],
    }
    return gift_shop.post("/payment-services", service | fields)["id"]


def session_with(gift_shop, method, **order):
    session_id = gift_shop.post("/checkout/sessions", order)["id"]
    path = f"/checkout/sessions/{session_id}/fields"
    answer = gift_shop.call("PUT", path, {"payment_method": method}, NO_CREDENTIALS)
    assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (204, "*")
    return {"method": "checkout-session", "id": session_id}


def test_a_card_is_described_as_in_the_vendors_sample_also_in_a_replay(gift_shop):
    order = {"payment_method": SAMPLE_CARD, "country": "AU", "headers": {"Idempotency-Key": "k"}}
    paid = gift_shop.pay(900, **order)
    method = paid["payment_method"]
    assert (*pick(method["details"], "bin card_type"), method["country"]) == (
        "462294",
        "debit",
        "AU",
    )
    assert re.fullmatch("[0-9a-f]{64}", method["fingerprint"])
    assert re.fullmatch("[0-9]{15}", paid["scheme_transaction_id"])
    assert gift_shop.pay(900, **order) == paid


def test_a_payment_goes_to_the_first_service_that_takes_it(gift_shop):
    second = add_service(gift_shop, currencies=["AUD", "NZD"], position=2)
    first = add_service(gift_shop, "stripe-card", position=1)

    def service_of(**order):
        return gift_shop.pay(900, **order)["payment_service"]["id"]

    assert [service_of(), service_of(currency="NZD")] == [first, second]
    assert service_of(payment_service_id=second) == second
    for order in ({"currency": "EUR"}, {"country": "US"}, {"payment_method": PAYPAL}):
        assert complaint(gift_shop.attempt(900, **order)) == (400, "/payment_method")
    gift_shop.call("PUT", f"/payment-services/{first}", {"active": False})
    assert service_of() == second
    gift_shop.call("DELETE", f"/payment-services/{second}")
    assert (gift_shop.attempt(900).status, gift_shop.ids("/payment-services")) == (400, [first])
    gift_shop.call("DELETE", f"/payment-services/{first}")
    assert service_of() not in (first, second)


def test_the_payment_options_are_what_the_services_take(gift_shop):
    def options(**order):
        return [each["method"] for each in gift_shop.post("/payment-options", order)["items"]]

    assert options() == ["card", "paypal", "afterpay", "zippay", "gift-card"]
    add_service(gift_shop, "paypal-paypal")
    assert options(currency="AUD", country="AU") == ["paypal", "gift-card"]
    assert options(currency="EUR") == ["gift-card"]


def test_a_session_pays_once_with_its_card_and_its_order(shop, gift_shop):
    card = shop.card("30.00", currency="AUD")
    typed = CARD | {"number": card["number"], "security_code": "333"}
    method = session_with(gift_shop, typed, metadata={"cart": "7"})
    paid = gift_shop.pay(900, payment_method=method)
    assert pick(paid, "metadata cvv_response_code checkout_session_id") == (
        {"cart": "7"},
        "no_match",
        method["id"],
    )
    assert complaint(gift_shop.attempt(900, payment_method=method)) == (400, "/payment_method/id")
    assert shop.balance(card) == "21.00"


def test_a_session_can_be_stored_as_a_method_and_expires_by_the_merchants_clock(shop, gift_shop):
    stored = gift_shop.post("/payment-methods", session_with(gift_shop, CARD))
    by_id = {"method": "id", "id": stored["id"]}
    first, second = session_with(gift_shop, by_id), session_with(gift_shop, by_id)
    assert gift_shop.pay(900, payment_method=first)["payment_method"]["id"] == stored["id"]
    shop.advance(HOUR)
    assert gift_shop.attempt(900, payment_method=second).status == 400
    assert "has expired" in shop.last_entry()["explanation"]


def test_a_token_can_name_the_session_whose_order_applies(gift_shop):
    session = gift_shop.post("/checkout/sessions", {"metadata": {"cart": "7"}})
    headers = {"Authorization": f"Bearer {token('embed', checkout_session_id=session['id'])}"}
    assert gift_shop.pay(900, headers=headers)["metadata"] == {"cart": "7"}


def test_only_the_fields_route_is_open_to_other_origins(gift_shop):
    path = f"/checkout/sessions/{gift_shop.post('/checkout/sessions')['id']}"
    asked = (gift_shop.call("OPTIONS", each) for each in (f"{path}/fields", path))
    assert ["Access-Control-Allow-Origin" in answer.headers for answer in asked] == [True, False]


@pytest.mark.parametrize(("decision", "status"), [("approve", "succeeded"), ("decline", "failed")])
def test_a_stored_paypal_method_pays_only_once_its_buyer_approves(gift_shop, decision, status):
    stored = gift_shop.post("/payment-methods", PAYPAL)
    by_id = {"method": "id", "id": stored["id"]}
    assert stored["status"] == "buyer_approval_required"
    assert gift_shop.attempt(900, payment_method=by_id).status == 400
    back = gift_shop.decide({"payment_method": stored}, decision).headers["Location"]
    assert f"payment_method_id={stored['id']}&payment_method_status={status}" in back
    answer = gift_shop.attempt(900, payment_method=by_id)
    assert answer.json["status"] == ("authorization_succeeded" if decision == "approve" else 400)


def test_a_paypal_method_that_is_not_approved_in_time_fails(shop, gift_shop):
    stored = gift_shop.post("/payment-methods", PAYPAL)
    shop.advance(HOUR)
    assert gift_shop.ids("/payment-methods?status=failed") == [stored["id"]]


def test_a_changed_expiry_date_takes_effect(gift_shop):
    by_id = {"method": "id", "id": gift_shop.post("/payment-methods", CARD)["id"]}
    gift_shop.call("PUT", f"/payment-methods/{by_id['id']}", {"expiration_date": "01/20"})
    assert gift_shop.pay(900, payment_method=by_id)["error_code"] == "expired_payment_method"


def test_a_changed_transaction_is_found_by_its_new_identifier(gift_shop):
    paid = gift_shop.pay(900, external_identifier="old", metadata={"a": "1"})
    gift_shop.call("PUT", f"/transactions/{paid['id']}", {"external_identifier": "new"})
    assert gift_shop.ids("/transactions?external_identifier=new") == [paid["id"]]
    assert gift_shop.fetch(paid)["metadata"] == {"a": "1"}


def test_shipping_details_serve_only_their_own_buyer(gift_shop):
    own, other = gift_shop.buyer()["id"], gift_shop.buyer()["id"]
    details = gift_shop.post(f"/buyers/{own}/shipping-details", {"first_name": "Zoë"})
    order = {"shipping_details_id": details["id"]}
    assert gift_shop.pay(900, buyer_id=own, **order)["shipping_details"] == details
    assert gift_shop.attempt(900, buyer_id=other, **order).status == 400
    assert gift_shop.call("GET", f"/buyers/{other}/shipping-details/{details['id']}").status == 404


def test_a_transactions_events_tell_what_happened_to_it(shop, gift_shop):
    paid = gift_shop.pay(900, gift_shop.gift(100))
    shop.fault("reason", reason_code=2)
    for step in (lambda: gift_shop.act(paid, "capture"),) * 2 + (
        lambda: gift_shop.refund_gift(paid),
    ):
        shop.advance(1)
        step()
    events = gift_shop.get(f"/transactions/{paid['id']}/events")["items"]
    assert [each["name"].rpartition("transaction-")[2] for each in events[::-1]] == [
        *("api-request", "anti-fraud-decision-skipped", "authorization-succeeded"),
        *("gift-card-redemption-succeeded", "capture-declined", "capture-succeeded"),
        "gift-card-refund-succeeded",
    ]


def test_a_new_merchant_account_is_a_merchant_that_may_over_capture(site, gift_shop):
    login = f"{gift_shop.shop.login}-au"
    account = {"id": login, "display_name": "Down Under", "over_capture_percentage": 10}
    gift_shop.post("/merchant-accounts", account)
    assert gift_shop.call("POST", "/merchant-accounts", account).status == 409
    new = GiftShop(Shop(site, site.control("GET", f"/merchants/{login}")))
    card = new.shop.card("10.50", currency="AUD")
    paid = new.pay(1000, payment_method=CARD | {"number": card["number"]})
    assert new.act(paid, "capture", {"amount": 1051}).status == 400
    assert new.act(paid, "capture", {"amount": 1050}).json["captured_amount"] == 1050
    assert new.act(new.pay(1000), "capture", {"amount": 1101}).status == 400
    assert new.shop.balance(card) == "0.00"


def test_merchant_accounts_need_the_right_to_steer(new_site):
    site = new_site(admin_token="sesame")

    def status(caller, bearer, **headers):
        headers["Authorization"] = f"Bearer {bearer}"
        return caller.send("GET", "/gr4vy/merchant-accounts", None, headers).status

    assert [status(site, token()), status(site, "sesame")] == [403, 200]
    assert status(InProcess(site.app, "203.0.113.9"), token()) == 403
    assert status(site, "sesame", Host="pay.localhost", Origin="http://pay.localhost") == 403


@pytest.mark.parametrize("prefix", ["/gr4vy", ""])
def test_any_other_route_is_said_not_to_be_emulated(shop, prefix):
    headers = {"Authorization": f"Bearer {token()}", "X-Gr4vy-Merchant-Account-Id": shop.login}
    assert shop.site.send("GET", f"{prefix}/buyers", None, headers).status == 200
    for path in ("/payouts", "/gift-cards/issuances", "/transactions/1/sync"):
        assert shop.site.send("POST", prefix + path, b"{}", headers).json["code"] == "not_found"
        assert "not emulated" in shop.last_entry()["explanation"]
