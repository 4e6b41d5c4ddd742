"""`make drills`: things go wrong on purpose, on both databases. Name drills to run only those.

Each drill asserts what must hold and returns its counts. `tests/test_drills.py` has the short form.
"""

import logging
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from tests.drills import crashes, fuzzing, privacy, relays
from tests.support import postgres

# Each with the databases that it runs on.
DRILLS = {
    "kill": (crashes.kill_under_load, "sqlite postgresql"),
    "sigterm": (crashes.stop_politely, "sqlite postgresql"),
    "disk": (crashes.fill_the_disk, "sqlite"),
    "restart": (crashes.restart_the_database, "postgresql"),
    "relays": (relays.stick_relays, "sqlite postgresql"),
    "fuzz": (fuzzing.fuzz_decoders, "sqlite postgresql"),
    "secrets": (privacy.search_for_secrets, "sqlite postgresql"),
    "isolation": (privacy.use_anothers_ids, "sqlite postgresql"),
}

sys.stdout.reconfigure(line_buffering=True)
logging.getLogger("tenderbox").addHandler(logging.NullHandler())
with ExitStack() as stack:
    cluster = stack.enter_context(postgres.cluster()) if postgres.programs() else None
    for name in sys.argv[1:] or DRILLS:
        if name not in DRILLS:
            sys.exit(f"Choose from: {', '.join(DRILLS)}")
        drill, databases = DRILLS[name]
        print(f"\n{name}: {drill.__doc__}")
        for database in databases.split():
            if database == "postgresql" and cluster is None:
                print("  postgresql: skipped, because it is not installed")
                continue
            url = cluster.new_database() if database == "postgresql" else None
            with tempfile.TemporaryDirectory() as folder:
                counts = drill(Path(folder), url)
            print(f"  {database}:", ", ".join(f"{n:,} {what}" for what, n in counts.items()))
