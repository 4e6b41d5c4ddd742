"""The SOAP endpoint's own rules. `clients/` has real clients that use it."""

from xml.etree import ElementTree

import pytest

from tests.support.api_shop import to_xml
from tests.support.profile_shop import ProfileShop, paying_with
from tests.support.soap import NAMESPACE, SOAP, envelope, soap_call


def result_of(answer):
    assert (answer.status, answer.data[:5]) == (200, b"<?xml")
    return ElementTree.fromstring(answer.data)[0][0][0]


def text_at(result, path):
    return result.findtext(path, namespaces={"": NAMESPACE})


def test_the_wsdl_names_the_address_that_was_called(site):
    answer = site.send("GET", f"{SOAP}?WSDL", headers={"Host": "pay.localhost:81"})
    address = ElementTree.fromstring(answer.data).find(".//{*}address")
    assert address.get("location") == f"http://pay.localhost:81{SOAP}"


def test_order_unknown_elements_and_empty_groups_are_ignored_and_lists_are_wrapped(shop):
    paying = {"driversLicense": {"state": ""}, "shoeSize": "9", **paying_with()}
    profile = {"paymentProfiles": {"CustomerPaymentProfileType": paying}, "email": "a@b.test"}
    made = result_of(
        soap_call(shop, "CreateCustomerProfile", validationMode="none", profile=profile)
    )
    assert text_at(made, "messages/MessagesTypeMessage/code") == "I00001"
    customer = text_at(made, "customerProfileId")
    found = result_of(soap_call(shop, "GetCustomerProfile", customerProfileId=customer))
    stored = "profile/paymentProfiles/CustomerPaymentProfileMaskedType/customerPaymentProfileId"
    assert text_at(found, stored) == text_at(made, "customerPaymentProfileIdList/long")
    assert ProfileShop(shop).get(customer)["email"] == "a@b.test"


@pytest.mark.parametrize(
    ("profile", "code"), [({"merchantCustomerId": "M" * 21}, "E00015"), ({"email": ""}, "E00041")]
)
def test_an_error_is_an_ordinary_result_whose_new_id_is_0(shop, profile, code):
    result = result_of(soap_call(shop, "CreateCustomerProfile", profile=profile))
    texts = [
        text_at(result, path) for path in ("resultCode", "messages/*/code", "customerProfileId")
    ]
    assert (texts, shop.last_entry()["explanation"][:6]) == (["Error", code, "0"], code)


def test_an_address_id_of_0_means_none(shop):
    ids = ProfileShop(shop).store().ids | {"customerShippingAddressId": "0"}
    answer = soap_call(shop, "ValidateCustomerPaymentProfile", **ids, validationMode="testMode")
    assert text_at(result_of(answer), "directResponse").startswith("1,1,1,(TESTMODE)")


def test_is_alive_needs_no_credentials_and_a_wrong_key_is_a_result(shop, site):
    assert (
        text_at(result_of(site.send("POST", SOAP, envelope("IsAlive", ""))), "resultCode") == "Ok"
    )
    keys = to_xml({"merchantAuthentication": {"name": shop.login, "transactionKey": "wrong"}})
    refused = result_of(site.send("POST", SOAP, envelope("AuthenticateTest", keys)))
    assert text_at(refused, "messages/*/code") == "E00007"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"<a>", "not well-formed"),
        (b"<a/>", "SOAP 1.1 Envelope"),
        (envelope("Nap", ""), "no operation"),
    ],
)
def test_what_cannot_be_read_is_a_soap_fault_and_is_journalled(site, body, cause):
    answer = site.send("POST", SOAP, body)
    assert answer.status == 500
    assert cause in ElementTree.fromstring(answer.data).findtext(".//faultstring")
    assert cause in site.control("GET", "/journal")["items"][0]["explanation"]


def test_faults_apply_to_it(shop):
    shop.fault("http_error", status=502)
    assert soap_call(shop, "GetCustomerProfileIds").status == 502
