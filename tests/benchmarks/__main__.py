"""`make bench`. Name benchmarks to run only those."""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks import (
    apis,
    fixtures,
    profiles,
    rival,
    sales,
    scale,
    stages,
    subscriptions,
    webhooks,
)

BENCHMARKS = {
    each.__name__.rpartition(".")[2]: each
    for each in (sales, rival, stages, apis, scale, profiles, subscriptions, webhooks, fixtures)
}

for name in sys.argv[1:] or BENCHMARKS:
    if name not in BENCHMARKS:
        sys.exit(f"Choose from: {', '.join(BENCHMARKS)}")
    print(f"\n{name}: {BENCHMARKS[name].__doc__}")
    with tempfile.TemporaryDirectory() as folder:
        BENCHMARKS[name].measure(Path(folder))
