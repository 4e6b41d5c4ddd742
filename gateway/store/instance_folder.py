"""The folder that holds the database and the server's secrets."""

import secrets
import tempfile
from pathlib import Path

from gateway.errors import StartupError


def prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise StartupError(
            f"Cannot write to the instance folder {folder}: {cause}. Choose another --instance."
        ) from None


def persistent_secret(path: Path) -> str:
    """Read a random secret from a file, creating it safely if processes start at once."""
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
                draft.write(secrets.token_urlsafe(24) + "\n")
            _publish(Path(draft.name), path)
        secret = path.read_text().strip()
    except (OSError, ValueError) as error:
        raise StartupError(f"Cannot use {path}: {error}.") from None
    if not secret:
        raise StartupError(f"{path} is empty. Delete it, and a new one will be made.")
    return secret


def _publish(draft: Path, path: Path) -> None:
    try:
        path.hardlink_to(draft)  # Unlike a rename, this fails if another process was first.
    except FileExistsError:
        pass
    except OSError:  # Some shared folders have no links.
        draft.replace(path)
    draft.unlink(missing_ok=True)
