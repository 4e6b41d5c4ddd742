"""localstripe as its own command runs it, but on loopback and with its file in this folder."""

import logging
import sys
from pathlib import Path

from aiohttp import web
from localstripe import resources, server

resources.open = lambda _shared_path, mode: Path("localstripe.pickle").open(mode)  # noqa: SIM115
logging.basicConfig(level=logging.INFO)
web.run_app(server.app, host="127.0.0.1", port=int(sys.argv[1]))
