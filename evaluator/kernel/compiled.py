"""Compile the entry point once, and keep it on disk under a name that changes whenever any of its sources does."""

import hashlib
import logging
import threading
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from evaluator.kernel import candidates
from evaluator.kernel.jit import OPTIONS
from evaluator.model.collector import collector_paused
from evaluator.tables.run import Run

Entry = Callable[[Run, int, int, bool, bool, bool], int]

_PACKAGE = Path(__file__).parent.parent
_SOURCES = (
    "kernel/*.py",
    "model/limits.py",
    *(f"tables/{name}.py" for name in ("bits", "kinds", "layout", "rows", "run")),
)

_lock = threading.Lock()
_entry: Entry | None = None


def entry_point(run: Run) -> Entry:
    """``judge_candidates``, compiled. Every Run has the same types, so the first one given stands for all."""
    global _entry
    if _entry is None:
        with _lock:
            _entry = _entry or _compile(run)
    return _entry


def source_digest() -> str:
    """Numba notices an edit to the entry point's own file only, so the cache is named after all of them."""
    digest = hashlib.sha256(repr((numba.config.BOUNDSCHECK, numba.config.OPT)).encode())
    for pattern in _SOURCES:
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Notice(event.Listener):  # type: ignore[misc]
    """Says why the first run is slow, when numba starts to compile instead of loading."""

    def __init__(self, cached: bool) -> None:
        self.message: str | None = "Compiling the evaluator's core, which takes some seconds. " + (
            "This happens once." if cached else "No folder for its cache is writable: set NUMBA_CACHE_DIR to keep it."
        )

    def on_start(self, _: Any) -> None:
        if self.message:
            logging.getLogger("evaluator").warning(self.message)
        self.message = None

    def on_end(self, _: Any) -> None:
        pass


def _writable(kind: Any) -> Any:
    """A read-only array, as unpickling may give, is read no differently, and must not cost a second compilation."""
    if isinstance(kind, numba.types.NamedTuple):
        return numba.types.NamedTuple([_writable(each) for each in kind], kind.instance_class)
    return numba.types.Array(kind.dtype, 1, "C") if isinstance(kind, numba.types.Array) else kind


def _compile(run: Run) -> Entry:
    source = candidates.judge_candidates
    named = types.FunctionType(source.__code__, source.__globals__)
    named.__qualname__ = f"judge_{source_digest()}"
    dispatcher = numba.njit(named, nogil=True, **OPTIONS)
    try:
        dispatcher.enable_caching()
        cached = True
    except RuntimeError:
        cached = False
    signature = (_writable(numba.typeof(run)), numba.int64, numba.int64, numba.boolean, numba.boolean, numba.boolean)
    with collector_paused(), event.install_listener("numba:compile", _Notice(cached)):
        entry: Entry = dispatcher.compile(signature)
    return entry
