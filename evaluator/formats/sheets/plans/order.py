"""The order of each route's stops: by a column that numbers them, or else as the rows stand."""

import re
from itertools import pairwise

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.reading.decimals import Decimals, is_figure
from evaluator.formats.reading.headers import squashed
from evaluator.formats.reading.moments import moment_of
from evaluator.formats.reading.table import Table, Valueless
from evaluator.formats.sheets.plans.columns import Column, ordinal
from evaluator.formats.sheets.plans.entries import Entry
from evaluator.formats.sheets.plans.layout import Layout, doubt, flag_for
from evaluator.model.errors import InputError, shown

Routes = list[list[Entry]]

_BY_ROWS = "--column order=none"
_ARRIVAL = re.compile("eta|.*(?:arriv|ankunft|llegada).*")
_HALF_DAY = 43200


class Order:
    """``routes`` are in order, by ``column`` or as they came."""

    def __init__(self, routes: Routes, table: Table, layout: Layout, names: Names, warnings: list[str]) -> None:
        self._given, self._table, self._layout, self._names = routes, table, layout, names
        self._warnings = warnings
        self.column = layout.chosen["order"] if "order" in layout.chosen else self._column()
        self.routes = self._sorted(self.column) if self.column else routes

    def _column(self) -> Column | None:
        others = self._layout.others
        headed = [each for each in others if each.meaning.role == "order"]
        numbered = [
            each
            for each in headed
            if any(is_figure(ordinal(cell)) or isinstance(cell, Valueless) for cell in each.values)
        ]
        if sure := [each for each in numbered if each.meaning.rank > 1]:
            return self._agreed(sure)
        for column in others:
            labelled = column in headed and column.meaning.rank > 1 and column.labels
            if labelled or (not column.meaning.role and column.is_numeric):
                self._consider(column, numbered)
        if not numbered:
            self._warnings += [f"{each.name} holds no numbers, so the rows' order holds" for each in headed]
            for column in others:
                if _ARRIVAL.fullmatch(squashed(column.header)):
                    self._compare_times(column)
            return None
        column = self._agreed(numbered)
        if self._sorted(column) != self._given:
            self._warnings.append(
                f"the stops are sorted by {column.name}, against the order of the rows; "
                f"if it holds sales orders, pass {_BY_ROWS}"
            )
        return column

    def _agreed(self, columns: list[Column]) -> Column:
        if any(self._sorted(each) != self._sorted(columns[0]) for each in columns[1:]):
            raise doubt("order", columns, "the order of the stops")
        return columns[0]

    def _consider(self, column: Column, headed: list[Column]) -> None:
        """A column of unknown meaning that would give another order is refused if it counts, and else named."""
        try:
            if self._sorted(column) == (self._sorted(headed[0]) if headed else self._given):
                return
        except InputError:
            return
        layout = self._layout
        is_index = column.at == 0 and not column.header and layout.tasks[0].header
        if column.describes(layout.tasks[0]) and not column.numbers_stops(layout.vehicle):
            return
        if not is_index and (column.numbers_stops(layout.vehicle) or column.numbers_stops(None)):
            other = flag_for("order", headed[0]) if headed else _BY_ROWS
            raise InputError(
                f"{column.name} may number the stops, and gives another order than "
                f"{headed[0].name if headed else 'the rows'}; pass {flag_for('order', column)} or {other}"
            )
        self._warnings.append(f"{column.name} is passed over; if it orders the stops, pass {flag_for('order', column)}")

    def _compare_times(self, column: Column) -> None:
        """Warn if the arrivals give another order than the rows. Half a day back is rather the next day."""
        for route in self._given:
            timed = [(moment, each.row) for each in route if (moment := moment_of(each.row.at(column.at), True))]
            for (before, _), (after, row) in pairwise(timed):
                if before.day == after.day and 0 < before.seconds - after.seconds < _HALF_DAY:
                    place = self._table.place(row.line)
                    self._warnings.append(f"{column.name} goes back in time at {place}, but the rows' order holds")
                    return

    def _sorted(self, column: Column) -> Routes:
        decimals = Decimals(column.values, self._table)
        return [self._sorted_route(route, column, decimals) for route in self._given]

    def _sorted_route(self, route: list[Entry], column: Column, decimals: Decimals) -> list[Entry]:
        """A depot in the first or last row stays there if it has no number of its own."""
        cells = [column.rank(entry.row.at(column.at)) for entry in route]
        if not any(cells):
            return route
        first, last = (
            is_depot(route[at].task, self._names) and (not is_figure(cells[at]) or cells.count(cells[at]) > 1)
            for at in (0, -1)
        )
        end = max(int(first), len(route) - last)
        ranked = []
        for cell, entry in zip(cells[first:end], route[first:end], strict=True):
            if not cell:
                raise InputError(f"{self._table.place(entry.row.line)}: task {shown(entry.task)} has no {column.name}")
            ranked.append((decimals.read(cell, entry.row.line), entry.row.line, entry))
        ranked.sort(key=lambda each: each[:2])
        for (rank, line, entry), (next_rank, next_line, _) in pairwise(ranked):
            if rank == next_rank:
                raise InputError(
                    f"{self._table.place(line, next_line)}: two tasks of {shown(entry.vehicle)} have the same order in "
                    f"{column.name}; to follow the rows, pass {_BY_ROWS}"
                )
        return [*route[:first], *(entry for *_, entry in ranked), *route[end:]]
