"""Run the kernel as plain Python, on views of a Run's arrays that read as compiled code sees them.

Every number reads as a Python int, float or bool, so the arithmetic is 64-bit whatever the column's width, and a row is
a pointer into its array. The views hold no reference to the arrays, so they must not outlive the call.
"""

import ctypes
from collections.abc import Callable
from functools import cache, lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from evaluator.arrays import bits
from evaluator.arrays.run import Run
from evaluator.kernel.candidates import judge_candidates

_READS_PER_LOOK = 256
_NUMBERS = {
    ("b", 1): ctypes.c_bool,
    ("i", 4): ctypes.c_int32,
    ("i", 8): ctypes.c_int64,
    ("u", 4): ctypes.c_uint32,
    ("f", 4): ctypes.c_float,
    ("f", 8): ctypes.c_double,
}


class _Overdue(Exception):
    pass


class _WatchedState:
    """Stands for ``work.state``. Every rule and search keeps reading that, so none can run long without being seen."""

    def __init__(self, state: Any, is_overdue: Callable[[], bool]) -> None:
        self._state, self._is_overdue, self._reads = state, is_overdue, 0

    def __getitem__(self, _: int) -> Any:
        self._reads += 1
        if self._reads == _READS_PER_LOOK:
            self._reads = 0
            if self._is_overdue():
                raise _Overdue
        return self._state


def judge(
    run: Run,
    first: int,
    last: int,
    recording: bool,
    stop_early: bool,
    room_is_final: bool,
    is_overdue: Callable[[], bool] | None = None,
) -> int:
    """``judge_candidates``, which stops with the status OVERDUE soon after ``is_overdue`` says so."""
    viewed = view(run)
    state = viewed.work.state[0]
    viewed.work.state = _WatchedState(state, is_overdue) if is_overdue else [state]
    try:
        return judge_candidates(viewed, first, last, recording, stop_early, room_is_final)
    except _Overdue:
        state.status = bits.OVERDUE
        return int(state.candidate)


def view(part: Any) -> Any:
    """A Run, or any part of one, as the kernel's functions take it."""
    if isinstance(part, np.ndarray):
        return _array_type(part.dtype, len(part)).from_address(part.ctypes.data)
    if isinstance(part, tuple):
        named: Any = part
        return SimpleNamespace(**dict(zip(named._fields, map(view, part), strict=True)))
    return part


@lru_cache(maxsize=512)
def _array_type(dtype: np.dtype[Any], size: int) -> Any:
    return _item_type(dtype) * size


@cache
def _item_type(dtype: np.dtype[Any]) -> Any:
    if dtype.names is None:
        return _NUMBERS[dtype.kind, dtype.itemsize]
    # Rows are aligned as C aligns them. With no __dict__, writing to a misspelt column fails here too.
    columns = [(name, _item_type(dtype[name])) for name in dtype.names]
    return type("Row", (ctypes.Structure,), {"_fields_": columns, "__slots__": (), "__repr__": _describe})


def _describe(row: Any) -> str:
    """For a debugger."""
    return f"Row({', '.join(f'{name}={getattr(row, name)}' for name, _ in row._fields_)})"
