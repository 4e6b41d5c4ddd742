"""The former name of `server_process`."""

from .server_process import reap, shared_server

__all__ = ["reap", "shared_server"]
