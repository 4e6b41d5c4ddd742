"""The elements of each request."""

from dataclasses import replace

from gateway.authorize_net.requests.field_names import TEXT_LENGTHS
from gateway.authorize_net.vocabulary import (
    ACCOUNT_TYPES,
    ADDRESS,
    CUSTOMER_TYPES,
    ECHECK_TYPES,
    TRANSACTION_KEY_LENGTH,
)
from gateway.authorize_net.xml.grammar import (
    Element,
    Kind,
    choice,
    each,
    extensible,
    group,
    limited,
    listing,
    one_of,
    price,
    rate,
    required,
    text,
    texts,
    typed,
    unchecked,
    word,
)

OTHER_CREDENTIALS = "sessionToken password impersonationAuthentication fingerPrint accessToken"
_PROCESSING_OPTIONS = (
    "isFirstRecurringPayment isFirstSubsequentAuth isSubsequentAuth isStoredCredentials"
)
OTHER_PAYMENTS = "encryptedTrackData payPal emv"


def record_id(name: str) -> Element:
    return Element(name, Kind.DIGITS)


def order_text(name: str, x_field: str) -> Element:
    return text(name, TEXT_LENGTHS[x_field], x_field)


ADDRESS_ID = record_id("customerAddressId")
_CONTACT = (
    order_text("phoneNumber", "x_phone"),
    order_text("faxNumber", "x_fax"),
    text("email", x_field="x_email"),
)


def name_and_address(name: str, prefix: str = "") -> Element:
    """Declare a plain address. `prefix` begins the names of its `x_` fields, if it has any."""
    parts = (
        text(element, TEXT_LENGTHS[f"x_{part}"], prefix and prefix + part)
        for element, part in ADDRESS.items()
    )
    return extensible(
        group(name, *parts),
        group("customerAddressType", *_CONTACT),
        group("customerAddressExType", *_CONTACT, ADDRESS_ID),
    )


def customer_address(name: str) -> Element:
    parts = (*name_and_address(name, "x_").children, *_CONTACT)
    return extensible(group(name, *parts), group("customerAddressExType", ADDRESS_ID))


def extra(name: str) -> Element:
    parts = (required(price("amount")), text("name", 31), text("description", 255))
    return typed("ExtendedAmountType", group(name, *parts))


def settings(name: str) -> Element:
    return listing(name, group("setting", *texts("settingName settingValue")))


def sorting(keys: str) -> Element:
    descending = Element("orderDescending", Kind.BOOLEAN)
    return group("sorting", required(word("orderBy", keys)), required(descending))


REF_ID = text("refId", 20)
FRAME = (
    required(
        group(
            "merchantAuthentication",
            text("name", 25),
            *one_of(
                text("transactionKey", TRANSACTION_KEY_LENGTH),
                *unchecked("sessionToken password impersonationAuthentication fingerPrint"),
                text("clientKey"),
                *unchecked("accessToken"),
            ),
            text("mobileDeviceId", 60),
        )
    ),
    text("clientId", 30),
    REF_ID,
)

CARD_CODE = Element("cardCode", Kind.CARD_CODE, 4, shortest=3, x_field="x_card_code")
CARD = group(
    "creditCard",
    required(text("cardNumber", 16, "x_card_num", shortest=4)),
    required(text("expirationDate", 7, "x_exp_date", shortest=4)),
    CARD_CODE,
    Element("isPaymentToken", Kind.BOOLEAN),
    *unchecked("cryptogram tokenRequestorName tokenRequestorId tokenRequestorEci"),
)
BANK_ACCOUNT = group(
    "bankAccount",
    word("accountType", ACCOUNT_TYPES, "x_bank_acct_type"),
    required(text("routingNumber", 9, "x_bank_aba_code")),
    required(text("accountNumber", 17, "x_bank_acct_num")),
    required(text("nameOnAccount", 22, "x_bank_acct_name")),
    word("echeckType", ECHECK_TYPES, "x_echeck_type"),
    order_text("bankName", "x_bank_name"),
    text("checkNumber", 15, "x_bank_check_number"),
)
_TRACKS = choice(
    "trackData", *one_of(text("track1", x_field="x_track1"), text("track2", x_field="x_track2"))
)
_NONCE = group(
    "opaqueData",
    *map(required, texts("dataDescriptor dataValue")),
    text("dataKey"),
    Element("expirationTimeStamp", Kind.TIME),
)
# These keep the schema's order, because an error lists them.
NEWER_PAYMENTS = (*unchecked("encryptedTrackData payPal"), _NONCE, *unchecked("emv"))


PURCHASE_ORDER_NUMBER = order_text("purchaseOrderNumber", "x_po_num")
_ORDER = group(
    "order",
    order_text("invoiceNumber", "x_invoice_num"),
    order_text("description", "x_description"),
    Element("discountAmount", Kind.DECIMAL),
    Element("taxIsAfterDiscount", Kind.BOOLEAN),
    *limited(totalTaxTypeCode=3, purchaserVATRegistrationNumber=21),
    *limited(merchantVATRegistrationNumber=21, vatInvoiceReferenceNumber=15),
    *limited(purchaserCode=17, summaryCommodityCode=4),
    Element("purchaseOrderDateUTC", Kind.DATE),
    *limited(supplierOrderReference=25, authorizedContactName=36, cardAcceptorRefNumber=25),
    *limited(amexDataTAA1=40, amexDataTAA2=40, amexDataTAA3=40, amexDataTAA4=40),
)
ORDER = extensible(_ORDER, group("orderExType", PURCHASE_ORDER_NUMBER))
LINE_ITEM = group(
    "lineItem",
    required(text("itemId", 31, shortest=1)),
    required(text("name", 31, shortest=1)),
    text("description", 255),
    required(price("quantity")),
    required(price("unitPrice")),
    Element("taxable", Kind.BOOLEAN),
    *limited(unitOfMeasure=12, typeOfSupply=2),
    rate("taxRate"),
    *each(Kind.DECIMAL, "taxAmount nationalTax localTax"),
    rate("vatRate"),
    *limited(alternateTaxId=20, alternateTaxType=4, alternateTaxTypeApplied=4),
    rate("alternateTaxRate"),
    *each(Kind.DECIMAL, "alternateTaxAmount totalAmount"),
    *limited(commodityCode=15, productCode=30, productSKU=30),
    rate("discountRate"),
    Element("discountAmount", Kind.DECIMAL),
    *each(Kind.BOOLEAN, "taxIncludedInTotal taxIsAfterDiscount"),
)
BILL_TO = customer_address("billTo")
LICENSE = group(
    "driversLicense",
    required(text("number", 20, shortest=5)),
    required(text("state", 2, shortest=2)),
    required(text("dateOfBirth", 10, shortest=8)),
)
TAX_ID = text("taxId", 9, shortest=8)
_SUBMERCHANT = group(
    "subMerchant",
    required(text("identifier", 40)),
    *limited(doingBusinessAs=50, paymentServiceProviderName=40, paymentServiceFacilitator=20),
    *limited(streetAddress=40, phone=20, email=40, postalCode=20, city=30),
    *limited(regionCode=10, countryCode=10),
)
SUBSEQUENT_AUTHORIZATION = group(
    "subsequentAuthInformation",
    Element("originalNetworkTransId", longest=255, pattern=r"[0-9a-zA-Z\s]+"),
    price("originalAuthAmount"),
    word("reason", "resubmission delayedCharge reauthorization noShow"),
)
AUTHORIZATION_INDICATOR = group(
    "authorizationIndicatorType", word("authorizationIndicator", "pre final")
)
PROCESSING_OPTIONS = group("processingOptions", *each(Kind.BOOLEAN, _PROCESSING_OPTIONS))
TRANSACTION = group(
    "transactionRequest",
    required(text("transactionType")),
    Element("amount", Kind.DECIMAL, x_field="x_amount"),
    text("currencyCode", x_field="x_currency_code"),
    choice(
        "payment",
        *one_of(CARD, BANK_ACCOUNT, _TRACKS, *NEWER_PAYMENTS),
        *unchecked("dataSource"),
    ),
    group(
        "profile",
        Element("createProfile", Kind.BOOLEAN),
        record_id("customerProfileId"),
        group(
            "paymentProfile",
            required(record_id("paymentProfileId")),
            replace(CARD_CODE, x_field=""),
        ),
        record_id("shippingProfileId"),
    ),
    group("solution", required(text("id", x_field="x_solution_id")), *texts("name vendorName")),
    *unchecked("callId terminalNumber"),
    text("authCode", x_field="x_auth_code"),
    text("refTransId", x_field="x_trans_id"),
    text("splitTenderId", x_field="x_split_tender_id"),
    ORDER,
    listing("lineItems", LINE_ITEM),
    *map(extra, ("tax", "duty", "shipping")),
    Element("taxExempt", Kind.BOOLEAN, x_field="x_tax_exempt"),
    text("poNumber", x_field="x_po_num"),
    group(
        "customer",
        word("type", CUSTOMER_TYPES, "x_customer_organization_type"),
        order_text("id", "x_cust_id"),
        order_text("email", "x_email"),
        LICENSE,
        TAX_ID,
    ),
    BILL_TO,
    name_and_address("shipTo", "x_ship_to_"),
    text("customerIP", x_field="x_customer_ip"),
    group(
        "cardholderAuthentication",
        required(text("authenticationIndicator", x_field="x_authentication_indicator")),
        required(
            text("cardholderAuthenticationValue", x_field="x_cardholder_authentication_value")
        ),
    ),
    group(
        "retail",
        text("marketType", x_field="x_market_type"),
        text("deviceType", x_field="x_device_type"),
        *unchecked("customerSignature terminalNumber"),
    ),
    *unchecked("employeeId"),
    settings("transactionSettings"),
    listing("userFields", group("userField", text("name"), text("value")), most=20),
    extra("surcharge"),
    text("merchantDescriptor"),
    _SUBMERCHANT,
    extra("tip"),
    PROCESSING_OPTIONS,
    SUBSEQUENT_AUTHORIZATION,
    group(
        "otherTax",
        *each(Kind.DECIMAL, "nationalTaxAmount localTaxAmount alternateTaxAmount"),
        text("alternateTaxId", 15),
        rate("vatTaxRate"),
        Element("vatTaxAmount", Kind.DECIMAL),
    ),
    name_and_address("shipFrom"),
    AUTHORIZATION_INDICATOR,
)

SPLIT_TENDER_UPDATE = (
    required(text("splitTenderId")),
    required(word("splitTenderStatus", "completed held voided")),
)
HELD_TRANSACTION = group(
    "heldTransactionRequest",
    required(word("action", "approve decline")),
    required(text("refTransId")),
)

TRANSACTION_ID = record_id("transId")
BATCH_ID = record_id("batchId")
UNSETTLED_STATUS = word("status", "any pendingApproval")
PAGING = group(
    "paging",
    required(Element("limit", Kind.INTEGER, 1000, shortest=1)),
    required(Element("offset", Kind.INTEGER, 100_000, shortest=1)),
)
SORTING_AND_PAGING = (sorting("id submitTimeUTC"), PAGING)
BATCH_DATES = (
    Element("includeStatistics", Kind.BOOLEAN),
    *each(Kind.TIME, "firstSettlementDate lastSettlementDate"),
)

# The vendor's schema has these calls too. Each is listed with the feature that it is for.
NOT_EMULATED = {
    "decryptPaymentDataRequest": "Visa Checkout",
    "getAUJobDetailsRequest": "the Account Updater",
    "getAUJobSummaryRequest": "the Account Updater",
    "getCustomerPaymentProfileNonceRequest": "sharing a profile between merchants",
    "logoutRequest": "a mobile device's session",
    "mobileDeviceLoginRequest": "a mobile device's session",
    "mobileDeviceRegistrationRequest": "a mobile device's session",
}
