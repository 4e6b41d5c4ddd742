"""`make drills`: things go wrong on purpose, on both databases. Name drills to run only those.

`kill=1000` gives a drill its count, and a database's name runs the drills on that one alone.
Each drill asserts what must hold and returns its counts. `tests/test_drills.py` has the short form.
"""

import logging
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from tests.drills import costly_requests, crashes, fuzzing, privacy, relays, stalls
from tests.support import postgres

DATABASES = ("sqlite", "postgresql")
TAKE_A_COUNT = ("kill", "sigterm", "restart", "stalls", "receivers", "fuzz", "costly", "secrets")
# Each with the databases that it runs on.
DRILLS = {
    "kill": (crashes.kill_under_load, "sqlite postgresql"),
    "sigterm": (crashes.stop_politely, "sqlite postgresql"),
    "disk": (crashes.fill_the_disk, "sqlite"),
    "restart": (crashes.restart_the_database, "postgresql"),
    "relays": (relays.stick_relays, "sqlite postgresql"),
    "stalls": (stalls.stall_connections, "sqlite postgresql"),
    "catch-up": (stalls.queue_behind_a_catch_up, "sqlite postgresql"),
    "files": (stalls.run_short_of_files, "sqlite postgresql"),
    "receivers": (stalls.silence_receivers, "sqlite postgresql"),
    "fuzz": (fuzzing.fuzz_decoders, "sqlite postgresql"),
    "costly": (costly_requests.search_costly_requests, "sqlite"),
    "secrets": (privacy.search_for_secrets, "sqlite postgresql"),
    "isolation": (privacy.use_anothers_ids, "sqlite postgresql"),
}

sys.stdout.reconfigure(line_buffering=True)
logging.getLogger("tenderbox").addHandler(logging.NullHandler())
only = [each for each in sys.argv[1:] if each in DATABASES]
with ExitStack() as stack:
    cluster = stack.enter_context(postgres.cluster()) if postgres.programs() else None
    for argument in [each for each in sys.argv[1:] if each not in only] or DRILLS:
        name, _, count = argument.partition("=")
        if name not in DRILLS or (count and not (count.isdigit() and name in TAKE_A_COUNT)):
            sys.exit(f"Choose from {', '.join(DRILLS)}. {', '.join(TAKE_A_COUNT)} take =COUNT.")
        drill, databases = DRILLS[name]
        print(f"\n{name}: {drill.__doc__}")
        for database in (each for each in databases.split() if each in (only or DATABASES)):
            if database == "postgresql" and cluster is None:
                print("  postgresql: skipped, because it is not installed")
                continue
            url = cluster.new_database() if database == "postgresql" else None
            with tempfile.TemporaryDirectory() as folder:
                counts = drill(Path(folder), url, *[int(count)] if count else [])
            print(f"  {database}:", ", ".join(f"{n:,} {what}" for what, n in counts.items()))
