"""Who sent a request, as use cases and the journal need to know it."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Caller:
    address: str
    method: str
    path: str
    why_remote: str  # Empty for a local caller. Otherwise it names the flag that would help.

    @property
    def is_local(self) -> bool:
        return not self.why_remote


# The journal names this caller for what the passing of time causes.
THE_CLOCK = Caller(address="", method="", path="", why_remote="")
