"""A matrix from CSV, a workbook or a DataFrame. Of several columns or sheets, the one for the dimension is taken."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from evaluator.formats.base.format import WantedMatrix
from evaluator.formats.base.rivals import DoubtedMatrix, Edit, Rival
from evaluator.formats.reading.headers import is_headed
from evaluator.formats.reading.measures import Measure, kind_of, loose_unit, measure_of, stated_unit
from evaluator.formats.reading.source import Source
from evaluator.formats.reading.spans import leading_unit
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import Table
from evaluator.formats.reading.tables import tables_of, within
from evaluator.formats.sheets.matrices.cells import is_value, read_cells
from evaluator.formats.sheets.matrices.frames import matrix_table
from evaluator.formats.sheets.matrices.legs import Legs, filled
from evaluator.formats.sheets.matrices.shapes import Shape, shape_of
from evaluator.model import units
from evaluator.model.errors import InputError, shown
from evaluator.model.network import Matrix


class _Offer(NamedTuple):
    """One column of values, or one grid."""

    table: Table
    shape: Shape
    header: str
    name: str
    measure: Measure
    legs: Callable[[], Legs]


def read_table_matrix(source: Source, wanted: WantedMatrix, warnings: list[str]) -> Matrix | None:
    known = Spellings(location.id for location in wanted.model.locations)
    if source.frame is not None:
        tables = [matrix_table(source.frame, known)]
    else:
        tables = tables_of(source, lambda cell: known.in_cell(cell) is not None)
    return matrix_in(tables, known, source.name, wanted, warnings)


def matrix_in(
    tables: list[Table], known: Spellings, source: str, wanted: WantedMatrix, warnings: list[str]
) -> Matrix | None:
    offers = _offers(tables, known, wanted)
    fitting = _fitting(offers, wanted)
    if not fitting:
        return None
    matrices = [_matrix(offer, wanted, source) for offer in fitting]
    if not all(_agree(matrices[0], other) for other in matrices[1:]):
        flag = shown(f"{wanted.generator}={fitting[0].header or fitting[0].table.sheet or fitting[0].name.split()[-1]}")
        listed = " or ".join(offer.name for offer in fitting[:5])
        raise InputError(
            f"the travel for {shown(wanted.generator)} may be in {listed}; name one, as in --column {flag}"
        )
    warnings += [f"{source}: {doubt}" for doubt in _warnings(fitting[0], offers, matrices[0], wanted)]
    return matrices[0]


def _offers(tables: list[Table], known: Spellings, wanted: WantedMatrix) -> list[_Offer]:
    offers, errors = [], []
    for table in tables:
        try:
            with within(table):
                shape = shape_of(table, known, wanted.columns)
        except InputError as error:
            errors.append((table, error))
            continue
        for header, name, legs in shape.offers if shape else ():
            assert shape is not None
            measure = _remarked(_headed_measure(header, table, name == "the grid", wanted), shape.remarks)
            on_sheet = f" of {'hidden ' * table.hidden}sheet {shown(table.sheet)}" * (len(tables) > 1)
            offers.append(_Offer(table, shape, header, name + on_sheet, measure, legs))
    chosen, is_seen = wanted.columns.get(wanted.generator), any(not each.table.hidden for each in offers)
    for table, failure in errors:
        is_named = wanted.measure and measure_of(table.sheet or "").kind == wanted.measure
        if is_headed(table.sheet or "", chosen) if chosen else not table.hidden and (is_named or not is_seen):
            raise failure
    if errors and not offers:
        raise errors[0][1]
    if not offers:
        raise InputError(
            "has no header that names the model's locations, or the columns from, to and a value; "
            "a matrix with no ids is read from .npy or JSON"
        )
    return offers


def _headed_measure(header: str, table: Table, is_grid: bool, wanted: WantedMatrix) -> Measure:
    """What the header says, filled out by the sheet's name."""
    said = [measure_of(text, wanted.measure) for text in (header, table.sheet or "")]
    if loose_unit(table.sheet or ""):
        said[1] = Measure()
    if is_grid:  # its corner often says "id" or "from / to"
        said = [each for each in said if each.kind != "other"] or [Measure()]
    if leading_unit(header):
        return Measure("time")
    agreeing = [each for each in said if each.kind and each.kind == (said[0].kind or each.kind)]
    return next((each for each in agreeing if each.unit or each.foreign), [*agreeing, said[0]][0])


def _remarked(measure: Measure, remarks: list[str]) -> Measure:
    """Values whose header has no unit take the one that the words around them state, if they state just one."""
    stated = {unit for unit in map(stated_unit, remarks) if unit and measure.kind in (None, kind_of(unit))}
    if measure.unit or measure.foreign or len(stated) != 1:
        return measure
    unit = stated.pop()
    return Measure(kind_of(unit), unit)


def _fitting(offers: list[_Offer], wanted: WantedMatrix) -> list[_Offer]:
    """Those that the user names, else those of the dimension's kind, else those that do not say what they hold.

    A hidden sheet is taken only by name, or if all that can be seen is of another kind.
    """
    if (chosen := wanted.columns.get(wanted.generator)) is not None:
        named = [each for each in offers if is_headed(each.header, chosen) or each.name == f"column {chosen}"]
        named = named or [each for each in offers if is_headed(each.table.sheet or "", chosen)]
        if not named:
            listed = ", ".join(each.name for each in offers[:10])
            raise InputError(f"--column {wanted.generator}: no values are headed {shown(chosen)}; there are {listed}")
        offers = named
        if len(named) == 1:
            return named
    seen = [each for each in offers if not each.table.hidden]
    if any(each.measure.kind in (None, wanted.measure) or not wanted.measure for each in seen):
        offers = seen
    own = [each for each in offers if each.measure.kind and each.measure.kind == wanted.measure]
    headed = [each for each in offers if is_headed(each.header, wanted.generator)]
    if headed or own or not wanted.named:
        return headed or own
    unsaid = [each for each in offers if each.measure.kind is None]
    if unsaid or wanted.measure is None or (len(offers) == 1 and wanted.unit):
        return unsaid if unsaid and wanted.measure else offers
    held = ", ".join(f"{each.name} ({each.measure.unit or each.measure.kind})" for each in offers[:5])
    header = offers[0].header
    flag = f"--column {shown(f'{wanted.generator}={header}')}" if header else "--matrix-unit"
    raise InputError(
        f"has no {wanted.measure} for {shown(wanted.generator)}, only {held}; if that is meant, pass {flag}"
    )


def _matrix(offer: _Offer, wanted: WantedMatrix, source: str) -> DoubtedMatrix:
    with within(offer.table):
        if offer.measure.foreign and not wanted.unit:
            raise InputError(
                f"{offer.name} is in {offer.measure.foreign}; convert it to one of {', '.join(units.UNITS)}"
            )
        legs, unit, rivals = offer.legs(), offer.measure.unit, []
        if isinstance(legs.cells, np.ndarray):
            values, ids = filled(legs, legs.cells, offer.table)
        else:
            cells = legs.cells
            for at in np.flatnonzero(legs.origins == legs.targets).tolist():
                cells[at] = cells[at] if is_value(cells[at]) else ""  # any mark may stand on the diagonal
            lines = dict.fromkeys(cells, 0) | dict(zip(reversed(cells), legs.lines[::-1].tolist(), strict=True))
            layouts = map(leading_unit, (offer.header, offer.table.sheet or "", *offer.shape.remarks))
            figures = read_cells(lines, offer.table, offer.measure, next(filter(None, layouts), None), wanted)
            values, ids = filled(legs, np.array([figures.values[cell] for cell in cells]), offer.table)
            unit = figures.unit
            if figures.as_minutes:
                others = figures.values | figures.as_minutes
                shorter, _ = filled(legs, np.array([others[cell] for cell in cells]), offer.table)
                rivals.append(_as_minutes(shorter, f"{source}: {shown(next(iter(figures.as_minutes)))}", wanted))
    if not unit and not wanted.unit and (loose := loose_unit(offer.table.sheet or "")) in ("seconds", "hours"):
        doubt = f"{source}: the sheet's name {shown(offer.table.sheet)} may state a unit"
        edit, remedy = partial(_in_unit, loose), f"pass --matrix-unit {wanted.generator}=UNIT"
        rivals += [Rival(edit, doubt, "if it does not", f"with travel in {loose}", remedy)] * (wanted.measure == "time")
    direction, plain = offer.shape.direction, values.filled(math.nan)
    if direction.doubt and not np.array_equal(plain, plain.T, equal_nan=True):
        taken = "with legs from the side to the top" if offer.name.startswith("the grid") else "with legs as read"
        rivals.append(
            Rival(_turned, f"{source}: {direction.doubt}", taken, "with legs the other way", direction.remedy)
        )
    return DoubtedMatrix(values, ids, unit=unit if unit and kind_of(unit) == wanted.measure else None, rivals=rivals)


def _as_minutes(values: Any, example: str, wanted: WantedMatrix) -> Rival[Edit[Matrix]]:
    flag = f"--matrix-unit {wanted.generator}="
    return Rival(
        lambda matrix: replace(matrix, values=values),
        f"{example} may be hours and minutes, or minutes and seconds",
        "with travel in hours and minutes",
        "with travel in minutes and seconds",
        f"pass {flag}hours for the first, or {flag}minutes",
    )


def _in_unit(unit: str | None, matrix: Matrix) -> Matrix:
    return replace(matrix, unit=unit)


def _turned(matrix: Matrix) -> Matrix:
    return replace(matrix, values=matrix.values.T.copy())


def _agree(one: Matrix, other: Matrix) -> bool:
    """Whether two columns give the same travel, in units of their own, to about the digits that people keep."""
    factor = 1.0 if one.unit == other.unit else units.factor(other.unit, one.unit)
    if factor is None or one.location_ids != other.location_ids:
        return False
    ours, theirs = (np.ma.filled(each.values, -1.0) for each in (one, other))
    return bool(np.allclose(ours, np.where(theirs < 0, theirs, theirs * factor), rtol=1e-3 * (factor != 1), atol=0))


def _warnings(offer: _Offer, offers: list[_Offer], matrix: Matrix, wanted: WantedMatrix) -> Iterator[str]:
    values = np.ma.filled(matrix.values, math.nan)
    if offer.shape.note and not np.array_equal(values, values.T, equal_nan=True):
        yield offer.shape.note
    kinds = (None, offer.measure.kind, wanted.measure)
    others = ", ".join([each.name for each in offers if each is not offer and each.measure.kind in kinds][:5])
    is_unsure = offer.table.hidden or (len(offers) > 1 and offer.measure.kind is None)
    if wanted.generator not in wanted.columns and (others or is_unsure):
        yield f"{shown(wanted.generator)} is read from {offer.name}" + f"; passed over: {others}" * bool(others)
    given = ~np.isnan(values) & ~np.eye(len(values), dtype=bool)
    if given.any() and not (given & given.T).any():
        yield "gives each leg in one direction only, and the other is unreachable; list both"
    own = wanted.unit or matrix.unit or wanted.dimension_unit
    for remark in dict.fromkeys(offer.shape.remarks) if wanted.measure else ():
        said = Measure("time") if leading_unit(remark) else measure_of(remark)
        other_kind = said.kind in ("time", "distance") and said.kind != wanted.measure and not offer.measure.kind
        if matrix.unit not in (None, wanted.dimension_unit) and own == matrix.unit == stated_unit(remark):
            yield f"is read as {own}, going by {shown(remark)}; --matrix-unit states another unit"
        elif other_kind or (said.kind == wanted.measure and (said.foreign or said.unit not in (None, own))):
            yield f"is read as {own or wanted.measure}, despite {shown(remark)}; --matrix-unit states another unit"
