"""The elements of the profile calls' requests and replies."""

from dataclasses import replace

from gateway.authorize_net.profiles.validation import MODES
from gateway.authorize_net.requests.schemas import MAX_LINE_ITEMS
from gateway.authorize_net.vocabulary import CUSTOMER_TYPES
from gateway.authorize_net.xml import requests, responses
from gateway.authorize_net.xml.grammar import (
    Element,
    Kind,
    choice,
    each,
    extensible,
    group,
    listing,
    one_of,
    price,
    repeated,
    required,
    text,
    texts,
    typed,
    unchecked,
    word,
)
from gateway.authorize_net.xml.requests import LICENSE, TAX_ID, record_id

CUSTOMER_ID = record_id("customerProfileId")
PAYMENT_ID = record_id("customerPaymentProfileId")
ADDRESS_ID = requests.ADDRESS_ID
SHIPPING_ID = record_id("customerShippingAddressId")
VALIDATION_MODE = typed("ValidationModeEnum", word("validationMode", MODES))
PROFILE_TYPE = word("profileType", "regular guest")
DEFAULT_PAYMENT, DEFAULT_ADDRESS = each(
    Kind.BOOLEAN, "defaultPaymentProfile defaultShippingAddress"
)
UNMASKING = each(Kind.BOOLEAN, "unmaskExpirationDate includeIssuerInfo")
IDENTITY = (text("merchantCustomerId", 20), text("description", 255), text("email", 255))
CUSTOMER_TYPE = typed("CustomerTypeEnum", word("customerType", CUSTOMER_TYPES))
PAYMENT = choice(
    "payment",
    *one_of(
        requests.CARD, requests.BANK_ACCOUNT, *unchecked("trackData"), *requests.NEWER_PAYMENTS
    ),
    *unchecked("dataSource"),
)


def address(name: str) -> Element:
    return typed("CustomerAddressType", requests.customer_address(name))


def address_with_id(name: str) -> Element:
    return typed("CustomerAddressExType", group(name, *requests.BILL_TO.children, ADDRESS_ID))


# Requests have these elements.

_PAYMENT_PROFILE = (
    *(CUSTOMER_TYPE, address("billTo"), PAYMENT, LICENSE, TAX_ID, DEFAULT_PAYMENT),
    requests.SUBSEQUENT_AUTHORIZATION,
    Element("excludeFromAccountUpdater", Kind.BOOLEAN),
)
NEW_PAYMENT_PROFILE = typed(
    "CustomerPaymentProfileType",
    extensible(
        group("paymentProfile", *_PAYMENT_PROFILE),
        group("customerPaymentProfileExType", PAYMENT_ID),
    ),
)
CHANGED_PAYMENT_PROFILE = typed(
    "CustomerPaymentProfileExType", group("paymentProfile", *_PAYMENT_PROFILE, PAYMENT_ID)
)
NEW_CUSTOMER = typed(
    "CustomerProfileType",
    group(
        "profile",
        *IDENTITY,
        repeated(replace(NEW_PAYMENT_PROFILE, name="paymentProfiles")),
        repeated(address("shipToList")),
        PROFILE_TYPE,
    ),
)
CHANGED_CUSTOMER = typed(
    "CustomerProfileExType", group("profile", *IDENTITY, CUSTOMER_ID, PROFILE_TYPE)
)

_SUMS = (
    required(price("amount", least="0.01", x_field="x_amount")),
    *map(requests.extra, ("tax", "shipping", "duty")),
    repeated(typed("LineItemType", replace(requests.LINE_ITEM, name="lineItems")), MAX_LINE_ITEMS),
)
_IDS = (CUSTOMER_ID, PAYMENT_ID, SHIPPING_ID)
_ORDER = typed(
    "OrderExType",
    group("order", *requests.ORDER.children, requests.PURCHASE_ORDER_NUMBER),
)
_CHARGE = (
    *(*_SUMS, required(CUSTOMER_ID), required(PAYMENT_ID), SHIPPING_ID, _ORDER),
    Element("taxExempt", Kind.BOOLEAN, x_field="x_tax_exempt"),
    Element("recurringBilling", Kind.BOOLEAN, x_field="x_recurring_billing"),
    requests.CARD_CODE,
    replace(record_id("splitTenderId"), x_field="x_split_tender_id"),
    requests.PROCESSING_OPTIONS,
    requests.SUBSEQUENT_AUTHORIZATION,
    requests.AUTHORIZATION_INDICATOR,
)
_ORIGINAL = replace(requests.TRANSACTION_ID, x_field="x_trans_id")
_MASKED_NUMBERS = (
    text("creditCardNumberMasked", 8, "x_card_num", shortest=8),
    text("bankRoutingNumberMasked", 8, "x_bank_aba_code", shortest=8),
    text("bankAccountNumberMasked", 8, "x_bank_acct_num", shortest=8),
)
TRANSACTION = typed(
    "ProfileTransactionType",
    choice(
        "transaction",
        *one_of(
            group("profileTransAuthCapture", *_CHARGE),
            group("profileTransAuthOnly", *_CHARGE),
            group("profileTransPriorAuthCapture", *_SUMS, *_IDS, required(_ORIGINAL)),
            group(
                "profileTransCaptureOnly",
                *_CHARGE,
                required(text("approvalCode", 6, "x_auth_code")),
            ),
            group("profileTransRefund", *_SUMS, *_IDS, *_MASKED_NUMBERS, _ORDER, _ORIGINAL),
            group("profileTransVoid", *_IDS, required(_ORIGINAL)),
        ),
    ),
)
EXPIRING_CARDS = (
    required(word("searchType", "cardsExpiringInMonth")),
    required(text("month", 7, shortest=4)),
    requests.sorting("id"),
    requests.PAGING,
)

# Replies have these elements.


def id_list(name: str) -> Element:
    return listing(name, record_id("numericString"))


SUBSCRIPTION_IDS = listing("subscriptionIds", record_id("subscriptionId"))
_MASKED_CARD = group("creditCard", *texts("cardNumber expirationDate cardType issuerNumber"))
_MASKED_ACCOUNT = group(
    "bankAccount",
    *texts("accountType routingNumber accountNumber nameOnAccount echeckType bankName"),
)
_MASKED_PAYMENT = typed(
    "PaymentMaskedType",
    group(
        "payment",
        typed("CreditCardMaskedType", _MASKED_CARD),
        typed("BankAccountMaskedType", _MASKED_ACCOUNT),
    ),
)
MASKED_PAYMENT_PROFILE = typed(
    "CustomerPaymentProfileMaskedType",
    group(
        "paymentProfile",
        *(CUSTOMER_TYPE, address("billTo"), CUSTOMER_ID, PAYMENT_ID, DEFAULT_PAYMENT),
        *(_MASKED_PAYMENT, LICENSE, TAX_ID, SUBSCRIPTION_IDS),
    ),
)
MASKED_CUSTOMER = typed(
    "CustomerProfileMaskedType",
    group(
        "profile",
        *IDENTITY,
        CUSTOMER_ID,
        repeated(replace(MASKED_PAYMENT_PROFILE, name="paymentProfiles")),
        repeated(address_with_id("shipToList")),
        PROFILE_TYPE,
    ),
)
_NEW_IDS = (
    CUSTOMER_ID,
    id_list("customerPaymentProfileIdList"),
    id_list("customerShippingAddressIdList"),
)
CREATED = (*_NEW_IDS, listing("validationDirectResponseList", text("string")))
PROFILE_RESPONSE = group("profileResponse", responses.MESSAGES, *_NEW_IDS)
EXPIRING_CARD_LIST = (
    Element("totalNumInResultSet", Kind.INTEGER),
    listing(
        "paymentProfiles",
        group(
            "paymentProfile",
            DEFAULT_PAYMENT,
            *each(Kind.INTEGER, "customerPaymentProfileId customerProfileId"),
            address("billTo"),
            _MASKED_PAYMENT,
        ),
    ),
)
