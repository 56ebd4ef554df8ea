"""The starts that a plan states, in the unit of the model's time."""

import math
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from evaluator.formats.base.names import Names
from evaluator.formats.reading.decimals import Decimals, is_figure
from evaluator.formats.reading.json_data import half_last_digit
from evaluator.formats.reading.measures import measure_of
from evaluator.formats.reading.moments import Moment, date_orders, is_moment, moment_of
from evaluator.formats.reading.table import Table, Valueless
from evaluator.formats.sheets.plans.columns import Column, clock, time_unit
from evaluator.formats.sheets.plans.entries import Entry
from evaluator.model import units
from evaluator.model.errors import InputError, shown

_DAY = 86400.0
_YEAR = 366 * _DAY  # a model whose windows open later than this counts from 1970


class Starts:
    """Reads a column of numbers, clock times or dates. The plan is taken to be as precise as its most precise one."""

    def __init__(self, column: Column, routes: Sequence[Sequence[Entry]], table: Table, names: Names) -> None:
        self._at, self._table, self._names, self._unit = column.at, table, names, time_unit(names)
        self._scale = units.factor(measure_of(column.header, "time").unit, self._unit) or 1.0
        cells = {entry.row.at(column.at): entry.row.line for route in routes for entry in route}
        cells = {cell: line for cell, line in cells.items() if cell.strip("-\u2013\u2014")}
        self._decimals = Decimals(cells, table)
        self._moments = self._moments_of({cell: line for cell, line in cells.items() if not is_figure(cell)})
        self._precision = math.inf
        self.warnings: list[str] = []
        openings = [_opening(entry, names) for route in routes for entry in route] if self._moments else []
        self._from_1970 = max(openings, default=0.0) > _YEAR
        self._first_day = self._midnight(routes)

    @property
    def precision(self) -> float:
        return 0.0 if self._precision == math.inf else self._precision

    def _moments_of(self, cells: dict[str, int]) -> dict[str, Moment]:
        for cell, line in cells.items():
            place = self._table.place(line)
            if isinstance(cell, Valueless):
                raise InputError(f"{place}: a cell of the plan holds {cell}")
            if not is_moment(cell):
                raise InputError(f"{place}: {shown(cell)} is not a number, or a time such as 08:30 or 2030-01-31 08:30")
            if self._unit is None:
                raise InputError(f"{place}: {shown(cell)} is a clock time, but the model's time has no unit")
        orders = date_orders(cells)
        if len(orders) != 1:
            cell, line = next((cell, line) for cell, line in cells.items() if "/" in cell or "-" in cell)
            cause = "does not show whether its day or its month comes first; write dates as 2030-01-31"
            raise InputError(f"{self._table.place(line)}: {shown(cell)} {cause}")
        return {cell: moment for cell in cells if (moment := moment_of(cell, orders[0]))}

    def _midnight(self, routes: Sequence[Sequence[Entry]]) -> int:
        """The day that the model counts from: that of the earliest date, or one before if the model says so."""
        dated = [
            (moment.day.toordinal(), moment.seconds, _opening(entry, self._names))
            for route in routes
            for entry in route
            if (moment := self._moments.get(entry.row.at(self._at))) and moment.day
        ]
        day, seconds, opening = min(dated, default=(0, 0.0, 0.0))
        return day - _days_on(seconds, opening)

    def of(self, route: Sequence[Entry]) -> list[float | None]:
        starts: list[float | None] = []
        before = 0.0
        for entry in route:
            cell = entry.row.at(self._at)
            start = None
            if is_figure(cell):
                figure = self._decimals.read(cell, entry.row.line)
                start = self._noted(figure, half_last_digit(f"{figure:.9f}".rstrip("0")), self._scale)
            elif cell in self._moments and (seconds := self._seconds(cell, entry, before)) is not None:
                before = seconds
                start = self._noted(seconds, self._moments[cell].precision, units.factor("seconds", self._unit) or 1.0)
            starts.append(start)
        return starts

    def _noted(self, start: float, precision: float, scale: float) -> float:
        self._precision = min(self._precision, precision * scale)
        return start * scale

    def _seconds(self, cell: str, entry: Entry, before: float) -> float | None:
        moment = self._moments[cell]
        if moment.instant is not None and (self._from_1970 or (moment.day or date.min).year <= 1970):
            return moment.instant
        if self._from_1970 and moment.day:
            cause = "has no zone, but the model counts from 1970; write it with its zone, as in 2030-01-31T08:30+01:00"
            raise InputError(f"{self._table.place(entry.row.line)}: {shown(cell)} {cause}")
        if self._from_1970:
            self.warnings = [
                "the plan's clock times are not checked: the model counts from 1970, and they have no date"
            ]
            return None
        if moment.day:
            return moment.seconds + (moment.day.toordinal() - self._first_day) * _DAY
        return moment.seconds + _days_on(moment.seconds, max(before, _opening(entry, self._names))) * _DAY


def seconds_along(route: Sequence[Entry], column: Column, table: Table, names: Names) -> list[float]:
    """The times of a route's stops, to sort them by. Rows that run on past midnight stay in their order."""
    cells = [clock(entry.row.at(column.at)) for entry in route]
    orders = date_orders([cell for cell in cells if is_moment(cell)])
    times = []
    for cell, entry in zip(cells, route, strict=True):
        if len(orders) != 1 or (moment := moment_of(cell, orders[0])) is None:
            raise InputError(
                f"{table.place(entry.row.line)}: {shown(cell)} is no time such as 08:30 or 2030-01-31 08:30"
            )
        days = moment.day.toordinal() if moment.day else _days_on(moment.seconds, _opening(entry, names) % (2 * _DAY))
        times.append(moment.instant or moment.seconds + days * _DAY)
    steps = [b - a for a, b in pairwise(times)]
    if steps and min(steps) < -_DAY / 2 and sum(step % _DAY for step in steps) < _DAY / 2 and max(times) < _YEAR:
        return [(time - times[0]) % _DAY for time in times]
    return times


def are_durations(stops: Sequence[Entry], column: Column, names: Names) -> bool:
    """Whether a column of clock times is all in the small hours, in which no window of these stops closes."""
    moments = [(moment, entry) for entry in stops if (moment := moment_of(entry.row.at(column.at), True))]
    is_short = bool(moments) and all(each.day is None and each.seconds < _DAY / 8 for each, _ in moments)
    return is_short and not any(end < _DAY / 4 or end > _DAY for _, e in moments for _, end in _windows(e, names))


def spans_days(route: Sequence[Entry], column: Column, names: Names) -> bool:
    """Whether a route may run past midnight: its windows do, or its own times run on."""
    days = {
        bound // _DAY for entry in route for each in _windows(entry, names) for bound in each if bound < 100 * _YEAR
    }
    moments = [moment for entry in route if (moment := moment_of(entry.row.at(column.at), True))]
    is_night = any(a.seconds - b.seconds > _DAY / 2 for a, b in pairwise(moments))
    return len(days) > 1 or is_night or max(days, default=0) * _DAY > _YEAR


def _windows(entry: Entry, names: Names) -> list[tuple[float, float]]:
    """In seconds, from the first opening to the last closing: of a stop's task, and of its vehicle's start."""
    task, vehicle = names.task_by_id.get(entry.task), names.vehicle_by_id.get(entry.vehicle)
    time, scale = (
        names.model.dimensions and names.model.dimensions.time,
        units.factor(time_unit(names), "seconds") or 0.0,
    )
    holders = [each for each in (task, vehicle.start if vehicle else None) if each]
    found = ([w for a in each.attributes if time and a.dimension_id == time.id for w in a.windows] for each in holders)
    return [(min(w.start for w in each) * scale, max(w.end for w in each) * scale - 1) for each in found if each]


def _opening(entry: Entry, names: Names) -> float:
    """The time before which the model lets neither this vehicle leave nor this task start."""
    return max((start for start, _ in _windows(entry, names)), default=0.0)


def _days_on(seconds: float, earliest: float) -> int:
    """How many midnights have passed, for a clock time that is otherwise half a day or more before it can be."""
    return max(0, math.floor((earliest - seconds) / _DAY + 0.5))
