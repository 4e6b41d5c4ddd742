"""The calls for whole customer profiles."""

from functools import partial

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes, from_transactions, lookups
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import Customer, Profile
from gateway.authorize_net.profiles.repositories import Customers
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.transactions.capture_and_void import find_payment
from gateway.authorize_net.xml import requests
from gateway.authorize_net.xml.calls import PROFILES, CallResult, Content, call
from gateway.authorize_net.xml.grammar import group, required, text
from gateway.authorize_net.xml.profiles import content, elements, storing
from gateway.authorize_net.xml.profiles.elements import CUSTOMER_ID, IDENTITY
from gateway.authorize_net.xml.profiles.storing import after_validation
from gateway.ledger.rules import RuleViolation
from gateway.store.unit_of_work import UnitOfWork

_EMPTY_LISTS: dict[str, object] = {each.name: () for each in elements.CREATED if each.is_list}
_call = partial(call, needs=(PROFILES,))


@_call(
    "createCustomerProfile",
    (required(elements.NEW_CUSTOMER), elements.VALIDATION_MODE),
    elements.CREATED,
    always_gives=_EMPTY_LISTS,
)
def create_customer_profile(work: UnitOfWork, body: Content) -> CallResult:
    sent = body["profile"]
    customer, sent_payments = content.read_customer(work, sent), sent.get("paymentProfiles", ())
    changes.require_identity(customer)
    new = Profile(
        customer,
        [content.read_payment_profile(work, each) for each in sent_payments],
        [content.read_shipping_address(work, each) for each in sent.get("shipToList", ())],
    )
    changes.require_within_limits(new)  # This bounds the validations that one request runs.
    to_validate = [
        (Payer(customer, record), content.card_code_in(each))
        for record, each in zip(new.payment_profiles, sent_payments, strict=True)
    ]
    store = partial(storing.add_profile, work, new)
    return after_validation(work, body, to_validate, "validationDirectResponseList", store)


@_call(
    "createCustomerProfileFromTransaction",
    (
        required(requests.TRANSACTION_ID),
        group("customer", *IDENTITY),
        *(CUSTOMER_ID, elements.DEFAULT_PAYMENT, elements.DEFAULT_ADDRESS, elements.PROFILE_TYPE),
    ),
    elements.CREATED,
    answers_as="createCustomerProfile",
    always_gives=_EMPTY_LISTS,
)
def create_customer_profile_from_transaction(work: UnitOfWork, body: Content) -> CallResult:
    try:
        payment = find_payment(work, body["transId"], "transId")
    except RuleViolation as unknown:
        raise CallError("E00099", str(unknown)) from None
    customer = None
    if "customerProfileId" in body:
        customer = lookups.customer(work, body["customerProfileId"])
    elif any(body.get("customer", {}).values()):
        customer = content.read_customer(work, body["customer"])
    new = from_transactions.profile_of(work, payment, customer)
    if not new.customer.id:
        new.customer.profile_type = body.get("profileType")
    new.payment_profiles[0].is_default = body.get("defaultPaymentProfile", False)
    for address in new.addresses:
        address.is_default = body.get("defaultShippingAddress", False)
    answer = storing.add_profile(work, new)
    answer.payment_id = payment.id
    return answer


@_call(
    "getCustomerProfile",
    (CUSTOMER_ID, IDENTITY[0], text("email"), *elements.UNMASKING),
    (elements.MASKED_CUSTOMER, elements.SUBSCRIPTION_IDS),
)
def get_customer_profile(work: UnitOfWork, body: Content) -> CallResult:
    customer = _named_customer(work, body)
    subscriptions = profile_links.of_customer(work, customer)
    profile = lookups.whole(work, customer)
    reply = {"profile": content.whole_profile(profile, body, subscriptions)}
    masked = content.clause_on_expiry(profile.payment_profiles, body)
    return CallResult(
        f"found {customer.label}{masked}", reply | content.subscription_ids(customer, subscriptions)
    )


@_call("updateCustomerProfile", (required(elements.CHANGED_CUSTOMER),))
def update_customer_profile(work: UnitOfWork, body: Content) -> CallResult:
    sent = body["profile"]
    old = lookups.customer(work, lookups.require_id(Customer, sent.get("customerProfileId")))
    new = content.read_customer(work, sent, old)
    changes.update_customer(work, new)
    storing.remark_on_erased(work, content.customer(old), content.customer(new))
    return CallResult(f"{new.label} was updated")


@_call("deleteCustomerProfile", (required(CUSTOMER_ID),))
def delete_customer_profile(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    profile_links.delete_customer(work, customer)
    return CallResult(f"{customer.label} was deleted, with all that it owned")


@_call("getCustomerProfileIds", (), (elements.id_list("ids"),))
def get_customer_profile_ids(work: UnitOfWork, _body: Content) -> CallResult:
    ids = work.open(Customers).public_ids()
    return CallResult(f"found {len(ids)}", {"ids": ids})


CALLS = (
    create_customer_profile,
    create_customer_profile_from_transaction,
    get_customer_profile,
    update_customer_profile,
    delete_customer_profile,
    get_customer_profile_ids,
)


def _named_customer(work: UnitOfWork, body: Content) -> Customer:
    keys = body.get("merchantCustomerId", ""), body.get("email", "")
    if "customerProfileId" in body or not any(keys):
        return lookups.customer(work, lookups.require_id(Customer, body.get("customerProfileId")))
    if found := work.open(Customers).oldest_with(*keys):
        return lookups.require_known(work, found)
    raise CallError("E00040", "no customer profile has exactly that merchantCustomerId and email")
