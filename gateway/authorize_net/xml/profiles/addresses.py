"""The calls for a customer's shipping addresses."""

from dataclasses import replace
from functools import partial

from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.records import Profile, ShippingAddress
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.xml.calls import PROFILES, CallResult, Content, call
from gateway.authorize_net.xml.grammar import required
from gateway.authorize_net.xml.profiles import content, elements, storing
from gateway.authorize_net.xml.profiles.elements import ADDRESS_ID, CUSTOMER_ID, DEFAULT_ADDRESS
from gateway.store.unit_of_work import UnitOfWork

_OWNER = required(CUSTOMER_ID)
_WITH_ID = elements.address_with_id("address")
_call = partial(call, needs=(PROFILES,))


@_call(
    "createCustomerShippingAddress",
    (_OWNER, required(elements.address("address")), DEFAULT_ADDRESS),
    (CUSTOMER_ID, ADDRESS_ID),
)
def create_customer_shipping_address(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    new = content.read_shipping_address(work, body["address"])
    new.is_default = body.get(DEFAULT_ADDRESS.name, False)
    return storing.add_child(work, Profile(customer, [], [new]), new, ADDRESS_ID.name)


@_call(
    "getCustomerShippingAddress",
    (_OWNER, ADDRESS_ID),
    (DEFAULT_ADDRESS, _WITH_ID, elements.SUBSCRIPTION_IDS),
)
def get_customer_shipping_address(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    found = lookups.child_or_default(work, ShippingAddress, customer, body.get(ADDRESS_ID.name))
    reply = {
        DEFAULT_ADDRESS.name: found.is_default or None,
        "address": content.shipping_address(found),
        **content.subscription_ids(found, profile_links.of_customer(work, customer)),
    }
    return CallResult(f"found {found.label}", reply)


@_call("updateCustomerShippingAddress", (_OWNER, required(_WITH_ID), DEFAULT_ADDRESS))
def update_customer_shipping_address(work: UnitOfWork, body: Content) -> CallResult:
    customer, sent = lookups.customer(work, body["customerProfileId"]), body["address"]
    sent_id = lookups.require_id(ShippingAddress, sent.get(ADDRESS_ID.name))
    unknown = "Cannot find the specified shipping address."
    old = lookups.child(work, ShippingAddress, customer, sent_id, unknown)
    is_default = body.get(DEFAULT_ADDRESS.name, old.is_default)
    new = replace(old, address=content.read_address(sent), is_default=is_default)
    storing.remark_on_resumed(work, profile_links.update_child(work, customer, new))
    storing.remark_on_erased(work, content.shipping_address(old), content.shipping_address(new))
    return CallResult(f"{new.label} was updated")


@_call("deleteCustomerShippingAddress", (_OWNER, required(ADDRESS_ID)))
def delete_customer_shipping_address(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    found = lookups.child(work, ShippingAddress, customer, body[ADDRESS_ID.name])
    profile_links.delete_child(work, customer, found)
    return CallResult(f"{found.label} was deleted")


CALLS = (
    create_customer_shipping_address,
    get_customer_shipping_address,
    update_customer_shipping_address,
    delete_customer_shipping_address,
)
