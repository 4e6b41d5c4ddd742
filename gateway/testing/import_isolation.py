"""Import hooks that keep the server's top-level modules apart from a project's of the same names.

The project's tests must import its modules, and our server ours, whichever `sys.path` has first.
"""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_NAMES = ("gateway", "relay", "wsgi")
_HERE = Path(__file__).resolve().parent
_ROOT = _HERE.parents[1] if _HERE.parent.name == "gateway" else _HERE.parent


class _TenderboxFinder:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [str(_ROOT)]) if name in _NAMES else None


class _ProjectFinder:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in _NAMES:
            return None
        elsewhere = [entry for entry in sys.path if Path(entry).resolve() != _ROOT]
        ours = (_ROOT / name / "__init__.py", _ROOT / f"{name}.py")
        for finder in sys.meta_path:
            if hasattr(finder, "find_spec") and not isinstance(finder, _ProjectFinder):
                spec = finder.find_spec(name, elsewhere)
                if spec and spec.origin and Path(spec.origin).resolve() not in ours:
                    return spec
        return _namespace_package(name, elsewhere)


def _namespace_package(name: str, entries: list[str]) -> ModuleSpec | None:
    """Find the project's folders that lack an `__init__.py`. Python would pass them over for ours.

    Ours comes after them, so that a mere folder of tests does not hide `gateway.testing`.
    """
    found = PathFinder.find_spec(name, entries)
    if not found or found.origin or not (_ROOT / name).is_dir():
        return None
    spec = ModuleSpec(name, None, is_package=True)
    folders = [str(Path(entry, name).resolve()) for entry in entries if Path(entry, name).is_dir()]
    spec.submodule_search_locations = [*folders, str(_ROOT / name)]
    return spec


def prefer_the_projects() -> None:
    """Let the project's modules win over the server's, if the server is installed here."""
    if (_ROOT / "gateway" / "testing" / Path(__file__).name).exists():
        sys.meta_path.insert(0, _ProjectFinder())


def run_command() -> None:
    """Run the `tenderbox` command with our own packages. This is its entry point."""
    sys.meta_path.insert(0, _TenderboxFinder())
    import_module("gateway.cli").main(prog_name="tenderbox")
