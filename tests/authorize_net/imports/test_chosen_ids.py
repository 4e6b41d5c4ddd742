"""Old transactions and subscriptions, under the ids that a shop holds."""

import pytest

from gateway.errors import StartupError
from gateway.services import settlement
from tests.support.api_shop import ApiShop
from tests.support.console import Console, crawl
from tests.support.profile_shop import ProfileShop, Stored
from tests.support.shop import DAY, HOUR, MASTERCARD, VISA, Shop
from tests.support.subscription_shop import SubscriptionShop

OLD = "999999999999"
FILE = f"""
[[merchants]]
login = "oldShop"
[[merchants.transactions]]
id = 60100000001
amount = 25.00
last_four = "0027"
status = "settled"
settled_at = 2026-02-01T12:00:00Z
[[merchants.subscriptions]]
id = 4400001
amount = "9.99"
start_date = 2025-12-20
payment = {{card_number = "{MASTERCARD}"}}
"""


def add(shop, id=OLD, status="settled", **more):
    body = {"id": id, "amount": "25.00", "last_four": "1111", "status": status}
    return shop.control("POST", "/transactions", body | more)


def ids(records):
    return [each["id"] for each in records]


def test_an_old_authorization_is_captured_settled_and_refunded_by_its_id(shop):
    add(shop, status="authorized")
    assert shop.capture(OLD, amount="20.00")[1, 7, 10] == ("1", OLD, "20.00")
    assert shop.last_entry()["transaction_id"] == OLD
    assert [each["charge_total"] for each in shop.settle()] == ["20.00"]
    refund = shop.refund(OLD, "15.00")
    assert (refund.code, shop.refund(OLD, "6.00").code) == ("1/1", "3/55")
    assert shop.transaction(refund.id)["original_id"] == OLD
    assert [each["imported"] for each in shop.items("/transactions")] == [False, True]


def test_adding_fires_no_post_and_a_later_void_posts_the_chosen_id(shop, receiver):
    shop.configure(silent_post_url=receiver.url, email_merchant=True)
    shop.control("POST", "/webhooks", {"url": receiver.url})
    add(shop, status="captured")
    assert shop.items("/deliveries") == shop.items("/emails") == []
    assert shop.void(OLD).code == "1/1"
    assert [OLD in each["body"] for each in shop.items("/deliveries")] == [True, True]


def test_a_settled_one_is_in_the_reports_and_on_every_page(shop, console):
    add(shop, brand="discover", invoice_number="A-1", created_at="2030-01-10T18:00:00Z")
    [batch] = shop.items("/batches")
    assert (batch["settled_at"], batch["charge_total"]) == ("2030-01-11T00:00:00.000Z", "25.00")
    [listed] = ApiShop(shop).call("getTransactionList", batchId=batch["id"])["transactions"]
    assert (listed["transId"], listed["accountType"]) == (OLD, "Discover")
    assert ApiShop(shop).status(OLD) == "settledSuccessfully"
    queries = (f"transactions?id={OLD}", "transactions?settled_from=2030-01-10", "search?q=A-1")
    for query in (*queries, f"search?q={OLD}"):
        assert console.open(query).ids() == [OLD], query
    assert "Imported" in console.open(f"transactions/{OLD}").content
    assert {page.status for page in crawl(console.open, shop.login).values()} == {200}


def test_two_merchants_may_hold_one_id_and_one_merchant_only_once(shop, site):
    other = site.new_shop()
    add(shop, status="captured")
    add(other, status="captured")
    shop.void(OLD)
    assert (shop.status(OLD), other.status(OLD)) == ("voided", "captured")
    for taken in (OLD, shop.sale().id):
        body = {"id": taken, "amount": 1, "last_four": "1111", "status": "settled"}
        assert shop.call("POST", "/transactions", body).status == 409
    assert len(other.sale().id) == 10


def test_lists_have_new_payments_first_and_page_through_both_kinds(shop, console):
    first = shop.sale().id
    for chosen in ("7", OLD, "60100000001"):
        add(shop, chosen)
    expected = [shop.sale().id, first, OLD, "60100000001", "7"]
    page, seen = {"next": f"/control/v1/merchants/{shop.login}/transactions?limit=1"}, []
    while page["next"]:
        page = shop.site.send("GET", page["next"]).json
        seen += ids(page["items"])
    assert seen == console.open("transactions").ids() == expected
    assert console.open(f"transactions?before={OLD}").ids() == expected[3:]


def test_a_report_by_time_follows_the_times_and_not_the_ids(shop):
    add(shop, "1", "captured", created_at="2030-01-15T10:00:00Z")
    add(shop, "2", "captured", created_at="2030-01-15T09:00:00Z")
    sorting = {"orderBy": "submitTimeUTC", "orderDescending": True}
    listed = ApiShop(shop).call("getUnsettledTransactionList", sorting=sorting)["transactions"]
    assert [each["transId"] for each in listed] == ["1", "2"]


def test_an_issued_id_is_never_one_that_was_chosen(shop):
    last = int(shop.sale().id)
    chosen = {add(shop, last + step)["id"] for step in (*range(1, 21), 35, 37)}
    issued = [shop.sale().id for _ in range(10)]
    assert chosen.isdisjoint(issued)
    assert issued == sorted(issued)
    assert len(shop.items("/transactions")) == 33


def test_a_settlement_in_chunks_finds_old_and_new_payments(shop, monkeypatch):
    monkeypatch.setattr(settlement, "CHUNK_SIZE", 2)
    shop.sale("25.00")
    for chosen in ("5", OLD, "60100000001"):
        add(shop, chosen, "captured")
    assert [each["charge_total"] for each in shop.settle()] == ["100.00"]


def test_an_old_authorization_expires_thirty_days_after_it_was_made(shop):
    assert add(shop, "1", "authorized", created_at="2029-12-01")["status"] == "expired"
    assert add(shop, "2", "authorized", created_at="2029-12-16T19:00Z")["status"] == "authorized"
    shop.advance(2 * HOUR)
    assert shop.status("2") == "expired"


def test_an_echeck_is_refunded_by_its_last_four_digits(shop):
    add(shop, method="bank_account", last_four=27)
    by_bank = {"method": "ECHECK", "card_num": None, "bank_acct_num": "0027"}
    assert shop.refund(OLD, "5.00", **by_bank).code == "1/1"


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"id": 10**12}, "id"),
        ({"id": 0}, "id"),
        ({"last_four": VISA}, "last_four"),
        ({"status": "voided"}, "status"),
        ({"amount": "0"}, "amount"),
        ({"created_at": "2031-01-01"}, "created_at"),
        ({"created_at": "2029-02-01", "settled_at": "2029-01-01"}, "settled_at"),
        ({"status": "captured", "settled_at": "2029-01-01"}, "settled_at"),
        ({"method": "bank_account", "brand": "visa"}, "brand"),
    ],
)
def test_a_bad_transaction_is_refused_by_naming_the_field(shop, change, field):
    body = {"id": 1, "amount": 1, "last_four": "1111", "status": "settled"} | change
    assert shop.call("POST", "/transactions", body).json["errors"][0]["field"] == field
    assert shop.items("/transactions") == []


def subscribe(shop, **terms):
    body = {"id": "4400001", "amount": "9.99", "payment": {"card_number": VISA}}
    return shop.call("POST", "/subscriptions", body | terms)


def test_a_subscription_that_began_elsewhere_goes_on_under_its_id(shop, site, console):
    made = subscribe(shop, start_date="2029-10-20").json
    assert (made["past_occurrences"], made["next_payment_at"][:10]) == (3, "2030-01-20")
    assert (subscribe(site.new_shop()).status, subscribe(shop).status) == (201, 409)
    shop.advance(6 * DAY)
    [paid], [attempt] = shop.items("/transactions"), shop.items("/subscriptions/4400001/payments")
    assert (paid["subscription_id"], attempt["number"]) == ("4400001", 4)
    assert "4400001" in console.open("subscriptions/4400001").content
    assert SubscriptionShop(shop).cancel("4400001").code == "I00001"
    assert shop.items("/subscriptions")[0]["status"] == "canceled"


def test_a_subscription_is_never_issued_an_id_that_was_chosen(shop):
    last = int(SubscriptionShop(shop).subscribe())
    subscribe(shop, id=last + 1)
    newest = SubscriptionShop(shop).subscribe(amount="3.00")
    assert ids(shop.items("/subscriptions")) == [newest, str(last), str(last + 1)]
    assert int(newest) > last + 1


def test_a_profile_may_have_an_id_of_ten_digits(shop):
    paying = {"id": 9_999_999_998, "card_number": VISA}
    shop.control("POST", "/profiles", {"id": 9_999_999_999, "payment_profiles": [paying]})
    assert ProfileShop(shop).charge(Stored("9999999999", "9999999998")).direct.code == "1/1"


def started_with(new_site, path, text):
    path.write_text(text)
    site = new_site(config_file=path)
    return Shop(site, site.control("GET", "/merchants/oldShop"))


def test_a_config_files_records_outlast_a_restart_and_return_at_a_reset(new_site, tmp_path):
    shop = started_with(new_site, tmp_path / "shop.toml", FILE)
    assert shop.refund("60100000001", "25.00", card_num="0027").code == "1/1"
    SubscriptionShop(shop).cancel("4400001")
    shop = started_with(new_site, tmp_path / "shop.toml", FILE)
    assert len(shop.items("/transactions")) == 2
    assert shop.items("/subscriptions")[0]["status"] == "canceled"
    shop.control("POST", "/reset")
    assert ids(shop.items("/transactions")) == ["60100000001"]
    [subscription] = shop.items("/subscriptions")
    assert (subscription["status"], subscription["past_occurrences"]) == ("active", 3)
    assert MASTERCARD.encode() not in shop.site.stored()
    assert "4400001" in Console(shop.site, shop.login).open("subscriptions").content


def test_a_changed_entry_replaces_its_record(new_site, tmp_path):
    started_with(new_site, tmp_path / "shop.toml", FILE)
    changed = FILE.replace("25.00", "30.00").replace("9.99", "8.00")
    shop = started_with(new_site, tmp_path / "shop.toml", changed)
    assert [each["amount"] for each in shop.items("/transactions")] == ["30.00"]
    assert [each["charge_total"] for each in shop.items("/batches")] == ["30.00"]
    assert [each["amount"] for each in shop.items("/subscriptions")] == ["8.00"]
    assert len(shop.items("/profiles")) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2026-02-01", "2036-02-01", "settled_at of transaction 60100000001 is after"),
        ("id = 4400001", "", r"subscriptions\[1\].id"),
        (MASTERCARD, "4111111111111112", "Subscription 4400001 cannot be stored"),
    ],
)
def test_a_mistake_in_the_config_file_stops_the_start(new_site, tmp_path, old, new, message):
    with pytest.raises(StartupError, match=message):
        started_with(new_site, tmp_path / "shop.toml", FILE.replace(old, new))
