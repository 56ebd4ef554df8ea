"""Keep the compiled core on disk, under a name that changes with its sources and with what compiled it.

A file begins with the checksum of the rest, so one that is cut short or damaged is passed over and written afresh.
Looking for a file needs no numba, and reading one needs no right to write.
"""

import hashlib
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[2]
_SOURCES = (
    "kernel/**/*.py",
    "model/limits.py",
    *(f"arrays/{name}.py" for name in ("bits", "kinds", "layout", "rows", "run")),
)
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def folders() -> list[Path]:
    """Where the core is looked for, and saved in the first that can be written to."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "schedule-evaluator")]
    users = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "schedule-evaluator")
    return [Path(__file__).with_name("__pycache__"), *[users] * users.is_absolute()]


@cache
def source_digest() -> str:
    """Of every file that the core is made from. Constants are frozen into it, so their modules count."""
    digest = hashlib.sha256()
    for pattern in _SOURCES:
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def seems_filled() -> bool:
    """Whether there is a core made from these sources. It may yet prove damaged, or made for another machine."""
    for folder in folders():
        with suppress(OSError):
            if any(folder.glob(_name("*"))):
                return True
    return False


def read(target: str) -> tuple[Path, bytes] | None:
    """The first sound core for a compiler and machine, with its place."""
    for path in _paths(target):
        with suppress(OSError):
            stored = path.read_bytes()
            checksum, core = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(core).digest():
                return path, core
    return None


def write(target: str, core: bytes) -> Path:
    """Save a core in the first folder that takes it, and return its place. Raises the last folder's OSError."""
    *preferred, last = _paths(target)
    for path in preferred:
        with suppress(OSError):
            return _write_whole(path, core)
    return _write_whole(last, core)


def _write_whole(path: Path, core: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, "core")
        draft.write_bytes(hashlib.sha256(core).digest() + core)
        return draft.replace(path)


def _paths(target: str) -> list[Path]:
    name = _name(hashlib.sha256(target.encode()).hexdigest()[:16])
    return [folder / name for folder in folders()]


def _name(target_digest: str) -> str:
    return f"core-{source_digest()}-{target_digest}.bin"
