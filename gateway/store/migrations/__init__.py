"""Schema migrations: creating a database, or bringing one up to this version's schema."""

from pathlib import Path
from random import Random

from sqlalchemy import Connection, inspect, text

from gateway.errors import StartupError
from gateway.store.tables import ID_STARTS, metadata, prepare_for_postgresql

_FOLDER = Path(__file__).parent
_START_IDS = {
    "sqlite": "INSERT INTO sqlite_sequence (name, seq) VALUES (:table, :last_id)",
    "postgresql": "SELECT setval(pg_get_serial_sequence(:table, 'id'), :last_id)",
}
_LAST_ID = {
    "sqlite": "SELECT max(seq) FROM sqlite_sequence WHERE name = :table",
    "postgresql": "SELECT pg_sequence_last_value(pg_get_serial_sequence(:table, 'id'))",
}


def revisions() -> list[str]:
    """List the revisions, oldest first. Each one's file is `r<revision>_<subject>.py`."""
    return sorted(path.name[1:].split("_")[0] for path in _FOLDER.glob("versions/r*.py"))


def current_revision(connection: Connection) -> str | None:
    tables = inspect(connection).get_table_names()
    if "alembic_version" in tables:
        return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if tables:
        raise StartupError("holds another program's tables. Give Tenderbox a database of its own.")
    return None


def prepare(connection: Connection) -> bool:
    """Create or migrate the schema in the caller's transaction. Returns whether it was created."""
    current, known = current_revision(connection), revisions()
    if current is None:
        _create(connection, known[-1])
    elif current not in known:
        raise StartupError(
            f"was written by a newer Tenderbox (schema {current}; this one knows up to "
            f"{known[-1]}). Upgrade Tenderbox, or use another database."
        )
    elif current != known[-1]:
        migrate(connection, known[-1])
    return current is None


def migrate(connection: Connection, revision: str) -> None:
    # Alembic costs start-up time and memory, so only a database that is behind pays for it.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, revision)


def start_ids(connection: Connection, table: str, first_id: int) -> None:
    if connection.dialect.name == "sqlite":  # Its table of sequences has no key to replace by.
        connection.execute(
            text("DELETE FROM sqlite_sequence WHERE name = :table"), {"table": table}
        )
    statement = text(_START_IDS[connection.dialect.name])
    connection.execute(statement, {"table": table, "last_id": first_id - 1})


def skip_ids(connection: Connection, seed: int) -> None:
    """Move each table's next id forward, to a place that the seed decides."""
    chance = Random(seed)
    for table, starts in ID_STARTS.items():
        last_id = connection.scalar(text(_LAST_ID[connection.dialect.name]), {"table": table})
        if ahead := range(max(starts.start, (last_id or 0) + 1), starts.stop):
            start_ids(connection, table, chance.choice(ahead))


def _create(connection: Connection, revision: str) -> None:
    """Create the latest schema directly. A test checks that the migrations give the same."""
    if connection.dialect.name == "postgresql":
        prepare_for_postgresql()
    metadata.create_all(connection, checkfirst=False)
    for table, starts in ID_STARTS.items():
        start_ids(connection, table, starts.start)
    connection.execute(text("CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY)"))
    connection.execute(text("INSERT INTO alembic_version VALUES (:head)"), {"head": revision})
