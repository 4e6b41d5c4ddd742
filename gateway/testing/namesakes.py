"""The former name of `import_isolation`, which installed `tenderbox` commands still import."""

from .import_isolation import prefer_the_projects, run_command

__all__ = ["prefer_the_projects", "run_command"]
