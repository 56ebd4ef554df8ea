"""Plans that name their vehicles elsewhere than in a column, reshaped so that they have one."""

import re
from collections.abc import Collection, Mapping
from itertools import zip_longest

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.words import is_route_header, meaning_of, says_total
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.table import Row, Table
from evaluator.formats.sheets.plans.header import Parts, parts_of
from evaluator.model.errors import InputError, shown


def turned(table: Table, parts: Parts, names: Names) -> Parts | None:
    """A table with a column for each vehicle, as one with a row for each."""
    for at, row in enumerate(table.rows[: len(parts.titles) + 2]):
        heads = {cell for cell in row.cells if cell in names.vehicles}
        if len(heads) < 2 or any(cell in names.tasks for cell in row.cells):
            continue
        below = (cell for each in table.rows[at + 1 :] for cell in each.cells)
        if sum(not is_figure(cell) for cell in heads) > 1 or not any(map(names.vehicles.in_cell, below)):
            columns = zip_longest(*(each.cells for each in table.rows[at:]), fillvalue="")
            kept = [cells for cells in columns if cells[0] in heads or names.vehicles.resembles(cells[0])]
            return Parts(table.rows[:at], None, [Row(row.line, list(cells)) for cells in kept])
    return None


def under_headings(table: Table, names: Names, chosen: Collection[str]) -> Parts | None:
    """A table in sections, each headed as "Vehicle: van_1" is, with the vehicles in a last column."""
    vehicles: dict[int, str] = {}  # by line
    vehicle = None
    for row in table.rows:
        if heading := _heading(row, names):
            vehicle = heading
        elif vehicle is not None:
            vehicles[row.line] = vehicle
    rows = [row for row in table.rows if not _heading(row, names)]
    if not vehicles:
        return None
    parts = parts_of(Table(rows), names, chosen)
    for row in parts.body[:-1]:
        cell = next(filter(None, row.cells))
        is_stop = is_figure(cell) or any(each in names.tasks or is_depot(each, names) for each in row.cells)
        if not is_stop and not says_total(cell) and not (parts.header and row.cells == parts.header.cells):
            raise InputError(f"{table.place(row.line)}: {shown(cell)} may head a route, but is no vehicle of the model")
    return with_vehicles(parts, vehicles)


def with_vehicles(parts: Parts, vehicles: Mapping[int, str]) -> Parts:
    """With a last column that holds each line's vehicle."""
    header = parts.header
    width = max((len(row.cells) for row in (*parts.body, *([header] if header else ()))), default=0)

    def widened(row: Row, cell: str) -> Row:
        return Row(row.line, [*map(row.at, range(width)), cell])

    body = [widened(row, vehicles.get(row.line, "")) for row in parts.body if not header or row.cells != header.cells]
    return Parts(parts.titles, header and widened(header, "vehicle"), body)


def _heading(row: Row, names: Names) -> str | None:
    """The vehicle that a row names, alone or after a word for vehicles."""
    first, *others = filter(None, row.cells)
    if not others and names.vehicles.resembles(first) and not is_figure(first):
        return first
    word, *named = re.split(r"[\s:#]+", first, maxsplit=1)
    if meaning_of(word).role != "vehicle" or is_route_header(word) or any(cell in names.tasks for cell in others):
        return None
    name = next(filter(None, (*named, *others)), "")
    return name if names.vehicles.resembles(name) else None
