"""The cells of a matrix as numbers in one unit: 36, 36 min, 0:36, 0:36:00 or 1 h 30 min."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from evaluator.formats.base.format import WantedMatrix
from evaluator.formats.reading.decimals import Decimals, is_figure
from evaluator.formats.reading.measures import Measure, figure_and_unit, kind_of
from evaluator.formats.reading.spans import pair_of, span_seconds
from evaluator.formats.reading.table import Table
from evaluator.model import units
from evaluator.model.errors import InputError, shown

_NO_VALUE = ("", "-", "--", "\u2013", "\u2014")
_SMALLER = {"hours": "minutes", "minutes": "seconds"}
_SMALLEST = {"time": "seconds", "distance": "metres"}


class Figures(NamedTuple):
    """By cell. ``as_minutes`` has those that may be minutes and seconds, and were read as hours and minutes."""

    values: dict[str, float]
    unit: str | None
    as_minutes: dict[str, float]


def is_value(cell: str) -> bool:
    return is_figure(cell) or any(read(cell) is not None for read in (span_seconds, pair_of, figure_and_unit))


def read_cells(
    lines: Mapping[str, int], table: Table, measure: Measure, layout: str | None, wanted: WantedMatrix
) -> Figures:
    """``lines`` has a line for each distinct cell. ``layout`` is the first unit of an hh:mm or mm:ss in the header."""
    worded = [cell for cell in lines if not is_figure(cell)]
    spans = {cell: seconds for cell in worded if (seconds := span_seconds(cell)) is not None}
    pairs = {cell: count for cell in worded if cell not in spans and (count := pair_of(cell)) is not None}
    split = {cell: found for cell in worded if cell not in spans and (found := figure_and_unit(cell))}
    decimals = Decimals([split[cell][0] if cell in split else cell for cell in lines], table)
    leading = layout or (wanted.unit if wanted.unit in _SMALLER else "hours" if measure.unit == "hours" else None)
    stated = {cell: (seconds, "seconds") for cell, seconds in spans.items()}
    stated |= {cell: (count, _SMALLER[leading or "hours"]) for cell, count in pairs.items()}
    for cell, (figure, own) in split.items():
        is_minutes = own == "metres" and cell.endswith("m") and (measure.kind == "time" or spans)
        stated[cell] = decimals.read(figure, lines[cell]), "minutes" if is_minutes else own
    values = {
        cell: math.nan if cell in _NO_VALUE else decimals.read(cell, line)
        for cell, line in lines.items()
        if cell not in stated
    }
    bare = next((cell for cell, value in values.items() if value > 0), None)
    if not stated:
        if bare and layout and not wanted.unit:
            fault = f"{shown(bare)} has no colon, though the header asks for one; --matrix-unit states its unit"
            raise InputError(f"{table.place(lines[bare])}: {fault}")
        return Figures(values, measure.unit, {})
    unit = _common_unit({cell: stated[cell][1] for cell in lines if cell in stated}, lines, table, wanted)
    if bare and (layout or measure.unit != unit or unit != stated[next(iter(stated))][1]):
        raise InputError(f"{table.place(lines[bare])}: {shown(bare)} is not in the unit of {shown(next(iter(stated)))}")
    if not bare and (len(split) < len(stated) or {own for _, own in stated.values()} != {unit}):
        unit = wanted.unit if wanted.unit and kind_of(wanted.unit) == kind_of(unit) else unit
    values |= {cell: value * (units.factor(own, unit) or 1.0) for cell, (value, own) in stated.items()}
    # Into a sheet, 25:30 for minutes and seconds is typed as 25:30:00.
    retyped = layout == "minutes" and wanted.unit != "hours" and all(cell.endswith(":00") for cell in spans)
    unsure = spans if retyped else {} if leading else pairs
    return Figures(values, unit, {cell: values[cell] / 60 for cell in unsure if values[cell]})


def _common_unit(own: dict[str, str], lines: Mapping[str, int], table: Table, wanted: WantedMatrix) -> str:
    kind = wanted.measure or kind_of(next(iter(own.values())))
    for cell in (cell for cell, unit in own.items() if kind_of(unit) != kind):
        raise InputError(f"{table.place(lines[cell])}: {shown(cell)} is no {kind}")
    found = set(own.values())
    return found.pop() if len(found) == 1 else _SMALLEST[kind]
