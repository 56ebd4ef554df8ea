"""Recover the decimal that a narrow float was written for, so that ten loads of 0.1 fit in 1."""

from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike, NDArray

WHOLE = 2**24  # from here on, 32-bit floats skip whole numbers
_AT_ONCE = 2**15  # few enough values for the working arrays to stay in the processor's cache


def as_float64(values: NDArray[Any]) -> NDArray[np.float64]:
    """A copy of an array of any shape and type, in which floats of 16 or 32 bits are the decimals they stand for."""
    if values.dtype.kind == "f" and values.itemsize == 4:
        return widened(values)
    if values.dtype.kind == "f" and values.itemsize == 2:
        distinct = np.unique(values)
        return np.asarray(distinct.astype(str).astype(np.float64)[np.searchsorted(distinct, values)])
    return np.array(values, np.float64)


def as_float(value: SupportsFloat) -> float:
    """The same for one number."""
    if not isinstance(value, np.float32 | np.float16):
        return float(value)
    return float(str(value) if abs(float(value)) < WHOLE else widened(value))


def widened(values: ArrayLike) -> NDArray[np.float64]:
    """Each value as the shortest decimal that has the same 32 bits: 0.1 for 0.10000000149.

    From WHOLE on, only a round figure is recovered: any other stays as stored, which is nearest to what was meant.
    """
    with np.errstate(all="ignore"):
        wide = np.asarray(values, np.float32).astype(np.float64, order="C")
        flat = wide.reshape(-1)
        for start in range(0, len(flat), _AT_ONCE):
            _shorten(flat[start : start + _AT_ONCE])
    return wide


def _shorten(wide: NDArray[np.float64]) -> None:
    todo = np.flatnonzero(np.isfinite(wide) & ((wide != np.rint(wide)) | (np.abs(wide) >= WHOLE)))
    for digits in (6, 7, 8, 9):
        stored = wide[todo]
        places = digits - 1 - np.floor(np.log10(np.abs(stored)))
        power = 10.0 ** np.abs(places)
        decimal = np.where(places >= 0, np.rint(stored * power) / power, np.rint(stored / power) * power)
        same = decimal.astype(np.float32) == stored
        wide[todo[same]] = decimal[same]
        todo = todo[~same & (np.abs(stored) < WHOLE)]


def resolution(value: float) -> float:
    """The gap between 32-bit floats of this size."""
    return float(np.spacing(np.float32(min(abs(value), 1e38))))
