"""Paying from a profile: its records become the fields of an ordinary request."""

from collections.abc import Iterable
from dataclasses import dataclass

from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.records import Customer, PaymentProfile, ShippingAddress
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.request import Pair, ProfileIds, Request
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork

# Clients match these texts exactly.
_UNKNOWN_PROFILE = "Customer Profile ID or Customer Payment Profile ID not found."
_UNKNOWN_ADDRESS = "Customer Shipping Address ID not found."


@dataclass(frozen=True)
class Payer:
    """A customer, with the payment profile and the address that one payment is to use."""

    customer: Customer
    payment_profile: PaymentProfile | None = None
    address: ShippingAddress | None = None

    @property
    def ids(self) -> ProfileIds:
        paying, address = self.payment_profile, self.address
        return ProfileIds(
            self.customer.public_id,
            paying.public_id if paying else None,
            address.public_id if address else None,
        )

    def as_fields(self) -> list[Pair]:
        """Return the `x_` fields of the customer and the addresses."""
        values: dict[str, str | None] = {}
        if paying := self.payment_profile:
            values = {**(paying.bill_to or {}), "customer_organization_type": paying.customer_type}
        values["cust_id"] = self.customer.merchant_customer_id
        values["email"] = self.customer.email or values.get("email")
        if self.address:
            values |= {f"ship_to_{part}": self.address.address.get(part) for part in ADDRESS_PARTS}
        return [(f"x_{name}", value) for name, value in values.items() if value]

    def request(
        self,
        fields: Iterable[Pair],
        defaults: Iterable[Pair] = (),
        instrument: StoredInstrument | None = None,
    ) -> Request:
        """Build a request. `fields` win over the profile's, and those win over `defaults`.

        `instrument` is a nonce's, which pays if there is no payment profile.
        """
        stored = self.payment_profile.instrument if self.payment_profile else instrument
        own = stored.as_fields().items() if stored else ()
        request = read_request(Form([*defaults, *self.as_fields(), *fields, *own]), stored)
        request.profile = self.ids
        return request


def find(
    work: UnitOfWork,
    customer_id: str | None,
    payment_id: str | None,
    address_id: str | None,
    *,
    or_default: bool = False,
) -> Payer:
    """Find what a payment names. With `or_default` it needs a payment profile."""
    customer = lookups.customer(work, lookups.require_id(Customer, customer_id), _UNKNOWN_PROFILE)
    paying = address = None
    if payment_id is not None or or_default:
        paying = lookups.child_or_default(
            work, PaymentProfile, customer, payment_id, _UNKNOWN_PROFILE
        )
    if address_id is not None:
        address = lookups.child(work, ShippingAddress, customer, address_id, _UNKNOWN_ADDRESS)
    return Payer(customer, paying, address)


def find_by_ids(work: UnitOfWork, ids: ProfileIds) -> Payer:
    return find(work, *(str(each) if each else None for each in ids))


def warn_of_partial_approval(result: Result) -> None:
    if result.reason == Reason.PARTIALLY_APPROVED and result.group:
        result.remarks.append(
            f"The outer resultCode is Ok, but this is not a full payment: "
            f"{format_amount(result.group.remaining)} is still due. Read the response code, "
            "which is 4."
        )
