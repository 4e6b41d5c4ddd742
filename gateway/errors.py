"""Errors that carry a message for the person who can mend them."""


class StartupError(Exception):
    """The server cannot start. The message is one line: what is wrong and what to do."""


class NotFound(Exception):
    """The merchant or record that was named does not exist."""


class Conflict(Exception):
    """A well-formed request that the present state rules out."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
