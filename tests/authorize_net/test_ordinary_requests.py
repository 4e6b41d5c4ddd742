"""A correct, ordinary request gets no remark. Each list of calls is the source's own."""

from functools import cached_property

import pytest

from gateway.authorize_net.accept.pages import profiles as profile_pages
from gateway.authorize_net.soap.layout import OPERATIONS
from gateway.authorize_net.vocabulary import TransactionType
from gateway.authorize_net.xml.api_request import CALLS
from gateway.authorize_net.xml.forms import TYPES
from gateway.authorize_net.xml.profiles.elements import TRANSACTION
from tests.support.accept_shop import ADDRESS, AcceptShop, hosted_settings
from tests.support.api_shop import card, settings
from tests.support.journal import assert_no_remark
from tests.support.profile_shop import BILL_TO, paying_with
from tests.support.shop import BANK, MASTERCARD
from tests.support.shopper import direct_post, hosted_form
from tests.support.soap import soap_call
from tests.support.subscription_shop import NAMES, schedule

CALLS_BY_NAME = {call.name: call for call in CALLS.values()}
NEW_CARD = {"x_card_num": MASTERCARD, "x_exp_date": "1235", **ADDRESS}
AIM = {"version": "3.1", "delim_data": "TRUE", "relay_response": "FALSE", "email_customer": "TRUE"}


class Records:
    """What a call may need to name. Each is made when it is first asked for."""

    def __init__(self, shop):
        self.shop, self.api = shop, AcceptShop(shop, "json")

    sale = cached_property(lambda self: self.shop.sale(cust_id="C1").id)
    authorization = cached_property(lambda self: self.shop.authorize().id)
    settled = cached_property(lambda self: self.shop.settled_sale().id)
    batch = cached_property(lambda self: self.shop.transaction(self.settled)["batch_id"])
    stored = cached_property(lambda self: self.api.store())
    customer = property(lambda self: {"customerProfileId": self.stored.customer})
    subscription = cached_property(lambda self: {"subscriptionId": self.api.subscribe()})

    @cached_property
    def address(self):
        return self.api.add_address(self.stored.customer, BILL_TO)["customerAddressId"]

    @cached_property
    def held(self):
        self.shop.configure(amount_filter="hold", amount_upper_limit="5")
        return self.shop.sale().id

    @cached_property
    def old_profile(self):
        ids = self.stored.ids
        self.shop.advance(60)
        return ids


FORMS = {
    "AUTH_CAPTURE": lambda r: r.shop.sale(**AIM, card_code="123", email="ada@example.com"),
    "AUTH_ONLY": lambda r: r.shop.authorize(**AIM, line_item="1<|>Tea<|><|>2<|>5.00<|>N"),
    "CAPTURE_ONLY": lambda r: r.shop.sale(**AIM, type="CAPTURE_ONLY", auth_code="ABC123"),
    "PRIOR_AUTH_CAPTURE": lambda r: r.shop.capture(r.authorization, **AIM, amount="8.00"),
    "VOID": lambda r: r.shop.void(r.sale, **AIM),
    "CREDIT": lambda r: r.shop.refund(r.settled, "5.00", **AIM),
}
OTHER_WAYS = {
    "eCheck": lambda r: r.shop.sale(**AIM, **BANK, echeck_type="WEB"),
    "split tender": lambda r: r.shop.sale("70", split_tender_id=r.shop.open_group()[0].split_id),
    "Card Present": lambda r: r.shop.post(
        amount="5", cpversion="1.0", response_format="1", track2=f"{MASTERCARD}=3512101"
    ),
    "hosted form": lambda r: hosted_form(r.shop, delim_data="TRUE").pay(),
    "receipt link": lambda r: direct_post(
        r.shop, receipt_link_url="http://127.0.0.1/thanks", receipt_link_method="POST"
    ),
    "nonce": lambda r: r.api.sale(payment=r.api.nonce(cardCode="123")),
    "from a profile": lambda r: r.api.pay(r.stored),
    "createProfile": lambda r: r.api.transact(
        "authCapture",
        amount="5",
        payment=card(),
        profile={"createProfile": True},
        customer={"id": "C1"},
    ),
    "declined review": lambda r: r.api.call(
        "updateHeldTransaction", heldTransactionRequest={"action": "decline", "refTransId": r.held}
    ),
    "subscription from a profile": lambda r: r.api.subscribe(
        payment=None, billTo=None, profile=r.old_profile
    ),
    "Accept Hosted": lambda r: r.api.form({"profile": r.customer}).submit(
        **NEW_CARD, tenderbox_stored_payment="", tenderbox_save="1"
    ),
}
TRANSACTIONS = {
    "authCaptureTransaction": lambda r: {
        "amount": "5.00",
        "payment": card(cardCode="123"),
        "billTo": BILL_TO,
        **settings(duplicateWindow="60", allowPartialAuth="true"),
        "userFields": {"userField": {"name": "cart", "value": "7"}},
    },
    "authOnlyTransaction": lambda r: {"amount": "5.00", "payment": card()},
    "captureOnlyTransaction": lambda r: {"amount": "5.00", "payment": card(), "authCode": "ABC123"},
    "priorAuthCaptureTransaction": lambda r: {"amount": "5.00", "refTransId": r.authorization},
    "voidTransaction": lambda r: {"refTransId": r.sale},
    "refundTransaction": lambda r: {
        "amount": "5.00",
        "payment": card("1111", "XXXX"),
        "refTransId": r.settled,
    },
}
PROFILE_TRANSACTIONS = {
    "profileTransAuthCapture": lambda r: {"amount": "5.00", **r.stored.ids, "cardCode": "123"},
    "profileTransAuthOnly": lambda r: {"amount": "5.00", **r.stored.ids},
    "profileTransCaptureOnly": lambda r: {"amount": "5", **r.stored.ids, "approvalCode": "ABC123"},
    "profileTransPriorAuthCapture": lambda r: {"amount": "5.00", "transId": r.authorization},
    "profileTransVoid": lambda r: {"transId": r.sale},
    "profileTransRefund": lambda r: {
        "amount": "5.00",
        "creditCardNumberMasked": "XXXX1111",
        "transId": r.settled,
    },
}
BODIES = {
    "authenticateTest": lambda r: {},
    "getMerchantDetails": lambda r: {},
    "createTransaction": lambda r: {
        "transactionRequest": {"transactionType": "voidTransaction", "refTransId": r.sale}
    },
    "updateSplitTenderGroup": lambda r: {
        "splitTenderId": r.shop.open_group()[0].split_id,
        "splitTenderStatus": "voided",
    },
    "updateHeldTransaction": lambda r: {
        "heldTransactionRequest": {"action": "approve", "refTransId": r.held}
    },
    "sendCustomerTransactionReceipt": lambda r: {"transId": r.sale, "customerEmail": "a@b.test"},
    "getTransactionDetails": lambda r: {"transId": r.sale},
    "getUnsettledTransactionList": lambda r: r.sale and {"paging": {"limit": 1, "offset": 2}},
    "getTransactionList": lambda r: {"batchId": r.batch},
    "getTransactionListForCustomer": lambda r: r.api.pay(r.stored) and r.customer,
    "getSettledBatchList": lambda r: r.batch and {},
    "getBatchStatistics": lambda r: {"batchId": r.batch},
    "securePaymentContainer": lambda r: {
        "data": {"type": "TOKEN", "id": "1", "token": card()["creditCard"]}
    },
    "getHostedPaymentPage": lambda r: {
        "transactionRequest": {"transactionType": "authCaptureTransaction", "amount": "5.00"},
        **hosted_settings(
            "hostedPayment",
            {"ReturnOptions": {"url": "https://shop.test/"}, "SecurityOptions": {"captcha": False}},
        ),
    },
    "getHostedProfilePage": lambda r: (
        r.customer | hosted_settings("hostedProfile", {"PageBorderVisible": "false"})
    ),
    "createCustomerProfile": lambda r: {"profile": {"email": "a@b.test"}},
    "createCustomerProfileFromTransaction": lambda r: {"transId": r.sale},
    "getCustomerProfile": lambda r: r.customer,
    "updateCustomerProfile": lambda r: {"profile": {"merchantCustomerId": "C2", **r.customer}},
    "deleteCustomerProfile": lambda r: r.customer,
    "getCustomerProfileIds": lambda r: {},
    "createCustomerPaymentProfile": lambda r: {
        **r.customer,
        "paymentProfile": {"billTo": BILL_TO, "payment": card(MASTERCARD, cardCode="123")},
        "validationMode": "liveMode",
    },
    "getCustomerPaymentProfile": lambda r: r.stored.ids,
    "updateCustomerPaymentProfile": lambda r: {
        **r.customer,
        "paymentProfile": paying_with("XXXX1111") | {"customerPaymentProfileId": r.stored.payment},
    },
    "deleteCustomerPaymentProfile": lambda r: r.stored.ids,
    "validateCustomerPaymentProfile": lambda r: r.stored.ids | {"validationMode": "testMode"},
    "getCustomerPaymentProfileList": lambda r: (
        r.stored and {"searchType": "cardsExpiringInMonth", "month": "2035-12"}
    ),
    "createCustomerShippingAddress": lambda r: r.customer | {"address": BILL_TO},
    "getCustomerShippingAddress": lambda r: r.customer | {"customerAddressId": r.address},
    "updateCustomerShippingAddress": lambda r: (
        r.customer | {"address": BILL_TO | {"customerAddressId": r.address}}
    ),
    "deleteCustomerShippingAddress": lambda r: r.customer | {"customerAddressId": r.address},
    "createCustomerProfileTransaction": lambda r: {
        "transaction": {"profileTransAuthCapture": {"amount": "5.00", **r.stored.ids}},
        "extraOptions": "x_relay_response=FALSE&x_customer_ip=203.0.113.9",
    },
    "ARBCreateSubscription": lambda r: {
        "subscription": {
            "paymentSchedule": schedule(),
            "amount": "5.00",
            "payment": card(),
            "billTo": NAMES,
        }
    },
    "ARBUpdateSubscription": lambda r: r.subscription | {"subscription": {"amount": "6.00"}},
    "ARBCancelSubscription": lambda r: r.subscription,
    "ARBGetSubscriptionStatus": lambda r: r.subscription,
    "ARBGetSubscription": lambda r: r.subscription,
    "ARBGetSubscriptionList": lambda r: r.subscription and {"searchType": "subscriptionActive"},
}
# The first reaches no merchant, and the second is always refused.
WITHOUT_A_CASE = ("isAlive", "updateMerchantDetails")
PROFILE_PAGES = {
    "manage": lambda r: ({}, None),
    "addPayment": lambda r: ({}, NEW_CARD),
    "editPayment": lambda r: ({"paymentProfileId": r.stored.payment}, {"x_exp_date": "1236"}),
    "addShipping": lambda r: ({}, {"x_ship_to_zip": "98004"}),
    "editShipping": lambda r: ({"shippingAddressId": r.address}, {"x_ship_to_zip": "10001"}),
}


@pytest.fixture
def records(shop):
    return Records(shop)


@pytest.mark.parametrize("kind", TransactionType)
def test_a_posted_form(shop, records, kind):
    FORMS[kind](records)
    assert_no_remark(shop)


@pytest.mark.parametrize("way", OTHER_WAYS)
def test_another_way_to_pay(shop, records, way):
    OTHER_WAYS[way](records)
    assert_no_remark(shop, may_decline=way == "declined review")


@pytest.mark.parametrize("pay", [lambda *a, **k: hosted_form(*a, **k).pay(), direct_post])
def test_a_relayed_payment_with_a_webhook(shop, receiver, relay, pay):
    shop.control("POST", "/webhooks", {"url": receiver.url})
    shop.open_group()
    assert pay(shop, delim_data="TRUE", **relay).kind == "relayed"
    assert_no_remark(shop)


@pytest.mark.parametrize("format", ["xml", "json"])
@pytest.mark.parametrize("name", [name for name in CALLS_BY_NAME if name not in WITHOUT_A_CASE])
def test_a_call(shop, records, name, format):
    AcceptShop(shop, format).call(name, **BODIES[name](records))
    assert_no_remark(shop)


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_soap_operation(shop, records, name):
    soap_call(shop, name, **BODIES[OPERATIONS[name].call.name](records))
    assert_no_remark(shop)


@pytest.mark.parametrize("kind", TYPES)
def test_a_type_of_transaction(shop, records, kind):
    records.api.transact(kind.removesuffix("Transaction"), **TRANSACTIONS[kind](records))
    assert_no_remark(shop)


@pytest.mark.parametrize("kind", [each.name for each in TRANSACTION.children])
def test_a_type_of_profile_transaction(shop, records, kind):
    transaction = {kind: PROFILE_TRANSACTIONS[kind](records)}
    records.api.call("createCustomerProfileTransaction", transaction=transaction)
    assert_no_remark(shop)


@pytest.mark.parametrize("name", [profile_pages.MANAGE, *profile_pages.FORMS])
def test_a_hosted_profile_page(shop, records, name):
    beside_token, typed = PROFILE_PAGES[name](records)
    token = records.api.profile_token(records.stored.customer)
    page = records.api.open(token, f"/customer/{name}", **beside_token)
    if typed:
        page.save(**typed)
    assert_no_remark(shop)
