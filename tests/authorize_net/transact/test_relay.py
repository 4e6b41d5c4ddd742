import pytest

from tests.support.receiver import has_valid_hashes
from tests.support.shop import BANK, MASTERCARD, InProcess

FIELDS = """
    x_response_code x_response_reason_code x_response_reason_text x_avs_code x_auth_code x_trans_id
    x_method x_card_type x_account_number x_first_name x_last_name x_company x_address x_city
    x_state x_zip x_country x_phone x_fax x_email x_invoice_num x_description x_type x_cust_id
    x_ship_to_first_name x_ship_to_last_name x_ship_to_company x_ship_to_address x_ship_to_city
    x_ship_to_state x_ship_to_zip x_ship_to_country x_amount x_tax x_duty x_freight x_tax_exempt
    x_po_num x_MD5_Hash x_SHA2_Hash x_cvv2_resp_code x_cavv_response x_test_request
"""
SPLIT_FIELDS = [
    "x_split_tender_id",
    "x_split_tender_status",
    "x_prepaid_requested_amount",
    "x_prepaid_balance_on_card",
]
FAILURE = "An error occurred while trying to report this transaction to the merchant."


def split_values(receiver):
    return [receiver.last.fields[name] for name in SPLIT_FIELDS]


def test_the_merchants_answer_comes_back_untouched(shop, receiver, relay):
    receiver.behave = lambda handler: handler.answer(b"<p>Zo\xeb</p>", Set_Cookie="a=b")
    answer = shop.send(shop.sale_form(delim_data="TRUE", **relay))
    assert (answer.status, answer.data) == (200, b"<p>Zo\xeb</p>")
    assert "Set-Cookie" not in answer.headers
    policy = answer.headers["Content-Security-Policy"]
    assert policy.startswith("sandbox ")
    assert "allow-same-origin" not in policy


def test_the_post_has_the_vendors_fields_order_escaping_and_headers(shop, receiver, relay):
    custom = [("my_cart.id", "a b"), ("empty", "")]
    shop.sale("19.99", invoice_num="A-1", first_name=b"Zo\xeb", company="Ç", extra=custom, **relay)
    received = receiver.last
    assert [name for name, _ in received.pairs] == [*FIELDS.split(), "my_cart.id", "empty"]
    for piece in (b"x_amount=19%2E99", b"x_type=auth%5Fcapture", b"=A%2D1", b"=Zo%EB", b"=%C3%87"):
        assert piece + b"&" in received.body
    assert received.body.endswith(
        b"&x_cvv2_resp_code=&x_cavv_response=2&x_test_request=false&my_cart%2Eid=a+b&empty="
    )
    assert b"x_tax=0%2E00&x_duty=0%2E00&x_freight=0%2E00&x_tax_exempt=FALSE&" in received.body
    assert has_valid_hashes(received.fields, shop.account)
    assert received.headers == {
        "Host": f"127.0.0.1:{receiver.server_port}",
        "Content-Type": "application/x-www-form-urlencoded",
        "Accept": "*/*",
        "Cache-Control": "no-cache",
        "Pragma": "no-cache",
        "Connection": "close",
        "Content-Length": str(len(received.body)),
    }


def test_every_step_of_a_split_tender_is_relayed(shop, receiver, relay):
    shop.sale("100", card_num=shop.card("30")["number"], allow_partial_auth="true", **relay)
    fields = receiver.last.fields
    split_id = fields["x_split_tender_id"]
    usual = FIELDS.split()
    prepaid = ["x_prepaid_balance_on_card", "x_prepaid_requested_amount"]
    assert list(fields) == [*usual[:8], *prepaid, *usual[8:], *SPLIT_FIELDS[:2]]
    assert (fields["x_response_code"], fields["x_response_reason_code"]) == ("4", "295")
    assert (fields["x_amount"], fields["x_card_type"]) == ("30.00", "Visa")
    assert split_values(receiver) == [split_id, "held", "100.00", "0.00"]

    shop.sale("70", split_tender_id=split_id, zip="46282", **relay)
    assert split_values(receiver) == [split_id, "held", "70.00", ""]
    shop.sale("70", split_tender_id=split_id, card_num=MASTERCARD, **relay)
    assert split_values(receiver) == [split_id, "completed", "70.00", ""]
    shop.void(split_tender_id=split_id, **relay)
    assert split_values(receiver) == [split_id, "voided", "100.00", ""]
    assert all(has_valid_hashes(each.fields, shop.account) for each in receiver.requests)


def test_a_prepaid_card_outside_a_group_relays_its_balance(shop, receiver, relay):
    shop.sale("10", card_num=shop.card("30")["number"], **relay)
    assert split_values(receiver) == ["", "", "10.00", "20.00"]
    shop.sale("40", card_num=shop.card("30")["number"], **relay)
    assert split_values(receiver) == ["", "", "40.00", "30.00"]


def test_a_decline_is_relayed_without_an_authorization_code(shop, receiver, relay):
    shop.sale(zip="46205", **relay)
    assert receiver.last.pairs[3:5] == [("x_avs_code", "N"), ("x_auth_code", "")]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"card_num": "1"}, "6"),
        ({"currency_code": "EUR"}, "39"),
        ({"type": "VOID", "trans_id": 5}, "16"),
    ],
)
def test_errors_after_authentication_are_relayed(shop, receiver, relay, fields, reason):
    shop.sale(**fields, **relay)
    assert receiver.last.fields["x_response_reason_code"] == reason
    assert has_valid_hashes(receiver.last.fields, shop.account)


def test_a_wrong_key_is_not_relayed(shop, receiver, relay):
    assert "(103) This transaction cannot be accepted." in shop.sale(tran_key="x", **relay).line
    assert receiver.requests == []


def test_test_mode_is_relayed(shop, receiver, relay):
    shop.sale(test_request="TRUE", **relay)
    fields = receiver.last.fields
    assert [fields[f"x_{name}"] for name in ("trans_id", "auth_code", "test_request")] == (
        ["0", "000000", "true"]
    )


def test_the_era_chooses_the_hashes(site, receiver, relay):
    site.new_shop(era="2015").sale(**relay)
    assert "x_SHA2_Hash" not in receiver.last.fields
    site.new_shop(era="2019", response_urls=[receiver.url]).sale(**relay)
    assert [len(receiver.last.fields[name]) for name in ("x_MD5_Hash", "x_SHA2_Hash")] == [0, 128]


def test_a_post_with_the_key_is_relayed_only_when_it_asks(site, receiver):
    shop = site.new_shop(relay_url=receiver.url)
    assert (shop.sale().code, receiver.requests) == ("1/1", [])
    assert shop.sale(relay_response="Y").line == "Thanks!"


@pytest.mark.parametrize(
    "url", [None, "ftp://127.0.0.1/", "/relay", "http://", "http://[", "http://a:b/"]
)
def test_a_missing_or_malformed_url_is_reason_14_before_any_charge(shop, url):
    assert "(14) The referrer" in shop.sale(relay_response="TRUE", relay_url=url).line
    assert shop.items("/transactions") == []


def test_once_urls_are_listed_only_those_are_allowed(site, receiver):
    shop = site.new_shop(response_urls=[receiver.url.upper() + "/"])
    assert shop.sale(relay_response="TRUE", relay_url=receiver.url).line == "Thanks!"
    assert "(14)" in shop.sale(relay_response="TRUE", relay_url=receiver.url + "?a=1").line
    assert receiver.url.upper() in shop.last_entry()["explanation"]


@pytest.mark.parametrize("allowed_by", [None, "the flag", "a saved URL"])
def test_a_remote_caller_may_name_only_an_allowed_host(new_site, receiver, relay, allowed_by):
    site = new_site(relay_hosts=frozenset({"127.0.0.1"} if allowed_by == "the flag" else ()))
    shop = site.new_shop(response_urls=[receiver.url] if allowed_by == "a saved URL" else [])
    shop.site = InProcess(site.app, peer="203.0.113.9")
    line = shop.sale(**relay).line
    shop.site = site
    if allowed_by:
        assert line == "Thanks!"
    else:
        assert "(14)" in line
        assert "--allow-relay-to 127.0.0.1" in shop.last_entry()["explanation"]
        assert (receiver.requests, shop.items("/transactions")) == ([], [])


def test_the_delivery_is_logged(shop, receiver, relay):
    shop.sale(**relay)
    delivery = shop.last_delivery()
    assert (delivery["status"], delivery["answer"]) == ("delivered", "Thanks!")
    assert delivery["body"].encode() == receiver.last.body
    assert delivery["hashed_text"].startswith(f"^{delivery['transaction_id']}^false^1^")
    assert delivery["journal_entry_id"] == shop.last_entry()["id"]


def test_after_a_failed_relay_the_transaction_stands(site, receiver, relay):
    assert site.new_shop().control("GET", "/settings")["relay_timeout_seconds"] == 10
    shop = site.new_shop(relay_timeout_seconds=0.2)
    receiver.behave = receiver.stay_silent
    page = shop.sale(**relay).line
    assert FAILURE in page
    assert "<p>This transaction has been approved.</p>" in page
    delivery = shop.last_delivery()
    assert delivery["failure"] == "no complete answer came within 0.2 seconds"
    assert (delivery["status"], shop.status(delivery["transaction_id"])) == ("failed", "captured")


def test_the_merchant_is_mailed_about_a_failed_relay(shop, receiver, relay):
    receiver.behave = lambda handler: handler.answer(status=500)
    shop.sale(**relay)
    (mail,) = shop.items("/emails")
    assert (mail["to"], mail["subject"]) == (
        "merchant@example.com",
        "Transaction Error Notification",
    )
    assert mail["body"].splitlines() == [
        "Your script timed out while we were trying to post transaction results to it.",
        f"Transaction ID: {shop.last_delivery()['transaction_id']}",
        "Transaction Result: This transaction has been approved.",
    ]


def test_a_failed_relay_can_be_sent_again(shop, receiver, relay):
    receiver.behave = lambda handler: handler.answer(status=200 if receiver.requests[1:] else 500)
    shop.sale(**relay)
    again = shop.control("POST", f"/deliveries/{shop.last_delivery()['id']}/resend")
    assert (again["status"], again["answer"]) == ("delivered", "Thanks!")
    assert receiver.requests[0].body == receiver.requests[1].body
    assert [each["status"] for each in shop.items("/deliveries")] == ["delivered", "failed"]


def test_a_relay_handler_can_call_the_gateway_back(live_shop, receiver, relay):
    def void_it(handler):
        handler.answer(live_shop.void(handler.received.fields["x_trans_id"]).code.encode())

    receiver.behave = void_it
    assert live_shop.sale(**relay).line == "1/1"
    assert live_shop.items("/transactions")[0]["status"] == "voided"


def card_values(receiver):
    return [receiver.last.fields[name] for name in ("x_card_type", "x_account_number")]


@pytest.mark.parametrize(
    ("act", "status", "balance"), [("capture", "completed", "0.00"), ("void", "voided", "20.00")]
)
def test_acting_on_a_group_relays_its_last_card(shop, receiver, relay, act, status, balance):
    group = shop.open_group()[0].split_id
    last = shop.card("20", brand="mastercard")
    shop.sale("70", card_num=last["number"], allow_partial_auth="true", split_tender_id=group)
    shop.sale("10", split_tender_id=group, **BANK)
    getattr(shop, act)(split_tender_id=group, **relay)
    assert card_values(receiver) == ["MasterCard", f"XXXX{last['last_four']}"]
    assert split_values(receiver) == [group, status, "100.00", balance]
    assert has_valid_hashes(receiver.last.fields, shop.account)


@pytest.mark.parametrize(("act", "balance"), [("capture", "20.00"), ("void", "30.00")])
def test_acting_on_a_prepaid_cards_payment_relays_its_fields(shop, receiver, relay, act, balance):
    getattr(shop, act)(shop.authorize(card_num=shop.card("30")["number"]).id, **relay)
    assert (card_values(receiver)[0], split_values(receiver)) == (
        "Visa",
        ["", "", "10.00", balance],
    )
    getattr(shop, act)(shop.authorize().id, **relay)
    assert list(receiver.last.fields) == FIELDS.split()


def test_the_void_of_one_member_relays_its_group(shop, receiver, relay):
    member, _ = shop.open_group()
    shop.void(member.id, **relay)
    assert split_values(receiver) == [member.split_id, "voided", "100.00", "30.00"]


def test_the_gateway_of_2019_needs_a_listed_domain_and_takes_any_path_on_it(shop, receiver, relay):
    shop.configure(era="2019")
    for listed in ([], ["https://shop.test/relay"]):
        shop.configure(response_urls=listed)
        shop.sale(**relay)
        assert shop.last_entry()["reason_code"] == 14
        assert "response_urls must list its domain" in shop.last_entry()["explanation"]
    shop.configure(response_urls=[f"{receiver.url}/elsewhere"])
    shop.sale(**relay)
    assert [each.fields["x_response_code"] for each in receiver.requests] == ["1"]
