"""Compile the kernel's entry point, or load it from the cache. Importing this module imports numba."""

# mypy: disable-error-code="attr-defined"

import logging
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import compiler, serialize
from numba.core.registry import cpu_target

from evaluator.arrays.run import Run
from evaluator.kernel.candidates import judge_candidates
from evaluator.kernel.engine import cache
from evaluator.kernel.engine.marks import MARKED
from evaluator.kernel.engine.pointers import by_pointer
from evaluator.kernel.engine.translation import compile_whole, register
from evaluator.model.collector import collector_paused

_log = logging.getLogger("evaluator")

for _function, _attributes in MARKED.items():
    register(_function, _attributes)


@collector_paused()
def load_or_compile(run: Run) -> tuple[Any, Path | None]:
    """Numba's result, and where it is kept. Every Run has the same types, so the one given stands for all."""
    target = _target()
    if found := cache.read(target):
        with suppress(Exception), _interruptible():  # whatever is wrong with the file, compiling mends it
            return _rebuilt(found[1]), found[0]
    _log.warning("Compiling the evaluator's core, which takes some seconds. It is kept for later runs.")
    with _interruptible():
        result = _compile(run)
    try:
        return result, cache.write(target, serialize.dumps(result._reduce()))
    except Exception as error:
        _log.warning("The core could not be saved (%s). NUMBA_CACHE_DIR chooses another folder for it.", error)
        return result, None


@contextmanager
def _interruptible() -> Iterator[None]:
    """Ctrl-C during LLVM's work is raised in one of its callbacks, where Python would print it and carry on."""
    usual = sys.unraisablehook
    stops: list[BaseException] = []

    def keep(unraisable: Any) -> None:
        if issubclass(unraisable.exc_type, KeyboardInterrupt | SystemExit):
            stops.append(unraisable.exc_value or unraisable.exc_type())
        else:
            usual(unraisable)

    sys.unraisablehook = keep
    try:
        yield
    finally:
        sys.unraisablehook = usual
        if stops:
            raise stops[0]


def _target() -> str:
    """All that the machine code depends on, besides the sources."""
    versions = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
    machine = cpu_target.target_context.codegen().magic_tuple()
    return repr((versions, machine, numba.config.BOUNDSCHECK, numba.config.OPT))


def _rebuilt(core: bytes) -> Any:
    cpu_target.target_context.refresh()
    return compiler.CompileResult._rebuild(cpu_target.target_context, *pickle.loads(core))


def _entry(run: Run, first: int, last: int, recording: bool, stop_early: bool, room_is_final: bool) -> int:
    return judge_candidates(by_pointer(run), first, last, recording, stop_early, room_is_final)


def _compile(run: Run) -> Any:
    signature = (_writable(numba.typeof(run)), numba.int64, numba.int64, numba.boolean, numba.boolean, numba.boolean)
    return compile_whole(_entry, signature)


def _writable(kind: Any) -> Any:
    """A read-only array, as unpickling may give, is read no differently, and must not cost a second compilation."""
    if isinstance(kind, numba.types.BaseNamedTuple):
        return numba.types.BaseTuple.from_types([_writable(each) for each in kind], kind.instance_class)
    return numba.types.Array(kind.dtype, 1, "C") if isinstance(kind, numba.types.Array) else kind
