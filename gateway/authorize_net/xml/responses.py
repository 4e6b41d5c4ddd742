"""The elements of each reply."""

from collections.abc import Iterator

from gateway.authorize_net.vocabulary import ADDRESS
from gateway.authorize_net.xml.grammar import (
    Element,
    Kind,
    each,
    group,
    listing,
    repeated,
    text,
    texts,
)


def _amounts(names: str) -> tuple[Element, ...]:
    return each(Kind.DECIMAL, names)


def _totals(names: str) -> Iterator[Element]:
    for name in names.split():
        yield Element(f"{name}Amount", Kind.DECIMAL)
        yield Element(f"{name}Count", Kind.INTEGER)


def _extra(name: str) -> Element:
    return group(name, *_amounts("amount"), text("description"))


MESSAGES = group("messages", text("resultCode"), repeated(group("message", *texts("code text"))))
FRAME = (text("refId"), MESSAGES)
PROFILE_IDS = group(
    "profile", *texts("customerProfileId customerPaymentProfileId customerAddressId")
)

TRANSACTION_RESPONSE = group(
    "transactionResponse",
    *texts("""
        responseCode authCode avsResultCode cvvResultCode cavvResultCode transId refTransID
        transHash testRequest accountNumber accountType splitTenderId
    """),
    group("prePaidCard", *texts("requestedAmount approvedAmount balanceOnCard")),
    listing("messages", group("message", *texts("code description"))),
    listing("errors", group("error", *texts("errorCode errorText"))),
    listing(
        "splitTenderPayments",
        group(
            "splitTenderPayment",
            *texts("""
                transId responseCode responseToCustomer authCode accountNumber accountType
                requestedAmount approvedAmount balanceOnCard
            """),
        ),
    ),
    listing("userFields", group("userField", *texts("name value"))),
    text("transHashSha2"),
    PROFILE_IDS,
    text("networkTransId"),
)

BATCH = group(
    "batch",
    *texts("""
        batchId settlementTimeUTC settlementTimeLocal settlementState paymentMethod marketType
        product
    """),
    listing(
        "statistics",
        group(
            "statistic",
            text("accountType"),
            *_amounts("chargeAmount"),
            *each(Kind.INTEGER, "chargeCount"),
            *_amounts("refundAmount"),
            *each(Kind.INTEGER, "refundCount voidCount declineCount errorCount"),
            *_totals("returnedItem chargeback"),
            *each(Kind.INTEGER, "correctionNoticeCount"),
            *_totals("chargeChargeBack refundChargeBack chargeReturnedItems refundReturnedItems"),
        ),
    ),
)
BATCH_LIST = listing("batchList", BATCH)

_SUBSCRIPTION = group("subscription", *each(Kind.INTEGER, "id payNum"))
_ADDRESS = tuple(map(text, ADDRESS))
_LINE_ITEM = group(
    "lineItem",
    *texts("itemId name description"),
    *_amounts("quantity unitPrice"),
    Element("taxable", Kind.BOOLEAN),
)
_DETAILS = group(
    "transaction",
    *texts("""
        transId refTransId splitTenderId submitTimeUTC submitTimeLocal transactionType
        transactionStatus
    """),
    *each(Kind.INTEGER, "responseCode responseReasonCode"),
    _SUBSCRIPTION,
    *texts("""
        responseReasonDescription authCode AVSResponse cardCodeResponse CAVVResponse FDSFilterAction
    """),
    listing("FDSFilters", group("FDSFilter", *texts("name action"))),
    BATCH,
    group(
        "order",
        *texts("invoiceNumber description"),
        *_amounts("discountAmount"),
        Element("taxIsAfterDiscount", Kind.BOOLEAN),
        text("purchaseOrderNumber"),
    ),
    *_amounts("requestedAmount authAmount settleAmount"),
    *map(_extra, ("tax", "shipping", "duty")),  # A request has these in another order.
    listing("lineItems", _LINE_ITEM),
    *_amounts("prepaidBalanceRemaining"),
    Element("taxExempt", Kind.BOOLEAN),
    group(
        "payment",
        group("creditCard", *texts("cardNumber expirationDate cardType")),
        group("bankAccount", *texts("routingNumber accountNumber nameOnAccount echeckType")),
    ),
    group("customer", *texts("type id email")),
    group("billTo", *_ADDRESS, *texts("phoneNumber faxNumber")),
    group("shipTo", *_ADDRESS),
    Element("recurringBilling", Kind.BOOLEAN),
    *texts("customerIP product entryMode marketType"),
    listing(
        "returnedItems", group("returnedItem", *texts("id dateUTC dateLocal code description"))
    ),
    group("solution", text("id")),
    PROFILE_IDS,
    text("networkTransId"),
)
TRANSACTION_DETAILS = (_DETAILS, text("transrefId"))

_SUMMARY = group(
    "transaction",
    *texts("""
        transId submitTimeUTC submitTimeLocal transactionStatus invoiceNumber firstName lastName
        accountType accountNumber
    """),
    *_amounts("settleAmount"),
    *texts("marketType product"),
    _SUBSCRIPTION,
    Element("hasReturnedItems", Kind.BOOLEAN),
    group("fraudInformation", listing("fraudFilterList", text("fraudFilter")), text("fraudAction")),
    PROFILE_IDS,
)
TRANSACTION_LIST = (listing("transactions", _SUMMARY), Element("totalNumInResultSet", Kind.INTEGER))
