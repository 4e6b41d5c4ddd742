"""Tables that keep only each merchant's latest records."""

from sqlalchemy import delete, select

from gateway.store import tables
from gateway.store.records import Delivery, JournalEntry
from gateway.store.repository import R, Repository

NO_MERCHANT = 0  # Owns the journal of requests that named no known login.
KEPT_RECORDS = 5000
TRIM_INTERVAL = 500


class Log(Repository[R]):
    def add(self, record: R) -> None:
        super().add(record)
        if record.id % TRIM_INTERVAL == 0:
            self._trim_after(record.id - TRIM_INTERVAL)

    def _trim_after(self, record_id: int) -> None:
        """Trim the log of each merchant that has written since that record."""
        column = self.table.c
        # Adding zero keeps SQLite from scanning the whole index of merchants for distinct values.
        writers = select((column.merchant_id + 0).label("id")).where(column.id > record_id)
        for writer in self._transaction.query(writers.distinct()):
            theirs = column.merchant_id == writer["id"]
            newest_first = select(column.id).where(theirs).order_by(column.id.desc())
            first_too_old = newest_first.offset(KEPT_RECORDS).limit(1).scalar_subquery()
            self._transaction.query(delete(self.table).where(theirs, column.id <= first_too_old))


class Journal(Log[JournalEntry]):
    table = tables.journal
    record = JournalEntry


class Deliveries(Log[Delivery]):
    table = tables.deliveries
    record = Delivery
