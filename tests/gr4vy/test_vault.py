"""Buyers, stored tenders, balances and services."""

import pytest

from tests.support.gift_shop import CARD, complaint, pick
from tests.support.shop import DAY

SERVICE = {
    "gift_card_service_definition_id": "valuelink-gift-card",
    "display_name": "Second",
    "fields": [{"key": "secret_key", "value": "hunter2"}],
}


@pytest.fixture
def buyer(gift_shop):
    return gift_shop.buyer(external_identifier="ann", display_name="Ann Öberg")


def use(gift_shop, stored, amount=100, **fields):
    return gift_shop.pay(
        amount, {"id": stored["id"], "amount": amount}, payment_method=None, **fields
    )


def test_a_repeated_external_identifier_is_a_duplicate(gift_shop, buyer):
    other = gift_shop.buyer()
    for method, path in (("POST", "/buyers"), ("PUT", f"/buyers/{other['id']}")):
        error = gift_shop.call(method, path, {"external_identifier": "ann"}).json
        assert pick(error, "status code resource_id") == (409, "duplicate_record", buyer["id"])


def test_an_update_keeps_what_it_leaves_out_and_null_clears(gift_shop, buyer):
    changed = gift_shop.call("PUT", f"/buyers/{buyer['id']}", {"display_name": None}).json
    assert pick(changed, "display_name external_identifier") == (None, "ann")


def test_buyers_are_found_by_part_of_a_name_or_by_identifier(gift_shop, buyer):
    gift_shop.buyer(display_name="Bob")
    for query in ("search=%C3%B6BER", "external_identifier=ann"):
        assert gift_shop.ids(f"/buyers?{query}") == [buyer["id"]]


def test_a_deleted_buyers_tenders_stay_and_belong_to_no_one(gift_shop, buyer):
    stored = gift_shop.store(gift_shop.gift(), buyer)
    assert gift_shop.call("DELETE", f"/buyers/{buyer['id']}").status == 204
    assert gift_shop.get(f"/gift-cards/{stored['id']}")["buyer"] is None
    assert gift_shop.ids(f"/gift-cards?buyer_id={buyer['id']}") == []


def test_a_stored_gift_card_has_no_balance_field_and_pays_by_its_id(gift_shop, buyer):
    stored = gift_shop.store(gift := gift_shop.gift(), buyer)
    assert ("balance" in stored, stored["buyer"]["id"]) == (False, buyer["id"])
    use(gift_shop, stored)
    assert gift_shop.balance(gift) == gift_shop.balance(stored) == 8900


def test_a_buyers_cards_are_distinct_and_valid(gift_shop, buyer):
    stored = gift_shop.store(gift := gift_shop.gift(), buyer)
    again = gift_shop.call("POST", "/gift-cards", gift | {"buyer_id": buyer["id"]}).json
    assert pick(again, "status resource_id") == (409, stored["id"])
    refused = gift_shop.call("POST", "/gift-cards", gift_shop.gift(pin="10002")).json
    assert (refused["status"], refused["details"][0]["type"]) == (400, "inactive_card")


def test_only_listing_a_buyers_cards_archives_the_unusable_ones_and_frees_their_slots(
    shop, gift_shop, buyer
):
    shop.configure(gift_card_limit=3)
    empty, good = (gift_shop.store(gift_shop.gift(), buyer) for _ in range(2))
    expired = gift_shop.store(gift_shop.issued("5", expires_at="2030-01-16"), buyer)
    use(gift_shop, empty, 9000)
    shop.advance(DAY)
    fourth = gift_shop.gift() | {"buyer_id": buyer["id"]}
    assert (
        gift_shop.call("POST", "/gift-cards", fourth)
        .json["message"]
        .endswith("limit of 3 gift cards")
    )

    assert gift_shop.ids("/buyers/gift-cards?buyer_external_identifier=ann") == [good["id"]]
    assert {
        gift_shop.call("GET", f"/gift-cards/{each['id']}").status for each in (empty, expired)
    } == {404}
    assert complaint(gift_shop.attempt(9, {"id": empty["id"], "amount": 1})) == (
        400,
        "/gift_cards/0/id",
    )
    assert gift_shop.call("POST", "/gift-cards", fourth).status == 201


@pytest.mark.parametrize("kind", ["gift-cards", "payment-methods"])
@pytest.mark.parametrize(
    ("query", "status"),
    [("", 400), ("buyer_id=nobody", 404), ("buyer_external_identifier=ann&sort_by=balance", 400)],
)
def test_a_buyers_list_needs_a_known_buyer_and_sort_key(gift_shop, buyer, kind, query, status):
    assert gift_shop.call("GET", f"/buyers/{kind}?{query}").status == status


def test_a_use_is_any_redemption_tried_by_id_or_by_number_since_the_card_was_stored(gift_shop):
    gift_shop.pay(900, gift := gift_shop.gift(100))
    stored = gift_shop.store(gift)
    assert pick(stored, "usage_count last_used_at cit_usage_count cit_last_used_at") == (
        0,
        None,
        0,
        None,
    )
    gift_shop.pay(900, gift)
    use(gift_shop, stored, 99999)
    first = use(gift_shop, stored)
    gift_shop.shop.advance(60)
    second = use(gift_shop, stored, merchant_initiated=True)
    assert pick(
        gift_shop.get(f"/gift-cards/{stored['id']}"),
        "usage_count last_used_at cit_usage_count cit_last_used_at",
    ) == (4, second["created_at"], 3, first["created_at"])


@pytest.mark.parametrize(
    ("query", "order"),
    [
        ("", "dcba"),
        ("sort_by=usage_count", "abdc"),
        ("sort_by=usage_count&order_by=asc", "dcba"),
        ("sort_by=last_used_at", "badc"),
        ("sort_by=last_used_at&order_by=asc", "abdc"),
        ("sort_by=cit_usage_count", "adcb"),
        ("sort_by=cit_last_used_at&order_by=asc", "adcb"),
    ],
)
def test_sorting_is_descending_with_nulls_last_and_ties_newest_first(
    shop, gift_shop, buyer, query, order
):
    cards = {name: gift_shop.store(gift_shop.gift(), buyer) for name in "abcd"}
    for name in "aab":
        use(gift_shop, cards[name], merchant_initiated=name == "b")
        shop.advance(1)
    found = gift_shop.ids(f"/buyers/gift-cards?buyer_id={buyer['id']}&{query}")
    assert found == [cards[name]["id"] for name in order]


def test_balances_come_in_request_order_with_each_failure_in_its_item(shop, gift_shop):
    stored = gift_shop.store(gift_shop.issued("5", expires_at="2030-01-16", currency="AUD"))
    shop.advance(DAY)
    items = [gift_shop.gift(pin="10009"), {"id": stored["id"]}, gift_shop.gift(pin="07500")]
    found = gift_shop.post("/gift-cards/balances", {"items": items})["items"]
    assert [pick(each, "id balance balance_error_code") for each in found] == [
        (None, None, "service_error"),
        (stored["id"], None, "expired_card"),
        (None, 7500, None),
    ]
    assert gift_shop.ids("/gift-cards") == [stored["id"]]
    assert complaint(gift_shop.call("POST", "/gift-cards/balances", {"items": items * 4})) == (
        400,
        "/items",
    )


def test_a_stored_method_counts_its_uses_and_can_be_deleted(gift_shop, buyer):
    stored = gift_shop.post(
        "/payment-methods", CARD | {"buyer_id": buyer["id"], "external_identifier": "x"}
    )
    gift_shop.post("/payment-methods", CARD)
    gift_shop.pay(900, payment_method={"method": "id", "id": stored["id"]})
    assert (
        gift_shop.get(f"/buyers/payment-methods?buyer_id={buyer['id']}")["items"][0]["usage_count"]
        == 1
    )
    assert gift_shop.ids("/payment-methods?external_identifier=x&status=succeeded") == [
        stored["id"]
    ]
    assert gift_shop.ids("/payment-methods?status=failed") == []
    statuses = [
        gift_shop.call("DELETE", f"/payment-methods/{stored['id']}").status for _ in range(2)
    ]
    assert statuses == [204, 404]


def test_every_merchant_starts_with_qwikcilver_and_one_service_is_active(shop, gift_shop):
    def service_used():
        return gift_shop.pay(900, gift_shop.gift(100))["gift_card_service"]

    first = service_used()
    assert first["gift_card_service_definition_id"] == "qwikcilver-gift-card"
    answer = gift_shop.call("POST", "/gift-card-services", SERVICE)
    assert (answer.status, "hunter2" in answer.text + str(shop.last_entry())) == (201, False)
    assert service_used()["id"] == answer.json["id"]
    assert gift_shop.get(f"/gift-card-services/{first['id']}")["active"] is False
    gift_shop.call("PUT", f"/gift-card-services/{first['id']}", {"active": True})
    assert service_used() == first


def test_with_no_active_service_gift_operations_are_refused_and_cards_still_pay(gift_shop):
    [only] = gift_shop.ids("/gift-card-services")
    assert gift_shop.call("DELETE", f"/gift-card-services/{only}").status == 204
    gift = gift_shop.gift(100)
    assert [
        gift_shop.attempt(900, gift).status,
        gift_shop.call("POST", "/gift-cards", gift).status,
        gift_shop.call("POST", "/gift-cards/balances", {"items": [gift]}).status,
        gift_shop.attempt(900).status,
    ] == [400, 400, 400, 201]


@pytest.mark.parametrize(
    ("name", "status"), [("mock", 200), ("qwikcilver", 200), ("valuelink", 200), ("other", 404)]
)
def test_three_providers_are_defined(gift_shop, name, status):
    assert (
        gift_shop.call("GET", f"/gift-card-service-definitions/{name}-gift-card").status == status
    )
