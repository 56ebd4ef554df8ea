"""What each row of a plan is, told by its shape: a stop of some vehicle, or a title, total or footer."""

import math
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.stop_lists import stops_in
from evaluator.formats.base.words import says_empty, says_left_out, says_total
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import words_of
from evaluator.formats.reading.table import Merged, Row, Table, Valueless
from evaluator.formats.sheets.plans.columns import figure_of, is_route, kind_of, route_number
from evaluator.formats.sheets.plans.layout import Layout
from evaluator.formats.sheets.plans.sections import Carried
from evaluator.model.errors import InputError, shown

_SAMPLE = 1000  # rows by which the shape of a stop is told
_DITTO = ('"', "''", "\u3003", "\u201d", "ditto", "do.", "dito")
_NO_VALUE = re.compile(r"\W+|[^\W\d][./][^\W\d]\.?")  # a dash, N/A or k.A.
_PROSE = re.compile(r"(?:\S+\s+){3}|.*:\s")


class Entry(NamedTuple):
    """One stop. ``run`` tells apart the routes of a vehicle that has several rows of stops across."""

    vehicle: str
    run: int
    task: str
    row: Row


class _Line(NamedTuple):
    """``vehicle`` is empty where the row takes that of the row above. ``known`` says that a task is the model's."""

    row: Row
    vehicle: str
    tasks: list[str]
    known: bool


class Entries:
    """``stops`` are in the rows' order, and ``passed`` are the other rows. ``faults`` name those that are in doubt."""

    def __init__(self, table: Table, body: list[Row], layout: Layout, names: Names) -> None:
        self._table, self._layout, self._names = table, layout, names
        self._at = layout.vehicle.at if layout.vehicle else None
        self._kinds = [each.at for each in layout.others if words_of(each.header)[-1:] in (("type",), ("kind",))]
        self._require_whole(body[-1])
        lines = [self._line(row) for row in body]
        self._seen = Counter(task for line in lines for task in line.tasks)
        listed = [line for line in lines if line.known]
        self._named_once = not any(a.vehicle and a.vehicle == b.vehicle for a, b in pairwise(listed))
        named = [line.vehicle for line in listed]
        self._named_once &= "" in named or len(set(named)) == len(named)
        lists = sum(len(line.tasks) > 1 for line in listed)
        is_ordered = any(each.meaning.role == "order" and each.meaning.rank > 1 for each in layout.others)
        own_rows = all(named) and self._named_once
        self.across = len(layout.tasks) > 1 or (lists > 0 and (own_rows or (lists == len(listed) and not is_ordered)))
        self._shape = self._usual_shape(lines)
        self.stops: list[Entry] = []
        self.passed: list[Row] = []
        self.faults: list[str] = []
        self._read(lines)
        for row in (row for row in self.passed if row.at(self._at) in names.vehicles):
            for cell in (
                each for each in row.cells if each in names.tasks and not (self._seen[each] or is_figure(each))
            ):
                self._fault(row, f"task {shown(cell)} stands outside {layout.tasks[0].name}, the column of the tasks")

    def _require_whole(self, last: Row) -> None:
        needed = max(self._at or 0, self._layout.tasks[0].at)
        is_short = self._table.unended and len(last.cells) <= needed and len(self._layout.tasks) == 1
        ids = (*self._names.vehicle_by_id, *self._names.task_by_id)
        if is_short and any(name.startswith(last.cells[-1]) for name in ids):
            role = "task" if needed == self._layout.tasks[0].at else "vehicle"
            raise InputError(f"line {last.line}: ends before its {role} column; the file may be cut short")

    def _line(self, row: Row) -> _Line:
        names, cell = self._names, row.at(self._at)
        tasks = [task for column in self._layout.tasks for task in self._tasks(row.at(column.at), row)]
        is_above = isinstance(cell, Merged) or (cell in _DITTO and cell not in names.vehicles)
        vehicle = "" if is_above else names.vehicles.set_off(cell) or cell
        if not tasks and len(self._layout.tasks) == 1 and (own := names.vehicle_by_id.get(vehicle)):
            ends = {"shift start": own.start, "shift end": own.end}  # as a timetable names the rows with no task
            tasks = [cell for cell in row.cells if ends.get(cell)][:1]
        return _Line(row, vehicle, tasks, any(task in names.tasks for task in tasks))

    def _tasks(self, cell: str, row: Row) -> list[str]:
        """Of the type "break", 1 is "break 1" if the model has that."""
        if not cell or isinstance(cell, Merged):
            return []
        typed = (f"{row.at(at).lower()} {cell.removesuffix('.0')}" for at in self._kinds)
        if known := next(filter(None, map(self._names.tasks.in_cell, (*typed, cell))), None):
            return [known]
        joined = re.split(r"\s*[+&/|]\s*", cell)
        if not self._names.tasks.are_numbers and all(map(self._names.tasks.resembles, joined)):
            return joined
        if is_route(cell, self._names) and (self._layout.tasks[0].holds_routes or not self._names.tasks.are_numbers):
            return stops_in(cell, self._names)[0]
        return [] if says_empty(cell) else [cell]

    def _usual_shape(self, lines: list[_Line]) -> dict[int, set[str]]:
        """What the sure stops hold in each column that they all fill. A number that comes twice may be a count."""
        sure, is_open = [], True
        for line in lines:
            is_open = self._is_vehicle(line.vehicle) or (is_open and self._named_once and not self._heads(line))
            if line.known and is_open and (self._seen[line.tasks[0]] == 1 or not is_figure(line.tasks[0])):
                sure.append(line.row)
        rows = sure[:: len(sure) // _SAMPLE + 1]
        shape = {each.at: {kind_of(row.at(each.at)) for row in rows} for each in self._layout.columns}
        ids = {self._at, *(each.at for each in self._layout.tasks)}
        return {at: kinds for at, kinds in shape.items() if kinds and "" not in kinds and at not in ids}

    def _is_vehicle(self, cell: str) -> bool:
        """Whether it is one of the model's, or spelt as one."""
        vehicles = self._names.vehicles
        if not cell or cell in vehicles:
            return bool(cell)
        is_like = route_number(cell) is not None or (
            vehicles.spells_like(cell) and vehicles.within(cell) in ([], [cell])
        )
        return is_like and not says_left_out(cell) and not says_total(cell)

    def _heads(self, line: _Line) -> bool:
        """Whether a row with no task stands where a heading would."""
        return not line.known and bool(line.vehicle or (line.row.at(0) and line.row.at(0) not in line.tasks[1:]))

    def _fits(self, row: Row) -> bool:
        return all(kind_of(row.at(at)) in kinds for at, kinds in self._shape.items())

    def _follows(self, row: Row, above: list[Row]) -> bool:
        """Whether a column goes on counting the stops above."""
        for at in self._shape if above else ():
            figures = [figure_of(each.at(at)) for each in (*above[-2:], row)]
            if {b - a for a, b in pairwise(figures)} in ({1}, {10}):
                return True
        return False

    def _read(self, lines: list[_Line]) -> None:
        vehicle, run = self._names.model.vehicles[0].id if self._at is None else "", 0
        above: list[Row] = []  # the stops of this vehicle
        heading: Row | None = None  # the row that has ended them
        for line, after in zip(lines, [*lines[1:], None], strict=True):
            row, cell = line.row, line.vehicle
            if cell and cell != vehicle and self._is_vehicle(cell):
                vehicle, above, heading = cell, [], None
            is_last = after is None or not after.known or after.vehicle not in ("", vehicle)
            tasks = self._stops_of(line, above, is_last)
            owner = self._owner(line, vehicle, above, heading) if tasks else None
            if owner is None:
                is_plain_heading = cell in self._names.vehicles and sum(map(bool, row.cells)) == 1
                self.passed += [row] * (not is_plain_heading)
                if self._heads(line) and not is_plain_heading and not tasks:
                    heading = row if above or says_left_out(next(filter(None, row.cells))) else heading
                elif tasks and cell:
                    heading = row
                continue
            if owner != vehicle:
                vehicle, above = owner, []
            run, heading = run + (self.across and bool(cell)), None
            above += [row] * (not is_depot(tasks[0], self._names))
            self.stops += [Entry(vehicle, run, task, row) for task in tasks]

    def _owner(self, line: _Line, vehicle: str, above: list[Row], heading: Row | None) -> str | None:
        """The vehicle of a row of stops. None if they are listed as left out."""
        row, cell, written = line.row, line.vehicle, line.row.at(self._at)
        if cell in self._names.vehicles:
            return cell
        if _NO_VALUE.fullmatch(cell) and self._follows(row, above):
            self._fault(row, f"{shown(cell)} may repeat the vehicle above, or mean none; name one, or remove the row")
        if cell:
            is_none = says_left_out(cell) or says_empty(cell) or _NO_VALUE.fullmatch(cell)
            return cell if not is_none and (self._is_vehicle(cell) or self._fits(row)) else None
        title = next(filter(None, heading.cells)) if heading else ""
        if written and vehicle and not (heading and isinstance(written, Carried)):
            return vehicle
        carries = bool(vehicle) and (self._named_once or self._at is None)
        if says_left_out(title) or (not self._fits(row) and (heading or not carries)) or (heading and not carries):
            return None
        if not carries:
            self._fault(row, f"task {shown(line.tasks[0])} has no vehicle; name one, or remove the row")
            return vehicle or None
        if heading and self._at is not None and not self._follows(row, above):
            self._fault(heading, f"{shown(title)} may head a route, but is no vehicle of the model")
        elif not heading and self._at is not None and above[1:] and above[-2].line + 1 == above[-1].line < row.line - 1:
            self._fault(row, f"task {shown(line.tasks[0])} stands apart, with no vehicle; name one, or remove the row")
        return vehicle

    def _stops_of(self, line: _Line, above: list[Row], is_last: bool) -> list[str]:
        """Those of a row: none if it is a title, total or footer."""
        names, (row, cell, tasks, known) = self._names, line
        is_foreign = bool(cell) and not self._is_vehicle(cell)
        for held in (cell if tasks else "", *(() if is_foreign else tasks)):
            if isinstance(held, Valueless):
                self._fault(row, f"a cell of the plan holds {held}")
                return []
        if not tasks:
            return []
        if all(map(is_figure, tasks)) and (is_foreign or (len(tasks) == 1 and is_last)):
            is_spare = all(self._seen[task] > 1 or task not in names.tasks for task in tasks)
            if is_foreign and (is_spare or says_total(cell) or self._counts(line, above)):
                return []
            if (
                known
                and not is_spare
                and not is_foreign
                and self._counts(line, above)
                and (not self._fits(row) or any(map(says_total, row.cells)))
            ):
                self._fault(row, f"{shown(tasks[0])} may be a task, or count the stops above; correct it, or remove it")
            known = known and not (is_spare and (self._counts(line, above) or not self._fits(row)))
        if known and len(tasks) > 1 and not self.across:
            for odd in (each for each in tasks if not (names.tasks.spells_like(each) or is_depot(each, names))):
                self._fault(row, f"{shown(odd)} may be an unknown task, or a remark; correct it, or remove it")
        if known or any(names.tasks.resembles(task) and not is_figure(task) for task in tasks):
            return tasks
        if is_foreign:
            return []
        if all(is_depot(task, names) for task in tasks):
            return tasks if cell or above or self._fits(row) else []
        return self._strangers(line, above, is_last)

    def _strangers(self, line: _Line, above: list[Row], is_last: bool) -> list[str]:
        """A row with no task of the model. The more it is like a stop, the more must show that it is none."""
        names, (row, cell, tasks, _) = self._names, line
        word = tasks[0]
        is_placed = bool(row.at(self._at)) or self._named_once
        fits = is_placed and (self._fits(row) or self._follows(row, above))
        is_like = any(map(names.tasks.spells_like, tasks))
        recurs = self._seen[word] > 1 and (is_last or not above) and word not in names.tasks
        if fits and (recurs or not is_like) and any(is_depot(each, names) for each in re.findall(r"[^\W\d]\w*", word)):
            return ["depot"]
        is_prose = not is_like and not cell and bool(_PROSE.match(word))
        signs = self._counts(line, above) + self._sums(row, above) + recurs + is_prose
        signs += 2 * says_total(word, alone=True)
        if is_like and fits and not signs:
            return tasks
        only_lacks = all(kind_of(row.at(at)) in {"", *kinds} for at, kinds in self._shape.items())
        if signs < fits + (is_like and (bool(cell) or (only_lacks and (is_placed or self._fits(row))))):
            self._fault(
                row, f"{shown(word)} may be an unknown task, or a total or remark; correct it, or remove the row"
            )
            return tasks
        return []

    def _counts(self, line: _Line, above: list[Row]) -> bool:
        """Whether, in place of a task, it gives the number of the route's stops or of the plan's."""
        found = re.fullmatch(r"(?:\D+ )?([0-9]{1,9})(?:\.0)?(?: \D+)?", line.tasks[0]) if len(line.tasks) == 1 else None
        is_new = line.vehicle not in self._names.vehicles
        return found is not None and int(found[1]) in {len(above), is_new * len(self.stops)} - {0}

    def _sums(self, row: Row, above: list[Row]) -> bool:
        """Whether one of its figures is the sum of those above."""
        sums = ((sum(figure_of(each.at(at)) for each in above), figure_of(row.at(at))) for at in self._shape)
        return len(above) > 1 and not self._follows(row, above) and any(a and math.isclose(a, b) for a, b in sums)

    def _fault(self, row: Row, cause: str) -> None:
        self.faults.append(f"{self._table.place(row.line)}: {cause}")
