"""A server's memory, as Linux counts it."""

import re
from pathlib import Path

from tests.support.processes import descendants


def _megabytes(pid, file, name):
    return (
        int(re.search(rf"^{name}:\s+(\d+)", Path(f"/proc/{pid}/{file}").read_text(), re.M)[1])
        / 1024
    )


def memory_mb(pid):
    """Of all its processes, with each page that they share counted once."""
    return sum(_megabytes(each, "smaps_rollup", "Pss") for each in (pid, *descendants(pid)))


def peak_mb(pid):
    return max(_megabytes(each, "status", "VmHWM") for each in (pid, *descendants(pid)))
