"""What saves a tester a detour: counts, banners, trial payments and the journal's links."""

import re
import shutil
import subprocess
from urllib.parse import parse_qsl, urlencode

import pytest

from tests.support.api_shop import ApiShop, settings
from tests.support.console import Console
from tests.support.gift_shop import GiftShop, token
from tests.support.needs import need
from tests.support.processes import clean_environment
from tests.support.profile_shop import ProfileShop
from tests.support.shop import VISA
from tests.support.shopper import Page
from tests.support.wallet_shop import WalletShop


def test_the_menu_counts_held_groups_reviews_and_failed_deliveries(shop, console):
    first, _ = shop.open_group()
    shop.sale("5.00", split_tender_id=first.split_id)
    shop.configure(amount_filter="hold", amount_upper_limit="50", silent_post_url="http://[::1]:9")
    shop.fault("drop_delivery", times=2)
    shop.sale("60.00")
    shop.sale("61.00")
    page = console.open("clock")
    counts = [
        page.text(f"count-{each}") for each in ("split_tenders", "review_queue", "deliveries")
    ]
    assert counts == ["1", "2", "2"]


def test_a_failed_post_is_not_counted_once_it_has_been_sent_again(shop, console, receiver):
    shop.configure(silent_post_url=receiver.url)
    shop.fault("drop_delivery")
    shop.sale()
    page = console.open(f"deliveries/{shop.last_delivery()['id']}")
    assert page.text("count-deliveries") == "1"
    assert "count-deliveries" not in page.press("Send again").elements


def test_a_delayed_post_says_when_it_is_due(shop, console, receiver):
    shop.configure(silent_post_url=receiver.url)
    shop.fault("delay_delivery", seconds=60)
    shop.sale()
    assert "Due 15-Jan-2030 10:01:00 AM" in console.open("deliveries").content


@pytest.mark.parametrize(
    ("action", "seconds", "told", "is_exempt"),
    [("delay", 1, "1 second late", True), ("delay_delivery", 1.5, "1.5 seconds late", False)],
)
def test_the_banner_says_what_a_fault_does_and_spares(
    shop, console, action, seconds, told, is_exempt
):
    shop.fault(action, seconds=seconds)
    banner = console.open("cards").text("faults-waiting")
    assert (told in banner, "Virtual Terminal" in banner) == (True, is_exempt)


def test_a_reset_names_the_kinds_of_record_that_it_deletes(console):
    question = console.open("settings").all("dialog")[0]["text"]
    for kind in ("transactions", "customers", "subscriptions", "webhooks", "gift cards", "e-mail"):
        assert kind in question


def test_each_banner_can_undo_its_cause_and_stays_on_the_page(shop, console):
    shop.fault("lose_reply")
    shop.configure(test_mode=True)
    for label, banner in (
        ("Remove it", "faults-waiting"),
        ("Turn off", "test-mode"),
        ("Back to real time", "clock-moved"),
    ):
        page = console.open("cards")
        assert banner in page.elements
        page = page.press(label)
        assert (banner in page.elements, page.url.endswith("/cards")) == (False, True)


def test_a_clock_that_cannot_go_back_offers_no_way_back(shop, console):
    shop.sale()
    assert "Back to real time" not in console.open("cards").html


def test_a_fault_is_ordered_from_the_table_of_reason_codes(shop, console):
    page = console.open("reason-codes").press("Filter", text="DUPLICATE transaction")
    assert page.buttons[1] == "Order 11"
    page.press("Order 11")
    assert [shop.sale().code, shop.sale().code] == ["3/11", "1/1"]


@pytest.mark.parametrize(
    ("slug", "setting"), [("relay-response", "relay_url"), ("silent-post-url", "silent_post_url")]
)
def test_a_test_post_is_sent_and_charges_nothing(shop, console, receiver, slug, setting):
    assert "Nothing was sent" in console.open(f"settings/{slug}").press("Send a test post").content
    shop.configure(**{setting: receiver.url}, ignore_test_request=True)
    assert "was answered" in console.open(f"settings/{slug}").press("Send a test post").content
    expected = {"x_amount": "1.00", "x_test_request": "true", "x_response_code": "1"}
    assert expected.items() <= dict(parse_qsl(receiver.last.body.decode())).items()
    assert shop.items("/transactions") == []


@pytest.mark.parametrize("path", ["gift-card-transactions", "wallet-payments"])
def test_try_one_pays_an_order_with_two_tenders(shop, console, path):
    assert "/orders/" in console.open(path).press("Try one").url
    [order] = shop.items(f"/{path}")
    assert (order["outcome"], len(order["tenders"])) == ("paid", 2)


def test_a_delete_is_offered_only_inside_a_question(site):
    page = Console(site, site.new_shop().login).open("settings")
    questions = [each["text"] for each in page.all("dialog")]
    assert [("cannot be undone" in text, text.split()[0]) for text in questions] == [
        (True, "Clear"),
        (True, "Delete"),
    ]


SHELL_TEXT = """Tea & 'cake' "for" $HOME ${TOKEN} ${MY_OWN} $(id) `id` \\ %41"""


def pay_by_form(shop):
    own = [("a&b+c=$HOME", "1")]
    shop.sale("12.00", description=SHELL_TEXT, duplicate_window=0, extra=own)


def pay_by_get(shop):
    form = shop.sale_form("12.00", description=SHELL_TEXT, duplicate_window=0)
    shop.site.send("GET", f"/gateway/transact.dll?{form.decode()}")


def pay_by_profile(shop):
    api = ProfileShop(shop)
    charge = {"profileTransAuthCapture": {"amount": "5", **api.store().ids}}
    options = urlencode({"x_duplicate_window": 0, "x_description": SHELL_TEXT})
    api.call("createCustomerProfileTransaction", transaction=charge, extraOptions=options)


def pay_by_xml(shop, format="xml"):
    item = {"itemId": "1", "name": "<Tea> ${MY_OWN}", "quantity": "1", "unitPrice": "6"}
    items = {"lineItem": [item, item | {"itemId": "2"}]}
    options = settings(duplicateWindow=0, emailCustomer=False)
    ApiShop(shop, format).sale(
        "12.00", order={"description": SHELL_TEXT}, lineItems=items, **options
    )


def pay_by_json(shop):
    pay_by_xml(shop, "json")


def pay_by_gift_card(shop):
    gift = {"number": "6035001000000000017", "pin": "07500", "amount": 200}
    GiftShop(shop).pay(1200, gift, metadata={"count": "7", "note": SHELL_TEXT})


def pay_by_wallet(shop):
    wallet = WalletShop(shop)
    shop.configure(duplicate_id="replay")
    wallet.submit(wallet.card(), wallet.card())


@pytest.mark.parametrize(
    "pay",
    [
        pay_by_form,
        pay_by_get,
        pay_by_profile,
        pay_by_xml,
        pay_by_json,
        pay_by_gift_card,
        pay_by_wallet,
    ],
)
def test_a_request_copied_as_curl_arrives_as_it_first_did(server, live_shop, pay):
    need(shutil.which("curl"), "curl")

    def last_request():
        return next(each for each in live_shop.items("/journal") if each["request"])

    pay(live_shop)
    original = last_request()
    page = Page(server.send("GET", f"/merchant/{live_shop.login}/journal/{original['id']}"))
    secrets = {"TRANSACTION_KEY": live_shop.account["transaction_key"], "TOKEN": token()}
    secrets |= {"NUMBER_1111": VISA, "NUMBER_0017": "6035001000000000017", "PIN_0": "07500"}
    assert not any(secret in page.html for secret in (secrets["TRANSACTION_KEY"], VISA))
    command = ["bash", "-uc", page.elements["curl"]["text"]]
    subprocess.run(command, env=clean_environment(**secrets), check=True, capture_output=True)
    copy = last_request()
    assert (copy["id"] != original["id"], copy["verdict"]) == (True, original["verdict"])
    assert (copy["method"], copy["request"]) == (original["method"], original["request"])
    assert copy["reply"][:1] == original["reply"][:1]  # This tells JSON from XML.


def test_a_fields_name_cannot_choose_one_of_the_testers_variables(shop, console):
    shop.sale(card_code="900", extra=[("home", "(hidden)"), ("cvv2", "123"), ("1", "(hidden)")])
    command = console.open(f"journal/{shop.last_entry()['id']}").elements["curl"]["text"]
    assert set(re.findall(r"\$\{(\w+)", command)) == {
        *("TRANSACTION_KEY", "NUMBER_1111", "CARD_CODE"),
        *("HIDDEN_HOME", "HIDDEN_CVV2", "HIDDEN_1_1"),
    }
