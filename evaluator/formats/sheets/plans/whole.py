"""Whether a reading makes sense as a whole, and whether a column that it leaves unused speaks against it."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise, product

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.rivals import Rival
from evaluator.formats.base.words import meaning_of, says_called_off
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import squashed, words_of
from evaluator.formats.reading.table import Table
from evaluator.formats.sheets.plans.columns import Column, kind_of
from evaluator.formats.sheets.plans.layout import Layout, NoPlanError, doubt
from evaluator.formats.sheets.plans.order import Routes
from evaluator.formats.sheets.plans.starts import spans_days
from evaluator.model.errors import InputError, shown, suggestion

_WEEKDAY = re.compile("(?:mon|tues|wednes|thurs|fri|satur|sun)day", re.IGNORECASE)
_TRIP = re.compile("trip(?:no|nr|number|id|index)?")


def require_sense(routes: Routes, layout: Layout, names: Names) -> None:
    """Refuse a reading that leaves most ids unknown, or makes a route of every row."""
    tasks = [
        each.task for route in routes for each in route if not is_depot(each.task, names) or each.task in names.tasks
    ]
    unknown = [task for task in tasks if task not in names.tasks]
    vehicles = [route[0].vehicle for route in routes]
    known = {name for name in vehicles if name in names.vehicles}
    are_slips = len(unknown) < 3 and layout.tasks[0].meaning.role == "task" and any(map(names.tasks.resembles, unknown))
    if 2 * len(unknown) > len(tasks) and not are_slips:
        are_places = {each.id for each in names.model.locations}.issuperset(unknown)
        hint = ", which is a location" if are_places else suggestion(unknown[0], names.task_by_id)
        cause = f"{len(unknown)} of {len(tasks)} are no tasks of the model, first {shown(unknown[0])}{hint}"
    elif vehicles and not known and not (len(vehicles) == 1 and names.vehicles.spells_like(vehicles[0])):
        cause = f"no vehicle is the model's, first {shown(vehicles[0])}{suggestion(vehicles[0], names.vehicle_by_id)}"
    elif 2 * len(known) <= len(routes) > 3 and 2 * len(tasks) < 3 * len(routes):
        cause = "every row is a route of its own"
    else:
        return
    tried = f"vehicles from {layout.vehicle.name} and " if layout.vehicle else ""
    raise NoPlanError(
        f"with {tried}tasks from {layout.tasks[0].name}, {cause}; --column ROLE=HEADER chooses others", tried=True
    )


def require_no_other_ids(routes: Routes, layout: Layout, names: Names, named: set[str]) -> None:
    """Refuse an unused column of the model's ids that gives other routes. The user has ``named`` some roles."""
    stops = [each for route in routes for each in route if each.task in names.tasks]
    served = {each.task for each in stops}
    for column in layout.others:
        if "task" not in named and column.proves_tasks and not any(map(column.describes, layout.tasks)):
            pairs = [(name, each.task) for each in stops if (name := names.tasks.in_cell(each.row.at(column.at)))]
            is_full = len(pairs) == len(stops) and len({name for name, _ in pairs}) > len(routes)
            if any(name not in served or (is_full and name != task) for name, task in pairs):
                raise doubt("task", [layout.tasks[0], column])
        is_headed = column.meaning.role == "vehicle" and column.meaning.rank > 2
        if "vehicle" not in named and layout.vehicle and (column.proves_vehicles or is_headed):
            pairs = [(name, each.vehicle) for each in stops if (name := names.vehicles.in_cell(each.row.at(column.at)))]
            is_of_ids = 2 * len(pairs) > len(stops) or (column.proves_vehicles and column.vehicles == column.values)
            if is_of_ids and any(name != vehicle for name, vehicle in pairs):
                raise doubt("vehicle", [layout.vehicle, column])


def require_one_day(routes: Routes, layout: Layout, names: Names) -> None:
    """Refuse a route whose rows stand under several dates, unless the model's time spans days."""

    def days(column: Column) -> Iterator[list[str]]:
        for route in routes:
            cells = [cell for each in route if (cell := each.row.at(column.at))]
            yield [day for day, _ in groupby(re.sub(r"(?<=\d)[T ]\s*\d+:.*", "", cell) for cell in cells)]

    def is_days(column: Column) -> bool:
        is_of_tasks = any(meaning_of(word).role in ("order", "task") for word in words_of(column.header)[:1])
        is_dated = not is_of_tasks and all(kind_of(day) == "date" for each in days(column) for day in each)
        return column.meaning.role == "day" or (is_dated and all(len(set(each)) == len(each) for each in days(column)))

    for column in _columns("day", layout) or filter(is_days, layout.others if "day" not in layout.chosen else ()):
        for route, found in zip(routes, days(column), strict=True):
            if len(found) > 1 and not spans_days(route, column, names):
                raise InputError(
                    f"{column.name} puts stops of {shown(route[0].vehicle)} on {shown(found[0])} and on "
                    f"{shown(found[1])}, but the model is of one day; keep that day's rows, or to join them pass "
                    "--column day=none"
                )


def require_reloads(routes: Routes, table: Table, layout: Layout, names: Names) -> None:
    """A column of trips says that the vehicle reloads, but not where."""
    reloads = {each.id for each in names.model.reloads}
    trips = [each for each in layout.others if reloads and _TRIP.fullmatch(squashed(each.header))]
    for column, (before, after) in product(trips, (pair for route in routes for pair in pairwise(route))):
        new_trip = after.row.at(column.at) not in ("", before.row.at(column.at))
        if new_trip and all(each.task in names.tasks and each.task not in reloads for each in (before, after)):
            cause = f"{column.name} begins a trip with no reload; list one, such as {shown(min(reloads))}, before it"
            raise InputError(f"{table.place(after.row.line)}: {cause}")


def without_doubted(
    routes: Routes, used: list[Column | None], layout: Layout, names: Names, warnings: list[str]
) -> Iterator[Rival[Routes]]:
    """The plan less the rows that a column calls off. One that sets a few rows apart in other words is named.

    A vehicle that is not even spelt like the model's may be a word for none, so the plan less its route is one too.
    """
    owners = dict.fromkeys(route[0].vehicle for route in routes)
    if odd := [name for name in owners if not names.vehicles.spells_like(name) and not is_figure(name.lstrip("#"))]:
        cause, remedy = f"{shown(odd[0])} may be an unknown vehicle, or mean none", "name one, or remove its rows"
        kept = [route for route in routes if route[0].vehicle not in odd]
        yield Rival(kept, cause, "with its route", "without it", remedy)
    unused = [*(each for each in layout.others if each not in used), *layout.tasks]
    for column in _columns("status", layout) or (unused if "status" not in layout.chosen else ()):
        cells = [[each.row.at(column.at) for each in route] for route in routes]
        counts = Counter(cell for route in cells for cell in route).most_common()
        odd = [cell for cell, _ in counts[1:] if cell]
        marks = (
            odd
            if "status" in layout.chosen
            else [cell for cell, _ in counts if says_called_off(cell) and cell not in names.tasks]
        )
        if says_called_off(column.header):
            marks = [cell for cell, _ in counts if cell.lower() not in ("", "-", "0", "n", "no", "nein", "false")]
        if marks:
            kept = [[each for each in route if each.row.at(column.at) not in marks] for route in routes]
            remedy = "remove those rows, or to keep them pass --column status=none"
            cause = f"{column.name} marks some rows {shown(marks[0])}"
            yield Rival([route for route in kept if route], cause, "with them", "without them", remedy)
        elif 0 < len(odd) < 4 and not column.meaning.role and column not in layout.tasks:
            is_usual = kind_of(counts[0][0]) == "text" and 2 * counts[0][1] > sum(map(len, cells))
            if is_usual and any(len(set(route)) > 1 for route in cells):
                warnings.append(f"{column.name} is passed over, so the rows marked {shown(odd[0])} are stops too")


def without_sections(routes: Routes, table: Table) -> Iterator[Rival[Routes]]:
    """The plan less the rows under a heading that calls them off, or that begins another day."""
    headings = {row.line: row.cells[0] for row in table.rows if len(set(row.cells) - {""}) == 1 and row.cells[0]}
    days = {line: text for line, text in headings.items() if _WEEKDAY.match(text) or kind_of(text) == "date"}
    first = min((each.row.line for route in routes for each in route), default=0)
    for line, text in headings.items():
        is_another_day = line in days and any(before < line and day != text for before, day in days.items())
        if line > first and (is_another_day or (says_called_off(text) and len(text.split()) < 3)):
            kept = [own for route in routes if (own := [each for each in route if each.row.line <= line])]
            if kept != routes:
                cause = f"{table.place(line)}: some rows stand under {shown(text)}"
                yield Rival(kept, cause, "with them", "without them", "remove those rows, or that heading")
                return


def _columns(role: str, layout: Layout) -> list[Column]:
    return [column] if (column := layout.chosen.get(role)) else []
