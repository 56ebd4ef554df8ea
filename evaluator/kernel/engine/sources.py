"""The files that the compiled core is made from, as they were when this process imported the package."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[2]
# Constants are frozen into the core, so their modules count.
_MODULES = {
    "model": ("limits", "units"),
    "arrays": (
        "bits",
        "cost_parts",
        "extra_rows",
        "graph",
        "job_rows",
        "kinds",
        "layout",
        "placing",
        "rows",
        "run",
        "work",
        "work_rows",
    ),
}
_SUFFIX = os.path.splitext(__file__)[1]  # .pyc in an install without sources


def read() -> list[bytes]:
    """Their contents now. Empty where they cannot be read, as in a frozen program."""
    try:
        package = _PACKAGE if _PACKAGE.is_dir() else _zipped()
        named = [package / folder / (name + _SUFFIX) for folder, names in _MODULES.items() for name in names]
        return [path.read_bytes() for path in (*named, *_below(package / "kernel"))]
    except (OSError, ValueError, KeyError):
        return []


def _zipped() -> Any:
    from importlib.resources import files

    return files("evaluator")


def _below(folder: Any) -> Iterator[Any]:
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        if path.name.endswith(_SUFFIX):
            yield path
        elif path.name != "__pycache__" and path.is_dir():
            yield from _below(path)


AS_IMPORTED = read()
