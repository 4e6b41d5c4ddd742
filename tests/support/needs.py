"""Tests that need a system package skip without it. In CI that is a failure."""

import os
import shutil

import pytest


def need(available, package):
    if not available:
        give_up = pytest.fail if os.environ.get("REQUIRE_SYSTEM_PACKAGES") else pytest.skip
        give_up(f"needs the system package {package}")


def find_chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


def chromium():
    need(found := find_chromium(), "chromium")
    return found


def headless_chromium():
    """The build without a user interface, if it is there, since it does half the work."""
    return shutil.which("chromium-headless-shell") or chromium()
