"""Runs one call of PyPI's `authorizenet`, and prints what the SDK made of the reply."""

import json
import sys
from decimal import Decimal

from authorizenet import apicontractsv1 as api
from authorizenet import apicontrollers

url, login, key, action, *arguments = sys.argv[1:]
assert url.startswith("http://127.0.0.1:")


def call(name, **content):
    request = getattr(api, f"{name}Request")()
    request.merchantAuthentication = api.merchantAuthenticationType(name=login, transactionKey=key)
    for element, value in content.items():
        setattr(request, element, value)
    controller = getattr(apicontrollers, f"{name}Controller")(request)
    controller.setenvironment(url)  # Each new controller sets it back to the real sandbox.
    controller.execute()
    reply = controller.getresponse()
    assert reply.messages.resultCode == "Ok"
    return reply


def profiles(number):
    """Store a card, pay from it in both ways, and delete the customer."""
    card = api.paymentType(creditCard=api.creditCardType(number, "2035-12"))
    customer = api.customerProfileType(email="ada@example.test")
    customer.paymentProfiles.append(api.customerPaymentProfileType(payment=card))
    made = call("createCustomerProfile", profile=customer, validationMode="testMode")
    customer_id, payment_id = (
        made.customerProfileId.text,
        made.customerPaymentProfileIdList.numericString.text,
    )
    charge = api.profileTransAuthCaptureType(
        amount=Decimal(100), customerProfileId=customer_id, customerPaymentProfileId=payment_id
    )
    first = call(
        "createCustomerProfileTransaction",
        transaction=api.profileTransactionType(profileTransAuthCapture=charge),
        extraOptions="x_allow_partial_auth=true",
    )
    paying = api.customerProfilePaymentType(customerProfileId=customer_id)
    paying.paymentProfile = api.paymentProfile(paymentProfileId=payment_id)
    order = api.transactionRequestType(
        transactionType="authCaptureTransaction", amount=Decimal(1), profile=paying
    )
    second = call("createTransaction", transactionRequest=order).transactionResponse
    found = call("getCustomerProfile", customerProfileId=customer_id).profile
    call("deleteCustomerProfile", customerProfileId=customer_id)
    mask = found.paymentProfiles.payment.creditCard.cardNumber.text
    return {"mask": mask, "codes": [first.directResponse.text[0], second.responseCode.text]}


def accept(customer_id):
    """Pay with a nonce, and get the client key and the tokens of both hosted pages."""
    card = api.webCheckOutDataTypeToken(cardNumber="4111111111111111", expirationDate="1235")
    data = api.webCheckOutDataType(type="TOKEN", id="1", token=card)
    nonce = call("securePaymentContainer", data=data).opaqueData
    opaque = api.opaqueDataType(nonce.dataDescriptor.text, nonce.dataValue.text)
    order = api.transactionRequestType(transactionType="authCaptureTransaction", amount=Decimal(5))
    button = api.settingType("hostedPaymentButtonOptions", '{"text": "Buy"}')
    form = call(
        "getHostedPaymentPage",
        transactionRequest=order,
        hostedPaymentSettings=api.ArrayOfSetting(button),
    )
    order.payment = api.paymentType(opaqueData=opaque)
    return {
        "paid": call(
            "createTransaction", transactionRequest=order
        ).transactionResponse.transId.text,
        "form": form.token.text,
        "profile": call("getHostedProfilePage", customerProfileId=customer_id).token.text,
        "clientKey": call("getMerchantDetails").publicClientKey.text,
    }


def subscribe():
    interval = api.paymentScheduleTypeInterval(length=1, unit="months")
    terms = api.ARBSubscriptionType(
        paymentSchedule=api.paymentScheduleType(
            interval=interval, startDate="2030-02-01", totalOccurrences=12
        ),
        amount=Decimal(9),
        payment=api.paymentType(creditCard=api.creditCardType("4111111111111111", "2035-12")),
        billTo=api.nameAndAddressType(firstName="Ada", lastName="Tester"),
    )
    made = {"subscriptionId": call("ARBCreateSubscription", subscription=terms).subscriptionId.text}
    call("ARBUpdateSubscription", **made, subscription=api.ARBSubscriptionType(name="Tea club"))
    call("ARBGetSubscriptionList", searchType="subscriptionActive")
    call("ARBCancelSubscription", **made)
    name = call("ARBGetSubscription", **made).subscription.name.text
    return {"name": name, "status": call("ARBGetSubscriptionStatus", **made).status.text}


def pay(amount, number, group=None):
    partial = api.settingType(settingName="allowPartialAuth", settingValue="true")
    order = api.transactionRequestType(
        transactionType="authCaptureTransaction",
        amount=Decimal(amount),
        payment=api.paymentType(creditCard=api.creditCardType(number, "2035-12")),
        transactionSettings=api.ArrayOfSetting(partial),
    )
    order.splitTenderId = group
    response = call("createTransaction", transactionRequest=order).transactionResponse
    members = response.findall("{*}splitTenderPayments/{*}splitTenderPayment")
    return {
        "id": response.transId.text,
        "code": response.responseCode.text,
        "group": response.splitTenderId.text,
        "members": [member.approvedAmount.text for member in members],
    }


def update(group, status):
    reply = call("updateSplitTenderGroup", splitTenderId=group, splitTenderStatus=status)
    return reply.messages.message.code.text


def reconcile():
    batch_id = call("getSettledBatchList").batchList.batch.batchId.text
    statistics = call("getBatchStatistics", batchId=batch_id).batch.statistics.statistic
    listed = call("getTransactionList", batchId=batch_id).transactions.transaction
    found = [
        call("getTransactionDetails", transId=each.transId.text).transaction for each in listed
    ]
    return {
        "charged": [each.chargeAmount.text for each in statistics],
        "listed": {each.transId.text: each.settleAmount.text for each in listed},
        "statuses": [each.transactionStatus.text for each in found],
    }


print(
    json.dumps(
        {
            "accept": accept,
            "pay": pay,
            "profiles": profiles,
            "subscribe": subscribe,
            "update": update,
            "reconcile": reconcile,
        }[action](*arguments)
    )
)
