"""Tests that need a system package skip without it. In CI that is a failure."""

import os

import pytest


def need(available, package):
    if not available:
        give_up = pytest.fail if os.environ.get("REQUIRE_SYSTEM_PACKAGES") else pytest.skip
        give_up(f"needs the system package {package}")
