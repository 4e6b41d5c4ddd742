"""Paying from a profile: finding the records that one payment is to use."""

from dataclasses import dataclass

from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.records import Customer, PaymentProfile, ShippingAddress
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS
from gateway.authorize_net.requests.request import ProfileIds, StoredPayer
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import without_controls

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

    def stored(self, card_code: str = "") -> StoredPayer:
        """Describe what these records add to a request."""
        paying, customer = self.payment_profile, self.customer
        text: dict[str, str | None] = {**((paying and paying.bill_to) or {})}
        text |= {
            "cust_id": customer.merchant_customer_id,
            "email": customer.email or text.get("email"),
        }
        if self.address:
            text |= {f"ship_to_{part}": self.address.address.get(part) for part in ADDRESS_PARTS}
        return StoredPayer(
            instrument=paying.instrument if paying else None,
            card_code=card_code,
            text={name: without_controls(value) for name, value in text.items() if value},
            customer_type=(paying and paying.customer_type) or "",
            profile=self.ids,
        )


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
