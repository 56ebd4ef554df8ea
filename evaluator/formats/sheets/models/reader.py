"""From tables of orders and vehicles to a model."""

import math
from collections.abc import Iterator
from copy import copy

from evaluator.formats.base.format import ModelReading
from evaluator.formats.base.tabular import Account
from evaluator.formats.base.words import says_depot
from evaluator.formats.reading.source import Source
from evaluator.formats.sheets.models.account import lines_about, warnings_about
from evaluator.formats.sheets.models.book import telling_roles
from evaluator.formats.sheets.models.doubts import DISTANCE, TIME, Doubts, ending_in_windows
from evaluator.formats.sheets.models.fleet import Fleet
from evaluator.formats.sheets.models.jobs import Jobs
from evaluator.formats.sheets.models.loads import ROLES, loads_of
from evaluator.formats.sheets.models.orders import WINDOW_ROLES, Orders, has_pickup_places
from evaluator.formats.sheets.models.places import Places, points_in
from evaluator.formats.sheets.models.sequences import sequences_of
from evaluator.formats.sheets.models.sheet import Sheet
from evaluator.formats.sheets.models.skills import adopt_ticked
from evaluator.formats.sheets.models.tables import Tables, require_ids
from evaluator.formats.sheets.models.times import Span, Timeline
from evaluator.formats.sheets.models.travel import LINKS, Travel
from evaluator.model.complete import all_tasks, shift_stops
from evaluator.model.errors import InputError, shown
from evaluator.model.fleet import VehicleClass
from evaluator.model.model import Dimension, Dimensions, Model


def read_tables(source: Source, notes: ModelReading) -> Model:
    """The model lacks its travel until ``notes.finish`` has been given it, with any matrices that the user supplies."""
    options, problems = notes.tables, notes.problems
    tables = Tables(source, options, problems)
    orders, vehicles = tables.orders, tables.vehicles
    _pair_columns(orders, vehicles)
    timeline, doubts = Timeline(tables.all, options), Doubts(options.assume)
    places = Places(tables.labels, bool(options.matrices or tables.rest["travel"]))
    depots = _depots(tables, places, timeline)
    for sheet in tables.all:
        require_ids(sheet)
    _place_by_labels(orders, places)
    fleet = Fleet(vehicles, options, timeline, notes.warnings)
    hours = {name: spans for sheet, names in depots for name, spans in _hours(sheet, names, timeline)}
    hours = hours or {name: [] for name in map(places.add, filter(says_depot, sorted(places.labels)))}
    read = Orders(orders, tables.overrides, fleet, places, timeline, options)
    read.keep_to(hours)
    loads = loads_of(orders, vehicles, notes.warnings)
    model = Model(vehicles=(listed := fleet.vehicles(loads, places, hours, doubts)))
    model.vehicle_cost_classes = fleet.priced(listed)
    model.vehicle_classes = [
        VehicleClass(name or "", LINKS) for name in dict.fromkeys(each.class_id for each in listed)
    ]
    jobs = Jobs(read, loads, listed, doubts)
    model.jobs, model.together = jobs.jobs, sequences_of(read, jobs.paired, doubts)
    time = Dimension(TIME, "minutes", slack_max=math.inf)
    model.dimensions = Dimensions(time, Dimension(DISTANCE, "kilometres"), [each.dimension for each in loads])
    ends = {stop.location_id for each in listed for stop in shift_stops(each)}
    model.locations = places.locations(ends | {task.location_id for task in all_tasks(model)})
    model = _with_window_meaning(model, orders, doubts)
    notes.rivals += doubts.rivals
    said = [*fleet.notes, *timeline.notes, *doubts.notes]
    travel = Travel(source.name, tables.rest["travel"], vehicles, options._replace(columns=tables.others), notes, said)

    def finish(model: Model) -> Model:
        model = travel.finished(model)
        if problems:
            raise InputError(dict.fromkeys(problems))
        notes.warnings[:0] = _warnings(source, tables)
        spare = [*tables.rest["plan"], *tables.rest["other"]]
        said.extend([f"No part of the model: sheet {', '.join(shown(each.sheet) for each in spare)}"] * bool(spare))
        reading = [*(line for sheet in tables.all for line in lines_about(sheet)), *said]
        plan = Source(source.name)
        plan.sheets = tables.rest["plan"] or spare
        notes.account = Account(reading, timeline.has_clock_times, plan if spare else None, tables.others)
        return model

    notes.account, notes.finish = Account(columns=tables.others), finish
    return model


def _pair_columns(orders: Sheet, vehicles: Sheet) -> None:
    """Settle the roles that depend on what else the tables have."""
    adopt_ticked(orders, vehicles)
    for column in orders.all("skills")[:1] if not vehicles.all("skills") else ():
        if not any(each.role == "skills" for each in vehicles.columns):
            remedy = f"name theirs with {vehicles.flag('skills')}, or pass --column orders.skills=none"
            orders.refuse(f"{column.name} asks for skills, but no column gives the vehicles any; {remedy}")
    for column in orders.columns if not has_pickup_places(orders) else ():
        if column.role.startswith("pickup_"):
            own = column.role.removeprefix("pickup_")
            column.role = "" if orders.all(own) else own
    for column in orders.all("pickup_place") if not orders.all("place", "latitude", "coordinates") else ():
        orders.refuse(
            f"{column.name} says where goods are, but no column says where they go; pass {orders.flag('place')}"
        )


def _depots(tables: Tables, places: Places, timeline: Timeline) -> list[tuple[Sheet, list[str]]]:
    """The places of a table of depots, and of the rows among the orders that are depots, which leave the orders."""
    orders, found = tables.orders, []
    work = [orders.cells(each) for each in orders.all("service", *ROLES)]
    homes = {cell.casefold() for each in tables.vehicles.all("start", "end", "depot") for cell in each.sample}
    starts = {cell.casefold() for each in tables.vehicles.all("start", "depot") for cell in each.sample}
    idle = {"depot", *(homes if work else starts)}  # with no work to tell them by, a route may end at an order
    names, kinds = orders.cells(orders.one("id")), orders.cells(orders.one("direction"))
    is_depot = [
        kind.lower() == "depot" or (name.casefold() in idle and not any(cells[at].strip("0.,:") for cells in work))
        for at, (name, kind) in enumerate(zip(names, kinds, strict=True))
    ]
    among = None
    if any(is_depot):
        among = copy(orders)
        among.rows = [row for row, wanted in zip(orders.rows, is_depot, strict=True) if wanted]
        lines = orders.table.place(*(row.line for row in among.rows))
        timeline.notes.append(f"Among the orders, a depot is in {lines}")
        orders.keep([not each for each in is_depot])
    for sheet in filter(None, (tables.depots, among)):
        rows = zip(sheet.texts(sheet.one("id")), sheet.texts(sheet.one("place")), points_in(sheet), strict=True)
        own = [
            places.add(name if name.casefold() in homes else place or name, point, name) for name, place, point in rows
        ]
        found.append((sheet, own))
    return found


def _hours(sheet: Sheet, names: list[str], timeline: Timeline) -> Iterator[tuple[str, list[Span]]]:
    keys = sorted({each.key for each in sheet.all(*WINDOW_ROLES)})
    columns = [timeline.spans(sheet, WINDOW_ROLES, key) for key in keys]
    return ((name, [span for column in columns for span in column[at]]) for at, name in enumerate(names))


def _place_by_labels(orders: Sheet, places: Places) -> None:
    """Where a matrix goes by another column than the likeliest, that is the place."""
    usual, ids = orders.one("place"), orders.one("id")
    labels = {label.casefold() for label in places.labels}
    if not labels or "place" in orders.chosen:
        return
    for column in filter(None, (usual, ids, *(each for each in orders.spare() if not each.has_shape("number")))):
        known = sum(cell.casefold() in labels for cell in column.sample)
        if column is usual and known:
            return
        if 2 * known > len(column.sample):
            if usual:
                usual.role = ""
            column.role = column.role or "place"
            return


def _with_window_meaning(model: Model, orders: Sheet, doubts: Doubts) -> Model:
    """Headers such as "Latest start" and "Complete before" settle it. So does a window too short for its service."""
    timed = [each for task in all_tasks(model) for each in task.attributes if each.quantity and each.windows]
    spare = [window.end - window.start - (each.quantity or 0) for each in timed for window in each.windows]
    if min(spare, default=math.inf) == math.inf:
        return model
    ideas = [each.heading.ideas for each in orders.all("window", "window_end")]
    says_start = all("arrival" in each or ("start" in each and each & {"latest", "before", "not"}) for each in ideas)
    says_end = all(each & {"complete", "end"} and each & {"latest", "before"} for each in ideas)
    if doubts.answer("windows", "end" if says_end and not says_start else "start") == "end":
        return ending_in_windows(model)
    if not says_start and min(spare) >= 0:
        doubts.test("windows", "start", "end", ending_in_windows)
    return model


def _warnings(source: Source, tables: Tables) -> Iterator[str]:
    for sheet in tables.all:
        others = (
            column for other in tables.all for column in other.columns if other is not sheet or column.role == "id"
        )
        yield from warnings_about(sheet, {cell.casefold() for column in others for cell in column.sample})
    for table in tables.rest["other"]:
        if (
            not table.hidden
            and len(table.rows) > 1
            and any(telling_roles(table, each) for each in ("orders", "vehicles"))
        ):
            yield f"{source.name}: sheet {shown(table.sheet)} is no part of the model, though it looks like constraints"
