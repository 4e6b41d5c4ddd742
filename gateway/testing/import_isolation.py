"""Import hooks that keep our `gateway` and `relay` apart from a project's of the same names.

The project's tests must import its modules, and our server ours, whichever `sys.path` has first.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_NAMES = ("gateway", "relay")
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
        for finder in sys.meta_path:
            if hasattr(finder, "find_spec") and not isinstance(finder, _ProjectFinder):
                spec = finder.find_spec(name, elsewhere)
                if spec and spec.origin and Path(spec.origin).resolve().parent != _ROOT / name:
                    return spec
        return None


def prefer_the_projects() -> None:
    sys.meta_path.insert(0, _ProjectFinder())


def run_command() -> None:
    """Run the `tenderbox` command with our own packages. This is its entry point."""
    sys.meta_path.insert(0, _TenderboxFinder())
    import_module("gateway.cli").main(prog_name="tenderbox")
