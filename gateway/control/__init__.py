"""The control API: JSON for test code to set the emulator up and look inside it."""

from gateway.control import faults, ledger, merchants, openapi, traffic
from gateway.control.api import blueprint
from gateway.control.problems import problem_for

__all__ = ["blueprint", "faults", "ledger", "merchants", "openapi", "problem_for", "traffic"]
