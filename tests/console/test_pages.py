import re

import pytest

from gateway.authorize_net.requests.field_names import TEXT_LENGTHS
from tests.support.console import Console, crawl, fill_with_activity
from tests.support.shop import DAY

MARKUP = "\"'><img src=x>"


def test_every_page_shows_markup_as_text_and_has_guarded_forms(new_site, receiver):
    site = new_site()
    shop = site.new_shop(
        business_name=MARKUP, form_header=MARKUP, fraud_hold_text=MARKUP, email_header=MARKUP
    )
    receiver.behave = lambda handler: handler.answer(MARKUP.encode() + b"\xff")
    text = {name[2:]: MARKUP.encode() + b"\xe9" for name in TEXT_LENGTHS}
    extra = [(MARKUP, MARKUP), ("x_line_item", "<|>".join([MARKUP] * 6))]
    fill_with_activity(shop, f"{receiver.url}?{MARKUP}", extra=extra, **text)

    pages = crawl(Console(site, shop.login).open, shop.login)
    pages = {url: page for url, page in pages.items() if "/download." not in url}
    routes = site.app.url_map.bind("localhost")
    reached = {routes.match(url.partition("?")[0])[0] for url in pages}
    assert {
        rule.endpoint
        for rule in site.app.url_map.iter_rules()
        if "GET" in (rule.methods or ()) and rule.endpoint.startswith("console.")
    } - reached == {
        "console.static",
        "console.home.entrance",
        "console.home.sign_in",
        "console.download.download",
    }
    for url, page in pages.items():
        assert (url, page.status, len(page.all("img"))) == (url, 200, 1)
        assert "default-src 'none'" in page.answer.headers["Content-Security-Policy"]
        posts = [form for form in page.all("form") if form["method"] == "post"]
        assert page.html.count('name="csrf_token"') == len(posts)
    assert sum(MARKUP + "é" in page.content for page in pages.values()) > 30


def test_every_page_opens_when_there_is_nothing_to_show(new_site):
    site = new_site()
    console = Console(site, site.new_shop().login)
    assert {page.status for page in crawl(console.open, console.login).values()} == {200}


def test_the_root_leads_to_the_demo_merchant_and_then_to_the_last_one_used(console):
    assert console.open("/").url == "/merchant/demoLogin01/"
    console.open("journal")
    assert console.open("/merchant").url == f"/merchant/{console.login}/"


def test_home_has_what_a_shop_needs(shop, console):
    content = console.open("").content
    assert all(
        shop.account[key] in content for key in ("transaction_key", "signature_key", "md5_secret")
    )
    assert "http://localhost/gateway/transact.dll" in content


def test_a_merchant_can_be_created_but_not_twice(site, console):
    page = console.open("/merchant/-/merchants")
    assert page.press("Create", login="kettles", transaction_key="key").url == "/merchant/kettles/"
    assert site.control("GET", "/merchants/kettles")["transaction_key"] == "key"
    assert (
        page.press("Create", login="kettles").text("login-error") == "The login kettles is taken."
    )


def test_the_trial_runs_a_real_split_tender_each_time(shop, console):
    assert "Completed" in console.open("").press("Try a split tender").content
    page = console.open("").press("Stop after the first card")
    assert page.text("due") == "70.00"
    assert [each["amount"] for each in shop.items("/transactions")] == ["30.00", "70.00", "30.00"]


def test_the_split_tender_page_has_the_bar_the_timeline_and_void(shop, console):
    first, card = shop.open_group("200.00", "50.00")
    shop.sale("150", split_tender_id=first.split_id, zip="46282")
    shop.sale("20", split_tender_id=first.split_id)
    page = console.open("split-tenders?status=held").follow(first.split_id)
    assert [(part["x"], part["width"]) for part in page.all("rect")] == [
        ("0.0%", "25.0%"),
        ("25.0%", "10.0%"),
    ]
    assert all(
        text in page.content for text in ("paid 50.00 of 200.00", "turned down with reason 2")
    )
    page = page.press("Void")
    assert ("The order was voided" in page.content, page.buttons) == (True, [])
    assert shop.balance(card) == "50.00"


def test_a_card_can_be_issued_drawn_on_and_topped_up(shop, console):
    cards = console.open("cards")
    assert "balance-error" in cards.press("Issue", balance="lots").elements
    page = cards.press("Issue", balance="$25", number="4111 1111 1111 1111")
    trans_id = shop.sale().id
    page = page.press("Top up", amount="1.50")
    assert (page.text("balance"), page.ids()) == ("16.50", [trans_id])
    assert "number-error" in cards.press("Issue", number="4111111111111111").elements
    assert "Discover" in cards.press("Issue", brand="discover").text("content")


@pytest.mark.parametrize(("version", "custom_position"), [("3.0", 39), ("3.1", 69)])
def test_a_journal_entry_decodes_the_reply_into_numbered_fields(
    shop, console, version, custom_position
):
    reply = shop.sale(version=version, company="A|B", extra=[("colour", "teal")])
    page = console.open("journal").follow("AUTH_CAPTURE")
    for row in (f"7 Transaction ID {reply.id}", "16 Company A|B", "holds the delimiter"):
        assert row in page.content
    assert (
        f"{custom_position} colour (merchant-defined) teal {custom_position + 1} SHA-512"
        in page.content
    )
    assert page.ids() == [reply.id]


def test_the_journal_can_be_filtered(shop, console):
    shop.sale("1.00", last_name="Müller")
    shop.sale("2.00", zip="46282")
    shop.sale("3.00", card_num="1")
    page = console.open("journal")

    def amounts(**typed):
        return re.findall(r"AUTH_CAPTURE (\d)", page.press("Filter", **typed).content)

    assert (amounts(), amounts(text="müller"), amounts(text="%")) == (["3", "2", "1"], ["1"], [])
    assert (amounts(verdict="declined"), amounts(reason_code="6")) == (["2"], ["3"])


def test_a_delivery_is_reached_from_its_request_and_sent_again(shop, console, receiver, relay):
    def fail_once_then_call_back(handler):
        handler.answer(shop.sale().code.encode(), 200 if receiver.requests[1:] else 500)

    receiver.behave = fail_once_then_call_back
    shop.sale("77.00", **relay)
    page = console.open("journal").follow("77.00").follow("Relay of")
    assert "The answer had status 500" in page.content
    assert "Delivered" in page.press("Send again").content
    assert "Transaction Result:" in console.open("emails").follow("Error Notification").content


def test_a_moved_clock_shows_on_every_page(site):
    console = Console(site, site.control("POST", "/merchants")["login"])
    page = console.open("clock")
    assert "clock-moved" not in page.elements
    page.press("Advance", count="1.5", unit="days")
    assert "1 day 12 hours ahead" in console.open("settings").text("clock-moved")


def test_the_clock_page_moves_time_as_it_says(shop, console):
    trans_id, start = shop.sale().id, shop.timestamp()
    page = console.open("clock").press("To the next cut-off").press("+ 1 day")
    assert (shop.status(trans_id), shop.timestamp() - start) == ("settled", DAY + DAY // 4)
    assert "01-Feb-2031 09:30:00 AM PST" in page.press("Set", moment="2031-02-01T09:30").content
    assert "only while" in page.press("Set", moment="2001-01-01T00:00").text("moment-error")
    assert "count-error" in page.press("Advance", count="1e30").elements


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("transactions/1", 404),
        ("cards/x", 404),
        ("settings/none", 404),
        ("nowhere", 404),
        ("terminal?split_tender_id=1", 404),
        ("journal?before=x", 400),
        ("download.csv?id=x", 400),
        ("transactions?last_name=%00&settled_from=0001-01-01", 422),
        ("/merchant/nobody/", 404),
    ],
)
def test_a_wrong_address_gets_a_page_that_says_so(console, path, status):
    page = console.open(path)
    assert (page.status, "content" in page.elements) == (status, True)


def test_a_fault_is_added_listed_and_removed_on_its_page(shop, console):
    page = console.open("faults")
    assert "reason_code-error" in page.press("Add fault", reason_code="9999").elements
    assert "last_four-error" in page.press("Add fault", last_four="1").elements
    page = page.press("Add fault", reason_code="6", times="", amount="7")
    assert "answer with reason 6 amount 7.00 No limit" in page.content
    assert [shop.sale(amount).code for amount in (7, 8, 7)] == ["3/6", "1/1", "3/6"]
    assert "No faults are waiting" in page.press("Remove").content


def test_a_transaction_that_a_fault_held_can_be_reviewed(shop, console):
    shop.fault("reason", reason_code=252)
    trans_id = shop.sale().id
    assert "Captured" in console.open("review").follow(trans_id).press("Approve").content


def test_a_merchant_is_reset_or_deleted_from_its_settings(shop, console):
    shop.sale()
    console.open("settings").press("Reset")
    assert shop.items("/transactions") == []
    assert console.open("settings").press("Delete").url == "/merchant/-/merchants"
    assert shop.sale().code == "3/13"
