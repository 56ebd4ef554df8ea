"""A matrix as CSV: ids across the top and down the side, or the columns from, to and a value."""

import math
from itertools import islice

import numpy as np

from evaluator.formats.reading.json_data import folded
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.tabular import DELIMITERS, TITLE_LINES, Decimals, Line, lines_of
from evaluator.model import limits, units
from evaluator.model.errors import InputError, shown
from evaluator.model.network import Matrix

_Row = tuple[int, str, list[str], list[str]]  # its line, where its legs start, where they end, and their cells


def read_csv_matrix(text: str, known: Spellings) -> Matrix:
    """Rows and columns that are not for one of the model's locations are passed over."""
    for delimiter in DELIMITERS:
        lines = lines_of(text, delimiter)
        for line, cells in islice(lines, TITLE_LINES):
            names = [folded(cell).removesuffix("id") for cell in cells]
            if len(names) > 2 and set(names[:2]) == {"from", "to"}:
                matrix = _matrix(_legs(list(lines), known, names.index("from")), delimiter)
                matrix.unit = names[2] if names[2] in units.UNITS else None
                return matrix
            if len(cells) > 1 and any(cell in known for cell in cells):
                return _matrix(_grid(line, cells, list(lines), known), delimiter)
    raise InputError("has no header that names the model's locations, or the columns from, to and value")


def _legs(lines: list[Line], known: Spellings, origin: int) -> list[_Row]:
    for line, cells in lines:
        if len(cells) < 3:
            raise InputError(f"line {line}: needs from, to and a value; the file may be cut short")
    legs = ((line, cells[origin], cells[1 - origin], cells[2]) for line, cells in lines)
    return [(line, known.of(a), [known.of(b)], [cell]) for line, a, b, cell in legs if a in known and b in known]


def _grid(header_line: int, header: list[str], lines: list[Line], known: Spellings) -> list[_Row]:
    if lines and len(lines[0][1]) == len(header) + 1 and lines[0][1][-1]:
        header = ["", *header]  # no corner cell, as R writes it
    columns = [column for column, name in enumerate(header) if name in known]
    others = [column for column, name in enumerate(header) if name not in known]
    if not others:
        raise InputError(f"line {header_line}: has no column for the ids down the side")
    side = max(
        others, key=lambda column: len({row[column] for _, row in lines if row[column:] and row[column] in known})
    )
    targets = [known.of(header[column]) for column in columns]
    rows = []
    for line, cells in lines:
        if cells[side:] and cells[side] in known:
            if len(cells) <= columns[-1] or any(cells[len(header) :]):
                raise InputError(f"line {line}: has {len(cells) - 1} values, but the header has {len(header) - 1} ids")
            rows.append((line, known.of(cells[side]), targets, [cells[column] for column in columns]))
    for odd in sorted(set(targets) ^ {origin for _, origin, _, _ in rows}):
        raise InputError(f"line {header_line}: the ids across the top and down the side differ: {shown(odd)}")
    return rows


def _matrix(rows: list[_Row], delimiter: str) -> Matrix:
    names = dict.fromkeys(name for _, origin, targets, _ in rows for name in (origin, *targets))
    ids = {name: number for number, name in enumerate(names)}
    if not ids:
        raise InputError("gives no travel between two of the model's locations")
    limits.check_count("locations", len(ids), limits.MATRIX_SIDE)
    distinct = {cell: line for line, _, _, cells in reversed(rows) for cell in cells if cell}
    decimals = Decimals(list(distinct), delimiter)
    figures = {"": math.nan, **{cell: decimals.read(cell, line) for cell, line in distinct.items()}}
    values = np.full((len(ids), len(ids)), math.nan)
    for line, origin, targets, cells in rows:
        at, row = [ids[target] for target in targets], np.array([figures[cell] for cell in cells])
        before = values[ids[origin], at]
        values[ids[origin], at] = row
        differs = (abs(before - row) > 0) | (abs(values[ids[origin], at] - row) > 0)
        for wrong, cause in ((row < 0, "is negative"), (differs, "is given twice, with different values")):
            if wrong.any():
                raise InputError(
                    f"line {line}: the travel from {shown(origin)} to {shown(targets[wrong.argmax()])} {cause}"
                )
    return Matrix(np.ma.masked_invalid(values), list(ids))
