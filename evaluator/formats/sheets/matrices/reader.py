"""A matrix from CSV, a workbook or a DataFrame. Of several columns or sheets, the one for the dimension is taken."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from evaluator.formats.base.format import WantedMatrix
from evaluator.formats.reading.decimals import Decimals, is_figure
from evaluator.formats.reading.headers import is_headed
from evaluator.formats.reading.measures import Measure, figure_and_unit, kind_of, measure_of, stated_unit
from evaluator.formats.reading.source import Source
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import Table
from evaluator.formats.reading.tables import tables_of, within
from evaluator.formats.sheets.matrices.shapes import Legs, Shape, shape_of
from evaluator.model import limits, units
from evaluator.model.errors import InputError, shown
from evaluator.model.network import Matrix

_NO_VALUE = ("", "-", "--", "\u2013", "\u2014")


class _Offer(NamedTuple):
    """One column of values, or one grid."""

    table: Table
    shape: Shape
    header: str
    name: str
    measure: Measure
    legs: Callable[[], Iterator[Legs]]


def read_table_matrix(source: Source, wanted: WantedMatrix, warnings: list[str]) -> Matrix | None:
    known = Spellings(location.id for location in wanted.model.locations)
    offers = _offers(tables_of(source, lambda cell: known.in_cell(cell) is not None), known, wanted)
    fitting = _fitting(offers, wanted)
    if not fitting:
        return None
    matrices = [_matrix(offer, wanted) for offer in fitting]
    if not all(_agree(matrices[0], other) for other in matrices[1:]):
        flag = shown(f"{wanted.generator}={fitting[0].header or fitting[0].table.sheet or fitting[0].name.split()[-1]}")
        listed = " or ".join(offer.name for offer in fitting[:5])
        raise InputError(
            f"the travel for {shown(wanted.generator)} may be in {listed}; name one, as in --column {flag}"
        )
    warnings += [f"{source.name}: {doubt}" for doubt in _doubts(fitting[0], offers, matrices[0], wanted)]
    return matrices[0]


def _offers(tables: list[Table], known: Spellings, wanted: WantedMatrix) -> list[_Offer]:
    offers, errors = [], []
    for table in tables:
        try:
            with within(table):
                shape = shape_of(table, known, wanted.columns)
        except InputError as error:
            errors.append((measure_of(table.sheet or "").kind == wanted.measure, error))
            continue
        for header, name, legs in shape.offers if shape else ():
            assert shape is not None
            measure = _remarked(_headed_measure(header, table, name == "the grid", wanted), shape.remarks)
            on_sheet = f" of sheet {shown(table.sheet)}" * (len(tables) > 1)
            offers.append(_Offer(table, shape, header, name + on_sheet, measure, legs))
    for is_wanted, failure in sorted(errors, key=lambda each: not each[0]):
        if (is_wanted and wanted.measure) or not offers:
            raise failure
    if not offers:
        raise InputError(
            "has no header that names the model's locations, or the columns from, to and a value; "
            "a matrix with no ids is read from .npy or JSON"
        )
    return offers


def _headed_measure(header: str, table: Table, is_grid: bool, wanted: WantedMatrix) -> Measure:
    """What the header says, filled out by the sheet's name."""
    said = [measure_of(text, wanted.measure) for text in (header, table.sheet or "")]
    if is_grid:  # its corner often says "id" or "from / to"
        said = [each for each in said if each.kind != "other"] or [Measure()]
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
    """Those that the user names, else those of the dimension's kind, else those that do not say what they hold."""
    if (chosen := wanted.columns.get(wanted.generator)) is not None:
        named = [each for each in offers if is_headed(each.header, chosen) or each.name == f"column {chosen}"]
        named = named or [each for each in offers if is_headed(each.table.sheet or "", chosen)]
        if not named:
            listed = ", ".join(each.name for each in offers[:10])
            raise InputError(f"--column {wanted.generator}: no values are headed {shown(chosen)}; there are {listed}")
        offers = named
        if len(named) == 1:
            return named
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


def _matrix(offer: _Offer, wanted: WantedMatrix) -> Matrix:
    with within(offer.table):
        if offer.measure.foreign and not wanted.unit:
            raise InputError(
                f"{offer.name} is in {offer.measure.foreign}; convert it to one of {', '.join(units.UNITS)}"
            )
        rows = list(offer.legs())
        unit = _take_unit(rows, offer, wanted)
        matrix = _filled(rows, offer.table)
    matrix.unit = unit if unit and kind_of(unit) == wanted.measure else None
    return matrix


def _take_unit(rows: list[Legs], offer: _Offer, wanted: WantedMatrix) -> str | None:
    """The unit of the values. One that the cells carry, as in "36 min", is taken out of them."""
    lines = {cell: row.line for row in rows for cell in row.cells}
    split = {cell: found for cell in lines if not is_figure(cell) and (found := figure_and_unit(cell))}
    if not split:
        return offer.measure.unit
    first, (_, unit) = next(iter(split.items()))
    if kind_of(unit) != (wanted.measure or kind_of(unit)):
        raise InputError(f"{offer.table.place(lines[first])}: {shown(first)} is no {wanted.measure}")
    for cell, line in lines.items():
        bare = is_figure(cell) and cell.strip("0.,") and offer.measure.unit != unit
        if bare or (cell in split and split[cell][1] != unit):
            raise InputError(f"{offer.table.place(line)}: {shown(cell)} is not in the unit of {shown(first)}")
    for row in rows:
        row.cells[:] = [split[cell][0] if cell in split else cell for cell in row.cells]
    return unit


def _filled(rows: list[Legs], table: Table) -> Matrix:
    names = dict.fromkeys(name for row in rows for name in (row.origin, *row.targets))
    ids = {name: number for number, name in enumerate(names)}
    if not ids:
        raise InputError("gives no travel between two of the model's locations")
    limits.check_count("locations", len(ids), limits.MATRIX_SIDE)
    for row in rows:  # staying is no travel, so any mark may stand on the diagonal
        if row.origin in row.targets and not is_figure(row.cells[at := row.targets.index(row.origin)]):
            row.cells[at] = ""
    distinct = {cell: row.line for row in reversed(rows) for cell in row.cells}
    decimals = Decimals(distinct, table)
    figures = {cell: math.nan if cell in _NO_VALUE else decimals.read(cell, line) for cell, line in distinct.items()}
    counts = [len(row.targets) for row in rows]
    lines = np.repeat([row.line for row in rows], counts)
    legs = np.repeat([ids[row.origin] * len(ids) for row in rows], counts) + [
        ids[t] for row in rows for t in row.targets
    ]
    given = np.array([figures[cell] for row in rows for cell in row.cells])
    values = np.full(len(ids) ** 2, math.nan)
    stated = ~np.isnan(given)
    values[legs[stated][::-1]] = given[stated][::-1]
    for wrong, cause in (
        (given < 0, "is negative"),
        (stated & (values[legs] != given), "is given twice, with different values"),
    ):
        for at in np.flatnonzero(wrong)[:1].tolist():
            origin, target = (shown(list(ids)[end]) for end in divmod(legs[at], len(ids)))
            raise InputError(f"{table.place(lines[at])}: the travel from {origin} to {target} {cause}")
    return Matrix(np.ma.masked_invalid(values.reshape(len(ids), -1)), list(ids))


def _agree(one: Matrix, other: Matrix) -> bool:
    """Whether two columns give the same travel, in units of their own, to about the digits that people keep."""
    factor = 1.0 if one.unit == other.unit else units.factor(other.unit, one.unit)
    if factor is None or one.location_ids != other.location_ids:
        return False
    ours, theirs = (np.ma.filled(each.values, -1.0) for each in (one, other))
    return bool(np.allclose(ours, np.where(theirs < 0, theirs, theirs * factor), rtol=1e-3 * (factor != 1), atol=0))


def _doubts(offer: _Offer, offers: list[_Offer], matrix: Matrix, wanted: WantedMatrix) -> Iterator[str]:
    values = np.ma.filled(matrix.values, math.nan)
    if offer.shape.note and not np.array_equal(values, values.T, equal_nan=True):
        yield offer.shape.note
    rivals = [each.name for each in offers if each is not offer and each.measure.kind in (None, offer.measure.kind)]
    if wanted.generator not in wanted.columns and (rivals or (len(offers) > 1 and offer.measure.kind is None)):
        yield f"{shown(wanted.generator)} is read from {offer.name}" + f"; passed over: {', '.join(rivals[:5])}" * bool(
            rivals
        )
    given = ~np.isnan(values) & ~np.eye(len(values), dtype=bool)
    if given.any() and not (given & given.T).any():
        yield "gives each leg in one direction only, and the other is unreachable; list both"
    own = wanted.unit or matrix.unit or wanted.dimension_unit
    for remark in dict.fromkeys(offer.shape.remarks) if wanted.measure else ():
        said = measure_of(remark)
        other_kind = said.kind in ("time", "distance") and said.kind != wanted.measure and not offer.measure.kind
        if matrix.unit not in (None, wanted.dimension_unit) and own == matrix.unit == stated_unit(remark):
            yield f"is read as {own}, going by {shown(remark)}; --matrix-unit states another unit"
        elif other_kind or (said.kind == wanted.measure and (said.foreign or said.unit not in (None, own))):
            yield f"is read as {own or wanted.measure}, despite {shown(remark)}; --matrix-unit states another unit"
