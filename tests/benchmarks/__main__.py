"""`make bench`. Name benchmarks to run only those; `revision=REV` takes a git revision."""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks import (
    apis,
    audit,
    backlogs,
    check,
    fixtures,
    imports,
    large_requests,
    one_connection,
    profiles,
    revision,
    rival,
    sales,
    scale,
    settlement,
    stages,
    subscriptions,
    suite,
    webhooks,
)

BENCHMARKS = {
    each.__name__.rpartition(".")[2]: each
    for each in (
        *(suite, fixtures, sales, one_connection, rival, stages, apis, large_requests),
        *(settlement, scale, profiles, subscriptions, webhooks, backlogs, audit, imports),
        *(check, revision),
    )
}

for typed in sys.argv[1:] or BENCHMARKS:
    name, *arguments = typed.split("=", 1)
    if name not in BENCHMARKS:
        sys.exit(f"Choose from: {', '.join(BENCHMARKS)}")
    print(f"\n{name}: {BENCHMARKS[name].__doc__}")
    with tempfile.TemporaryDirectory() as folder:
        BENCHMARKS[name].measure(Path(folder), *arguments)
