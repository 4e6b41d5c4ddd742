"""The two formats, the schema, and credentials."""

import codecs
import json
import re

import pytest

from tests.support.api_shop import API, NAMESPACE, ApiShop, card
from tests.support.shop import VISA, InProcess, Shop

IN = f"in namespace '{NAMESPACE}'"
ZOE = {"billTo": {"firstName": "Zoë"}}


def sale_text(api, **content):
    order = {"transactionType": "authCaptureTransaction", "amount": "5", "payment": card()}
    return api.text("createTransaction", transactionRequest=order | content)


def test_an_xml_reply_is_one_line_with_the_vendors_root_and_headers(xml_api):
    reply = xml_api.call("authenticateTest", clientId="sdk", refId="7")
    assert reply.text == (
        '<?xml version="1.0" encoding="utf-8"?><authenticateTestResponse '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        f'xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns="{NAMESPACE}"><refId>7</refId>'
        "<messages><resultCode>Ok</resultCode><message><code>I00001</code>"
        "<text>Successful.</text></message></messages></authenticateTestResponse>"
    )
    headers = reply.answer.headers
    assert headers["Content-Type"] == "application/xml; charset=utf-8"
    assert (headers["Cache-Control"], headers["Access-Control-Allow-Origin"]) == ("private", "*")
    assert "<refTransID />" in xml_api.sale().text


def test_a_json_reply_is_unwrapped_with_bare_lists_text_values_and_messages_last(json_api):
    order = {"transactionType": "authCaptureTransaction", "amount": 5, "payment": card()}
    order |= {"taxExempt": True, "userFields": {"userField": {"name": "till", "value": 4}}}
    reply = json.loads(json_api.call("createTransaction", refId=47, transactionRequest=order).text)
    response = reply["transactionResponse"]
    assert (list(reply), reply["refId"]) == (["transactionResponse", "refId", "messages"], "47")
    assert (response["responseCode"], response["testRequest"], response["refTransID"]) == (
        "1",
        "0",
        "",
    )
    assert response["messages"] == [
        {"code": "1", "description": "This transaction has been approved."}
    ]
    assert response["userFields"] == [{"name": "till", "value": "4"}]
    details = json_api.call("getTransactionDetails", transId=int(response["transId"])).text
    assert f'"transId":"{response["transId"]}"' in details
    for literal in ('"responseCode":1,', '"authAmount":5.00,', '"taxExempt":true,'):
        assert literal in details


def test_the_format_goes_by_the_body_and_a_trailing_slash_is_served(api):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    reply = api.send(api.text("authenticateTest"), path=f"{API}/", headers=form)
    assert (reply.code, api.format in reply.answer.headers["Content-Type"]) == ("I00001", True)


def declaring(encoding):
    return f'<?xml version="1.0" encoding="{encoding}" standalone="yes"?>'


def prefixed(text):
    return re.sub(r"<(/?)(?=\w)", r"<\1a:", text).replace("xmlns=", "xmlns:a=")


AS_SAVED = {
    "a BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a BOM": lambda text: text.encode("utf-16-be"),
    "blank lines": lambda text: f"\r\n {text}\r\n".encode(),
}
AS_SAVED_XML = {
    "declared Latin-1": lambda text: (declaring("ISO-8859-1") + text).encode("latin-1"),
    "declared Windows-1252": lambda text: (declaring("windows-1252") + text).encode("cp1252"),
    "declared UTF-16": lambda text: (declaring("utf-16") + text).encode("utf-16"),
    "UTF-8 declared as UTF-16": lambda text: (declaring("utf-16") + text).encode(),
    "space before the declaration": lambda text: (
        codecs.BOM_UTF8 + f"\n{declaring('UTF-8')}{text}".encode()
    ),
    "prefixes": lambda text: prefixed(text).encode(),
    "CRLF and indentation": lambda text: text.replace(">", ">\r\n  ").encode(),
    "comments and CDATA": lambda text: text.replace("Zoë", "<![CDATA[Z]]>o<!-- -->&#235;").encode(),
}


@pytest.mark.parametrize(
    ("format", "variant"),
    [("json", name) for name in AS_SAVED] + [("xml", name) for name in AS_SAVED | AS_SAVED_XML],
)
def test_a_request_as_it_was_really_saved_reads_like_a_clean_one(shop, format, variant):
    api = ApiShop(shop, format)
    reply = api.send((AS_SAVED | AS_SAVED_XML)[variant](sale_text(api, **ZOE)))
    assert api.details(reply.id)["billTo"] == ZOE["billTo"]


def test_a_repeated_json_key_counts_as_a_list(json_api):
    item = '"userField": {"name": "a", "value": "1"}'
    text = sale_text(json_api, userFields={}).replace("{}", f"{{{item}, {item}}}")
    assert len(json_api.send(text).response["userFields"]) == 2


LAUGHS = '<!DOCTYPE a [<!ENTITY b "ha"><!ENTITY c "&b;&b;&b;">]><a>&c;</a>'


@pytest.mark.parametrize(
    ("body", "code", "why"),
    [
        ("", "E00003", "no element found"),
        ("<a><b></a>", "E00003", "mismatched tag"),
        ("x_login=shop", "E00003", "not well-formed"),
        ("<a>&b;</a>", "E00003", "undefined entity"),
        (LAUGHS, "E00003", "DTD"),
        (LAUGHS.encode("utf-16"), "E00003", "DTD"),
        (b"<a>\xe9</a>", "E00003", "declare its encoding"),
        (declaring("punycode") + "<a/>", "E00003", "unknown"),
        ("<a>" * 65 + "</a>" * 65, "E00003", "64 deep"),
        ("<a>" + "<b/>" * 10_000 + "</a>", "E00003", "10000 values"),
        ("<a>" + " " * 2**20 + "</a>", "E00003", "1 MiB"),
        (f"<a xmlns='{'n' * 256}'/>", "E00003", "far too long"),
        (f"<a xmlns:p='{'n' * 256}' p:b='' q:b=''/>", "E00003", "far too long"),
        ("<a>" + "<b c='' d=''/>" * 5001 + "</a>", "E00003", "10000 attributes"),
        (
            "<a>" + f"<extraOptions>{'%' * 5001}</extraOptions>" * 2 + "</a>",
            "E00003",
            "too long",
        ),
        ('{"a": {"extraOptions": "' + "b&" * 10_001 + '"}}', "E00001", "too long"),
        ("[" + "0," * 10_001, "E00001", "10000 values"),
        ('{"a": "' + '\\",]}' * 10_001 + '"', "E00001", "not JSON"),
        ("<authenticateTestRequest/>", "E00045", "xmlns"),
        (f'<authenticateRequest xmlns="{NAMESPACE}"/>', "E00004", "mean authenticateTestRequest?"),
        ('{"a": ', "E00001", "not JSON"),
        ("[1]", "E00001", "one key"),
        ("{}" + " " * 2**20, "E00001", "1 MiB"),
        ('{"a":' * 65 + "1" + "}" * 65, "E00001", "64 deep"),
    ],
    ids=range(24),
)
def test_what_cannot_be_understood_gets_the_error_root(site, xml_api, body, code, why):
    reply = xml_api.send(body)
    assert (reply.code, list(reply)) == (code, ["messages"])
    assert reply.root == (None if code == "E00001" else "ErrorResponse")
    assert why in site.control("GET", "/journal")["items"][0]["explanation"]


def test_only_post_is_served(api):
    assert api.send(api.text("authenticateTest"), "GET").message == "Only POST is accepted."


def test_an_element_out_of_order_gets_the_vendors_text_and_the_journal_explains(api):
    reply = api.call("getSettledBatchList", lastSettlementDate="2030-01-01T00:00:00", refId="1")
    assert reply.message == (
        f"The element 'getSettledBatchListRequest' {IN} has invalid child element 'refId' {IN}."
    )
    reply = api.transact(
        "authCapture", payment={"creditCard": {"cardNumber": VISA, "cardCode": "123"}}
    )
    assert reply.message == (
        f"The element 'creditCard' {IN} has invalid child element 'cardCode' {IN}. "
        f"List of possible elements expected: 'expirationDate' {IN}."
    )
    assert api.transact("authCapture", payment=card(), amount="5").code == "E00003"
    assert api.shop.last_entry()["explanation"] == (
        "E00003: transactionRequest has amount out of order: it must come before payment, "
        "in JSON as in XML"
    )
    assert api.shop.items("/transactions") == []


def test_a_missing_element_is_incomplete_content(api):
    assert api.call("getTransactionDetails").message == (
        f"The element 'getTransactionDetailsRequest' {IN} has incomplete content. "
        f"List of possible elements expected: 'clientId, refId, transId' {IN}."
    )


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ({"amount": "1,000"}, "amount must be a number"),
        ({"amount": {"value": "5"}}, "amount must hold only text"),
        ({"payment": VISA}, "payment must hold elements, not text"),
        ({"payment": card(VISA + "1")}, "cardNumber must be at most 16 characters long"),
        ({"payment": card(cardCode="12")}, "cardCode must be at least 3 characters long"),
        ({"payment": card() | {"trackData": {}}}, "takes only one"),
        ({"payment": [card(), card()]}, "payment too many times"),
        ({"order": {"invoiceNumber": "x" * 21}}, "invoiceNumber must be at most 20"),
        ({"billto": {}}, "did you mean billTo?"),
        ({"taxExempt": "yes"}, "must be true or false"),
        ({"customer": {"type": "robot"}}, "one of individual, business"),
        ({"userFields": {"userField": [{"name": "a"}] * 21}}, "userField too many times"),
    ],
)
def test_a_breach_of_the_schema_is_e00003_and_never_quotes_a_card_number(api, content, advice):
    reply = api.send(sale_text(api, **content))
    assert (reply.code, VISA in reply.text) == ("E00003", False)
    assert advice in api.shop.last_entry()["explanation"]


def test_empty_containers_and_elements_of_no_use_here_pass(api):
    extras = {"shipTo": {}, "employeeId": "7", "processingOptions": {"isFirstSubsequentAuth": True}}
    assert api.send(sale_text(api, **extras)).outcome == "Ok 1/1"


def test_each_fault_in_the_credentials_has_its_code_under_the_calls_own_root(api):
    login, key = api.shop.login, api.shop.account["transaction_key"]
    for code, sent in [
        ("E00005", {"name": login}),
        ("E00006", {"transactionKey": key}),
        ("E00007", {"name": login, "transactionKey": "wrong"}),
        ("E00007", {"name": "nobody", "transactionKey": key}),
        ("E00007", {"name": login, "password": "secret"}),
    ]:
        reply = api.call("getTransactionDetails", merchantAuthentication=sent, refId="r", transId=1)
        assert (reply.code, set(reply)) == (code, {"refId", "messages"})
        assert reply.root in (None, "getTransactionDetailsResponse")
    api.shop.configure(active=False)
    assert api.call("authenticateTest").code == "E00008"


def test_the_demo_key_is_for_local_callers(site):
    account = site.control("GET", "/merchants/demoLogin01")
    remote = ApiShop(Shop(InProcess(site.app, "203.0.113.9"), account))
    assert remote.call("authenticateTest").code == "E00007"
    assert ApiShop(Shop(site, account)).call("authenticateTest").code == "I00001"


@pytest.mark.parametrize(
    "call",
    [
        "decryptPaymentData",
        "getAUJobSummary",
        "mobileDeviceLogin",
        "getCustomerPaymentProfileNonce",
    ],
)
def test_a_call_that_is_not_emulated_gets_an_error_and_the_journal_says_so(api, call):
    assert api.call(call).code == "E00004"
    assert api.shop.last_entry()["explanation"].endswith("which is not emulated")


@pytest.mark.parametrize(
    "content",
    [
        {"payment": {"payPal": {"payerID": "x"}}},
        {"transactionType": "getDetailsTransaction"},
    ],
)
def test_so_does_a_transaction_that_needs_one(api, content):
    assert api.send(sale_text(api, **content)).outcome == "Error 3/66 errors"
    assert api.shop.last_entry()["explanation"].endswith("is not emulated")


def test_no_secret_is_stored_wherever_it_is_sent(new_site, receiver):
    site = new_site()
    api = ApiShop(site.new_shop(silent_post_url=receiver.url, email_merchant=True))
    key, code, unbranded = api.shop.account["transaction_key"], "7319", "9999999999999995"
    fields = [{"name": "cvv", "value": code}, {"name": "note", "value": unbranded}]
    stray = {
        "order": {"description": f"{VISA} {unbranded} Z{key}"},
        "userFields": {"userField": fields},
    }
    reply = api.send(sale_text(api, payment=card(unbranded, cardCode=code), **stray))
    assert reply.response["userFields"] == fields
    api.send(sale_text(api, payment={"creditCard": {"cardnumber": unbranded, "cvc": code}}))
    api.send(sale_text(api, payment={"trackData": {"track2": f"{unbranded}=3512"}}))
    api.call(
        "authenticateTest", merchantAuthentication={"name": key, "transactionKey": api.shop.login}
    )
    kept = [
        api.shop.items(f"/{name}") for name in ("journal", "transactions", "deliveries", "emails")
    ]
    text = json.dumps([kept, site.control("GET", "/journal")])
    assert [secret for secret in (key, VISA, unbranded) if secret in text] == []
    assert not re.search(rf"[\"> =]{code}[\"<&\\]", text)


def test_the_journal_counts_the_fields_that_it_leaves_out(api):
    api.call("authenticateTest", extra=["1"] * 297)
    assert "left out the last 100 fields" in api.shop.remarks()


def test_is_alive_needs_no_credentials(xml_api):
    in_xml = xml_api.send(f'<isAliveRequest xmlns="{NAMESPACE}"><refId>7</refId></isAliveRequest>')
    assert (in_xml.root, in_xml.code, in_xml["refId"]) == ("isAliveResponse", "I00001", "7")
    assert xml_api.send('{"isAliveRequest": {}}').code == "I00001"
