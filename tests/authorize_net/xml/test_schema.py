"""XML Schema's rules for each type, the vendor's texts for a breach, and the journal's advice."""

import pytest

from tests.support.api_shop import NAMESPACE, card
from tests.support.shop import VISA

XSD = "http://www.w3.org/2001/XMLSchema"
TOO_LONG = "The actual length is greater than the MaxLength value."
TRACKS = {"track1": f"B{VISA}^A/B^3512", "track2": f"{VISA}=3512"}
ITEM = {"itemId": "1", "name": "Tea", "quantity": "1", "unitPrice": "2"}


def sale(api, **content):
    return api.transact("authCapture", **{"amount": "5", "payment": card()} | content)


def item(**changes):
    return {"lineItems": {"lineItem": ITEM | changes}}


def explanation(api):
    return api.shop.last_entry()["explanation"]


@pytest.mark.parametrize(
    ("content", "element", "value", "datatype", "cause"),
    [
        ({"customer": {"id": "x" * 21}}, "id", f"&#39;{'x' * 21}&#39;", "String", TOO_LONG),
        (
            item(taxRate="8.87501"),
            *("taxRate", "&#39;8.87501&#39;", "Decimal", "The TotalDigits constraint failed."),
        ),
        ({"payment": card(VISA + "1")}, "cardNumber", "X" * 19, "String", TOO_LONG),
        ({"billTo": {"zip": "1" * 21}}, "zip", "X" * 23, "String", TOO_LONG),
        (
            {"payment": card("")},
            *("cardNumber", "XX", "String"),
            "The actual length is less than the MinLength value.",
        ),
        (
            {"payment": card(cardCode="")},
            *("cardCode", "XX", f"{NAMESPACE}:cardCode", "The Pattern constraint failed."),
        ),
        (
            {"amount": "1,000"},
            *("amount", "&#39;1,000&#39;", f"{XSD}:decimal"),
            "The string &#39;1,000&#39; is not a valid Decimal value.",
        ),
        (
            {"taxExempt": "True"},
            *("taxExempt", "&#39;True&#39;", f"{XSD}:boolean"),
            "The string &#39;True&#39; is not a valid Boolean value.",
        ),
        (
            {"tax": {"amount": "1.6491750000000001"}},
            *("amount", "&#39;1.6491750000000001&#39;", "Decimal"),
            "The FractionDigits constraint failed.",
        ),
        (
            item(unitPrice="-2"),
            *("unitPrice", "&#39;-2&#39;", "Decimal", "The MinInclusive constraint failed."),
        ),
    ],
)
def test_a_bad_value_gets_the_vendors_text(api, content, element, value, datatype, cause):
    assert sale(api, **content).message == (
        f"The '{NAMESPACE}:{element}' element is invalid - The value {value} is invalid "
        f"according to its datatype '{datatype}' - {cause}"
    )


def test_an_id_that_is_not_digits_names_its_type_and_a_long_key_is_not_repeated(api):
    reply = api.call("getTransactionDetails", transId="A1")
    assert f"datatype '{NAMESPACE}:numericString' - The Pattern constraint" in reply.message
    keys = {"name": api.shop.login, "transactionKey": "k" * 17}
    assert (
        f"value {'X' * 19} is" in api.call("authenticateTest", merchantAuthentication=keys).message
    )


@pytest.mark.parametrize(
    "content",
    [
        {"duty": {"amount": "-0.01"}},
        {"shipping": {"amount": "0.00001"}},
        item(quantity="-1"),
        item(quantity="0.33333"),
        item(taxable="TRUE"),
        {"payment": {"trackData": TRACKS}},
        {"solution": {"name": "No id"}},
        {"amount": "1e2"},
        {"surcharge": {"amount": "-1"}},
        {"processingOptions": {"isStoredCredentials": "True"}},
        {"order": {"discountAmount": "abc"}},
        item(taxRate="8%"),
        item(discountRate="0.000001"),
        item(productSKU="x" * 31),
        {"otherTax": {"vatTaxRate": "100000"}},
        {"payment": {}},
        {"payment": {"trackData": {}}},
        {"payment": {"dataSource": "x"}},
        {"order": {"purchaseOrderDateUTC": "2030-01-15T00:00:00"}},
        {"subsequentAuthInformation": {"originalNetworkTransId": "a-b"}},
    ],
)
def test_what_the_schema_forbids_is_e00003_and_charges_nothing(api, content):
    assert (sale(api, **content).code, api.shop.items("/transactions")) == ("E00003", [])


@pytest.mark.parametrize(
    "content",
    [
        {"tax": {"amount": "1.6492"}},
        {"tax": {"amount": "1.500000000000000000"}},
        item(quantity="+.5", unitPrice="0", taxable="1"),
        {"amount": " 5. "},
        {"taxExempt": True},
        {"poNumber": "x" * 26},
        item(taxRate="008.87500", vatRate="-0.00001"),
        {"shipFrom": {"zip": "46282"}},
        {"payment": {"trackData": {"track2": TRACKS["track2"]}}},
    ],
)
def test_what_the_schema_allows_is_approved_with_no_warning_about_it(api, content):
    assert (sale(api, **content).outcome, "E00003" in api.shop.remarks()) == ("Ok 1/1", False)


@pytest.mark.parametrize(
    ("moment", "code"),
    [
        ("2030-01-15", "E00003"),
        ("2030-01-15 10:00:00", "E00003"),
        ("2030-01-15T10:00", "E00003"),
        ("20300115T100000", "E00003"),
        ("2030-02-30T10:00:00", "E00003"),
        ("2030-01-15T10:00:00+0200", "E00003"),
        ("2030-01-15T10:00:00+15:00", "E00003"),
        ("2030-01-15T24:00:01", "E00003"),
        ("2030-01-15T10:00:00.1234567-08:00", "I00004"),
    ],
)
def test_a_date_time_has_xml_schemas_layout(api, moment, code):
    assert api.call("getSettledBatchList", lastSettlementDate=moment).code == code


def test_the_journal_says_which_of_the_amounts_is_wrong(api):
    sale(api, duty={"amount": "1.12345"})
    assert explanation(api) == "E00003: duty.amount must be rounded to at most 4 decimals"


def test_an_attribute_is_refused_unless_it_is_xml_schemas_own(xml_api):
    def send(attributes):
        return xml_api.send(
            xml_api.text("authenticateTest").replace("<name>", f"<name {attributes}>")
        )

    assert send('lang="en"').message == "The 'lang' attribute is not declared."
    assert "name has the attribute lang" in explanation(xml_api)
    assert send(f'xmlns:xsi="{XSD}-instance" xsi:type="string"').code == "I00001"


def test_space_around_a_string_passes_but_the_journal_says_when_it_would_not_really(api):
    assert sale(api, payment=card(f" {VISA} "), poNumber=" A ").outcome == "Ok 1/1"
    assert api.shop.last_entry()["remarks"] == [
        "The space around cardNumber was dropped. The real gateway counts it, and answers E00003: "
        "creditCard.cardNumber must be at most 16 characters long."
    ]


def test_the_gateway_of_2015_does_not_expect_a_client_id(api):
    api.shop.configure(era="2015")
    assert "expected: 'refId, transId'" in api.call("getTransactionDetails").message


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ({"duplicateWindow": "0"}, "it belongs in transactionRequest.transactionSettings, as a"),
        ({"transactionSettings": {"allowPartialAuth": "1"}}, "settingName is allowPartialAuth"),
        ({"invoiceNumber": "7"}, "it belongs in transactionRequest.order"),
        ({"refId": "7"}, "it belongs in createTransactionRequest"),
        ({"payment": {"cardNumber": VISA}}, "it belongs in transactionRequest.payment.creditCard"),
        ({"lineItems": [ITEM, ITEM]}, 'write "lineItems": {"lineItem": [{...}, {...}]}'),
        ({"lineItems": [{"lineItem": ITEM}] * 2}, 'write "lineItems": {"lineItem": [{'),
        ({"userFields": [{"name": "a"}]}, 'write "userFields": {"userField": [{'),
    ],
)
def test_the_journal_says_where_a_misplaced_element_belongs(api, content, advice):
    assert sale(api, **content).code == "E00003"
    assert advice in explanation(api)


def test_the_id_0_is_explained_on_every_call_that_takes_one(api):
    held = {"action": "approve", "refTransId": "0"}
    for send in (
        lambda: api.transact("void", refTransId="0"),
        lambda: api.call("getTransactionDetails", transId="0"),
        lambda: api.call("updateHeldTransaction", heldTransactionRequest=held),
    ):
        send()
        assert "Id is 0, the ID that test mode" in explanation(api)


def test_an_empty_payment_is_refused_even_on_a_void_and_the_text_lists_its_forms(api):
    paid = api.sale().id
    forms = "creditCard, bankAccount, trackData, encryptedTrackData, payPal, opaqueData, emv"
    assert api.transact("void", payment={}, refTransId=paid).message == (
        f"The element 'payment' in namespace '{NAMESPACE}' has incomplete content. "
        f"List of possible elements expected: '{forms}' in namespace '{NAMESPACE}'."
    )
    assert api.status(paid) == "capturedPendingSettlement"


def test_the_other_faults_of_structure_list_the_expected_elements_too(api):
    assert "text. List of possible elements expected: 'amount' in" in sale(api, tax="1").message
    empty = api.call("createCustomerProfileTransaction", transaction={})
    assert "expected: 'profileTransAuthCapture, profileTransAuthOnly, " in empty.message
    assert "cannot contain child element 'cents' in" in sale(api, amount={"cents": "1"}).message


def with_attribute(api, element, attribute, **content):
    order = {"transactionType": "authCaptureTransaction", "amount": "5", "payment": card()}
    text = api.text("createTransaction", transactionRequest=order | content)
    return api.send(
        text.replace(f"<{element}>", f'<{element} xmlns:i="{XSD}-instance" {attribute}>')
    )


@pytest.mark.parametrize("element", ["order", "poNumber"])
def test_no_element_may_be_nil(xml_api, element):
    reply = with_attribute(xml_api, element, 'i:nil="true"', **{element: ""})
    assert (reply.code, "'xsi:nil' attribute must not" in reply.message) == ("E00003", True)
    assert f"{element} has xsi:nil" in explanation(xml_api)


@pytest.mark.parametrize(
    ("element", "subtype", "content"),
    [
        ("shipTo", "customerAddressType", {"zip": "1", "phoneNumber": "555"}),
        ("shipTo", "ns2:customerAddressExType", {"email": "a@b.test", "customerAddressId": "1"}),
        ("billTo", "customerAddressExType", {"zip": "1", "customerAddressId": "1"}),
        ("order", "orderExType", {"purchaseOrderNumber": "7"}),
    ],
)
def test_an_element_has_a_subtypes_children_only_if_it_names_it(xml_api, element, subtype, content):
    assert with_attribute(xml_api, element, "", **{element: content}).code == "E00003"
    reply = with_attribute(xml_api, element, f'i:type="{subtype}"', **{element: content})
    assert reply.outcome == "Ok 1/1"
    assert "phoneNumber" not in xml_api.details(reply.id).get("billTo", {})


def test_a_root_that_is_no_request_is_not_declared_and_webhooks_are_pointed_to_their_api(api):
    reply = api.send(api.text("createWebhooks").replace("WebhooksRequest", "Webhooks"))
    text = f"The '{NAMESPACE}:createWebhooks' element is not declared."
    assert (reply.code, reply.message) == ("E00003", text)
    assert "/rest/v1/webhooks" in explanation(api)
