"""Orders on the hosted payment form, and the fingerprints that have been used."""

from datetime import datetime

from gateway.store import tables
from gateway.store.logs import BoundedLog
from gateway.store.records import Checkout, SpentFingerprint
from gateway.store.repository import Repository


class Checkouts(BoundedLog[Checkout]):
    table = tables.checkouts
    record = Checkout

    def with_token(self, token: str) -> Checkout | None:
        return self._find_by("token", token) if token.isascii() else None


class SpentFingerprints(Repository[SpentFingerprint]):
    table = tables.spent_fingerprints
    record = SpentFingerprint

    def with_digest(self, digest: str) -> SpentFingerprint | None:
        return self._find_by("digest", digest)

    def prune(self, spent_before: datetime) -> None:
        column = self.table.c
        old = (column.merchant_id == self._merchant_id, column.spent_at < spent_before)
        self._transaction.query(self.table.delete().where(*old))
