"""The starts that a plan states, in the unit of the model's time."""

import math
from collections.abc import Sequence
from datetime import date

from evaluator.formats.base.names import Names
from evaluator.formats.reading.decimals import Decimals, is_figure
from evaluator.formats.reading.json_data import half_last_digit
from evaluator.formats.reading.measures import measure_of
from evaluator.formats.reading.moments import Moment, date_orders, is_moment, moment_of
from evaluator.formats.reading.table import Table, Valueless
from evaluator.formats.sheets.plans.columns import Column
from evaluator.formats.sheets.plans.entries import Entry
from evaluator.model import units
from evaluator.model.errors import InputError, shown
from evaluator.model.tasks import Attribute

_DAY = 86400.0
_YEAR = 366 * _DAY  # a model whose windows open later than this counts from 1970


class Starts:
    """Reads a column of numbers, clock times or dates. The plan is taken to be as precise as its most precise one."""

    def __init__(self, column: Column, routes: Sequence[Sequence[Entry]], table: Table, names: Names) -> None:
        self._at, self._table, self._names = column.at, table, names
        self._time = names.model.dimensions.time if names.model.dimensions else None
        self._unit = self._time.unit if self._time else None
        self._scale = units.factor(measure_of(column.header, "time").unit, self._unit) or 1.0
        cells = {entry.row.at(column.at): entry.row.line for route in routes for entry in route}
        cells = {cell: line for cell, line in cells.items() if cell.strip("-\u2013\u2014")}
        self._decimals = Decimals(cells, table)
        self._moments = self._moments_of({cell: line for cell, line in cells.items() if not is_figure(cell)})
        self._precision = math.inf
        self.warnings: list[str] = []
        openings = [self._opening(entry) for route in routes for entry in route] if self._moments else []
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

    def _opening(self, entry: Entry) -> float:
        """In seconds, the time before which the model lets neither this vehicle leave nor this task start."""
        task, vehicle = self._names.task_by_id.get(entry.task), self._names.vehicle_by_id.get(entry.vehicle)
        holders = [each for each in (task, vehicle and vehicle.start) if each]
        return max((self._first_window(each.attributes) for each in holders), default=0.0)

    def _first_window(self, attributes: Sequence[Attribute]) -> float:
        starts = [
            w.start for each in attributes if self._time and each.dimension_id == self._time.id for w in each.windows
        ]
        return min(starts, default=0.0) * (units.factor(self._unit, "seconds") or 0.0)

    def _midnight(self, routes: Sequence[Sequence[Entry]]) -> int:
        """The day that the model counts from: that of the earliest date, or one before if the model says so."""
        dated = [
            (moment.day.toordinal(), moment.seconds, self._opening(entry))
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
        return moment.seconds + _days_on(moment.seconds, max(before, self._opening(entry))) * _DAY


def _days_on(seconds: float, earliest: float) -> int:
    """How many midnights have passed, for a clock time that is otherwise half a day or more before it can be."""
    return max(0, math.floor((earliest - seconds) / _DAY + 0.5))
