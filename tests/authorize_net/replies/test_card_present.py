import hashlib
from xml.etree import ElementTree

import pytest

from tests.support.shop import MASTERCARD, VISA, Reply

TRACK_1 = f"B{VISA}^TESTER/ADA^35121010000000"
TRACK_2 = f"{MASTERCARD}=35121010000000"
CARD_PRESENT = {"cpversion": "1.0", "market_type": 2, "device_type": 5, "delim_char": None}


def swipe(shop, **fields):
    fields = {"card_num": None, "exp_date": None, "track1": TRACK_1} | CARD_PRESENT | fields
    return shop.send(shop.sale_form(**fields))


def line(shop, **fields):
    return Reply(swipe(shop, response_format=1, **fields))


def document(shop, **fields):
    return ElementTree.fromstring(swipe(shop, **{"response_format": 0} | fields).data)


def test_the_delimited_reply_has_22_fields(shop):
    reply = line(shop, user_ref="till-4")
    signed = shop.account["md5_secret"] + shop.login + reply[8] + "10.00"
    assert reply.fields == [
        *("1.0", "1", "1", "This transaction has been approved.", reply[5], "Y", "P", reply[8]),
        *(
            hashlib.md5(signed.encode()).hexdigest().upper(),
            "till-4",
            *[""] * 10,
            "XXXX1111",
            "Visa",
        ),
    ]
    assert shop.transaction(reply[8])["authorization_code"] == reply[5]


def test_the_xml_reply_is_one_line_in_the_recorded_order(shop):
    text = swipe(
        shop, user_ref="a<b", extra=[("colour", "teal")]
    ).text  # A version alone gives XML.
    root = ElementTree.fromstring(text)
    assert " ".join(child.tag for child in root) == (
        "ResponseCode Messages AuthCode AVSResultCode CVVResultCode TransID RefTransID TransHash "
        "TestMode UserRef AccountNumber AccountType"
    )
    assert text.startswith('<?xml version="1.0" ?><response><ResponseCode>1</ResponseCode>')
    assert "<Description><![CDATA[This transaction has been approved.]]></Description>" in text
    assert ("<RefTransID></RefTransID>" in text, "teal" in text) == (True, False)
    assert root.findtext("UserRef") == "a<b"


def test_declines_and_errors_have_errors_in_place_of_messages(shop):
    def codes(**fields):
        root = document(shop, **fields)
        assert root.find("Messages") is None
        return [each.text for each in root.findall("Errors/Error/ErrorCode")]

    assert codes(zip="46282") == ["2"]
    assert codes(amount="0", track1=TRACK_1.replace("35", "20")) == ["5", "8"]
    assert codes(login="nobody", tran_key=None) == ["13"]


@pytest.mark.parametrize(
    ("track1", "track2", "outcome"),
    [
        (TRACK_1, TRACK_2, "1 XXXX1111"),
        (None, TRACK_2, "1 XXXX0015"),
        (f"%{TRACK_1}?;{TRACK_2}?", None, "1 XXXX1111"),
        (None, f";{TRACK_2}?", "1 XXXX0015"),
        (VISA, TRACK_2, "88 "),
        (None, MASTERCARD, "89 "),
        (TRACK_1.replace("1111^", "1112^"), None, "6 XXXX1112"),
        (None, f"{MASTERCARD}=1235", "7 XXXX0015"),
    ],
)
def test_a_track_replaces_the_number_and_expiry_and_track_one_wins(shop, track1, track2, outcome):
    reply = line(shop, track1=track1, track2=track2)
    assert f"{reply[3]} {reply[21]}" == outcome
    assert not any(number in str(shop.last_entry()) for number in (VISA, MASTERCARD, "TESTER"))


def test_a_track_works_with_the_ordinary_layout_too(shop):
    assert shop.sale(track2=TRACK_2)[51, 52] == ("XXXX0015", "MasterCard")


def test_a_follow_on_names_its_original_either_way_and_a_capture_has_no_code(shop):
    trans_id, follow_on = line(shop, type="AUTH_ONLY")[8], {"track1": None, "amount": None}
    captured = line(shop, type="PRIOR_AUTH_CAPTURE", ref_trans_id=trans_id, **follow_on)
    assert captured[3, 5, 8] == ("1", "", trans_id)
    voided = document(shop, type="VOID", trans_id=trans_id, **follow_on)
    assert (voided.findtext("RefTransID"), shop.status(trans_id)) == (trans_id, "voided")


def test_a_partial_approval_shows_in_both_replies(shop):
    def short(balance):
        return {
            "track1": None,
            "track2": f"{shop.card(balance)['number']}=3512",
            "allow_partial_auth": "Y",
        }

    first = line(shop, amount="100", **short("30"))
    assert first[2, 3, 24, 25, 26] == ("4", "295", "100.00", "30.00", "0.00")
    second = document(shop, amount="70", split_tender_id=first[23], **short("20"))
    assert (second.findtext("Messages/Message/Code"), second.findtext("splitTenderId")) == (
        "295",
        first[23],
    )
    assert [each.text for each in second.find("PrepaidCard")] == ["70.00", "20.00", "0.00"]
    assert shop.sale("50", split_tender_id=first[23]).code == "1/1"
    assert shop.group(first[23])["status"] == "completed"


def test_test_mode_adds_its_prefix_to_the_delimited_reply_only(shop):
    shop.configure(test_mode=True)
    assert line(shop)[4] == "(TESTMODE) This transaction has been approved."
    reply = document(shop)
    assert reply.findtext("Messages/Message/Description") == "This transaction has been approved."
    assert reply.findtext("TestMode") == "1"


def test_the_journal_names_the_card_present_positions(shop, console):
    line(shop, user_ref="till-4")
    rows = console.open(f"journal/{shop.last_entry()['id']}").all("tr")
    assert "10 User reference till-4" in [row["text"].strip() for row in rows]
