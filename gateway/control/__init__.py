"""The control API: JSON for test code to set the emulator up and look inside it."""

from gateway.control import ledger, merchants, traffic
from gateway.control.api import blueprint
from gateway.control.problems import problem_for

__all__ = ["blueprint", "ledger", "merchants", "problem_for", "traffic"]
