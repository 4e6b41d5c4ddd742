"""What a tester has arranged for a merchant: its faults and its baseline."""

from gateway.merchants.faults import Fault
from gateway.store import tables
from gateway.store.records import Baseline
from gateway.store.repository import Repository, owned
from gateway.store.statements import Statement


class Faults(Repository[Fault]):
    table = tables.faults
    record = Fault

    _OLDEST_FIRST = Statement(owned(table).order_by(table.c.id))

    def oldest_first(self) -> list[Fault]:
        return list(self._all(self._OLDEST_FIRST))

    def remove(self, fault: Fault) -> None:
        self._transaction.query(self.table.delete().where(self.table.c.id == fault.id))


class Baselines(Repository[Baseline]):
    table = tables.baselines
    record = Baseline

    _ONLY = Statement(owned(table))

    def only(self) -> Baseline | None:
        return self._first(self._ONLY)
