"""Arrays with named columns: numpy record arrays whose layout is written as an annotated class."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Protocol, TypeVar, get_args

import numpy as np

Long = Annotated[int, "i8"]

_CODES = {float: "f8", int: "i4", bool: "?"}
_CACHE_LINE = 64

T = TypeVar("T")


class Row:
    """Subclass it with annotations only: ``float``, ``int`` (32 bits), ``Long`` or ``bool``."""

    dtype: ClassVar[np.dtype[np.void]]

    def __init_subclass__(cls) -> None:
        columns = [(name, _CODES.get(hint) or get_args(hint)[1]) for name, hint in cls.__annotations__.items()]
        cls.dtype = np.dtype(columns, align=True)


class Array(Protocol[T]):
    """A one-dimensional array, as the kernel uses it."""

    def __getitem__(self, index: int, /) -> T: ...
    def __setitem__(self, index: int, value: T, /) -> None: ...
    def __len__(self) -> int: ...


def blank(row: type[Row], size: int) -> Any:
    """``size`` rows of zeros, starting on a cache line."""
    raw = np.zeros(size * row.dtype.itemsize + _CACHE_LINE, np.uint8)
    return np.frombuffer(raw, row.dtype, size, -raw.__array_interface__["data"][0] % _CACHE_LINE)


def by_column(row: type[Row], size: int, /, **columns: Any) -> Any:
    """``size`` rows, given by column. A column that is left out is zero."""
    rows = blank(row, size)
    for name, values in columns.items():
        rows[name] = values
    return rows


def gather(row: type[Row], rows: Sequence[dict[str, Any]]) -> Any:
    """Rows given one by one, each a dict by column name. A column that is left out is zero."""
    names = {name for each in rows for name in each}
    return by_column(row, len(rows), **{name: [each.get(name, 0) for each in rows] for name in names})
