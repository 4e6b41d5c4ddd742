"""What a helper in any language needs: lists that filter, and bodies as PHP writes them."""

import pytest

from tests.support.shop import MASTERCARD, VISA


def ids(shop, query):
    return [each["id"] for each in shop.items(f"/transactions?{query}")]


def test_transactions_filter_by_invoice_amount_and_last_four(shop):
    first = shop.sale("10.00", invoice_num="A 1").id
    second = shop.sale("10.00", invoice_num="A 1", card_num=MASTERCARD).id
    captured = shop.authorize("20.00", invoice_num=VISA).id
    shop.capture(captured, amount="12.50")
    assert ids(shop, "invoice_number=A+1") == ids(shop, "amount=10") == [second, first]
    assert ids(shop, "invoice_number=A+1&last_four=1111&status=captured") == [first]
    assert ids(shop, "amount=$12.5") == ids(shop, f"invoice_number={VISA}") == [captured]
    assert ids(shop, "amount=20") == ids(shop, "invoice_number=A") == []
    following = shop.control("GET", "/transactions?amount=10&limit=1")["next"]
    assert [each["id"] for each in shop.site.send("GET", following).json["items"]] == [first]


def test_an_amount_is_read_in_each_payments_own_currency(shop, gift_shop):
    dollars = shop.sale("10.00").id
    gift_shop.pay(1000, currency="JPY")
    assert ids(shop, "amount=10") == [dollars]
    assert [each["currency"] for each in shop.items("/transactions?amount=1000")] == ["JPY"]


@pytest.mark.parametrize("query", ["amount=1,5", "last_four=111", "invoice_number=+"])
def test_a_bad_filter_names_its_field(shop, query):
    [error] = shop.call("GET", f"/transactions?{query}").json["errors"]
    assert error["field"] == query.partition("=")[0]


def test_deliveries_filter_by_status_kind_and_transaction(shop, receiver, relay):
    shop.configure(silent_post_url=receiver.url)
    shop.sale(**relay)
    first = receiver.last.fields["x_trans_id"]
    shop.fault("drop_delivery")
    second = shop.sale().id
    assert shop.items("/deliveries/pending?wait=30") == []

    def found(query):
        return sorted(
            (each["transaction_id"], each["kind"]) for each in shop.items(f"/deliveries?{query}")
        )

    assert found("status=failed") == found(f"transaction_id={second}") == [(second, "silent_post")]
    assert found("kind=relay") == [(first, "relay")]
    assert found("kind=silent_post,webhook&status=delivered,queued") == [(first, "silent_post")]


def test_an_empty_array_stands_for_an_empty_object_but_stays_a_list_where_one_belongs(site, shop):
    assert site.call("POST", "/merchants", []).status == 201
    assert site.call("POST", "/merchants", {"settings": []}).status == 201
    assert shop.fault("lose_reply", match=[])["match"] == {}
    assert shop.configure(avs_reject=[])["avs_reject"] == []
    profile = {
        "email": "a@example.test",
        "payment_profiles": [{"card_number": VISA, "bill_to": []}],
    }
    assert shop.call("POST", "/profiles", profile).status == 201
    method = {"type": "CARD", "customer": {"enterpriseId": "7", "metadata": []}}
    assert shop.call("POST", "/wallet-methods", method).status == 201
    assert site.call("POST", "/merchants", {"settings": [1]}).status == 422
