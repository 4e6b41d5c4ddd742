"""Entry point for any WSGI server. `TENDERBOX_*` variables configure it."""

from gateway.app import create_app

app = create_app()
