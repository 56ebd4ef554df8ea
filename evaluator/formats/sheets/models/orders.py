"""The task of each row of orders: its place, service, windows and position, and the vehicles that may serve it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from evaluator.formats.base.tabular import TableOptions
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.sheets.models import amounts
from evaluator.formats.sheets.models.doubts import TIME
from evaluator.formats.sheets.models.fleet import Fleet
from evaluator.formats.sheets.models.places import Places, points_in
from evaluator.formats.sheets.models.sheet import Column, Sheet
from evaluator.formats.sheets.models.times import Span, Timeline
from evaluator.formats.sheets.models.values import flag_in, is_unlimited, items_in, position_in
from evaluator.model.errors import shown, suggestion
from evaluator.model.tasks import Attribute, Task, Window

WINDOW_ROLES = ("window", "window_start", "window_end")
Timing = tuple[float | None, tuple[Span, ...]]  # a service time and windows

_ASSIGNMENT_RULES = {"3": "", "4": "first", "5": "last"}  # ArcGIS's codes


class Orders:
    """``tasks`` has one for each row. ``pickups`` has a second, by row, where a row also says where its goods are."""

    def __init__(
        self,
        sheet: Sheet,
        overrides: Sheet | None,
        fleet: Fleet,
        places: Places,
        timeline: Timeline,
        options: TableOptions,
    ) -> None:
        self.sheet, self._fleet, self._timeline, self._options = sheet, fleet, timeline, options
        self._attributes: dict[tuple[Timing, tuple[str, ...]], Attribute] = {}
        special = [*self._special_rows(sheet), *(self._special_rows(overrides) if overrides else ())]
        if column := sheet.one("for_vehicles"):
            _require_only_timings_to_differ(sheet, column)
            sheet.keep([not cell for cell in sheet.texts(column)])
        self.ids = sheet.texts(sheet.one("id")) if sheet.one("id") else [str(at + 1) for at in range(len(sheet.rows))]
        self.row_of, self._known = {name: at for at, name in enumerate(self.ids)}, Spellings(self.ids)
        timings = self._timings(sheet)
        self.tasks = self._tasks("", places, timings)
        own = self._tasks("pickup_", places, self._timings(sheet, "pickup_")) if has_pickup_places(sheet) else []
        self.pickups = {at: task for at, task in enumerate(own) if task.location_id}
        for whose in dict.fromkeys(each.whose for each in sheet.columns if each.role and each.whose):
            self._differ_by_column(whose, timings)
        for holder, at, name, vehicles, timing in special:
            if (row := self.row_of.get(name)) is not None:
                self._differ(row, vehicles, timing, timings[row])
            elif ids := holder.one("id"):
                holder.refuse(f"{holder.table.place(at)}: under {ids.name}, {shown(name)} is no order for all vehicles")
        self._positions()

    def _tasks(self, prefix: str, places: Places, timings: list[Timing]) -> list[Task]:
        sheet, tasks = self.sheet, []
        rows = zip(self.ids, sheet.texts(sheet.one(prefix + "place")), points_in(sheet, prefix), timings, strict=True)
        for order, place, point, timing in rows:
            name = f"{order} pickup" if prefix else order
            location = places.add(place or name, point, name) if place or point or not prefix else ""
            tasks.append(Task(name, location, [self._attribute(timing)] if any(timing) else []))
        return tasks

    def _timings(self, sheet: Sheet, prefix: str = "", whose: str = "") -> list[Timing]:
        both, start, end = (prefix + role for role in WINDOW_ROLES)
        windows: list[tuple[Span, ...]] = [()] * len(sheet.rows)
        for key in sorted({each.key for each in sheet.all(both, start, end) if each.whose == whose}):
            more = self._timeline.spans(sheet, (both, start, end), key, whose)
            windows = [(*own, *spans) for own, spans in zip(windows, more, strict=True)]
        if not whose and sheet.one("date"):
            days = self._timeline.whole_days(sheet)
            windows = [_on_day(own, day) if day else own for own, day in zip(windows, days, strict=True)]
        services = amounts.durations(sheet, sheet.one(prefix + "service", whose=whose), self._options)
        return list(zip(services, windows, strict=True))

    def _attribute(self, timing: Timing, vehicles: tuple[str, ...] = ()) -> Attribute:
        if (timing, vehicles) not in self._attributes:
            windows = [Window(max(opens, 0.0), closes) for opens, closes in timing[1]]
            self._attributes[timing, vehicles] = Attribute(TIME, timing[0], windows, vehicles)
        return self._attributes[timing, vehicles]

    def _special_rows(self, sheet: Sheet) -> Iterator[tuple[Sheet, int, str, tuple[str, ...], Timing]]:
        """Those that give an order's service time or windows for some vehicles only."""
        column = sheet.one("for_vehicles") or (sheet.one("only_vehicles") if sheet.kind == "overrides" else None)
        if column is None:
            if sheet.kind == "overrides":
                sheet.refuse(f"no column names the vehicles; name it with {sheet.flag('for_vehicles')}")
            return
        rows = zip(
            sheet.rows, sheet.texts(sheet.one("id")), self.vehicles_in(sheet, column), self._timings(sheet), strict=True
        )
        for at, (row, name, vehicles, timing) in enumerate(rows):
            if vehicles is not None:
                yield sheet, row.line, name, vehicles, timing
            elif sheet.kind == "overrides" and not row.at(column.at):
                sheet.fault(column, at, "expected vehicles, found an empty cell")

    def _differ_by_column(self, whose: str, usual: list[Timing]) -> None:
        if whose.casefold() not in self._fleet.named:
            self.sheet.refuse(f"--column: {shown(whose)} is no vehicle or type{suggestion(whose, self._fleet.named)}")
        vehicles = tuple(self._fleet.named.get(whose.casefold(), ()))
        for at, timing in enumerate(self._timings(self.sheet, whose=whose)):
            self._differ(at, vehicles, timing, usual[at])

    def _differ(self, at: int, vehicles: tuple[str, ...], timing: Timing, usual: Timing) -> None:
        """What is not said for these vehicles is as it was for each of them."""
        if timing == (None, ()):
            return
        task, groups = self.tasks[at], dict[Timing, list[str]]()
        for vehicle in vehicles:
            before = next((each for each in reversed(task.attributes) if vehicle in each.vehicle_ids), None)
            was = (before.quantity, tuple((each.start, each.end) for each in before.windows)) if before else usual
            groups.setdefault((was[0] if timing[0] is None else timing[0], _laid_over(timing[1], was[1])), []).append(
                vehicle
            )
        for own, names in groups.items():
            if any(closes < opens for opens, closes in own[1]):
                place = self.sheet.table.place(self.sheet.rows[at].line)
                self.sheet.refuse(f"{place}: the window for {shown(names[0])} ends before it starts")
            kept = [each for each in task.attributes if not each.vehicle_ids or set(each.vehicle_ids) - set(names)]
            task.attributes = [*kept, self._attribute(own, tuple(names))]

    def keep_to(self, hours: Mapping[str, list[Span]]) -> None:
        """Narrow the windows of each task to the opening hours of its place."""
        for task in (*self.tasks, *self.pickups.values()):
            if opening := hours.get(task.location_id):
                usual = [Attribute(TIME)] * all(each.vehicle_ids for each in task.attributes)
                task.attributes = [_within(each, opening) for each in (*usual, *task.attributes)]

    def _positions(self) -> None:
        sheet, column = self.sheet, self.sheet.one("position")
        codes = _ASSIGNMENT_RULES if column and "assigned" in column.heading.ideas else {}
        positions = sheet.read(column, lambda cell: codes[cell] if cell in codes else position_in(cell))
        firsts, lasts = (sheet.read(sheet.one(role), flag_in) for role in ("first", "last"))
        for task, position, first, last in zip(self.tasks, positions, firsts, lasts, strict=True):
            task.first_on_trip = bool(first) or position in ("first", "both")
            task.last_on_trip = bool(last) or position in ("last", "both")

    def vehicles_in(self, sheet: Sheet, column: Column) -> list[tuple[str, ...] | None]:
        """Those that each cell names, by id, type or driver."""
        named = self._fleet.named

        def parse(cell: str) -> tuple[str, ...] | None:
            items = [each.casefold() for each in ([cell] if cell.casefold() in named else items_in(cell))]
            items = [each if each in named else each.removesuffix(".0") for each in items]
            if unknown := [each for each in items if each not in named]:
                if is_unlimited(cell):
                    return None
                raise ValueError(f"vehicles or their types ({suggestion(unknown[0], named, 0.0).removeprefix('; ')})")
            return tuple(dict.fromkeys(name for each in items for name in named[each]))

        return sheet.read(column, parse)

    def rows_in(self, role: str) -> list[tuple[int, list[int]]]:
        """Each row whose cell of this role names other orders, and their rows."""
        found = self.sheet.read(self.sheet.one(role), partial(_rows_named, self._known, self.row_of))
        return [(at, rows) for at, rows in enumerate(found) if rows]


def _within(attribute: Attribute, hours: list[Span]) -> Attribute:
    own = attribute.windows or [Window(0.0)]
    windows = [Window(max(each.start, opens), min(each.end, closes)) for each in own for opens, closes in hours]
    possible = [each for each in windows if each.start <= each.end]
    return replace(attribute, windows=possible or [replace(windows[0], crossed=True)])


def _require_only_timings_to_differ(sheet: Sheet, whose: Column) -> None:
    ids, special = sheet.cells(sheet.one("id")), sheet.texts(whose)
    usual = {name: at for at, name in enumerate(ids) if not special[at]}
    for column in sheet.columns:
        if column.role and not column.role.startswith(("service", "window", "for_vehicles")):
            cells = sheet.texts(column)
            for at, name in enumerate(ids):
                if special[at] and name in usual and cells[at] not in ("", cells[usual[name]]):
                    sheet.fault(column, at, "only a service time and windows can differ for some vehicles")


def has_pickup_places(sheet: Sheet) -> bool:
    return bool(sheet.all("pickup_place", "pickup_latitude", "pickup_coordinates"))


def _rows_named(known: Spellings, row_of: dict[str, int], cell: str) -> list[int]:
    names = [known.in_cell(each) for each in ([cell] if known.in_cell(cell) else items_in(cell))]
    if None in names:
        raise ValueError("ids of orders")
    return [row_of[name] for name in names if name]


def _on_day(windows: Sequence[Span], day: Span) -> tuple[Span, ...]:
    return tuple((day[0] if a == -math.inf else a, day[1] if b == math.inf else b) for a, b in windows) or (day,)


def _laid_over(windows: tuple[Span, ...], usual: tuple[Span, ...]) -> tuple[Span, ...]:
    """A window with only one end keeps the usual other."""
    if len(windows) != 1 or not usual:
        return windows or usual
    opens, closes = windows[0]
    if opens == -math.inf or closes == math.inf:
        spans = sorted(usual)
        first, last = spans[0], spans[-1]
        spans[0] = first if opens == -math.inf else (opens, first[1])
        spans[-1] = (spans[-1][0], last[1] if closes == math.inf else closes)
        kept = [(max(a, opens), min(b, closes)) for a, b in spans]
        return tuple(each for each in kept if each[0] <= each[1]) or (kept[0],)
    return windows
