"""The control API: JSON for test code to set the emulator up and look inside it."""

from gateway.ccg import control as ccg_control  # noqa: F401
from gateway.control import (
    faults,  # noqa: F401
    ledger,  # noqa: F401
    logs,  # noqa: F401
    merchants,  # noqa: F401
    openapi,  # noqa: F401
    orders,  # noqa: F401
)
from gateway.control.frame import blueprint
from gateway.control.problems import problem_for
from gateway.gr4vy import control  # noqa: F401

__all__ = ["blueprint", "problem_for"]
