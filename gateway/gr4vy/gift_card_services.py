"""Gift-card services: the providers that a merchant has set up, of which one is active."""

from gateway.errors import NotFound, Rejected
from gateway.gr4vy.records import GiftCardService
from gateway.store.unit_of_work import UnitOfWork
from gateway.text import quote

DEFINITIONS = {
    "qwikcilver-gift-card": "Qwikcilver",
    "mock-gift-card": "Gift Card Simulator",
    "valuelink-gift-card": "ValueLink",
}
_FIRST = "qwikcilver-gift-card"


def all_of(work: UnitOfWork) -> list[GiftCardService]:
    """Newest first. Every merchant starts with one, which is made when it is first needed."""
    services = list(work.documents(GiftCardService).scan())
    if not services:
        services = [_new(work, _FIRST, DEFINITIONS[_FIRST])]
        work.documents(GiftCardService).add(services[0])
    return [service for service in services if not service.deleted]


def active(work: UnitOfWork) -> GiftCardService:
    for service in all_of(work):
        if service.active:
            return service
    raise Rejected(400, "No gift card service is active")


def require(work: UnitOfWork, public_id: str) -> GiftCardService:
    for service in all_of(work):
        if service.public_id == public_id.lower():
            return service
    raise NotFound(f"This merchant has no gift card service {quote(public_id)}.")


def add(
    work: UnitOfWork, definition_id: str, display_name: str, *, active: bool
) -> GiftCardService:
    service = _new(work, definition_id, display_name)
    service.active = active
    save(work, service)
    return service


def save(work: UnitOfWork, service: GiftCardService) -> None:
    """Activating one deactivates the rest."""
    for other in all_of(work):
        if service.active and other.active and other.id != service.id:
            other.active = False
            work.documents(GiftCardService).store(other, work.now)
    work.documents(GiftCardService).store(service, work.now)


def _new(work: UnitOfWork, definition_id: str, display_name: str) -> GiftCardService:
    return GiftCardService(
        definition_id=definition_id, display_name=display_name, **work.timestamps
    )
