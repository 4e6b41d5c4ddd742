"""Prebuilt SQL statements, and the transaction that runs them.

SQLAlchemy builds and compiles every statement. The ones on the payment path then go straight to the
driver, because SQLAlchemy's work on each execution costs several times what SQLite's does.
"""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import (
    BindParameter,
    Connection,
    Delete,
    Dialect,
    Executable,
    Insert,
    Select,
    Table,
    Update,
    bindparam,
    text,
)
from sqlalchemy.sql import visitors
from sqlalchemy.sql.compiler import SQLCompiler

from gateway.store.columns import Converted

Clause = Select[Any] | Insert | Update | Delete
Row = dict[str, Any]
Parameters = Mapping[str, object]

_SKIP_IDS = {
    "sqlite": "UPDATE sqlite_sequence SET seq = seq + :count WHERE name = :table",
    # Unlike setval, this cannot take back an id that another process has drawn meanwhile.
    "postgresql": "SELECT max(nextval(pg_get_serial_sequence(:table, 'id'))) "
    "FROM generate_series(1, CAST(:count AS bigint))",
}


class Statement:
    """A statement built once, at import, with a named parameter for everything that varies."""

    def __init__(self, clause: Clause) -> None:
        # SQLAlchemy writes out such a list at each execution, which is the step that we skip.
        parts = visitors.iterate(clause)
        if any(isinstance(part, BindParameter) and part.expanding for part in parts):
            raise ValueError(
                "A Statement cannot look in_() a list of values. Compare with each value inside "
                "or_(), or run the clause with Transaction.query."
            )
        self._clause = clause
        self._compiled: dict[str, _Compiled] = {}

    @classmethod
    def insert(cls, table: Table) -> "Statement":
        names = (column.name for column in table.c if not column.primary_key)
        return cls(table.insert().values({name: bindparam(name) for name in names}))

    @classmethod
    def update(cls, table: Table, columns: Iterable[str]) -> "Statement":
        one_row = table.update().where(table.c.id == bindparam("row_id"))
        return cls(one_row.values({name: bindparam(name) for name in columns}))

    def compiled(self, dialect: Dialect) -> "_Compiled":
        if dialect.name not in self._compiled:
            self._compiled[dialect.name] = _Compiled(self._clause, dialect)
        return self._compiled[dialect.name]


class _Compiled:
    """The SQL text, and the `Converted` columns' conversions on the way in and out."""

    def __init__(self, clause: Clause, dialect: Dialect) -> None:
        compiled = clause.compile(dialect=dialect)
        assert isinstance(compiled, SQLCompiler)
        self.sql = compiled.string
        self._names = compiled.positiontup or []
        binds = [compiled.binds[name] for name in self._names]
        named = zip(self._names, binds, strict=True)
        self._constants = {name: bind.value for name, bind in named if not bind.required}
        self._to_database = [
            (position, bind.type.store)
            for position, bind in enumerate(binds)
            if isinstance(bind.type, Converted)
        ]
        columns = list(clause.selected_columns) if isinstance(clause, Select) else []
        # Rows become keyword arguments, which Python matches much faster by interned names.
        self._columns = [sys.intern(str(column.key)) for column in columns]
        self._from_database = [
            (name, column.type.load)
            for name, column in zip(self._columns, columns, strict=True)
            if isinstance(column.type, Converted)
        ]

    def arguments(self, parameters: Parameters) -> list[object]:
        if self._constants:
            parameters = {**self._constants, **parameters}
        values = [parameters[name] for name in self._names]
        for position, convert in self._to_database:
            if values[position] is not None:
                values[position] = convert(values[position])
        return values

    def row(self, values: Iterable[object]) -> Row:
        row = dict(zip(self._columns, values, strict=True))
        for name, convert in self._from_database:
            if row[name] is not None:
                row[name] = convert(row[name])
        return row


class Transaction:
    """One open database transaction, which runs prebuilt statements and ordinary ones."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._driver = connection.connection
        self.cursor = self._driver.cursor()
        self._dialect = connection.dialect

    def commit(self) -> None:
        self._driver.commit()

    def rollback(self) -> None:
        self._driver.rollback()

    def execute(self, statement: Statement, parameters: Parameters) -> list[Row]:
        compiled = statement.compiled(self._dialect)
        self.cursor.execute(compiled.sql, compiled.arguments(parameters))
        if self.cursor.description is None:
            return []
        return [compiled.row(values) for values in self.cursor.fetchall()]

    def insert(self, statement: Statement, row: Row) -> int:
        compiled = statement.compiled(self._dialect)
        self.cursor.execute(compiled.sql, compiled.arguments(row))
        if self.cursor.description is None:
            return int(self.cursor.lastrowid)
        return int(self.cursor.fetchall()[0][0])  # PostgreSQL returns it as a row.

    def skip_ids(self, table: Table, count: int) -> None:
        """Use up a table's next ids."""
        self.query(text(_SKIP_IDS[self._dialect.name]), {"table": table.name, "count": count})

    def query(self, clause: Executable, parameters: Parameters | None = None) -> list[Row]:
        """Run a statement that is not prebuilt, through SQLAlchemy."""
        result = self.connection.execute(clause, parameters)
        return [row._asdict() for row in result] if result.returns_rows else []
