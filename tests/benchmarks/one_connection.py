"""Each API's payments a second over one connection, beside a form sale's."""

import itertools

from tests.benchmarks.apis import APIS
from tests.benchmarks.load import Run, serving, with_bare_sockets

ROUNDS = 30
SECONDS = 0.2


def measure(folder):
    with serving(folder) as server:
        callers = {api: requests(server.new_shop()) for api, (_, _, requests) in APIS.items()}
        runs = dict.fromkeys(APIS, Run())
        for _, (api, (path, expect, _)) in itertools.product(range(ROUNDS), APIS.items()):
            runs[api] += with_bare_sockets(
                server.port, path, [callers[api]], expect=expect, seconds=SECONDS
            )
    for api, run in runs.items():
        print(f"{api:<20}{run.rate:>7.0f} a second{run.rate / runs['transact.dll'].rate:>7.0%}")
