"""The elements of the subscription calls' requests and replies."""

from dataclasses import replace

from gateway.authorize_net.subscriptions.records import Status
from gateway.authorize_net.subscriptions.schedule import LENGTHS
from gateway.authorize_net.subscriptions.schemas import MAX_OCCURRENCES
from gateway.authorize_net.xml import requests
from gateway.authorize_net.xml.grammar import (
    Element,
    Kind,
    each,
    group,
    listing,
    price,
    required,
    text,
    texts,
    typed,
    word,
)
from gateway.authorize_net.xml.profiles import elements as profiles
from gateway.authorize_net.xml.requests import order_text, record_id


def _count(name: str, least: int) -> Element:
    return Element(name, Kind.INTEGER, MAX_OCCURRENCES, shortest=least)


def _address(name: str) -> Element:
    return typed("NameAndAddressType", requests.name_and_address(name, "x_"))


SUBSCRIPTION_ID = record_id("subscriptionId")
STATUS = typed("ARBSubscriptionStatusEnum", word("status", Status))
_UNIT = typed("ARBSubscriptionUnitEnum", word("unit", LENGTHS))
_SCHEDULE = group(
    "paymentSchedule",
    group("interval", required(_count("length", 1)), required(_UNIT)),
    Element("startDate", Kind.DATE),
    _count("totalOccurrences", 1),
    _count("trialOccurrences", 0),
)
_CUSTOMER = group(
    "customer",
    replace(profiles.CUSTOMER_TYPE, name="type"),
    order_text("id", "x_cust_id"),
    order_text("email", "x_email"),
    order_text("phoneNumber", "x_phone"),
    order_text("faxNumber", "x_fax"),
    requests.LICENSE,
    Element(
        "taxId", longest=9, shortest=9, pattern="[0-9]+"
    ),  # Unlike a profile's, it has no mask.
)
PROFILE_IDS = typed(
    "CustomerProfileIdType",
    group("profile", required(profiles.CUSTOMER_ID), profiles.PAYMENT_ID, profiles.ADDRESS_ID),
)
TERMS = typed(
    "ARBSubscriptionType",
    group(
        "subscription",
        *(text("name", 50), _SCHEDULE, price("amount", least="0.01"), price("trialAmount")),
        *(profiles.PAYMENT, requests.ORDER, _CUSTOMER, _address("billTo"), _address("shipTo")),
        PROFILE_IDS,
    ),
)
SEARCH_TYPES = """
    cardExpiringThisMonth subscriptionActive subscriptionExpiringThisMonth subscriptionInactive
"""

# The status reply has two things that the vendor's own schema lacks.
STATUS_NOTE = Element("note", is_attribute=True)
OBSOLETE_STATUS = text("Status")

SUBSCRIPTION = group(
    "subscription",
    *(text("name"), _SCHEDULE, *each(Kind.DECIMAL, "amount trialAmount"), STATUS),
    group(
        "profile",
        *(*profiles.IDENTITY, profiles.CUSTOMER_ID, profiles.MASKED_PAYMENT_PROFILE),
        profiles.address_with_id("shippingProfile"),
    ),
    group("order", *texts("invoiceNumber description")),
    listing(
        "arbTransactions",
        group(
            "arbTransaction",
            *texts("transId response submitTimeUTC"),
            *each(Kind.INTEGER, "payNum attemptNum"),
        ),
    ),
)
SUBSCRIPTION_LIST = (
    Element("totalNumInResultSet", Kind.INTEGER),
    listing(
        "subscriptionDetails",
        group(
            "subscriptionDetail",
            Element("id", Kind.INTEGER),
            *texts("name status createTimeStampUTC firstName lastName"),
            *each(Kind.INTEGER, "totalOccurrences pastOccurrences"),
            *texts("paymentMethod accountNumber invoice"),
            Element("amount", Kind.DECIMAL),
            text("currencyCode"),
            *each(
                Kind.INTEGER, "customerProfileId customerPaymentProfileId customerShippingProfileId"
            ),
        ),
    ),
)
