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
    each,
    group,
    listing,
    one_of,
    price,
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


def address_parts(prefix: str) -> list[Element]:
    return [order_text(name, prefix + x_field) for name, x_field in ADDRESS.items()]


def extra(name: str) -> Element:
    parts = (required(price("amount")), text("name", 31), text("description", 255))
    return typed("ExtendedAmountType", group(name, *parts))


def settings(name: str) -> Element:
    return listing(name, group("setting", *texts("settingName settingValue")))


def sorting(keys: str) -> Element:
    descending = Element("orderDescending", Kind.BOOLEAN)
    return group("sorting", required(word("orderBy", keys)), required(descending))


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
    text("refId", 20),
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
_TRACKS = group(
    "trackData", *one_of(text("track1", x_field="x_track1"), text("track2", x_field="x_track2"))
)
_NONCE = group(
    "opaqueData",
    *map(required, texts("dataDescriptor dataValue")),
    *unchecked("dataKey expirationTimeStamp"),
)
# These keep the schema's order, because an error lists them.
NEWER_PAYMENTS = (*unchecked("encryptedTrackData payPal"), _NONCE, *unchecked("emv"))


ORDER = group(
    "order",
    order_text("invoiceNumber", "x_invoice_num"),
    order_text("description", "x_description"),
    Element("discountAmount", Kind.DECIMAL),
    Element("taxIsAfterDiscount", Kind.BOOLEAN),
    *unchecked("""
        totalTaxTypeCode purchaserVATRegistrationNumber
        merchantVATRegistrationNumber vatInvoiceReferenceNumber purchaserCode summaryCommodityCode
        purchaseOrderDateUTC supplierOrderReference authorizedContactName cardAcceptorRefNumber
        amexDataTAA1 amexDataTAA2 amexDataTAA3 amexDataTAA4
    """),
)
LINE_ITEM = group(
    "lineItem",
    required(text("itemId", 31, shortest=1)),
    required(text("name", 31, shortest=1)),
    text("description", 255),
    required(price("quantity")),
    required(price("unitPrice")),
    Element("taxable", Kind.BOOLEAN),
    *unchecked("unitOfMeasure typeOfSupply"),
    *each(Kind.DECIMAL, "taxRate taxAmount nationalTax localTax vatRate"),
    *unchecked("alternateTaxId alternateTaxType alternateTaxTypeApplied"),
    *each(Kind.DECIMAL, "alternateTaxRate alternateTaxAmount totalAmount"),
    *unchecked("commodityCode productCode productSKU"),
    *each(Kind.DECIMAL, "discountRate discountAmount"),
    *each(Kind.BOOLEAN, "taxIncludedInTotal taxIsAfterDiscount"),
)
BILL_TO = group(
    "billTo",
    *address_parts("x_"),
    order_text("phoneNumber", "x_phone"),
    order_text("faxNumber", "x_fax"),
    text("email", x_field="x_email"),
)
PROCESSING_OPTIONS = group("processingOptions", *each(Kind.BOOLEAN, _PROCESSING_OPTIONS))
TRANSACTION = group(
    "transactionRequest",
    required(text("transactionType")),
    Element("amount", Kind.DECIMAL, x_field="x_amount"),
    text("currencyCode", x_field="x_currency_code"),
    group(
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
    order_text("poNumber", "x_po_num"),
    group(
        "customer",
        word("type", CUSTOMER_TYPES, "x_customer_organization_type"),
        order_text("id", "x_cust_id"),
        order_text("email", "x_email"),
        *unchecked("driversLicense taxId"),
    ),
    BILL_TO,
    group("shipTo", *address_parts("x_ship_to_")),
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
    *unchecked("merchantDescriptor subMerchant"),
    extra("tip"),
    PROCESSING_OPTIONS,
    *unchecked("subsequentAuthInformation"),
    group(
        "otherTax",
        *each(Kind.DECIMAL, "nationalTaxAmount localTaxAmount alternateTaxAmount"),
        *unchecked("alternateTaxId"),
        *each(Kind.DECIMAL, "vatTaxRate vatTaxAmount"),
    ),
    *unchecked("shipFrom authorizationIndicatorType"),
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

# These features are not emulated. Each is listed with parts of the names of its calls.
NOT_EMULATED = {
    "Visa Checkout": "decryptPaymentData",
    "account management": "getAUJob mobileDevice logout isAlive sendCustomer",
}
