import json
import logging

import pytest

from gateway.store import logs
from gateway.values.masking import mask_card_numbers
from tests.support.shop import BANK, TRANSACT

NUMBER = "4532015112830366"


def test_an_entry_has_the_masked_request_the_reply_and_the_reason(shop):
    reply = shop.sale(card_code="123", first_name="Zoë")
    entry = shop.last_entry()
    request = dict(entry["request"])
    assert (request["x_card_num"], request["x_first_name"]) == ("XXXX1111", "Zoë")
    assert request["x_card_code"] == request["x_tran_key"] == "(hidden)"
    assert (entry["reply"], entry["transaction_id"]) == (reply.line, reply.id)
    assert entry["explanation"] == f"1: transaction {reply.id} was approved for 10.00"
    shop.sale(card_code="123", first_name="Zoe")
    assert shop.last_entry()["remarks"] == []


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("x_invoice_number", "x_invoice_num"),
        ("X_Ammount", "x_amount"),
        ("x_customer_id", "x_cust_id"),
        ("amount", "x_amount"),
    ],
)
def test_a_likely_misspelling_is_pointed_out(shop, name, meant):
    shop.sale(extra=[(name, "1"), ("colour", "teal")])
    (remark,) = shop.last_entry()["remarks"]
    assert remark.endswith(f"Did you mean {meant}?")


@pytest.mark.parametrize(
    ("fields", "remark"),
    [
        ({"amount": "10,50"}, "was read as 1050.00"),
        ({"amount": "10.005"}, "was read as 10.01"),
        ({"allow_partial_auth": "on"}, "counts as false"),
        ({"allow_partial_auth": "true", "version": "3.0"}, "needs version 3.1"),
    ],
)
def test_a_value_that_was_not_taken_as_meant_is_pointed_out(shop, fields, remark):
    shop.sale(**fields)
    assert remark in shop.remarks()


def test_a_request_with_an_unknown_login_is_journalled_too(site, shop):
    shop.sale(login="nobody")
    entry = site.control("GET", "/journal")["items"][0]
    assert entry["explanation"] == '13: no merchant has the login "nobody"'


def test_each_request_logs_one_line(shop, caplog):
    with caplog.at_level(logging.INFO, "tenderbox"):
        reply = shop.sale()
        shop.sale(login="two\u2028lines")
    assert caplog.messages[0] == (
        f"{shop.login}  AUTH_CAPTURE 10.00 Visa 1111  "
        f"approved 1: transaction {reply.id} was approved for 10.00"
    )
    assert len("\n".join(caplog.messages).splitlines()) == 2


def test_the_journal_keeps_only_each_merchants_latest_entries(new_site, monkeypatch):
    monkeypatch.setattr(logs, "KEPT_RECORDS", 4)
    monkeypatch.setattr(logs, "TRIM_INTERVAL", 10)
    site = new_site()
    quiet, odd, even = site.new_shop(), site.new_shop(), site.new_shop()
    quiet.sale()
    for _ in range(15):
        newest = even.sale().id
        odd.sale()
    assert [len(shop.items("/journal")) for shop in (quiet, even, odd)] == [1, 4, 5]
    assert even.last_entry()["transaction_id"] == newest


def test_one_entry_is_bounded_too(shop):
    reply = shop.sale(extra=[(f"field{n}", "v" * 500) for n in range(1900)])
    assert len(reply.fields) == 69 + 1900
    assert len(json.dumps(shop.last_entry())) < 40_000
    assert "left out" in shop.remarks()


@pytest.mark.parametrize(
    ("text", "masked"),
    [
        (f"card {NUMBER}.", "card XXXX0366."),
        ("4532 0151 1283 0366 1235", "XXXX0366 1235"),
        ("order 17-4532-0151-1283-0366", "order 17-XXXX0366"),
        ("2030 4532 0151 1283 0366", "2030 XXXX0366"),
        ("a=pay+4532+0151+1283+0366&b=by%204532015112830366", "a=pay+XXXX0366&b=by%20XXXX0366"),
        ("3700 000000 00002", "XXXX0002"),
        ("1700000000004", "1700000000004"),
        ("4532015112830367", "4532015112830367"),
    ],
)
def test_free_text_loses_card_numbers_and_nothing_else(text, masked):
    assert mask_card_numbers(text) == masked


def test_masking_still_holds_past_the_numbers_that_it_has_time_to_check():
    assert NUMBER not in mask_card_numbers("1111222233334445 x " * 2000 + NUMBER)


def test_no_secret_reaches_the_database_or_the_log(new_site, receiver, caplog):
    site = new_site()
    shop = site.new_shop()
    wrong_key, code, account = "WrongKeyWrongKey", "98761", "55443322110099"
    caplog.set_level(logging.INFO, "tenderbox")
    receiver.behave = lambda handler: handler.answer(handler.received.body)

    shop.card("500.00", number=NUMBER)
    for relay in ({}, {"relay_response": "1", "relay_url": receiver.url}):
        shop.sale(card_num=NUMBER, description=f"paid by {NUMBER}", invoice_num=NUMBER, **relay)
        shop.sale(card_num=None, card_number=NUMBER, cvv=code, extra=[("tranKey", code)], **relay)
        shop.sale(line_item=f"1<|>{NUMBER}<|><|>1<|>1<|>N", track2=f"{NUMBER}=3512", **relay)
        shop.sale(**BANK | {"bank_acct_num": account}, description=account, **relay)
    assert receiver.requests[0].fields["x_invoice_num"] == NUMBER
    shop.sale(tran_key=wrong_key, card_code=code)
    shop.sale(NUMBER, exp_date=NUMBER, type=NUMBER)
    shop.void(NUMBER)
    shop.sale(split_tender_id=NUMBER, card_cod=code, bank_acct=account, key=wrong_key)
    shop.sale(login=wrong_key, tran_key=shop.login)
    secrets = {"x_card_num": NUMBER, "x_card_code": code, "x_tran_key": wrong_key}
    for separator in (";", "\n", "&amp;", "%26"):
        shop.send(
            separator.join(f"{k}={v}" for k, v in ({"x_login": "a"} | secrets).items()).encode()
        )
    shop.send(json.dumps(secrets).encode())
    site.send("GET", f"{TRANSACT}?{NUMBER}")

    stored = site.stored()
    for secret in (NUMBER, wrong_key, account):
        assert secret.encode() not in stored
        assert secret not in caplog.text
    entries = shop.items("/journal") + site.control("GET", "/journal")["items"]
    kept = [
        (entry["request"], entry["reply"].split("|")[68:-1], entry["login"]) for entry in entries
    ]
    assert code not in json.dumps(kept)
