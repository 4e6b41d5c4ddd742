"""Entry point for any WSGI server. `TENDERBOX_*` variables configure it."""

import atexit
import os
from functools import partial

from gateway.app import create_app
from gateway.services import worker
from gateway.web.context import EXTENSION_NAME

app = create_app()
gateway = app.extensions[EXTENSION_NAME]
atexit.register(gateway.close)

if hasattr(os, "register_at_fork"):
    # For a server that forks after loading this: neither connections nor threads cross a fork.
    os.register_at_fork(before=gateway.close, after_in_child=partial(worker.start, gateway))
