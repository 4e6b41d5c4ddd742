"""Which page or post follows each outcome."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.processes import free_port, wait_until
from tests.support.receiver import has_valid_hashes
from tests.support.shop import MASTERCARD, VISA
from tests.support.shopper import direct_post, hosted_form, signed_order, visit

OUTCOMES = {
    "approved": {},
    "declined": {"zip": "46282"},
    "error": {"exp_date": "0120"},
    "partial": {"zip": "46225"},
}
CANCEL = {"tenderbox_action": "cancel"}
CART = "http://127.0.0.1/cart"


@pytest.fixture
def shop(site):
    return site.new_shop(allow_partial_auth=True)


@pytest.mark.parametrize(
    ("outcome", "hosted", "hosted_with_relay", "direct", "direct_with_relay"),
    [
        ("approved", "receipt", "relayed", "receipt", "relayed"),
        ("declined", "form", "form", "error 2", "relayed"),
        ("error", "form", "form", "error 8", "form"),
        ("partial", "form", "form", "form", "relayed"),
    ],
)
def test_the_outcome_and_the_flow_decide_what_is_shown(
    shop, relay, outcome, hosted, hosted_with_relay, direct, direct_with_relay
):
    typed = {f"x_{name}": value for name, value in OUTCOMES[outcome].items()}
    always = relay | {"relay_always": "TRUE"}
    assert [hosted_form(shop, **each).pay(**typed).kind for each in ({}, relay, always)] == (
        [hosted, hosted_with_relay, "relayed"]
    )
    assert [
        direct_post(shop, **OUTCOMES[outcome], **each).kind for each in ({}, relay, always)
    ] == ([direct, direct_with_relay, "relayed"])


def test_delimited_data_yields_to_the_form_and_the_relay(shop, relay):
    assert hosted_form(shop, delim_data="TRUE").pay().kind == "receipt"
    assert direct_post(shop, delim_data="TRUE", **relay).kind == "relayed"
    assert direct_post(shop, delim_data="TRUE").html.startswith("1,1,1,")
    assert direct_post(shop, delim_data="TRUE", fp_hash="0").html.startswith("3,1,99,")


def test_a_default_relay_url_turns_the_relay_on_unless_the_post_says_otherwise(site, receiver):
    shop = site.new_shop(relay_url=receiver.url)
    assert direct_post(shop).kind == "relayed"
    assert direct_post(shop, relay_response="FALSE").kind == "receipt"
    assert direct_post(shop, delim_data="TRUE").html.startswith("1,1,1,")


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ({"amount": "?"}, "error 5"),
        ({"show_form": "OTHER"}, "error 81"),
        ({"adc_relay_url": "http://127.0.0.1/"}, "error 92"),
        ({"line_item": "?"}, "error 270"),
        ({"split_tender_id": "1"}, "error 296"),
        ({"receipt_link_url": "javascript:alert(1)"}, "error 14"),
        ({"test_request": "TRUE", "version": "9"}, "error 68"),
        ({"show_form": "payment_form", "type": "auth_only", "card_num": "?"}, "form"),
    ],
)
def test_what_no_shopper_could_correct_is_refused_before_the_form(shop, fields, kind):
    assert hosted_form(shop, **fields).kind == kind


def test_relay_always_relays_a_fingerprint_error_without_the_order(shop, receiver, relay):
    page = direct_post(shop, fp_timestamp=1, first_name="Ada", relay_always="TRUE", **relay)
    fields = receiver.last.fields
    assert (page.kind, fields["x_response_reason_code"], fields["x_trans_id"]) == (
        "relayed",
        "97",
        "0",
    )
    assert [fields[f"x_{name}"] for name in ("first_name", "invoice_num", "account_number")] == [
        ""
    ] * 3
    assert [fields[f"x_{name}"] for name in ("method", "type", "amount")] == [
        "CC",
        "auth_capture",
        "100.00",
    ]
    assert has_valid_hashes(fields, shop.account)


def test_relay_always_reports_an_unlisted_url_to_the_default_one(site, receiver):
    shop = site.new_shop(relay_url=receiver.url)
    assert direct_post(shop, relay_url=receiver.url + "2", relay_always="TRUE").kind == "relayed"
    assert (receiver.last.path, receiver.last.fields["x_response_reason_code"]) == ("/relay", "14")
    assert shop.items("/transactions") == []


@pytest.mark.parametrize(("method", "last"), [(None, [("x_method_available", "true")]), ("CC", [])])
def test_the_relay_carries_the_shops_own_fields_and_none_of_the_pages(
    shop, receiver, relay, method, last
):
    custom = [("cart", "7"), ("empty", ""), ("x_misspelt", b"\xe9")]
    hosted_form(shop, method=method, extra=custom, **relay).pay(x_first_name="Zoë", cart="8")
    assert receiver.last.pairs[43:] == [("cart", "7"), ("empty", ""), ("x_misspelt", "é"), *last]
    assert b"x_first_name=Zo%C3%AB" in receiver.last.body
    assert has_valid_hashes(receiver.last.fields, shop.account)


def test_the_form_takes_cards_until_the_order_is_covered_and_relays_once(shop, receiver, relay):
    page = hosted_form(shop, **relay)
    assert "hidden" in page.elements["btnCancelOrder"]
    page = page.pay(shop.card("30")["number"], x_address="1 Main St")
    assert (page.text("spanTotal"), page.text("spanBalanceDue")) == ("US $100.00", "US $70.00")
    assert (page.inputs["x_address"], page.inputs["x_card_num"]) == ("1 Main St", "")
    assert "hidden" not in page.elements["btnCancelOrder"]

    page = page.pay(shop.card("0")["number"])
    assert page.text("divErrorMsgs") == "This transaction has been declined."
    page = page.pay(shop.card("25")["number"])
    assert (page.text("spanBalanceDue"), page.html.count("Visa ****")) == ("US $45.00", 2)
    assert page.pay(MASTERCARD).kind == "relayed"

    (received,) = receiver.requests
    assert (received.fields["x_amount"], received.fields["x_split_tender_status"]) == (
        "45.00",
        "completed",
    )


def test_the_receipt_of_a_split_tender_shows_the_total_and_each_card(shop):
    receipt = hosted_form(shop).pay(shop.card("30")["number"]).pay(MASTERCARD)
    assert receipt.text("spanTotal") == "US $100.00"
    assert [receipt.html.count(text) for text in ("Visa ****", "MasterCard ****0015")] == [1, 1]


def test_editing_the_page_changes_neither_amount_nor_group_nor_order(shop):
    other = shop.open_group()[0]
    edits = {"x_amount": "1.00", "x_split_tender_id": other.split_id, "x_invoice_num": "mine"}
    edits |= {"x_type": "CREDIT", "x_test_request": "TRUE", "x_relay_response": "TRUE"}
    page = hosted_form(shop, invoice_num="A").pay(shop.card("30")["number"], **edits)
    assert page.pay(**edits).kind == "receipt"
    paid = shop.items("/transactions")[:2]
    assert [(each["amount"], each["invoice_number"]) for each in paid] == [
        ("70.00", "A"),
        ("30.00", "A"),
    ]
    assert shop.group(other.split_id)["remaining"] == "70.00"


def test_a_page_that_is_sent_again_never_charges_again(shop, receiver, relay):
    first = hosted_form(shop, duplicate_window=0, **relay)
    second = first.pay(shop.card("30")["number"])
    assert first.pay().text("spanBalanceDue") == "US $70.00"
    assert [page.pay().kind for page in (second, second, first)] == ["relayed"] * 3
    assert second.submit(**CANCEL).kind == "relayed"
    assert [each["status"] for each in shop.items("/transactions")] == ["captured"] * 2
    assert len(receiver.requests) == 1


def test_the_second_of_a_double_click_waits_for_the_merchants_answer(live_shop, receiver, relay):
    go_on = threading.Event()
    receiver.behave = lambda handler: go_on.wait(30) and handler.answer()
    page = hosted_form(live_shop, duplicate_window=0, **relay)
    with ThreadPoolExecutor(2) as threads:
        clicks = [threads.submit(page.pay) for _ in range(2)]
        wait_until(lambda: len(live_shop.items("/journal")) == 3, "both clicks")
        go_on.set()
    assert [click.result().kind for click in clicks] == ["relayed"] * 2
    assert len(live_shop.items("/transactions")) == 1


def test_cancel_order_voids_the_group_and_relays_nothing(shop, receiver, relay):
    card = shop.card("30")
    page = hosted_form(shop, cancel_url="http://127.0.0.1/cart?é", **relay).pay(card["number"])
    for answer in (page.submit(**CANCEL).answer, page.pay().answer):
        assert (answer.status, answer.headers["Location"]) == (303, "http://127.0.0.1/cart?%C3%A9")
    assert (shop.balance(card), receiver.requests) == ("30.00", [])
    assert [each["status"] for each in shop.items("/split-tenders")] == ["voided"]


def test_without_a_cancel_url_a_plain_page_says_so(shop):
    page = hosted_form(shop).pay(shop.card("30")["number"]).submit(**CANCEL)
    assert page.text("divCancelled") == "Your order has been cancelled."


def test_a_cancel_leaves_a_group_that_the_shop_began_to_the_shop_and_says_so(shop):
    split_id = shop.open_group()[0].split_id
    page = hosted_form(shop, "70.00", split_tender_id=split_id).submit(**CANCEL)
    assert "What you paid earlier is still with" in page.text("divPage")
    assert shop.group(split_id)["status"] == "held"


def test_the_cancel_link_of_a_page_from_before_a_payment_voids_that_payment(shop):
    shop.configure(era="2019")  # That gateway takes no transaction by GET.
    card, first = shop.card("30"), hosted_form(shop, cancel_url=CART)
    first.pay(card["number"])
    answer = shop.site.send("GET", first.elements["linkCancel"]["href"])
    assert (answer.headers["Location"], shop.balance(card)) == (CART, "30.00")


def test_a_group_that_the_merchant_released_takes_nothing_more_from_the_page(shop):
    page = hosted_form(shop, cancel_url=CART).pay(shop.card("30")["number"])
    split_id = shop.items("/split-tenders")[0]["id"]
    shop.capture(split_tender_id=split_id)
    for closed in (page.pay(), page.submit(**CANCEL)):
        assert "completed with US $30.00 paid" in closed.text("divPage")
        assert closed.all("a") == []
    assert (shop.group(split_id)["status"], len(shop.items("/transactions"))) == ("completed", 1)


def test_a_page_whose_balance_has_changed_shows_the_new_one_and_charges_nothing(shop):
    page = hosted_form(shop).pay(shop.card("30")["number"]).pay(shop.card("25")["number"])
    shop.void(shop.items("/transactions")[0]["id"])
    page = page.pay()
    assert (page.text("spanBalanceDue"), len(shop.items("/transactions"))) == ("US $70.00", 2)
    assert page.pay().kind == "receipt"


def test_the_shops_post_resumes_its_own_partly_paid_order_and_no_other(shop):
    order = signed_order(shop, show_form="PAYMENT_FORM")
    visit(shop, order).pay(shop.card("30")["number"], x_first_name="Ada")
    assert visit(shop, order | {"invoice_num": "Another"}).kind == "error 98"
    resumed = visit(shop, order)
    assert (resumed.text("spanBalanceDue"), "reason 98" in shop.remarks()) == ("US $70.00", True)
    assert (resumed.pay().kind, visit(shop, order).kind) == ("receipt", "error 98")


def test_an_order_that_was_opened_twice_is_one_order(shop):
    card, order = shop.card("30"), signed_order(shop, show_form="PAYMENT_FORM")
    one_tab, other_tab = visit(shop, order), visit(shop, order)
    one_tab.pay(card["number"])
    assert other_tab.pay().text("spanBalanceDue") == "US $70.00"
    assert "divCancelled" in other_tab.submit(**CANCEL).elements
    assert (shop.balance(card), len(shop.items("/transactions"))) == ("30.00", 1)


def test_a_direct_post_with_no_relay_that_falls_short_goes_on_in_the_gateways_form(shop):
    page = direct_post(shop, card_num=shop.card("30")["number"], last_name="Tester")
    assert page.pay(VISA).kind == "receipt"
    last = shop.items("/transactions")[0]
    assert (last["amount"], last["last_name"]) == ("70.00", "Tester")


def test_a_direct_post_relays_its_partial_approval_and_the_shop_posts_the_rest(
    shop, receiver, relay
):
    assert direct_post(shop, "121.00", zip="46225", **relay).kind == "relayed"
    fields = receiver.last.fields
    assert (fields["x_response_reason_code"], fields["x_amount"]) == ("295", "1.23")
    group = fields["x_split_tender_id"]
    assert direct_post(shop, "119.77", split_tender_id=group, **relay).kind == "relayed"
    assert (receiver.last.fields["x_split_tender_status"], shop.remarks()) == ("completed", "")


def test_a_relay_url_alone_turns_the_relay_on_for_a_browser_but_not_for_a_server(shop, receiver):
    named = {"relay_url": receiver.url}
    assert direct_post(shop, **named).kind == "relayed"
    assert direct_post(shop, delim_data="TRUE", **named).kind == "relayed"
    assert hosted_form(shop, **named).pay().kind == "relayed"
    assert direct_post(shop, relay_response="FALSE", **named).kind == "receipt"
    assert shop.sale(**named).code == "1/1"
    assert shop.remarks() == "x_relay_url was ignored: x_relay_response is not true."


def test_a_stale_or_used_fingerprint_is_relayed_from_a_direct_post_only(shop, receiver, relay):
    stale = {"fp_timestamp": shop.timestamp() - 3601, **relay}
    assert (direct_post(shop, **stale).kind, hosted_form(shop, **stale).kind) == (
        "relayed",
        "error 97",
    )
    fields = receiver.last.fields
    assert [fields[f"x_response_{name}"] for name in ("code", "reason_code")] == ["3", "97"]
    assert has_valid_hashes(fields, shop.account)

    assert {direct_post(shop, fp_sequence=1, **relay).kind for _ in range(2)} == {"relayed"}
    assert receiver.last.fields["x_response_reason_code"] == "98"
    assert direct_post(shop, fp_hash="0" * 32, **stale).kind == "error 99"


def test_with_relay_always_the_shop_posts_each_leg_itself(shop, receiver, relay):
    always = relay | {"relay_always": "TRUE"}
    hosted_form(shop, **always).pay(shop.card("30")["number"])
    split_id = receiver.last.fields["x_split_tender_id"]
    hosted_form(shop, "70.00", split_tender_id=split_id, **always).pay()
    assert [each.fields["x_split_tender_status"] for each in receiver.requests] == [
        "held",
        "completed",
    ]


def test_a_page_that_the_gateway_does_not_hold_charges_nothing(site, shop):
    page = hosted_form(shop)
    assert page.pay(tenderbox_checkout="forged").kind == "error 46"
    assert page.pay(x_login=site.new_shop().login).kind == "error 46"


def endless(handler):
    handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
    for _ in range(1000):
        handler.wfile.write(b"x" * 65536)


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        ("down", "nothing is listening"),
        ("slow", "within 0.5"),
        ("endless", "larger"),
        ("loop", "redirects"),
    ],
)
def test_a_failed_relay_shows_the_vendors_page_and_keeps_the_payment(
    shop, receiver, relay, trouble, cause
):
    shop.configure(relay_timeout_seconds=0.5 if trouble == "slow" else 10)
    receiver.behave = {
        "slow": receiver.stay_silent,
        "endless": endless,
        "loop": lambda handler: handler.answer(b"", 302, Location="/relay"),
    }.get(trouble)
    if trouble == "down":
        relay["relay_url"] = f"http://127.0.0.1:{free_port()}/"
    form = hosted_form(shop, **relay)
    for page in (form.pay(), form.pay()):
        assert "An error occurred while trying to report this transaction" in page.html
    assert cause in shop.last_delivery()["failure"]
    assert [each["status"] for each in shop.items("/transactions")] == ["captured"]
