"""Runs the example shop's driver, and writes down for how long it or the shop was at work.

python timed_driver.py FILE WAY
"""

import runpy
import sys
import time
from pathlib import Path

from flask import g, request_finished, request_started

STARTED = time.perf_counter()
DRIVER = Path(__file__).parents[2] / "docs/example_shop/driver.py"
spans = []


def timed(questions):
    spans.append((STARTED, time.perf_counter()))
    for line in questions:
        asked = time.perf_counter()
        yield line
        spans.append((asked, time.perf_counter()))


@request_started.connect
def start_span(_app):
    g.started = time.perf_counter()


@request_finished.connect
def end_span(_app, **_):
    spans.append((g.started, time.perf_counter()))


def seconds_covered():
    """A post may reach the shop while the driver is at work, and that time counts once."""
    total = reached = 0
    for start, end in sorted(spans):
        total += max(end - max(start, reached), 0)
        reached = max(reached, end)
    return total


record, sys.stdin = Path(sys.argv.pop(1)), timed(sys.stdin)
runpy.run_path(str(DRIVER), run_name="__main__")
record.write_text(str(seconds_covered()))
