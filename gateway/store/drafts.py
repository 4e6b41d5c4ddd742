"""Drafts of a database file. One is renamed into place when it is whole, or else cleared away."""

import os
import re
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gateway.errors import StartupError
from gateway.store.sqlite import lock_out_servers

_PREFIX, _DRAFT = ".tenderbox-", "draft.db"
_OWN_FILE = re.compile(r"draft\.db(-wal|-shm|-journal)?|\.draft\.lock(-journal)?")


@contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """Make a private file to rename to `path` at the end, so that a failure changes nothing."""
    clear_abandoned(path.parent)
    with tempfile.TemporaryDirectory(prefix=_PREFIX, dir=path.parent) as folder:
        draft = Path(folder) / _DRAFT
        with lock_out_servers(draft):  # The lock ends with this process, however that ends.
            draft.touch(mode=0o600)  # It will hold the merchants' keys.
            yield draft


def publish(draft: Path, path: Path) -> None:
    """Rename a draft once it is on the disk, or a power cut could leave an empty file."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    draft.replace(path)


def clear_abandoned(parent: Path) -> None:
    """Delete the drafts that killed commands have left in a folder."""
    for folder in parent.glob(f"{_PREFIX}*"):
        with suppress(OSError, sqlite3.Error, StartupError):  # It is in use, or is another user's.
            names = [each.name for each in folder.iterdir()]
            if names and all(map(_OWN_FILE.fullmatch, names)) and not folder.is_symlink():
                with lock_out_servers(folder / _DRAFT):
                    pass
                shutil.rmtree(folder)
