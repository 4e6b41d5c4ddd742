import hashlib
import hmac
import re

import pytest

from tests.support.shop import BANK, TRANSACT, Reply

ADDRESS = ["first_name", "last_name", "company", "address", "city", "state", "zip", "country"]
ECHOED = ["cust_id", *ADDRESS, "phone", "fax", "email", *(f"ship_to_{name}" for name in ADDRESS)]


def test_an_approval_fills_each_position(shop):
    order = {name: f"p{position}" for position, name in enumerate(ECHOED, start=13)}
    extras = {"tax": "1", "duty": "Duty<|>EU<|>2.5", "freight": "3.00", "tax_exempt": "true"}
    reply = shop.sale("20.5", invoice_num="A-17", description="Tea", po_num="PO", **order, **extras)

    account = shop.account
    md5 = hashlib.md5(f"{account['md5_secret']}{shop.login}{reply.id}20.50".encode())
    key = bytes.fromhex(account["signature_key"])
    sha2 = hmac.new(key, f"^{shop.login}^{reply.id}^20.50^".encode(), "sha512")
    assert re.fullmatch(r"[A-Z0-9]{6}", reply[5])
    assert re.fullmatch(r"22\d{8}", reply.id)
    assert reply.fields == [
        *["1", "1", "1", "This transaction has been approved.", reply[5], "Y", reply.id],
        *["A-17", "Tea", "20.50", "CC", "auth_capture", *order.values()],
        *["1.00", "2.50", "3.00", "TRUE", "PO", md5.hexdigest().upper(), "P", "2", *[""] * 10],
        *["XXXX1111", "Visa", *[""] * 16, sha2.hexdigest().upper()],
    ]


def test_the_reply_has_the_vendors_headers(shop):
    answer = shop.send(shop.sale_form())
    assert answer.headers["Content-Type"] == "text/html"
    assert answer.headers["Content-Length"] == str(len(answer.data))
    assert answer.headers["Cache-Control"] == "private, must-revalidate, max-age=0"
    assert answer.headers["Expires"] == "Tue, 01 Jan 1980 00:00:00 GMT"


@pytest.mark.parametrize(("version", "positions"), [("3.0", 38), ("3.1", 68)])
@pytest.mark.parametrize(("era", "trailing"), [("2015", 0), ("2017", 1), ("2019", 1)])
@pytest.mark.parametrize("amount", ["1.00", "bad"])
def test_merchant_defined_values_follow_the_fixed_positions(
    site, version, positions, era, trailing, amount
):
    custom = [("colour", "teal"), ("blank", ""), ("x_ship_to_email", "a@b.c"), ("colour", "red")]
    reply = site.new_shop(era=era).sale(amount, version=version, extra=custom)
    assert reply.fields[positions : positions + 4] == ["teal", "", "a@b.c", "red"]
    assert len(reply.fields) == positions + 4 + trailing


@pytest.mark.parametrize(
    ("era", "md5_length", "card_code", "wrong_key", "get"),
    [
        ("2015", 32, "", "3/103", "1/1"),
        ("2017", 32, "P", "3/103", "1/1"),
        ("2019", 0, "P", "3/13", "3/66"),
    ],
)
def test_the_era_chooses_which_years_gateway_answers(
    site, era, md5_length, card_code, wrong_key, get
):
    shop = site.new_shop(era=era)
    reply = shop.sale()
    assert (len(reply[38]), reply[39]) == (md5_length, card_code)
    assert shop.sale(card_code="123")[39] == "P"
    assert shop.sale(tran_key="wrong").code == wrong_key
    assert Reply(site.send("GET", f"{TRANSACT}?{shop.sale_form().decode()}")).code == get


@pytest.mark.parametrize(("era", "echoed"), [("2017", "<b>a  b"), ("2019", " b a  b")])
def test_control_characters_and_since_2019_angle_brackets_become_spaces(site, era, echoed):
    assert site.new_shop(era=era).sale(description="<b>a\r\nb")[9] == echoed


def test_the_reply_stays_one_line_whatever_a_merchant_defined_field_holds(shop):
    assert shop.sale(extra=[("note", "a\r\nb")])[69] == "a  b"


def test_the_accounts_version_applies_when_none_is_sent(site):
    assert len(site.new_shop(version="3.0").sale().fields) == 39


def test_without_a_signature_key_the_last_field_is_empty(site):
    reply = site.new_shop({"signature_key": ""}).sale()
    assert (len(reply.fields), reply[69]) == (69, "")


@pytest.mark.parametrize(
    ("settings", "fields", "start"),
    [
        ({}, {"delim_char": None}, "1,1,1,This"),
        ({}, {"delim_char": ""}, "111This"),
        ({}, {"delim_char": "\t"}, "1\t1\t1\tThis"),
        ({}, {"delim_char": "(~)"}, "1(~)1(~)1(~)This"),
        ({}, {"delim_char": ",", "encap_char": "|"}, "|1|,|1|,|1|,|This"),
        ({"delimiter": ";", "encapsulator": "$"}, {"delim_char": None}, "$1$;$1$;$1$;$This"),
        ({"encapsulator": "$"}, {"encap_char": ""}, "1|1|1|This"),
        ({}, {"delim_char": None, "ADC_Delim_Character": ":"}, "1:1:1:This"),
        ({"delimited_response": False}, {"ADC_Delim_Data": "TRUE", "ADC_URL": "FALSE"}, "1|1|1|"),
    ],
)
def test_the_request_or_else_the_account_chooses_the_delimiters(site, settings, fields, start):
    assert site.new_shop(**settings).sale(**fields).line.startswith(start)


@pytest.mark.parametrize(
    ("settings", "fields"), [({"delimited_response": False}, {}), ({}, {"delim_data": "FALSE"})]
)
def test_with_delimited_data_off_the_answer_is_a_page(site, settings, fields):
    assert "Thank you for your order!" in site.new_shop(**settings).sale(**fields).line


def test_a_delimiter_inside_a_value_shifts_the_fields_and_the_journal_warns(shop):
    reply = shop.sale(company="A|B")
    assert (reply[16, 17], reply[52]) == (("A", "B"), "XXXX1111")
    assert 'Position 16 of the reply (x_company), "A|B", holds the delimiter' in shop.remarks()


def test_long_text_is_cut_and_the_journal_says_so(shop):
    assert shop.sale(invoice_num="0123456789" * 3)[8] == "0123456789" * 2
    assert "x_invoice_num was cut to 20" in shop.remarks()


def test_a_cut_never_splits_a_character(shop):
    assert shop.sale(invoice_num="a" + "é" * 15)[8] == "a" + "é" * 9


def test_an_early_error_echoes_only_the_amount_and_merchant_defined_fields(shop):
    reply = shop.authorize("5", currency_code="EUR", first_name="Ada", extra=[("colour", "teal")])
    assert reply[1, 2, 3, 5, 6, 7, 8] == ("3", "1", "39", "", "P", "0", "")
    assert reply[10, 11, 12, 14, 51, 69] == ("5.00", "", "auth_capture", "", "", "teal")


def test_a_field_error_echoes_the_order_and_even_an_invalid_number(shop):
    reply = shop.authorize("5", card_num="4111111111111112", first_name="Ada")
    assert reply[3, 7, 10, 11, 12] == ("6", "0", "5.00", "CC", "auth_only")
    assert reply[14, 39, 40, 51, 52] == ("Ada", "", "", "XXXX1112", "")
    assert shop.sale("-0.01")[3, 10, 52] == ("5", "-0.01", "Visa")
    assert shop.sale(None)[3, 10] == ("5", "0.00")


def test_a_decline_has_an_id_but_no_authorization_code(shop):
    reply = shop.sale(zip="46282")
    assert reply[1, 3, 5, 6, 39, 40, 51] == ("2", "2", "", "Y", "P", "2", "XXXX1111")
    assert shop.status(reply.id) == "declined"


@pytest.mark.parametrize(("action", "amount"), [("capture", "10.00"), ("void", "0.00")])
def test_a_capture_or_void_inherits_invoice_customer_and_zip_only(shop, action, amount):
    first = shop.authorize(invoice_num="A", cust_id="C", zip="98004", first_name="Ada")
    reply = getattr(shop, action)(first.id, invoice_num="B", last_name="Sent")
    assert reply[5, 6, 7, 8, 10] == (first[5], "P", first.id, "A", amount)
    assert reply[13, 14, 15, 20] == ("C", "", "Sent", "98004")
    assert reply[39, 40, 51, 52] == ("", "", "XXXX1111", "Visa")
    assert (reply[38] == first[38]) is (action == "capture")


def test_a_repeated_capture_shows_only_the_card_type_of_the_original(shop):
    reply = shop.capture(shop.sale(invoice_num="A").id, description="again")
    assert reply[1, 3, 5, 7, 8, 9, 10] == ("1", "311", "", "0", "", "again", "0.00")
    assert reply[51, 52] == ("", "Visa")


def test_reason_16_echoes_nothing(shop):
    assert shop.capture("99", description="x")[2, 3, 9, 12, 52] == (
        ("2", "16", "", "prior_auth_capture", "")
    )
    assert shop.void(shop.settled_sale().id, description="x")[3, 9, 52] == ("16", "", "Visa")


def test_an_echeck_has_no_card_results_and_its_capture_no_number(shop):
    first = shop.authorize(**BANK)
    assert first[5, 6, 11, 39, 40, 51, 52] == (
        "",
        "P",
        "ECHECK",
        "",
        "",
        "XXXX9012",
        "Bank Account",
    )
    assert shop.capture(first.id)[3, 11, 51, 52] == ("1", "ECHECK", "", "Bank Account")
