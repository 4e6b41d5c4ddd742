"""Importing a download: all of its transactions, or none.

The whole file is read and checked before anything is written. No step holds the merchant, or the
database, for longer than one chunk takes. `services/imports.py` does the storing.
"""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import IO

from marshmallow import ValidationError, fields

from gateway.authorize_net.imports import old_payments
from gateway.authorize_net.imports.dates import DateOrder
from gateway.authorize_net.imports.download_rows import RowReader
from gateway.authorize_net.imports.sheet import ID, Mistake, Sheet
from gateway.errors import Conflict
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment, Status
from gateway.services import imports, journal
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.services.imports import Chunk
from gateway.store.payments import payment_as_json, payment_from_json
from gateway.store.spool import Spool, SpooledRow
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, Loaded, StrictSchema
from gateway.values.text import counted

CHUNK_SIZE = 250
_MOST_MISTAKES = 10
_ATTEMPTS = 3


class ImportOptionsSchema(StrictSchema):
    dry_run = fields.Boolean()
    date_order = Choice(DateOrder, metadata={"description": "For dates such as 1/2/2030."})


@dataclass(kw_only=True)
class Report:
    dry_run: bool
    added: int = 0
    expired: int = 0  # These are among the added.
    already_there: int = 0
    left_out: int = 0

    @property
    def summary(self) -> str:
        verb = "A dry run: this would import" if self.dry_run else "Imported"
        counts = {
            "Expired among them": self.expired,
            "Already there": self.already_there,
            "Errors and returns left out": self.left_out,
        }
        notes = "".join(f" {label}: {count:,}." for label, count in counts.items() if count)
        return f"{verb} {counted(self.added, 'transaction')}.{notes}"


def import_file(
    gateway: Gateway,
    login: str,
    caller: Caller,
    file: IO[bytes],
    *,
    dry_run: bool = False,
    date_order: str | None = None,
) -> Report:
    """Import a seekable file. Raises `ValidationError`, whose keys name rows and columns."""
    with closing(Spool()) as spool:
        job = _FileImport(gateway, login, spool)
        left_out = job.read(file, DateOrder(date_order) if date_order else None)
        for _ in range(_ATTEMPTS):
            report = Report(dry_run=dry_run, left_out=left_out)
            job.compare(report)
            if dry_run or not report.added or job.store(caller, report):
                return report
    raise Conflict("The merchant's transactions kept changing, so nothing was imported. Try again.")


class _Mistakes:
    """Collects a file's first mistakes, so that one run shows several."""

    def __init__(self) -> None:
        self._found: dict[str, list[str]] = {}

    def add(self, mistake: Mistake) -> None:
        self._found[mistake.place] = [str(mistake)]
        if len(self._found) == _MOST_MISTAKES:
            self.raise_any()

    def raise_any(self) -> None:
        if self._found:
            raise ValidationError(self._found)


class _FileImport:
    def __init__(self, gateway: Gateway, login: str, spool: Spool) -> None:
        self._gateway, self._login, self._spool = gateway, login, spool
        # `compare` notes these two, and `store` gives up if they show that it is out of date.
        self._imported_count, self._newest_id = 0, 0

    def read(self, file: IO[bytes], date_order: DateOrder | None) -> int:
        """Check every row, and put its payment in the spool. Returns how many were left out."""
        with self._gateway.view(self._login) as work:
            merchant, now = work.merchant, work.now
        mistakes, left_out = _Mistakes(), 0
        try:
            sheet = Sheet(file)
            reader = RowReader(sheet, merchant, now, date_order)
            with closing(sheet.rows()) as rows:
                for row in filter(reader.is_transaction, rows):
                    try:
                        if old := reader.read(row):
                            self._keep(row.number, old_payments.build(old, merchant.cutoff, now))
                        else:
                            left_out += 1
                    except Mistake as mistake:
                        mistakes.add(mistake)
        except Mistake as mistake:  # The rest of the file cannot be read.
            mistakes.add(mistake)
        mistakes.raise_any()
        return left_out

    def compare(self, report: Report) -> None:
        """Count the payments that are new. One whose id is another payment's is a mistake."""
        with self._gateway.view(self._login) as work:
            self._imported_count = work.payments.count_imported()
            self._newest_id = work.payments.newest_issued_id()
        mistakes = _Mistakes()
        for chunk in self._with_stored():
            for row, stored in chunk:
                if stored is None:
                    report.added += 1
                    report.expired += row.payment["status"] == Status.EXPIRED
                elif _is_same(stored, payment_from_json(row.payment)):
                    report.already_there += 1
                else:
                    other = f"{format_amount(stored.amount)} by {stored.instrument.label}"
                    taken = f"This merchant has another transaction {stored.id}, of {other}."
                    mistakes.add(Mistake(taken, row.number, ID))
        mistakes.raise_any()

    def store(self, caller: Caller, report: Report) -> bool:
        """Store the new payments. Returns False, with none stored, if `compare` is out of date."""
        chunk_ids, count = [], 0
        for chunk in self._with_stored():
            if new := [row.payment for row, stored in chunk if stored is None]:
                chunk_ids.append(self._add_chunk(new))
                count += len(new)
        with self._gateway.work(self._login) as work:
            # A reset or a pruning takes the oldest chunk first.
            is_whole = count == report.added and work.documents(Chunk).get(chunk_ids[0])
            if is_whole and not self._have_ids_been_taken(work):
                imports.begin(work, chunk_ids)
                explanation = report.summary[0].lower() + report.summary[1:-1]
                journal.publish(work, journal.new_entry(caller, "Import", explanation))
                is_accepted = True
            else:
                is_accepted = False
        if not is_accepted:
            self._discard(chunk_ids)
        return is_accepted

    def _keep(self, number: int, payment: Payment) -> None:
        """Add a payment to the spool. Downloads that overlap may repeat a row."""
        row = SpooledRow(number, payment_as_json(payment))
        if (earlier := self._spool.get(payment.id)) is None:
            self._spool.add(row)
        elif earlier.payment != row.payment:
            raise Mistake(f"Row {earlier.number} has this id too, with other values.", number, ID)

    def _with_stored(self) -> Iterator[list[tuple[SpooledRow, Payment | None]]]:
        """Yield the spool in chunks, each row with the merchant's payment that has its id."""
        for rows in self._spool.chunks(CHUNK_SIZE):
            with self._gateway.view(self._login) as work:
                stored = work.payments.with_ids([row.payment["id"] for row in rows])
            yield [(row, stored.get(row.payment["id"])) for row in rows]

    def _add_chunk(self, payments: list[Loaded]) -> int:
        with self._gateway.work(self._login) as work:
            chunk = Chunk(payments=payments, **work.timestamps)
            work.documents(Chunk).add(chunk)
        return chunk.id

    def _have_ids_been_taken(self, work: UnitOfWork) -> bool:
        if work.payments.count_imported() != self._imported_count:
            return True
        return any(map(self._spool.get, work.payments.ids_issued_after(self._newest_id)))

    def _discard(self, chunk_ids: list[int]) -> None:
        for chunk_id in chunk_ids:
            with self._gateway.work(self._login) as work:
                if chunk := work.documents(Chunk).get(chunk_id):
                    work.documents(Chunk).remove(chunk)


def _is_same(stored: Payment, read: Payment) -> bool:
    """Tell whether a row describes a stored payment, which may have been captured since."""
    amounts = {stored.authorization_amount, stored.amount}
    digits = {stored.instrument.last_four, read.instrument.last_four} - {""}
    return len(digits) < 2 and bool(amounts & {read.authorization_amount, read.amount})
