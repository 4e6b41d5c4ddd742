"""A customer profile, and the payment profiles and shipping addresses that it owns.

Text that was sent empty is `""`, and text that was not sent is None, because each comes back as it
went in.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from datetime import datetime
from typing import ClassVar, TypeVar

from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.errors import NotFound
from gateway.values.text import quote

LARGEST_ID = 10**10 - 1  # The vendor's own ids have up to ten digits.

_COMPARED = ("first_name", "last_name", "address", "zip")

C = TypeVar("C", bound="Child")
Address = dict[str, str]  # The keys are attributes of `OrderInfo`, such as `first_name`.


@dataclass(kw_only=True)
class ProfileRecord(ABC):
    NOUN: ClassVar[str]

    id: int = 0
    public_id: int = 0  # Callers know this id. Storing assigns one, unless it was chosen.
    created_at: datetime
    known_at: datetime | None = None  # A fault hides the record from the API until then.

    @property
    def label(self) -> str:
        return f"{self.NOUN} {self.public_id}"

    @property
    @abstractmethod
    def compared(self) -> list[str]:
        """The values that tell one record of this kind from another."""


@dataclass(kw_only=True)
class Customer(ProfileRecord):
    NOUN = "customer profile"

    merchant_customer_id: str | None = None
    description: str | None = None
    email: str | None = None
    profile_type: str | None = None

    @property
    def is_blank(self) -> bool:
        return not any(self.compared)

    @property
    def compared(self) -> list[str]:
        return [self.merchant_customer_id or "", self.description or "", self.email or ""]


@dataclass(kw_only=True)
class Child(ProfileRecord):
    """A record that a customer owns."""

    LIMIT: ClassVar[int]  # A customer can have this many.

    customer_id: int = 0  # This is the customer's `id`, and not its public one.
    is_default: bool = False


@dataclass(kw_only=True)
class PaymentProfile(Child):
    NOUN = "payment profile"
    LIMIT = 10

    instrument: StoredInstrument
    customer_type: str | None = None
    bill_to: Address | None = None
    # These three are kept only as the masks in which they come back.
    license_number: str | None = None
    date_of_birth: str | None = None
    tax_id: str | None = None
    license_state: str | None = None

    @property
    def compared(self) -> list[str]:
        billing = [(self.bill_to or {}).get(part, "") for part in _COMPARED]
        return [self.instrument.digest, self.instrument.routing_number, *billing]


@dataclass(kw_only=True)
class ShippingAddress(Child):
    NOUN = "shipping address"
    LIMIT = 100

    address: Address

    @property
    def compared(self) -> list[str]:
        return [self.address.get(part, "") for part in (*_COMPARED, "phone")]


@dataclass
class Profile:
    """A customer with all that it owns, oldest first."""

    customer: Customer
    payment_profiles: list[PaymentProfile]
    addresses: list[ShippingAddress]
    id: int = field(init=False)  # Lists are paged by this copy of the customer's id.

    def __post_init__(self) -> None:
        self.id = self.customer.id

    def fetch(self, kind: type[C], public_id: str) -> C:
        """Pick one of its records by the id in one of our own URLs. Raises `NotFound`."""
        for record in (*self.payment_profiles, *self.addresses):
            if isinstance(record, kind) and str(record.public_id) == public_id:
                return record
        raise NotFound(f"This customer profile has no {kind.NOUN} {quote(public_id)}.")
