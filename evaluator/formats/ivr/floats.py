"""Recover the decimal that a 32-bit float was written for."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

WHOLE = 2**24  # from here on, 32-bit floats skip whole numbers


def widened(values: ArrayLike) -> NDArray[np.float64]:
    """Each value as the shortest decimal that has the same 32 bits: 0.1 for 0.10000000149.

    From WHOLE on, only a round figure is recovered: any other stays as stored, which is nearest to what was meant.
    """
    with np.errstate(all="ignore"):
        narrow = np.asarray(values, np.float64).astype(np.float32)
        wide = narrow.astype(np.float64)
        todo = np.flatnonzero(np.isfinite(wide) & ((wide != np.rint(wide)) | (np.abs(wide) >= WHOLE)))
        for digits in (6, 7, 8, 9):
            stored = wide[todo]
            places = digits - 1 - np.floor(np.log10(np.abs(stored)))
            power = 10.0 ** np.abs(places)
            decimal = np.where(places >= 0, np.rint(stored * power) / power, np.rint(stored / power) * power)
            same = decimal.astype(np.float32) == narrow[todo]
            wide[todo[same]] = decimal[same]
            todo = todo[~same & (np.abs(stored) < WHOLE)]
    return wide


def resolution(value: float) -> float:
    """The gap between 32-bit floats of this size."""
    return float(np.spacing(np.float32(min(abs(value), 1e38))))
