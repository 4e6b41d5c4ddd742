"""Do the slow parts of a start. The fork server imports this once, before it forks."""

import tempfile
from importlib import import_module
from pathlib import Path

from gateway.app import create_app
from gateway.config import Config
from gateway.web.context import EXTENSION_NAME

for name in ("gateway.server.runner", "psycopg", "sqlalchemy.dialects.postgresql", "trustme"):
    import_module(name)

with tempfile.TemporaryDirectory() as folder:
    app = create_app(Config(instance=Path(folder)), background=False)
    app.extensions[EXTENSION_NAME].close()
