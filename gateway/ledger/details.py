"""Typed access to what a vendor keeps with a payment beyond the ledger's own fields."""

from dataclasses import dataclass
from datetime import datetime
from typing import Generic, TypeVar, cast

from gateway.ledger.payments import Payment

T = TypeVar("T")


class Detail(Generic[T]):
    """An attribute of a `Details` class. It is stored under `key`, or else under its own name."""

    def __init__(self, default: T, *, key: str = "") -> None:
        self._default, self._key = default, key

    def __set_name__(self, _owner: type, name: str) -> None:
        self._key = self._key or name

    def __get__(self, details: "Details", _owner: type) -> T:
        return cast(T, details.payment.details.get(self._key, self._default))

    def __set__(self, details: "Details", value: T) -> None:
        # Make a new mapping, so that an earlier copy of the payment keeps the old values.
        details.payment.details = {**details.payment.details, self._key: value}


@dataclass(slots=True)
class Details:
    """A view that reads and writes one payment's details. Each vendor subclasses it."""

    payment: Payment


class ReturnDetails(Details):
    """A bank payment's return, from when it is ordered. The returned item has these too."""

    return_code = Detail("")
    is_chargeback = Detail(False)
    return_time = Detail("")  # This is in ISO form, and may be still to come.
    returned_item_id = Detail[int | None](None)  # Only the original has this, once it is returned.

    @property
    def returned_at(self) -> datetime:
        return datetime.fromisoformat(self.return_time)
