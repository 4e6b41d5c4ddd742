"""Orders on the hosted payment form, and the fingerprints that have been used."""

from sqlalchemy import bindparam

from gateway.store import tables
from gateway.store.logs import Log
from gateway.store.records import Checkout, SpentFingerprint
from gateway.store.repository import Repository, owned
from gateway.store.statements import Statement


class Checkouts(Log[Checkout]):
    table = tables.checkouts
    record = Checkout

    _BY_TOKEN = Statement(owned(table, table.c.token == bindparam("token")))

    def with_token(self, token: str) -> Checkout | None:
        return self._first(self._BY_TOKEN, token=token) if token.isascii() else None


class SpentFingerprints(Repository[SpentFingerprint]):
    table = tables.spent_fingerprints
    record = SpentFingerprint

    _BY_DIGEST = Statement(owned(table, table.c.digest == bindparam("digest")))

    def __contains__(self, digest: str) -> bool:
        return self._first(self._BY_DIGEST, digest=digest) is not None
