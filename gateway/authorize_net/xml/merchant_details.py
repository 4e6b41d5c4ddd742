"""The calls that describe the merchant's account."""

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.xml.calls import CallResult, Content, call
from gateway.authorize_net.xml.grammar import Element, Kind, group, listing, required, text, texts
from gateway.ledger.instruments import Brand
from gateway.store.unit_of_work import UnitOfWork

# A sandbox account lists these brands, each by a letter and by its name as a payment method.
_BRANDS = {
    Brand.AMERICAN_EXPRESS: ("A", "AmericanExpress"),
    Brand.DISCOVER: ("D", "Discover"),
    Brand.JCB: ("J", "JCB"),
    Brand.MASTERCARD: ("M", "MasterCard"),
    Brand.VISA: ("V", "Visa"),
}
_TEST_MODE = Element("isTestMode", Kind.BOOLEAN)
_PROCESSOR = group(
    "processor", text("name"), Element("id", Kind.INTEGER), listing("cardTypes", text("cardType"))
)
_DETAILS = (
    _TEST_MODE,
    listing("processors", _PROCESSOR),
    *texts("merchantName gatewayId"),
    listing("marketTypes", text("marketType")),
    listing("productCodes", text("productCode")),
    listing("paymentMethods", text("paymentMethod")),
    listing("currencies", text("currency")),
    text("publicClientKey"),
    group("businessInformation", text("company")),
    text("merchantTimeZone"),
    listing("contactDetails", group("contactDetail", text("email"))),
)


@call("getMerchantDetails", (), _DETAILS)
def get_merchant_details(work: UnitOfWork, _body: Content) -> CallResult:
    settings = Settings.of(work.merchant)
    brands = [names for brand, names in _BRANDS.items() if brand in settings.accepted_cards]
    letters = [letter for letter, _ in brands]
    details = {
        "isTestMode": settings.test_mode,
        "processors": [{"name": "First Data Nashville", "id": 2, "cardTypes": letters}],
        "merchantName": settings.business_name,
        "gatewayId": 100_000 + work.merchant.id % 900_000,
        "marketTypes": ["eCommerce"],
        "productCodes": ["CNP"],
        "paymentMethods": sorted(
            [name for _, name in brands] + ["Echeck"] * settings.accept_echeck
        ),
        "currencies": [settings.currency],
        "publicClientKey": work.merchant.client_key,
        "businessInformation": {"company": settings.business_name},
        "merchantTimeZone": settings.time_zone.key,
        "contactDetails": [{"email": settings.merchant_email}] if settings.merchant_email else None,
    }
    return CallResult("the account was described", details)


@call("updateMerchantDetails", (required(_TEST_MODE),))
def update_merchant_details(_work: UnitOfWork, _body: Content) -> CallResult:
    why = "this call takes no transaction key, and OAuth is not emulated"
    raise CallError("E00059", f"{why}; change the test_mode setting instead")


CALLS = (get_merchant_details, update_merchant_details)
