"""The steps that a request to any payment API takes, whatever its format."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from flask import Response

from gateway.services.gateway import Stopping, UnknownMerchant
from gateway.services.journal import log
from gateway.store.records import JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote
from gateway.web.bodies import Unreadable, discard_unread
from gateway.web.context import current_caller, current_gateway
from gateway.web.fault_responses import apply_fault


class Exchange(ABC):
    """One request and its response. A subclass supplies its API's own words."""

    # The steps raise these for a request that reaches no merchant.
    WITHOUT_MERCHANT: tuple[type[Exception], ...] = (Unreadable, UnknownMerchant)

    def __init__(self) -> None:
        self.gateway, self.caller = current_gateway(), current_caller()

    @abstractmethod
    def read(self) -> str:
        """Read the request, holding no lock, and return the login of its merchant."""

    @abstractmethod
    def handle(self, work: UnitOfWork) -> Callable[[], Response]:
        """Act on the request and publish it. Returns what builds the response after the commit."""

    @abstractmethod
    def refuse(self, error: Exception) -> tuple[JournalEntry, Callable[[], Response]]:
        """Describe and answer a request that reached no merchant."""

    @abstractmethod
    def internal_error(self) -> Response:
        """Answer when the emulator itself has failed. This must not need the database."""

    def serve(self) -> Response:
        try:
            response = self._respond()
        except Stopping:
            response = self.internal_error()
        except Exception:
            log.exception(f"A request to {quote(self.caller.path)} failed")
            response = self.internal_error()
        return discard_unread(response)

    def _respond(self) -> Response:
        try:
            with self.gateway.work(self.read()) as work:
                respond = self.handle(work)
            return apply_fault(work.fault, respond())
        except self.WITHOUT_MERCHANT as error:
            entry, respond = self.refuse(error)
            self.gateway.journal_without_merchant(entry)
            return respond()
