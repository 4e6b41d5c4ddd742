"""Card data is masked however it is spelt, and masking changes nothing else."""

import hashlib
import itertools
import json
import logging
import re
import uuid
from urllib.parse import quote, quote_plus

import pytest

from gateway.values.masking import HIDDEN, Masker, mask_card_numbers
from tests.support.gift_shop import GiftShop, token
from tests.support.shop import AMEX, VISA
from tests.support.shopper import hosted_form
from tests.support.spellings import CODE_NAMES, GROUPS, SEPARATORS, TAILS, spelt

NUMBER = "4539148803436467"


@pytest.mark.parametrize("separator", SEPARATORS, ids=ascii)
def test_a_number_is_masked_in_any_grouping_and_when_it_runs_on(separator):
    for groups, tail in itertools.product(GROUPS, TAILS):
        masked = mask_card_numbers(f"Card 7: {spelt(NUMBER, separator, groups, tail)}, thanks")
        assert masked == f"Card 7: XXXX6467{tail if ' ' in tail else ''}, thanks"


@pytest.mark.parametrize(
    "text",
    [
        "3700 000000 00002",
        AMEX + "1235",
        "4007 000 000 027",
        "1235 " + " ".join(["4111", "1111", "1111", "1111"]),
        "%" + VISA,
        quote("=4111\xa01111\xa01111\xa01111"),
        quote_plus("a 4111 1111 1111 1111"),
        "4111&nbsp;1111&nbsp;1111&nbsp;1111",
        "4111\udca01111\udca01111\udca01111",
        json.dumps("4111\xa01111\xa01111\xa01111"),
        VISA.translate({ord(digit): 0xFF10 + int(digit) for digit in "0123456789"}),
        f"{VISA}D35121010000000000000",
    ],
    ids=ascii,
)
def test_so_are_other_lengths_escapes_and_scripts(text):
    assert mask_card_numbers(text).count("XXXX") == 1
    assert "XXXX" in str(Masker().values({"note": [text]}))


def test_hashes_ids_telephone_numbers_and_times_are_left_alone():
    texts = [hashlib.sha512(b"%d" % n).hexdigest().upper() for n in range(3000)]
    texts += [f"{VISA}abcdef0123456789", str(uuid.UUID("41111111-1111-1111-8abc-def012345678"))]
    texts += [f"+49 151 2345 {n:04d}, 425-555-{n:04d} 425-555-0100" for n in range(1000)]
    texts += ["2030-01-15 16.30.00 2200000001 100001", "/relay?cid=1234&amp;cid=123", "cvv 123"]
    assert [text for text in texts if mask_card_numbers(text) != text] == []


@pytest.mark.parametrize("name", CODE_NAMES)
def test_a_field_is_a_code_by_its_name_and_its_whole_value(name):
    fields = {f"{name}_field": " 123", "inner": {name: "1234"}, name: "customer-123", "cid": "123"}
    hidden = {f"{name}_field": HIDDEN, "inner": {name: HIDDEN}}
    assert Masker().values(fields) == fields | hidden


@pytest.mark.parametrize("name", CODE_NAMES)
def test_the_journal_also_hides_a_code_that_follows_its_name(name):
    for text in ("{}=123", "{}: 123", "{}=1234&a", "<{}>123<", "my {} is 123."):
        assert HIDDEN in Masker().excerpt(text.format(name))


@pytest.mark.parametrize("length", range(100, 300, 7))
def test_shortening_for_the_journal_leaves_no_part_of_a_number(length):
    assert NUMBER[:6] not in Masker().excerpt(f"{NUMBER} " * 100, length)


def test_a_large_cart_keeps_all_of_its_barcodes():
    barcodes = [str(8_712_345_000_000 + number) for number in range(1000)]
    assert Masker().values(barcodes) == barcodes


def test_long_text_without_long_numbers_is_never_hidden():
    text = "Zoë's 100% order 123456789012, " * 20_000
    assert mask_card_numbers(text) == text


def test_the_log_masks_messages_and_tracebacks(site, caplog):
    spaced = spelt(NUMBER, ".", [4] * 4, "")
    logging.getLogger("tenderbox").error("of %s", spaced, exc_info=ValueError(f"{NUMBER} cvv 123"))
    assert "of XXXX6467\n" in caplog.text
    assert f"ValueError: XXXX6467 cvv {HIDDEN}" in caplog.text


@pytest.mark.parametrize("name", ["fp_sequence", "cancel_url", "logo_url", "adc_url"])
def test_a_hosted_order_keeps_no_number_where_a_url_or_a_sequence_belongs(site, shop, name):
    assert hosted_form(shop, **{name: NUMBER}).pay().kind == "receipt"
    assert NUMBER.encode() not in site.stored()


def test_the_shops_page_is_masked_when_it_is_kept_for_a_double_click(site, shop, receiver, relay):
    page = "<p>Thank you.</p>" * 2000 + "<p>{}</p>"
    receiver.behave = lambda handler: handler.answer(page.format(NUMBER).encode())
    form = hosted_form(shop, **relay)
    assert form.pay().html == page.format(NUMBER)
    assert form.pay().html == page.format("XXXX6467")
    assert NUMBER.encode() not in site.stored()


def test_a_refunds_masked_card_number_is_not_taken_for_a_secret(shop):
    shop.refund(shop.settled_sale().id, "1", card_num="XXXX1111", description="To XXXX1111")
    assert dict(shop.last_entry()["request"])["x_description"] == "To XXXX1111"


def test_what_a_token_pins_is_masked_as_the_body_is(site, gift_shop):
    pins = {"external_identifier": NUMBER, "metadata": {"note": NUMBER}}
    bearer = token("embed", embed=pins, iss=NUMBER, jti=NUMBER)
    paid = gift_shop.pay(900, headers={"Authorization": f"Bearer {bearer}"})
    assert paid["external_identifier"] == NUMBER
    assert NUMBER.encode() not in site.stored()


def test_a_fault_still_matches_an_invoice_that_looks_like_a_card_number(shop):
    fault = shop.fault("http_error", times=2, match={"invoice": NUMBER})
    assert re.fullmatch("XXXX6467[a-z]{8}", fault["match"]["invoice"])
    assert shop.sale(invoice_num="4000000000056467").code == "1/1"
    assert shop.send(shop.sale_form(invoice_num=NUMBER)).status == 503
    assert GiftShop(shop).attempt(900, external_identifier=NUMBER).status == 503
