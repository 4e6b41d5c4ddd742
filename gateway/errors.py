"""The shared exceptions. Their messages say what went wrong and how to fix it."""

from collections.abc import Mapping

KeyPath = tuple[str | int, ...]  # The keys and indexes that lead to a value.


class StartupError(Exception):
    """The server cannot start. The message is one line: what is wrong and what to do."""


class NotFound(Exception):
    """The merchant or record that was named does not exist."""


class Conflict(Exception):
    """A well-formed request that the current state does not allow."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class ApiError(Conflict):
    """A JSON API's refusal. The message is for the response, and `advice` for the journal."""

    def __init__(
        self,
        status: int,
        message: str,
        *,
        path: KeyPath = (),
        location: str = "body",
        code: str = "",
        advice: str = "",
        extra: Mapping[str, object] | None = None,
    ) -> None:
        super().__init__(message, field=".".join(map(str, path)) or None)
        self.status = status
        self.problems = [(path, message)]
        self.location = location
        self.code = code  # The API's own error code, where the status does not imply it.
        self.advice = advice
        self.extra = extra or {}  # Further members of the error body.
