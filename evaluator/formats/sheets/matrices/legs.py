"""Take the legs out of a table whose shape is known, and put their values in a square."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import Row, Table, cell_text
from evaluator.formats.reading.tables import column_texts
from evaluator.formats.sheets.matrices.frames import Outline
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.frames import Column

_UNKNOWN, _BLANK = -1, -2


class Legs(NamedTuple):
    """By leg: its ends, as places in ``ids``, its line and its cell. A DataFrame's numbers stay an array."""

    ids: list[str]
    origins: NDArray[Any]
    targets: NDArray[Any]
    lines: NDArray[Any]
    cells: Column


def listed_legs(table: Table, body: list[Row], known: Spellings, ends: list[int], column: int) -> Legs:
    """An empty origin is the one above it."""
    stored = table.stored if isinstance(table, Outline) else None
    origin_cells, target_cells, cells = (stored[c] if stored else [row.at(c) for row in body] for c in (*ends, column))
    lines = np.arange(len(cells)) if stored else np.array([row.line for row in body], np.int64)
    ids: dict[str, int] = {}
    origins, targets = _places(origin_cells, known, ids), _places(target_cells, known, ids)
    origins = origins[np.maximum.accumulate(np.where(origins == _BLANK, 0, np.arange(len(origins))))]
    if table.delimiter:
        is_short = np.array([len(row.cells) for row in body]) <= max(column, *ends)
        for line in lines[is_short & (origins >= 0)][:1].tolist():
            raise InputError(f"line {line}: needs from, to and a value; the file may be cut short")
    kept = np.flatnonzero((origins >= 0) & (targets >= 0))
    cells = cells[kept] if isinstance(cells, np.ndarray) else [cell_text(cells[at]) for at in kept.tolist()]
    return Legs(list(ids), origins[kept], targets[kept], lines[kept], cells)


def _places(column: Column, known: Spellings, ids: dict[str, int]) -> NDArray[np.int32]:
    """Each cell's place in ``ids``, to which new ones are added."""
    cells = column if isinstance(column, list) else column.tolist()
    if not set(map(type, cells)) <= {str, int, float}:
        cells = column_texts(cells)
    places = dict.fromkeys(cells, _BLANK)
    for cell in places:
        if text := cell_text(cell):
            name = known.in_cell(text)
            places[cell] = ids.setdefault(name, len(ids)) if name else _UNKNOWN
    return np.fromiter(map(places.__getitem__, cells), np.int32, len(cells))


def grid_cells(table: Table, rows: list[Row], columns: list[int]) -> Column:
    if not isinstance(table, Outline):
        return [row.cells[column] for row in rows for column in columns]
    stored, lines = [table.stored[column] for column in columns], [row.line for row in rows]
    if all(isinstance(each, np.ndarray) for each in stored):
        return np.array(stored, np.float64).T[lines].ravel()
    return [cell_text(each[line]) for line in lines for each in stored]


def filled(legs: Legs, given: NDArray[Any], table: Table) -> tuple[np.ma.MaskedArray[Any, Any], list[str]]:
    """The square, masked where a value is NaN or missing, and its ids in the order in which the legs name them."""
    order = _in_order(legs)
    if not len(order):
        raise InputError("gives no travel between two of the model's locations")
    limits.check_count("locations", len(order), limits.MATRIX_SIDE)
    places = np.zeros(len(legs.ids), np.int32)
    places[order] = np.arange(len(order))
    cells = places[legs.origins] * len(order) + places[legs.targets]
    given = np.where(np.isinf(given) & (legs.origins == legs.targets), math.nan, given)
    values, stated = np.full(len(order) ** 2, math.nan), ~np.isnan(given)
    values[cells[stated][::-1]] = given[stated][::-1]
    for wrong, cause in (
        (given < 0, "is negative"),
        (given > limits.MAGNITUDE, "is not a finite number"),
        (stated & (values[cells] != given), "is given twice, with different values"),
    ):
        for at in np.flatnonzero(wrong)[:1].tolist():
            origin, target = (shown(legs.ids[ends[at]]) for ends in (legs.origins, legs.targets))
            raise InputError(f"{table.place(legs.lines[at])}: the travel from {origin} to {target} {cause}")
    return np.ma.masked_invalid(values.reshape(len(order), -1)), [legs.ids[at] for at in order]


def _in_order(legs: Legs) -> NDArray[np.intp]:
    named = np.column_stack([legs.origins, legs.targets]).ravel()
    first = np.full(len(legs.ids), len(named))
    first[named[::-1]] = np.arange(len(named), dtype=np.int32)[::-1]
    return np.argsort(first)[: np.count_nonzero(first < len(named))]
