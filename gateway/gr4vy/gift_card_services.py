"""Gift-card services: the providers that a merchant has set up, of which one is active."""

from gateway.errors import ApiError, NotFound
from gateway.gr4vy.records import GiftCardService
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

DEFINITIONS = {
    "qwikcilver-gift-card": "Qwikcilver",
    "mock-gift-card": "Gift Card Simulator",
    "valuelink-gift-card": "ValueLink",
}
_FIRST = "qwikcilver-gift-card"


def list_all(work: UnitOfWork) -> list[GiftCardService]:
    """List the services, newest first. A merchant's first one is created on demand."""
    services = list(work.documents(GiftCardService).scan())
    if not services:
        name = DEFINITIONS[_FIRST]
        services = [GiftCardService(definition_id=_FIRST, display_name=name, **work.timestamps)]
        work.documents(GiftCardService).add(services[0])
    return [service for service in services if not service.deleted]


def active_service(work: UnitOfWork) -> GiftCardService:
    """Return the active service. Raises `ApiError` if there is none."""
    for service in list_all(work):
        if service.active:
            return service
    raise ApiError(400, "No gift card service is active")


def require(work: UnitOfWork, public_id: str) -> GiftCardService:
    for service in list_all(work):
        if service.public_id == public_id.lower():
            return service
    raise NotFound(f"This merchant has no gift card service {quote(public_id)}.")


def save(work: UnitOfWork, service: GiftCardService) -> None:
    """Save a service and, if it is active, deactivate the others."""
    for other in list_all(work):
        if service.active and other.active and other.id != service.id:
            other.active = False
            work.documents(GiftCardService).store(other, work.now)
    work.documents(GiftCardService).store(service, work.now)
