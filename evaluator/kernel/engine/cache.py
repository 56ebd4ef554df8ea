"""Keep the compiled core on disk, under a name that changes with its sources and with what compiled it.

A file begins with the checksum of its name and the rest, so one that is damaged or renamed is passed over and written
afresh. Loading a core runs its code, so one that another user could have written is passed over too.
Looking for a file needs no numba, and reading one needs no right to write.
"""

import hashlib
import os
import stat
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from evaluator.kernel.engine import sources

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def folders() -> list[Path]:
    """Where the core is looked for, and saved in the first that can be written to.

    None is inside the package, where a file that pip does not know would keep it importable after an uninstall.
    """
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "schedule-evaluator")]
    roots = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")), Path(sys.prefix, "var", "cache")
    return [root / "schedule-evaluator" for root in roots if root.is_absolute()]


def source_digest() -> str:
    """Of the code that this process holds, wherever it is installed."""
    return hashlib.sha256(b"\0".join(sources.AS_IMPORTED)).hexdigest()[:16]


def seems_filled() -> bool:
    """Whether there is a core made from these sources. It may yet prove damaged, or made for another machine."""
    for folder in folders():
        with suppress(OSError):
            if any(_is_trusted(path.stat()) for path in folder.glob(_name("*"))):
                return True
    return False


def read(target: str) -> tuple[Path, bytes] | None:
    """The first sound core for a compiler and machine, with its place."""
    for path in _paths(target):
        with suppress(OSError), open(path, "rb", opener=_without_waiting) as file:
            if _is_trusted(os.fstat(file.fileno())):
                checksum, core = file.read(_CHECKSUM_BYTES), file.read()
                if checksum == _checksum(path, core):
                    return path, core
    return None


def write(target: str, core: bytes) -> Path:
    """Save a core in the first folder that takes it, and return its place. Raises the last folder's OSError."""
    if not sources.AS_IMPORTED:
        raise OSError("the package's files cannot be read, so its releases cannot be told apart")
    if sources.read() != sources.AS_IMPORTED:  # the rules are imported late, so the core may be part old, part new
        raise OSError("the package's files have changed since it was imported")
    *preferred, last = _paths(target)
    for path in preferred:
        with suppress(OSError):
            return _write_whole(path, core)
    return _write_whole(last, core)


def _is_trusted(file: os.stat_result) -> bool:
    """Only those may have written it who could change the program anyway: this user, root, or the package's owner."""
    if sys.platform == "win32":  # its modes say nothing of other users
        return True
    if not stat.S_ISREG(file.st_mode) or file.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
        return False
    return file.st_uid in (os.geteuid(), 0) or file.st_uid == os.stat(__file__).st_uid


def _without_waiting(path: str, flags: int) -> int:
    """Opening a pipe would wait for its writer."""
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))


def _checksum(path: Path, core: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + core).digest()


def _write_whole(path: Path, core: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, "core")
        draft.write_bytes(_checksum(path, core) + core)
        draft.chmod(0o644)  # whatever the umask
        return draft.replace(path)


def _paths(target: str) -> list[Path]:
    name = _name(hashlib.sha256(target.encode()).hexdigest()[:16])
    return [folder / name for folder in folders()]


def _name(target_digest: str) -> str:
    return f"core-{source_digest()}-{target_digest}.bin"
