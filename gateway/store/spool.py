"""A temporary file for the payments of an import, which may be too many to keep in memory."""

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass

from gateway.values.fields import Loaded


@dataclass(frozen=True, slots=True)
class SpooledRow:
    number: int  # This is its place in the file that it came from.
    payment: Loaded


class Spool:
    """Holds payments by id. The file has no name, so not even a kill leaves it behind."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE rows (id INTEGER PRIMARY KEY, number, payment)")

    def add(self, row: SpooledRow) -> None:
        values = (row.payment["id"], row.number, json.dumps(row.payment))
        self._database.execute("INSERT INTO rows VALUES (?, ?, ?)", values)

    def get(self, payment_id: int) -> SpooledRow | None:
        query = "SELECT number, payment FROM rows WHERE id = ?"
        found = self._database.execute(query, [payment_id]).fetchone()
        return SpooledRow(found[0], json.loads(found[1])) if found else None

    def chunks(self, size: int) -> Iterator[list[SpooledRow]]:
        """Yield all rows, lowest id first."""
        cursor = self._database.execute("SELECT number, payment FROM rows ORDER BY id")
        while found := cursor.fetchmany(size):
            yield [SpooledRow(number, json.loads(payment)) for number, payment in found]

    def close(self) -> None:
        self._database.close()
