"""The journal names the cause of an outcome, where the reply gives only the symptom."""

import logging

import pytest

from tests.support.processes import free_port, wait_until
from tests.support.shop import BANK, MASTERCARD, VISA
from tests.support.shopper import hosted_form


def explanation(shop):
    return shop.last_entry()["explanation"]


@pytest.mark.parametrize("kind", ["VOID", "PRIOR_AUTH_CAPTURE", "CREDIT"])
def test_the_id_0_is_traced_to_test_mode(shop, kind):
    assert shop.sale(type=kind, trans_id="0").code == "3/33"
    assert "is 0, the ID that test mode and errors return: nothing was stored" in explanation(shop)
    shop.sale(type=kind)
    assert "x_trans_id is missing" in explanation(shop)


def test_test_mode_says_why_a_prepaid_card_paid_in_full_and_how_to_leave_it(shop):
    card = shop.card("30.00")
    order = {"card_num": card["number"], "allow_partial_auth": "TRUE"}
    assert shop.sale("100", test_request="TRUE", **order).code == "1/1"
    assert explanation(shop).endswith(
        f"prepaid card {card['last_four']} has 30.00, but test mode asks no issuer, "
        "so it was approved in full"
    )
    assert shop.remarks().endswith("or turn on ignore_test_request.")
    shop.configure(test_mode=True)
    shop.sale("100", **order)
    assert shop.remarks().endswith("turn the account's test_mode setting off.")


@pytest.mark.parametrize(
    ("fields", "skipped"),
    [
        ({"zip": "46282"}, "triggers a decline, but test mode asks no issuer"),
        ({"card_code": "901"}, "card code is a test value"),
        ({"split_tender_id": "100001"}, "the split tender was not looked up"),
        ({"type": "VOID", "trans_id": "7"}, "the transaction was not looked up"),
    ],
)
def test_test_mode_says_what_else_it_skipped(shop, fields, skipped):
    assert shop.sale(test_request="TRUE", **fields).code == "1/1"
    assert skipped in explanation(shop)


@pytest.mark.parametrize("unlinked_credits", [False, True])
def test_a_refund_with_four_digits_and_no_id_is_called_unlinked(shop, unlinked_credits):
    shop.configure(unlinked_credits=unlinked_credits)
    assert shop.refund(None, "5.00").code == "3/33"
    assert "x_trans_id is missing, so this CREDIT is unlinked" in explanation(shop)


def test_a_capture_or_void_names_the_fields_that_differ_from_the_original(shop):
    order = {"invoice_num": "A-1", "first_name": "Ada", "tax": "1"}
    first, second = (shop.authorize(amount, **order).id for amount in ("10", "11"))
    shop.capture(first, **order | {"invoice_num": "A-2", "tax": "2"}, card_num=MASTERCARD)
    assert shop.remarks().startswith("x_invoice_num, x_tax, x_card_num were ignored: ")
    assert shop.transaction(first)["invoice_number"] == "A-1"
    shop.void(first, amount="4.00")
    assert shop.remarks().startswith("x_amount was ignored: a void is always for the whole")
    shop.void(second, **order, amount="11.00", freight="0.00", card_num=VISA)
    assert shop.remarks() == ""


@pytest.mark.parametrize("kind", ["PRIOR_AUTH_CAPTURE", "VOID"])
def test_an_amount_sent_for_a_whole_split_tender_is_said_to_be_ignored(shop, kind):
    first, _ = shop.open_group()
    assert shop.post(type=kind, split_tender_id=first.split_id, amount="4.00").code == "1/1"
    assert shop.remarks().startswith("x_amount 4.00 was ignored: ")
    assert shop.transaction(first.id)["amount"] == "30.00"


def test_card_fields_beside_x_show_form_are_said_to_be_ignored_but_the_shoppers_are_not(shop):
    page = hosted_form(shop, card_num=VISA, exp_date="1235")
    assert shop.remarks().startswith("x_card_num, x_exp_date were ignored: with x_show_form")
    assert (page.pay().kind, shop.remarks()) == ("receipt", "")


@pytest.mark.parametrize(
    ("fields", "remark"),
    [
        (BANK | {"method": None}, "x_bank_aba_code, x_bank_acct_num were ignored: x_method is not"),
        (BANK | {"card_num": VISA}, "x_card_num was ignored: x_method is ECHECK."),
        ({"trans_id": "7"}, "x_trans_id was ignored: AUTH_CAPTURE makes a new transaction."),
        ({"auth_code": "A1"}, "x_auth_code was ignored: only CAPTURE_ONLY takes one."),
        ({"type": "CREDIT", "split_tender_id": "7"}, "x_split_tender_id was ignored: "),
    ],
)
def test_a_field_that_the_type_or_method_has_no_use_for_is_named(shop, fields, remark):
    shop.sale(**fields)
    assert remark in shop.remarks()


def test_a_delimiter_in_a_value_is_pointed_out_even_with_an_encapsulator(shop):
    shop.send(shop.sale_form(encap_char='"', company="A|B", extra=[("x_card_holder", "A|B")]))
    company, cart = shop.last_entry()["remarks"]
    assert company.startswith('Position 16 of the reply (x_company), "A|B", holds the delimiter')
    assert company.endswith("for a parser that just splits the line, despite the encapsulation.")
    assert cart.startswith("Position 69 of the reply (x_card_holder)")


@pytest.mark.parametrize(
    ("name", "sent", "read_as"),
    [
        ("tax", "1,50", "150.00"),
        ("freight", "Post<|><|>2,5", "25.00"),
        ("duty", "0.125", "0.13"),
        ("tax", "CA", "absent"),
        ("amount", "5 00", "500.00"),
        ("amount", "0,500", "500.00"),
        ("amount", "1,000", "1000.00"),
        ("amount", "1.000,50", "1.00"),
    ],
)
def test_an_amount_that_may_have_been_meant_otherwise_says_how_it_was_read(
    shop, name, sent, read_as
):
    assert shop.sale(**{name: sent}).code == "1/1"
    assert shop.remarks().startswith(f'x_{name} "{sent.rpartition("<|>")[2]}" ')
    assert shop.remarks().endswith(f"was read as {read_as}.")


@pytest.mark.parametrize("sent", ["5", "5.5", "5.000", "$1,234.50"])
def test_an_unmistakable_amount_gets_no_remark(shop, sent):
    assert (shop.sale(sent, tax=sent).code, shop.remarks()) == ("1/1", "")


def test_text_outside_ascii_is_named_with_what_the_real_gateway_does_to_it(shop):
    shop.sale(first_name="Zoë", line_item=b"1<|>Caf\xe9<|><|>1<|>1<|>N")
    assert shop.remarks().startswith("There is text outside ASCII in x_first_name, x_line_item.")
    assert all(each in shop.remarks() for each in ("ISO-8859-1", "x_SHA2_Hash", "reason 270"))


@pytest.mark.parametrize(
    ("fields", "remark"),
    [
        ({"cpversion": "1.0"}, "XML layout, because x_cpversion was sent without"),
        ({"response_format": "0"}, "XML layout, because x_response_format is 0."),
        ({"response_format": "1"}, "delimited layout, because x_response_format is 1."),
    ],
)
def test_a_card_present_layout_names_the_field_that_chose_it(shop, fields, remark):
    shop.sale(**fields)
    assert remark in shop.remarks()


def test_a_failed_relay_shows_on_its_requests_entry_and_log_line_and_on_home(shop, console, caplog):
    url = f"http://127.0.0.1:{free_port()}/relay"
    with caplog.at_level(logging.INFO, "tenderbox"):
        shop.sale(relay_response="TRUE", relay_url=url)
    outcome = f"approved for 10.00; the relay failed: nothing is listening at {url}"
    for text in (explanation(shop), caplog.text, console.open("").content):
        assert text.count(outcome) == 1
    assert shop.remarks() == ""  # Cookies are no cause when nothing answered.
    assert "post failed" in console.open("").content


def test_a_redirected_relay_says_so_and_a_plain_one_adds_nothing(shop, receiver, relay):
    shop.sale(**relay)
    assert (explanation(shop).endswith("for 10.00"), shop.remarks()) == (True, "")
    statuses, login = iter([302, 200]), f"/relay/login?k={shop.account['transaction_key']}"
    receiver.behave = lambda handler: handler.answer(b"", next(statuses), Location=login)
    shop.sale(**relay)
    assert explanation(shop).endswith(
        f"; the relay was redirected to {receiver.url}/login?k=(hidden)"
    )
    assert all(each in shop.remarks() for each in ("cookies are not sent", "an empty GET"))
    assert shop.last_delivery()["redirects"] == [f"{receiver.url}/login?k=(hidden)"]


def test_each_redirects_whole_url_is_shown_and_leaves_room_for_the_failure(shop, receiver, relay):
    urls = [
        f"{receiver.url}?main_page={page}&state={'x' * 900}" for page in ("process", "time_out")
    ]
    answers = iter([(302, urls[0]), (302, urls[1]), (500, "")])

    def behave(handler):
        status, location = next(answers)
        handler.answer(b"", status, Location=location)

    receiver.behave = behave
    shop.sale(**relay)
    assert shop.last_delivery()["redirects"] == urls
    assert explanation(shop).endswith(
        f"to {urls[0]} and then to {urls[1]} and failed: the answer had status 500, not 200"
    )


def test_a_failed_silent_post_shows_on_its_requests_entry(shop, receiver):
    receiver.behave = lambda handler: handler.answer(b"", 500)
    shop.configure(silent_post_url=receiver.url)
    shop.sale()
    wait_until(lambda: shop.last_delivery()["status"] == "failed", "the post")
    assert explanation(shop).endswith(
        "; the silent post failed: the answer had status 500, not 200"
    )


@pytest.mark.parametrize(
    ("setting", "sent", "cause"),
    [
        (True, None, "the account's allow_partial_auth setting allowed that"),
        (True, "FALSE", "x_allow_partial_auth is false"),
        (False, None, "needs x_allow_partial_auth or the allow_partial_auth setting"),
    ],
)
def test_what_allowed_or_ruled_out_a_partial_approval_is_named(shop, setting, sent, cause):
    shop.configure(allow_partial_auth=setting)
    for short in ({"card_num": shop.card("30")["number"]}, {"zip": "46225"}):
        shop.sale("100", allow_partial_auth=sent, **short)
        assert cause in explanation(shop)
    shop.sale("100", allow_partial_auth=sent)
    assert "allow_partial_auth" not in explanation(shop)
