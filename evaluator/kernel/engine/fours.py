"""Four numbers side by side, which a processor works on at once. This is how plain Python does it.

A Four takes ``+``, ``-``, ``*`` and ``>``, with another Four or with one number. A comparison goes to ``either``, and
``four[lane]`` reads one number. Each lane gets the bits that the same steps give on numbers alone. ``vectors.py``
compiles all this.
"""

import math
from typing import Any, TypeAlias, TypeVar

import numpy as np

Four: TypeAlias = Any  # and, where a function says so, one number in its place
T = TypeVar("T")


class _Rows:
    def __init__(self, *rows: Any) -> None:
        self._rows = rows

    def __getattr__(self, column: str) -> Four:
        return four(*(getattr(row, column) for row in self._rows))


def four(first: float, second: float, third: float, fourth: float) -> Four:
    return np.array((first, second, third, fourth), np.float64)


def abreast(first: T, second: T, third: T, fourth: T) -> T:
    """Four rows of one array, as a row whose float columns read as Fours."""
    rows: Any = _Rows(first, second, third, fourth)
    return rows  # type: ignore[no-any-return]


def root(value: Four) -> Four:
    """Of a Four or of one number."""
    return np.sqrt(value) if isinstance(value, np.ndarray) else math.sqrt(value)


def floor(value: Four) -> Four:
    """Of a Four or of one number."""
    return np.floor(value) if isinstance(value, np.ndarray) else float(np.floor(value))
