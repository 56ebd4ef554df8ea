"""pandas and polars DataFrames, known by their interface, so that neither is imported."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.model.errors import InputError, shown
from evaluator.model.floats import as_float64

Column = NDArray[Any] | list[Any]


def is_frame(thing: object) -> bool:
    kind = type(thing)
    return hasattr(kind, "columns") and (hasattr(kind, "itertuples") or hasattr(kind, "iter_rows"))


def is_unlabelled(labels: Iterable[object]) -> bool:
    """Whether these are the labels that a frame gets when it is given none."""
    return all(label == f"column_{at}" if isinstance(label, str) else label == at for at, label in enumerate(labels))


def columns_of(frame: Any) -> list[Column]:
    each = frame.get_columns() if hasattr(frame, "get_columns") else (series for _, series in frame.items())
    return list(map(column_of, each))


def column_of(series: Any) -> Column:
    """Numbers as an array, in which narrow floats are the decimals they stand for, and anything else as a list."""
    kind = str(series.dtype).lower()
    values = series.to_numpy() if kind.startswith(("int", "uint", "float")) else np.array(None)
    if values.dtype.kind == "f" and kind.startswith("float"):
        return as_float64(values)
    return values if values.dtype.kind in "iu" else list(series.to_list())


def labelled_matrix(frame: Any, stated_ids: Sequence[str]) -> tuple[Any, Sequence[str]]:
    """A square frame's values, with its columns in the order of its rows, and their ids.

    Its rows are labelled by its index, or by a first column more than the square needs. ``stated_ids`` name the rows
    of a frame that has no labels, or wholly other ones.
    """
    values, across, down = frame.to_numpy(), list(frame.columns), list(getattr(frame, "index", ()))
    if values.itemsize == 8 and any(str(kind).lower() in ("float32", "float16") for kind in frame.dtypes):
        values = np.array(columns_of(frame), values.dtype).T  # among other types, narrow floats were widened bit by bit
    if values.shape[1] == len(values) + 1:
        values, across, down = values[:, 1:], across[1:], list(values[:, 0])
    rows, columns = ([_label(each) for each in side] for side in (down, across))
    if sorted(rows) != sorted(columns):
        rows, columns = (
            (columns, columns) if is_unlabelled(down) else (rows, rows if is_unlabelled(across) else columns)
        )
    for odd in sorted(set(rows) ^ set(columns)):
        raise InputError(f": the labels of the frame's rows and columns differ: {shown(odd)}")
    if len(set(columns)) < len(columns):
        raise InputError(": the frame has a label twice")
    if rows != columns:
        places = {name: at for at, name in enumerate(columns)}
        values = values[:, np.array([places[name] for name in rows])]
    if is_unlabelled(across) and is_unlabelled(down):
        return values, stated_ids
    if stated_ids and set(stated_ids).isdisjoint(rows):
        return values, stated_ids
    for odd in sorted(set(stated_ids) ^ set(rows)) if stated_ids else ():
        raise InputError(f": the frame's labels and location_ids differ: {shown(odd)}")
    return values, rows


def _label(value: object) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
