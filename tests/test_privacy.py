"""Card data is masked however it is spelt, and nothing can be stored or logged around that."""

import hashlib
import itertools
import json
import logging
import uuid
from urllib.parse import quote, quote_plus

import pytest
from sqlalchemy import Text

from gateway.store import tables
from gateway.store.columns import Json, MaskedJson
from gateway.values.masking import HIDDEN, mask_card_data, mask_json
from tests.support.gift_shop import GiftShop
from tests.support.shop import AMEX, VISA
from tests.support.spellings import CODE_NAMES, GROUPS, SEPARATORS, TAILS, spelt

NUMBER = "4539148803436467"


@pytest.mark.parametrize("separator", SEPARATORS, ids=ascii)
def test_a_number_is_masked_in_any_grouping_and_when_it_runs_on(separator):
    for groups, tail in itertools.product(GROUPS, TAILS):
        masked = mask_card_data(f"Card 7: {spelt(NUMBER, separator, groups, tail)}, thanks")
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
    assert mask_card_data(text).count("XXXX") == 1
    assert mask_json({"note": [text]}) == json.loads(MaskedJson.store({"note": [text]}))
    assert "XXXX" in MaskedJson.store({"note": [text]})


def test_hashes_ids_telephone_numbers_and_times_are_left_alone():
    texts = [hashlib.sha512(b"%d" % n).hexdigest().upper() for n in range(3000)]
    texts += [f"{VISA}abcdef0123456789", str(uuid.UUID("41111111-1111-1111-8abc-def012345678"))]
    texts += [f"+49 151 2345 {n:04d}, 425-555-{n:04d} 425-555-0100" for n in range(1000)]
    texts += ["2030-01-15 16.30.00 2200000001 100001", "/relay?cid=1234&amp;cid=123"]
    assert [text for text in texts if mask_card_data(text) != text] == []


@pytest.mark.parametrize("name", CODE_NAMES)
def test_a_code_is_hidden_wherever_its_name_is_beside_it(name):
    for text in ("{}=123", "{}: 123", "{}=1234&a", "<{}>123<", "my {} is 123."):
        assert HIDDEN in mask_card_data(text.format(name))
    assert json.loads(mask_card_data(json.dumps({name: 123}))) == {name: HIDDEN}
    for stored in ({f"{name}_field": " 123"}, {"a": {name: 1234}}, [(name, "123")]):
        assert "123" not in MaskedJson.store(stored)
    assert mask_json({name: "customer-12345"}) == {name: "customer-12345"}


def test_every_column_that_a_caller_can_write_into_is_masked():
    unmasked = {
        column.name if table.name != "merchants" else "merchants.*"
        for table in tables.metadata.tables.values()
        for column in table.c
        if isinstance(column.type, Text) or column.type is Json
    }
    ours = {"kind", "public_id", "owner", "token", "digest", "duplicate_key", "fingerprint"}
    ours |= {"status", "outcome", "expiry_month", "family"}
    checked = {"last_four", "currency", "authorization_code", "by_brand"}
    checked |= {"entries"}  # Each config table masks its own; see store/test_baselines.py.
    needed_whole = {"merchants.*", "keys", "url", "number"}  # The last is issued here.
    assert unmasked == ours | checked | needed_whole


def test_the_log_masks_messages_and_tracebacks(site, caplog):
    spaced = spelt(NUMBER, ".", [4] * 4, "")
    logging.getLogger("tenderbox").error("of %s", spaced, exc_info=ValueError(f"{NUMBER} cvv 123"))
    assert "of XXXX6467\n" in caplog.text
    assert f"ValueError: XXXX6467 cvv {HIDDEN}" in caplog.text


def test_a_fault_still_matches_an_invoice_that_looks_like_a_card_number(shop):
    fault = shop.fault("http_error", times=2, match={"invoice": NUMBER})
    assert fault["match"] == {"invoice": "XXXX6467"}
    assert shop.sale().code == "1/1"
    assert shop.send(shop.sale_form(invoice_num=NUMBER)).status == 503
    assert GiftShop(shop).attempt(900, external_identifier=NUMBER).status == 503
