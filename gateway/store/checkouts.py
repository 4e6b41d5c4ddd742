"""The fingerprints that have paid for something, and so cannot again."""

from sqlalchemy import bindparam

from gateway.store import tables
from gateway.store.records import SpentFingerprint
from gateway.store.repository import Repository, owned
from gateway.store.statements import Statement


class SpentFingerprints(Repository[SpentFingerprint]):
    table = tables.spent_fingerprints
    record = SpentFingerprint

    _BY_DIGEST = Statement(owned(table, table.c.digest == bindparam("digest")))

    def __contains__(self, digest: str) -> bool:
        return self._first(self._BY_DIGEST, digest=digest) is not None
