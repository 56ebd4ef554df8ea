"""What each row of a plan is: a stop of some vehicle, or a heading, total or footer."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.stop_lists import stops_in
from evaluator.formats.base.words import meaning_of, says_empty, says_left_out, says_total
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import words_of
from evaluator.formats.reading.table import Merged, Row, Table, Valueless
from evaluator.formats.sheets.plans.columns import is_route
from evaluator.formats.sheets.plans.header import Parts
from evaluator.formats.sheets.plans.layout import ROUTE_NUMBER, Layout
from evaluator.model.errors import InputError, shown

_DITTO = ('"', "''", "\u3003", "\u201d", "ditto", "do.", "dito")


class Entry(NamedTuple):
    """One stop. ``run`` tells apart the routes of a vehicle that has several rows of stops across."""

    vehicle: str
    run: int
    task: str
    row: Row


class Entries:
    """``stops`` are in the rows' order. ``passed`` are the rows that were left out, though they might matter."""

    def __init__(self, table: Table, parts: Parts, layout: Layout, names: Names) -> None:
        self._table, self._header, self._layout, self._names = table, parts.header, layout, names
        self._at = layout.vehicle.at if layout.vehicle else None
        self._titles = {tuple(row.cells) for row in parts.titles}
        self._lists = len(layout.tasks) == 1 and layout.tasks[0].holds_routes
        self.across = self._lists or len(layout.tasks) > 1
        self._kinds = [each.at for each in layout.others if words_of(each.header)[-1:] in (("type",), ("kind",))]
        self.passed: list[Row] = []
        self._require_whole(parts.body[-1])
        rows = [(row, self._tasks(row)) for row in parts.body if not self._is_heading(row)]
        named = [row.at(self._at) for row, tasks in rows if tasks and not self._is_total(row, tasks)]
        self._named_once = not any(a and a == b and not isinstance(b, Merged) for a, b in pairwise(named))
        while rows and self._is_footer(*rows[-1]):
            row, tasks = rows.pop()
            self.passed += [row] * (bool(tasks) and not self._is_total(row, tasks))
        self.stops = list(self._stops(rows))

    def _require_whole(self, last: Row) -> None:
        needed = max(self._at or 0, self._layout.tasks[0].at)
        if self._table.unended and len(last.cells) <= needed and not self.across:
            cell = last.cells[-1]
            if any(name.startswith(cell) for name in (*self._names.vehicle_by_id, *self._names.task_by_id)):
                role = "task" if needed == self._layout.tasks[0].at else "vehicle"
                raise InputError(f"line {last.line}: ends before its {role} column; the file may be cut short")

    def _tasks(self, row: Row) -> list[str]:
        cells = [row.at(column.at) for column in self._layout.tasks]
        cells = [cell for cell in cells if cell and not isinstance(cell, Merged)]
        if self._lists and cells and cells[0] not in self._names.tasks and is_route(cells[0], self._names):
            return stops_in(cells[0], self._names)[0]
        known = [self._known(cell, row) for cell in cells]
        return [name or cell for name, cell in zip(known, cells, strict=True) if name or not says_empty(cell)]

    def _known(self, cell: str, row: Row) -> str | None:
        """The task in a cell. Of the type "break", 1 is "break 1" if the model has that."""
        typed = (f"{row.at(at).lower()} {cell.removesuffix('.0')}" for at in self._kinds)
        return next(filter(None, map(self._names.tasks.in_cell, (*typed, cell))), None)

    def _is_heading(self, row: Row) -> bool:
        """Whether it is the header or a title again, as at the top of a printed page."""
        vehicle, task = row.at(self._at), row.at(self._layout.tasks[0].at)
        if self._names.vehicles.in_cell(vehicle) or (task in self._names.tasks and not is_figure(task)):
            return False
        if tuple(row.cells) in self._titles:
            return True
        own = self._header and all(words_of(row.at(at)) == words_of(self._header.at(at)) for at in self._used())
        return bool(own) or (meaning_of(vehicle).role, meaning_of(task).role) == ("vehicle", "task")

    def _used(self) -> list[int]:
        return [self._layout.tasks[0].at] + ([] if self._at is None else [self._at])

    def _is_total(self, row: Row, tasks: list[str]) -> bool:
        names, vehicle = self._names, row.at(self._at)
        if any(task in names.tasks and not is_figure(task) for task in tasks):
            return False
        if tasks and tasks[0] not in names.tasks and says_total(tasks[0], alone=True):
            return True
        first = next(filter(None, row.cells))
        return not names.vehicles.in_cell(vehicle) and (says_total(vehicle) or says_total(first))

    def _is_footer(self, row: Row, tasks: list[str]) -> bool:
        """Whether a last row has no id, and nothing that looks like a mistyped one."""
        names, vehicle = self._names, row.at(self._at)
        if self._is_total(row, tasks):
            return True
        if any(task in names.tasks or is_depot(task, names) for task in tasks):
            return False
        if vehicle:
            return not (names.vehicles.in_cell(vehicle) or names.vehicles.resembles(vehicle) or _is_numbered(vehicle))
        is_prose = bool(tasks) and re.search(r"\s\S+\s|:", tasks[0]) and not names.tasks.resembles(tasks[0])
        return bool(is_prose)

    def _stops(self, rows: list[tuple[Row, list[str]]]) -> Iterator[Entry]:
        names = self._names
        vehicle, run = names.model.vehicles[0].id if self._at is None else "", 0
        for row, tasks in rows:
            cell = row.at(self._at)
            for held in (cell, *tasks):
                if isinstance(held, Valueless) and not self._is_total(row, tasks):
                    raise InputError(f"{self._table.place(row.line)}: a cell of the plan holds {held}")
            if self._is_total(row, tasks):
                vehicle = vehicle * (self._at is None)
            elif not tasks:
                vehicle = self._heading_vehicle(row) or vehicle
                self.passed += [row] * any(each in names.tasks and not is_figure(each) for each in row.cells)
            else:
                if cell and not isinstance(cell, Merged) and (cell not in _DITTO or cell in names.vehicles):
                    vehicle, run = names.vehicles.in_cell(cell) or cell, run + self.across
                elif self._at is not None and not (vehicle and (cell or self._named_once)):
                    cause = f"task {shown(tasks[0])} has no vehicle; name one, or remove the row"
                    raise InputError(f"{self._table.place(row.line)}: {cause}")
                if vehicle in names.vehicles or not says_left_out(vehicle):
                    yield from (Entry(vehicle, run, task, row) for task in tasks)

    def _heading_vehicle(self, row: Row) -> str:
        """The vehicle that a row with no task names for the rows below it."""
        cell = row.at(self._at)
        return self._names.vehicles.in_cell(cell) or cell


def _is_numbered(cell: str) -> bool:
    return ROUTE_NUMBER.fullmatch(cell) is not None
