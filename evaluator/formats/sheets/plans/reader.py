"""From a table, or the right sheet of a workbook, to a schedule."""

from collections.abc import Mapping
from itertools import pairwise, product
from typing import NamedTuple

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.depots import depot_ends, with_reloads
from evaluator.formats.base.names import Names
from evaluator.formats.base.numbered import from_one, vehicles_of
from evaluator.formats.base.words import is_route_header
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import squashed
from evaluator.formats.reading.moments import is_moment
from evaluator.formats.reading.source import Source
from evaluator.formats.reading.table import Row, Table
from evaluator.formats.reading.tables import tables_of, within
from evaluator.formats.sheets.plans.columns import Column
from evaluator.formats.sheets.plans.entries import Entries, Entry
from evaluator.formats.sheets.plans.header import Parts, parts_of
from evaluator.formats.sheets.plans.layout import ROUTE_NUMBER, Layout, NoPlanError, doubt, flag_for, layout_of
from evaluator.formats.sheets.plans.order import Order, Routes
from evaluator.formats.sheets.plans.reshaped import turned, under_headings, with_vehicles
from evaluator.formats.sheets.plans.starts import Starts
from evaluator.model import limits
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.schedule import Route, Schedule, StatedStop

_TRIP_HEADERS = ("trip", "tripno", "tripnr", "tripnumber", "tripid", "tripindex")


class _Found(NamedTuple):
    table: Table
    parts: Parts
    layout: Layout


def read_plan(source: Source, names: Names, choices: Choices) -> Schedule:
    tables = tables_of(source, lambda cell: bool(names.tasks.in_cell(cell) or names.vehicles.in_cell(cell)))
    sheets = [table.sheet for table in tables if table.sheet is not None]
    warnings = ["--sheet is not used: this plan is no workbook"] * (choices.sheet is not None and not sheets)
    if sheets and choices.sheet is not None:
        tables = [_named_sheet(tables, choices.sheet)]
    if len(tables) == 1:
        with within(tables[0]):
            return _schedule(_find(tables[0], names, choices.columns), names, warnings)
    if by_vehicle := _sheet_for_each_vehicle(tables, names, choices.columns):
        return by_vehicle
    plans = []
    for found in _likeliest_sheets(tables, names, choices.columns):
        others = ", ".join(shown(name) for name in sheets if name != found.table.sheet)
        with within(found.table):
            note = f"the plan is read from sheet {shown(found.table.sheet)}; passed over: {others}"
            plans.append((found.table.sheet, _schedule(found, names, [note])))
    if any(schedule.routes != plans[0][1].routes for _, schedule in plans):
        listed = " and ".join(shown(name) for name, _ in plans)
        raise InputError(f"the sheets {listed} hold different plans; name one with --sheet")
    return plans[0][1]


def _named_sheet(tables: list[Table], name: str) -> Table:
    sheets = {table.sheet or "": table for table in tables}
    found = sheets.get(name) or next((sheets[each] for each in sheets if each.casefold() == name.casefold()), None)
    if found is None:
        raise InputError(f"has no sheet {shown(name)} with anything on it{suggestion(name, sheets, 0.0)}")
    return found


def _sheet_for_each_vehicle(tables: list[Table], names: Names, columns: Mapping[str, str]) -> Schedule | None:
    """The plan of a workbook whose sheets are named for vehicles, and of which none is a plan by itself."""
    own = [table for table in tables if names.vehicles.resembles(table.sheet or "") and not table.hidden]
    titles = [table.sheet or "" for table in own]
    if len(own) < 2 or not any(title in names.vehicles and not is_figure(title) for title in titles):
        return None
    if any(_holds_plan(table, names, columns) for table in tables):
        return None
    others = ", ".join(shown(table.sheet) for table in tables if table not in own)
    warnings = ["each vehicle's route is read from the sheet of its name" + f"; passed over: {others}" * bool(others)]
    plans = []
    for table in own:
        with within(table):
            parts = parts_of(table, names, list(columns.values()))
            parts = with_vehicles(parts, {row.line: table.sheet or "" for row in parts.body})
            plans += [_schedule(_by_last_column(table, parts, names, columns), names, [])] if parts.body else []
    return Schedule(
        [route for plan in plans for route in plan.routes],
        time_precision=min((plan.time_precision for plan in plans if plan.time_precision), default=0.0),
        warnings=list(dict.fromkeys([*warnings, *(each for plan in plans for each in plan.warnings)])),
    )


def _holds_plan(table: Table, names: Names, columns: Mapping[str, str]) -> bool:
    try:
        _find(table, names, columns)
    except InputError as error:
        return not isinstance(error, NoPlanError)
    return True


def _by_last_column(table: Table, parts: Parts, names: Names, columns: Mapping[str, str]) -> _Found:
    return _Found(table, parts, layout_of(parts, names, {"vehicle": str(len(parts.body[0].cells)), **columns}))


def _likeliest_sheets(tables: list[Table], names: Names, columns: Mapping[str, str]) -> list[_Found]:
    """Those that plainly hold a plan, else those that may. A hidden one counts only if no other does."""
    plain: list[_Found] = []
    possible: list[_Found] = []
    errors = []
    for table in tables:
        try:
            with within(table):
                found = _find(table, names, columns)
        except InputError as error:
            errors.append(error)
            continue
        vehicle, tasks = found.layout.vehicle, found.layout.tasks
        if any(each.tasks or each.holds_routes for each in tasks):
            worded = any(each.proves_tasks or each.meaning.role == "task" for each in tasks) or len(tasks) > 1
            sure = vehicle is not None and (vehicle.proves_vehicles or vehicle.meaning.role == "vehicle")
            (plain if worded and sure else possible).append(found)
    if errors := [error for error in errors if not isinstance(error, NoPlanError)]:
        doubted = [error for error in errors if not plain or "different routes" in str(error)]
        if doubted:
            raise InputError([*doubted[0].problems, "if the plan is on another sheet, name it with --sheet"])
    if not plain and not possible:
        listed = ", ".join(shown(table.sheet) for table in tables)
        raise InputError(f"none of the sheets {listed} has columns of the model's vehicles and tasks")
    return [each for each in plain or possible if not each.table.hidden] or plain or possible


def _find(table: Table, names: Names, columns: Mapping[str, str]) -> _Found:
    limits.check_count("rows", len(table.rows))
    parts = parts_of(table, names, list(columns.values()))
    if not parts.body:
        raise NoPlanError(
            f"{table.place(parts.header.line)}: no rows follow the header" if parts.header else "has no rows"
        )
    parts = (None if columns else turned(table, parts, names)) or parts
    try:
        return _Found(table, parts, layout_of(parts, names, columns))
    except NoPlanError:
        sections = under_headings(table, names, list(columns.values()))
        if sections is None or not sections.body:
            raise
        return _by_last_column(table, sections, names, columns)


def _schedule(found: _Found, names: Names, warnings: list[str]) -> Schedule:
    table, parts, layout = found
    entries = Entries(table, parts, layout, names)
    limits.check_count("stops in one schedule", len(entries.stops))
    routes = _routes(entries.stops, layout, names, warnings)
    used = {"vehicle": layout.vehicle, "task": layout.tasks[0]}
    if not entries.across:
        order = Order(routes, table, layout, names, warnings)
        routes, used["order"] = order.routes, order.column
        _require_reloads(routes, table, layout, names)
        used.update(start=_start_column(layout, warnings), compartment=_compartment_column(layout, names))
    elif unused := [role for role in ("order", "start", "compartment") if layout.chosen.get(role)]:
        raise InputError(f"--column {unused[0]}: this plan has a row for each vehicle, and so no such column")
    starts = Starts(column, routes, table, names) if (column := used.get("start")) else None
    read = [_route(route, starts, used.get("compartment"), names) for route in routes]

    passed = [row for row in parts.titles if _might_be_stop(row, layout, names)] + entries.passed
    if passed:
        lines = table.place(*sorted(row.line for row in passed))
        warnings.append(f"passed over as no part of a route: {lines}, first {shown(', '.join(passed[0].cells))}")
    notes = [*_note(used, layout), *warnings, *(starts.warnings if starts else ())]
    return Schedule(read, time_precision=starts.precision if starts else 0.0, warnings=notes)


def _routes(stops: list[Entry], layout: Layout, names: Names, warnings: list[str]) -> Routes:
    """The stops by vehicle. Where a column holds no vehicle's id but numbers routes, they are given out in turn."""
    grouped: dict[tuple[str, int], list[Entry]] = {}
    for entry in stops:
        grouped.setdefault((names.vehicles.of(entry.vehicle), entry.run), []).append(entry)
    labels = [vehicle for vehicle, _ in grouped]
    numbers = [int(found[1]) for label in labels if (found := ROUTE_NUMBER.fullmatch(label))]
    column = layout.vehicle
    if column is None or len(numbers) < len(labels) or all(label in names.vehicles for label in labels):
        return list(grouped.values())
    is_route = is_route_header(column.header) or all(label.lower().startswith(("route", "tour")) for label in labels)
    if all(str(number) in names.vehicles for number in numbers) and not any(map(is_figure, labels)) and not is_route:
        vehicles = list(map(str, numbers))
    elif is_route or (0 in numbers and names.fleet_is_numbered and max(numbers) < len(names.model.vehicles)):
        vehicles = vehicles_of(from_one(numbers), names.model)
        warnings.append(f"{column.name} is taken to number the routes, from {int(0 not in numbers)}, not to hold ids")
    else:
        return list(grouped.values())
    return [
        [each._replace(vehicle=name) for each in route] for name, route in zip(vehicles, grouped.values(), strict=True)
    ]


def _require_reloads(routes: Routes, table: Table, layout: Layout, names: Names) -> None:
    """A column of trips says that the vehicle reloads, but not where."""
    reloads = {each.id for each in names.model.reloads}
    trips = [each for each in layout.others if reloads and squashed(each.header) in _TRIP_HEADERS]
    for column, (before, after) in product(trips, (pair for route in routes for pair in pairwise(route))):
        new_trip = after.row.at(column.at) not in ("", before.row.at(column.at))
        if new_trip and all(each.task in names.tasks and each.task not in reloads for each in (before, after)):
            cause = f"{column.name} begins a trip with no reload; list one, such as {shown(min(reloads))}, before it"
            raise InputError(f"{table.place(after.row.line)}: {cause}")


def _start_column(layout: Layout, warnings: list[str]) -> Column | None:
    if "start" in layout.chosen:
        return layout.chosen["start"]
    headed = [each for each in layout.others if each.meaning.role == "start"]
    timed = [each for each in headed if any(is_figure(cell) or is_moment(cell) for cell in each.values)]
    if len(timed) > 1 and any(each.cells != timed[0].cells for each in timed):
        raise doubt("start", timed)
    for column in layout.others if not timed else ():
        if column in headed or (not column.meaning.role and all(map(is_moment, column.values))):
            warnings.append(f"{column.name} is passed over; if it holds the starts, pass {flag_for('start', column)}")
    return timed[0] if timed else None


def _compartment_column(layout: Layout, names: Names) -> Column | None:
    if "compartment" in layout.chosen:
        return layout.chosen["compartment"]
    found = [each for each in layout.others if each.meaning.role == "compartment"]
    found = [each for each in found if any(map(names.compartments.in_cell, each.values))] or found
    found = found or [
        each
        for each in layout.others
        if not each.is_numeric and 2 * sum(map(names.compartments.resembles, each.values)) >= len(each.values)
    ]
    if any(each.cells != found[0].cells for each in found):
        raise doubt("compartment", found)
    return found[0] if found else None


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


def _might_be_stop(title: Row, layout: Layout, names: Names) -> bool:
    task = title.at(layout.tasks[0].at)
    if not task or title.cells[0].startswith("#"):
        return False
    return bool(
        names.tasks.in_cell(task) or names.vehicles.resembles(title.at(layout.vehicle.at if layout.vehicle else None))
    )


def _note(used: dict[str, Column | None], layout: Layout) -> list[str]:
    """Which columns were used, unless the user or plain English headers say so."""
    found = {role: column for role, column in used.items() if column}

    def is_obvious(role: str, column: Column) -> bool:
        rivalled = any(each.meaning[:2] == column.meaning[:2] for each in layout.others if each is not column)
        return role in layout.chosen or (column.meaning.role == role and column.meaning.english and not rivalled)

    if all(is_obvious(*each) for each in found.items()) and len(layout.tasks) == 1:
        return []
    said = {role: f"{role} from {column.name}" for role, column in found.items()}
    if len(layout.tasks) > 1:
        said["task"] = f"stops across from {layout.tasks[0].name} to {layout.tasks[-1].name}"
    return [f"the plan's columns are read as: {', '.join(said.values())}; --column ROLE=HEADER chooses others"]
