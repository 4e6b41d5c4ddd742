"""Payment services: a merchant's processors, and which of them takes a payment."""

from dataclasses import dataclass, field

from gateway.errors import ApiError
from gateway.gr4vy.records import REDIRECT_METHODS
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

METHODS = {"card": "Card", **REDIRECT_METHODS}
_ENDINGS = ", ".join(f"-{method}" for method in METHODS)
DEFINITION_ADVICE = f"Give an id such as mock-card, that ends in one of {_ENDINGS}."


@dataclass(kw_only=True)
class PaymentService(Document):
    KIND = "gr4vy.payment_service"

    payment_service_definition_id: str
    display_name: str
    accepted_currencies: list[str]
    accepted_countries: list[str]
    position: int
    active: bool = True
    is_deleted: bool = False
    options: JsonObject = field(default_factory=dict)  # These are only echoed.

    @property
    def method(self) -> str:
        return method_of(self.payment_service_definition_id)

    @property
    def summary(self) -> dict[str, str]:
        return {
            "type": "payment-service",
            "id": self.public_id,
            "payment_service_definition_id": self.payment_service_definition_id,
            "method": self.method,
            "display_name": self.display_name,
        }

    def takes(self, method: str, currency: str | None, country: str | None) -> bool:
        return (
            self.active
            and self.method == method
            and currency in (None, *self.accepted_currencies)
            and country in (None, *self.accepted_countries)
        )


def method_of(definition_id: str) -> str:
    """Read the method from a definition's id, such as `card` from `stripe-card`."""
    return definition_id.rpartition("-")[2]


def _in_place(work: UnitOfWork) -> list[PaymentService]:
    return [service for service in work.documents(PaymentService).scan() if not service.is_deleted]


def available_methods(work: UnitOfWork, currency: str | None, country: str | None) -> list[str]:
    """List the methods that can pay. With no service of the merchant's own, all can."""
    services = _in_place(work)
    return [
        method
        for method in METHODS
        if not services or any(each.takes(method, currency, country) for each in services)
    ]


def choose(
    work: UnitOfWork, method: str, currency: str, country: str | None, wanted_id: str | None
) -> PaymentService | None:
    """Route a payment. None is the built-in service, which serves while the merchant has none."""
    services = _in_place(work)
    if not services and wanted_id is None:
        return None
    method = method if method in METHODS else "card"
    able = [each for each in services if each.takes(method, currency, country)]
    payment = f"{method} in {currency}{f' from {country}' if country else ''}"
    if wanted_id is not None:
        able = [each for each in able if each.public_id == wanted_id.lower()]
    if not able:
        path = ("payment_service_id" if wanted_id else "payment_method",)
        which = " with this id" if wanted_id else ""
        raise ApiError(400, f"No active payment service{which} takes {payment}", path=path)
    return min(able, key=lambda each: (each.position, each.id))
