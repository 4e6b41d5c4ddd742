"""Clients' own CA files: adding our CA to one for a time (`--trust-in`), and finding likely ones.

Each server appends a numbered block, and while it runs it locks the byte of that number, far past
the file's end. The system frees the lock of a killed server, so the next can tell that its block is
left over, while servers that run side by side keep theirs.
"""

import os
import re
import secrets
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import click

from gateway.errors import StartupError

# The block starts with a line break, because the file may not end with one.
_BLOCK = (
    "\n# Begin Tenderbox {number}. It removes this block when it stops.\n{pem}# End Tenderbox\n"
)
_ANY_BLOCK = re.compile(rb"\n# Begin Tenderbox (\d{10})\..*?\n# End Tenderbox\r?\n", re.DOTALL)
_CERTIFICATE = re.compile(rb"-----BEGIN (TRUSTED )?CERTIFICATE-----")
_NUMBERS = range(2**30, 2**31 - 1)
_EDITING = _NUMBERS.stop  # A server locks this byte while it changes the file.
_WAIT_SECONDS, _RETRY_SECONDS = 10, 0.01

_SUFFIXES = (".pem", ".crt", ".cer", ".cert", ".ca-bundle")
_LARGEST_FILE_BYTES = 2 * 1024 * 1024
_SEARCH_SECONDS = 2
_PAYMENT_WORDS = re.compile(r"authorize|authnet|merchant|payment|gr4vy", re.IGNORECASE)


@contextmanager
def trusted_in(path: Path, pem: str) -> Iterator[None]:
    """Keep certificates in a CA file until the block ends. Raises `StartupError`."""
    number = secrets.choice(_NUMBERS)
    with ExitStack() as stack:
        try:
            file = stack.enter_context(path.open("r+b", buffering=0))
            with _editing(file, path):
                _remove_blocks(file, number)
                if (content := _read(file)).strip() and not _CERTIFICATE.search(content):
                    raise StartupError(f"--trust-in takes a file of PEM certificates, not {path}.")
                _try_lock(file, number)
                stack.callback(_withdraw, path, number, file)
                _write_end(file, len(content), _BLOCK.format(number=number, pem=pem).encode())
        except OSError as error:
            raise StartupError(f"Cannot add the CA to {path}: {error.strerror}.") from None
        yield


def _withdraw(path: Path, number: int, held: BinaryIO) -> None:
    """Take our block out. The file is opened again, because the command may have replaced it."""
    held.close()
    try:
        with path.open("r+b", buffering=0) as file, _editing(file, path):
            _remove_blocks(file, number)
    except FileNotFoundError:
        pass
    except OSError as error:
        click.echo(f"Warning: Tenderbox's CA is still in {path}: {error.strerror}.", err=True)


@contextmanager
def _editing(file: BinaryIO, path: Path) -> Iterator[None]:
    """Keep other servers from changing the file, and give it back its times afterwards."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while not _try_lock(file, _EDITING):
        if time.monotonic() > deadline:
            raise TimeoutError(0, "another program has locked it")
        time.sleep(_RETRY_SECONDS)
    before = os.fstat(file.fileno())
    try:
        yield
    finally:
        with suppress(OSError):  # Only the file's owner may.
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        _unlock(file, _EDITING)


def _remove_blocks(file: BinaryIO, own_number: int) -> None:
    """Remove our own block, and those of servers that no longer run."""
    content = _read(file)
    for block in reversed(list(_ANY_BLOCK.finditer(content))):
        if (number := int(block[1])) == own_number or _is_unlocked(file, number):
            before, after = content[: block.start()], content[block.end() :]
            if after[:1] not in (b"", b"\n") and not before.endswith(b"\n"):
                after = b"\n" + after  # Someone has added to the file, and needs that line break.
            _write_end(file, len(before), after)
            content = before + after


def _read(file: BinaryIO) -> bytes:
    file.seek(0)
    return file.read()


def _write_end(file: BinaryIO, offset: int, content: bytes) -> None:
    """Replace the file's end in place, so that its links, owner and own certificates are safe."""
    file.seek(offset)
    while content:
        content = content[file.write(content) :]
    file.truncate()


def _is_unlocked(file: BinaryIO, offset: int) -> bool:
    if is_free := _try_lock(file, offset):
        _unlock(file, offset)
    return is_free


def _try_lock(file: BinaryIO, offset: int) -> bool:
    try:
        _set_lock(file, offset, is_held=True)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _unlock(file: BinaryIO, offset: int) -> None:
    _set_lock(file, offset, is_held=False)


def _set_lock(file: BinaryIO, offset: int, *, is_held: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        file.seek(offset)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if is_held else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB if is_held else fcntl.LOCK_UN, 1, offset)


def find_likely(folder: Path, pem: str, known: Collection[Path]) -> list[Path]:
    """List the CA files under a folder that lack our certificates, a payment library's first.

    The `known` files are not opened, because closing a file ends this process's locks on it.
    """
    found, deadline = [], time.monotonic() + _SEARCH_SECONDS
    skipped = {path.resolve() for path in known}
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if name != ".git")
        for path in (Path(parent, name) for name in names if name.lower().endswith(_SUFFIXES)):
            with suppress(OSError):
                if path.is_file() and path.resolve() not in skipped and _lacks(path, pem):
                    found.append(path.relative_to(folder))
        if time.monotonic() > deadline:
            break
    return sorted(found, key=lambda path: (not _PAYMENT_WORDS.search(str(path)), path))


def _lacks(path: Path, pem: str) -> bool:
    """Tell whether a file holds certificates, but neither ours nor a key."""
    with path.open("rb") as file:
        content = file.read(_LARGEST_FILE_BYTES).replace(b"\r\n", b"\n")
    is_for_trust = _CERTIFICATE.search(content) and b"PRIVATE KEY-----" not in content
    return bool(is_for_trust) and pem.encode() not in content
