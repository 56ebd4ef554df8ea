"""One reading of a table, and the schedule that one or more of them make."""

from collections.abc import Mapping
from itertools import chain

from evaluator.formats.base.depots import depot_ends, with_reloads
from evaluator.formats.base.names import Names
from evaluator.formats.base.numbered import from_one, vehicles_of
from evaluator.formats.base.rivals import DoubtedSchedule
from evaluator.formats.base.words import is_route_header
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import words_of
from evaluator.formats.reading.table import Table
from evaluator.formats.reading.tables import within
from evaluator.formats.sheets.plans import whole
from evaluator.formats.sheets.plans.columns import Column, kind_of, route_number
from evaluator.formats.sheets.plans.entries import Entries, Entry
from evaluator.formats.sheets.plans.header import Parts
from evaluator.formats.sheets.plans.layout import doubt, flag_for, layout_of
from evaluator.formats.sheets.plans.order import Order, Routes
from evaluator.formats.sheets.plans.starts import Starts
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.schedule import Route, Schedule, StatedStop


class Reading:
    """``routes`` are in the rows' order. ``columns`` are the user's choices, and ``implied`` those of its form."""

    def __init__(self, table: Table, parts: Parts, names: Names, columns: Mapping[str, str], **implied: str) -> None:
        self.table, self._parts, self._names, self._named = table, parts, names, set(columns)
        self.layout = layout_of(parts, names, {**implied, **columns})
        self.warnings: list[str] = []
        self._entries = Entries(table, parts.body, self.layout, names)
        limits.check_count("stops in one schedule", len(self._entries.stops))
        self.routes = self._routes()

    def _routes(self) -> Routes:
        """Where a column holds no vehicle's id but numbers routes, they are given out in turn."""
        names, column = self._names, self.layout.vehicle
        grouped: dict[tuple[str, int], list[Entry]] = {}
        for entry in self._entries.stops:
            grouped.setdefault((names.vehicles.of(entry.vehicle), entry.run), []).append(entry)
        labels, routes = [vehicle for vehicle, _ in grouped], list(grouped.values())
        numbers = [number for number in map(route_number, labels) if number is not None]
        if column is None or len(numbers) < len(labels) or all(label in names.vehicles for label in labels):
            return routes
        is_route = is_route_header(column.header) or all(each.lower().startswith(("route", "tour")) for each in labels)
        if all(str(each) in names.vehicles for each in numbers) and not any(map(is_figure, labels)) and not is_route:
            labels = list(map(str, numbers))
        elif is_route or (0 in numbers and names.fleet_is_numbered and max(numbers) < len(names.model.vehicles)):
            labels, first = vehicles_of(from_one(numbers), names.model), int(0 not in numbers)
            self.warnings.append(f"{column.name} is taken to number the routes, from {first}, not to hold ids")
        return [[each._replace(vehicle=name) for each in route] for name, route in zip(labels, routes, strict=True)]

    def schedule(self) -> DoubtedSchedule:
        table, layout, names, routes, warnings = self.table, self.layout, self._names, self.routes, [*self.warnings]
        whole.require_no_other_ids(routes, layout, names, self._named)
        if self._entries.faults:
            raise InputError(self._entries.faults)
        used, rivals = {"vehicle": layout.vehicle, "task": layout.tasks[0]}, []
        if not self._entries.across:
            whole.require_one_day(routes, layout, names)
            order = Order(routes, table, layout, names, warnings)
            routes, rivals, used["order"] = order.routes, order.rivals, order.column
            whole.require_reloads(routes, table, layout, names)
            used.update(start=self._start_column(order.column, warnings), compartment=self._compartment_column())
        elif unused := [role for role in ("order", "start", "compartment") if layout.chosen.get(role)]:
            raise InputError(f"--column {unused[0]}: this plan has a row for each vehicle, and so no such column")
        rivals += whole.without_doubted(routes, [*used.values()], layout, names, warnings)
        rivals += whole.without_sections(routes, table)
        starts = Starts(column, routes, table, names) if (column := used.get("start")) else None

        def built(routes: Routes, starts: Starts | None = None) -> list[Route]:
            return [_route(route, starts, used.get("compartment"), names) for route in routes]

        return DoubtedSchedule(
            built(routes, starts),
            [rival._replace(reading=Schedule(built(rival.reading))) for rival in rivals],  # type: ignore[arg-type, misc]
            time_precision=starts.precision if starts else 0.0,
            warnings=[*self._note(used), *warnings, *self._passed(), *(starts.warnings if starts else ())],
        )

    def _start_column(self, order: Column | None, warnings: list[str]) -> Column | None:
        if "start" in self.layout.chosen:
            return self.layout.chosen["start"]
        others = self.layout.others
        headed = [each for each in (*others, order) if each and each.meaning.role == "start"]
        timed = [each for each in headed if {"figure", "time"} & set(map(kind_of, each.values))]
        if any(each.cells != timed[0].cells for each in timed):
            raise doubt("start", timed)
        for each in others if not timed else ():
            if each in headed or (not each.meaning.role and each.holds_times):
                warnings.append(f"{each.name} is passed over; if it holds the starts, pass {flag_for('start', each)}")
        return timed[0] if timed else None

    def _compartment_column(self) -> Column | None:
        if "compartment" in self.layout.chosen:
            return self.layout.chosen["compartment"]
        ids, others = self._names.compartments, self.layout.others
        found = [each for each in others if each.meaning.role == "compartment"]
        alike = (e for e in others if not e.is_numeric and 2 * sum(map(ids.resembles, e.values)) >= len(e.values))
        found = [each for each in found if any(map(ids.in_cell, each.values))] or found or list(alike)
        if any(each.cells != found[0].cells for each in found):
            raise doubt("compartment", found)
        return found[0] if found else None

    def _passed(self) -> list[str]:
        rows = [row for row in self._parts.titles if not row.cells[0].startswith(("#", "sep="))] + self._entries.passed
        written = {row.line: row.cells for row in self.table.rows} if rows else {}
        texts = list(dict.fromkeys(shown(", ".join(filter(None, written[row.line]))) for row in rows))
        quoted = "; ".join(texts[:4]) + "; ..." * (len(texts) > 4)
        return [f"passed over as no stop: {self.table.place(*(row.line for row in rows))}: {quoted}"] if rows else []

    def _note(self, used: dict[str, Column | None]) -> list[str]:
        """Which columns were used, unless the user, their values or plain English headers leave no doubt."""
        layout, found = self.layout, {role: column for role, column in used.items() if column}

        def is_obvious(role: str, column: Column) -> bool:
            rivalled = any(each.meaning[:2] == column.meaning[:2] for each in layout.others if each is not column)
            is_shown = column.proves_tasks or words_of(column.header)[:1] == ("order",)
            is_shown = {"task": is_shown, "vehicle": column.proves_vehicles}.get(role, False)
            return role in layout.chosen or is_shown or (column.meaning[::2] == (role, True) and not rivalled)

        if all(is_obvious(*each) for each in found.items()) and len(layout.tasks) == 1:
            return []
        said = {role: f"{role} from {column.name}" for role, column in found.items()}
        if len(layout.tasks) > 1:
            said["task"] = f"stops across from {layout.tasks[0].name} to {layout.tasks[-1].name}"
        return [f"the plan's columns are read as: {', '.join(said.values())}; --column ROLE=HEADER chooses others"]


def schedule_of(readings: list[Reading], warnings: list[str]) -> Schedule:
    """A rival of one part is a rival of the whole, with the other parts as they are."""
    parts = []
    for reading in readings:
        with within(reading.table):
            parts.append(reading.schedule())

    def joined(part: Schedule | None = None, other: Schedule | None = None) -> list[Route]:
        return [route for each in parts for route in (other if other and each is part else each).routes]

    return DoubtedSchedule(
        joined(),
        [rival._replace(reading=Schedule(joined(part, rival.reading))) for part in parts for rival in part.rivals],
        time_precision=min((part.time_precision for part in parts if part.time_precision), default=0.0),
        warnings=list(dict.fromkeys(chain(warnings, *(part.warnings for part in parts)))),
    )


def _route(entries: list[Entry], starts: Starts | None, compartment: Column | None, names: Names) -> Route:
    vehicle = entries[0].vehicle
    first, last = depot_ends([entry.task for entry in entries], vehicle, names)
    times = [*[None] * (not first), *starts.of(entries), *[None] * (not last)] if starts else []
    entries = entries[first : len(entries) - last]
    cells = [entry.row.at(compartment.at) for entry in entries] if compartment else []
    compartments = [names.compartments.in_cell(cell) or str(cell) for cell in cells] if any(cells) else []
    stated = list(map(StatedStop, times)) if entries and any(time is not None for time in times) else []
    tasks = with_reloads([str(entry.task) for entry in entries], vehicle, names)
    return Route(str(vehicle), tasks, compartments, stated=stated)
