from datetime import date

import pytest

from gateway.authorize_net import reasons
from gateway.authorize_net.replies import hashes, relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.instruments import Instrument, Method


@pytest.mark.parametrize(
    ("sent", "cents"),
    [
        ("20", 2000),
        ("20.5", 2050),
        ("$1,234.50", 123450),
        ("1 000", 100000),
        ("1.005", 101),
        ("1.0049", 100),
        ("19.9900000000002", 1999),
        ("19.990000000000000000", 1999),
        ("-0.01", -1),
        ("0" * 5000 + "7", 700),
    ],
)
def test_amounts_drop_noise_and_round_half_up(sent, cents):
    assert parsers.signed_amount(sent) == cents


@pytest.mark.parametrize(
    "sent",
    "0435 04/35 04-35 042035 04/2035 04-2035 435 4/35 42035 2035-04-30 2035/04/01 2035-04".split(),  # noqa: SIM905
)
def test_every_expiry_format_gives_the_same_month(sent):
    assert parsers.expiry_month(sent) == date(2035, 4, 1)


def test_two_digit_years_from_70_are_in_the_last_century():
    assert (parsers.expiry_month("0569").year, parsers.expiry_month("0570").year) == (2069, 1970)


@pytest.mark.parametrize("sent", ["1335", "0035", "35", "2035-04-32", "120000", "April", "١٢٣٥"])
def test_other_expiry_dates_are_unreadable(sent):
    with pytest.raises(ValueError, match="not a month"):
        parsers.expiry_month(sent)


def test_every_reason_that_the_code_gives_has_a_text():
    assert set(reasons.Reason) <= set(reasons.TABLE)


def test_the_hashes_match_known_vectors():
    assert (
        hashes.md5_hash("demo-md5", "demoLogin01", "60000000001", "19.99")
        == "45149DBD0FD8C0D775D2E8C63E3C909E"
    )
    assert hashes.md5_hash("", "demoLogin01", "0", "19.99") == "B566681DAA9CACC943FFF30A4841BD0E"
    message = hashes.caret_message(["demoLogin", "60000000001", "1.23"])
    assert hashes.sha512_hash("0123456789ABCDEF" * 8, message) == (
        "48B5F3806E5109A6348A40135C52CA6B221D495681195CBF36309ECB0EFC5ECB"
        "CFAAB612824DA404913548790502C90B053A61D09E118F3E39919372CF44870A"
    )


@pytest.mark.parametrize(
    ("first_name", "expected"),
    [
        (
            "Ada",
            "B8C1B1FDF8B937C6960926DF5D2F523FD411C6357412EB01DA21F6337C398C66"
            "60646B97DB9498764CA1D4B9F8C6AE610917AD57D8FFF73D238DD443D20595F2",
        ),
        (
            "Zo\udceb",
            "F167E56E1BFB47D9F27204215045886B8CACCA75EB58358BE87776D016A187CF"
            "91A2E3D65464C05B331F917CD8B5063CBC9F63B600EF8806C222E39C302B96FF",
        ),
    ],
    ids=["ASCII", "Latin-1"],
)
def test_the_relays_hash_matches_known_vectors(first_name, expected):
    order = {"first_name": first_name, "last_name": "Tester", "address": "1 Main St"}
    order |= {"city": "Bellevue", "state": "WA", "zip": "98004", "country": "US"}
    order |= {"email": "ada@example.com", "invoice_num": "INV-1001", "amount": "19.99"}
    request = read_request(Form((f"x_{name}", value) for name, value in order.items()), None)
    result = Result(request=request, reason=1, explanation="", transaction_id=60000000001, avs="Y")
    result.authorization_code, result.card_code_result, result.cavv_result = "ABC123", "M", "2"
    result.instrument = Instrument(Method.CARD, "1111")
    built = relay_fields.build(result, Signer("demoLogin01", "", "0123456789ABCDEF" * 8))
    assert dict(built.pairs)["x_SHA2_Hash"] == expected
