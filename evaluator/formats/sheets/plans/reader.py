"""Find the plan in a table, or among the sheets of a workbook."""

from collections.abc import Mapping

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.names import Names
from evaluator.formats.base.words import meaning_of
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.source import Source
from evaluator.formats.reading.table import Table
from evaluator.formats.reading.tables import tables_of, within
from evaluator.formats.sheets.plans.header import parts_of
from evaluator.formats.sheets.plans.layout import NoPlanError
from evaluator.formats.sheets.plans.reading import Reading, schedule_of
from evaluator.formats.sheets.plans.sections import side_by_side, under_headings, vehicle_in, without_remarks
from evaluator.formats.sheets.plans.whole import require_sense
from evaluator.model import limits
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.schedule import Schedule


def read_plan(source: Source, names: Names, choices: Choices) -> Schedule:
    tables = tables_of(source, lambda cell: bool(names.tasks.in_cell(cell) or names.vehicles.in_cell(cell)))
    try:
        return read_tables(tables, names, choices)
    except InputError as error:
        if not source.is_legacy or str(error).isascii():
            raise
        raise InputError([*error.problems, "is not UTF-8, and was read as Windows-1252; save it as UTF-8"]) from None


def read_tables(tables: list[Table], names: Names, choices: Choices) -> Schedule:
    sheets = [table.sheet for table in tables if table.sheet is not None]
    if sheets and choices.sheet is not None:
        tables = [_named_sheet(tables, choices.sheet)]
    if len(tables) == 1:
        unused = ["--sheet is not used: this plan is no workbook"] * (choices.sheet is not None and not sheets)
        with within(tables[0]):
            plan = _read(tables[0], names, choices.columns)
        return schedule_of(plan, unused)
    plans = _plans(tables, names, choices.columns)
    read = [list(dict.fromkeys(each.table.sheet for each in plan)) for plan in plans]
    if any(schedule_of(plan, []).routes != schedule_of(plans[0], []).routes for plan in plans[1:]):
        listed = " and ".join(shown(name) for each in read for name in each)
        raise InputError(f"the sheets {listed} hold different plans; name one with --sheet")
    note = f"the plan is read from sheet{'s' * (len(read[0]) > 1)} {', '.join(map(shown, read[0]))}"
    others = ", ".join(shown(name) for name in sheets if name not in read[0])
    return schedule_of(plans[0], [note + f"; passed over: {others}" * bool(others)])


def _named_sheet(tables: list[Table], name: str) -> Table:
    sheets = {table.sheet or "": table for table in tables}
    found = sheets.get(name) or next((sheets[each] for each in sheets if each.casefold() == name.casefold()), None)
    if found is None:
        raise InputError(f"has no sheet {shown(name)} with anything on it{suggestion(name, sheets, 0.0)}")
    return found


def _plans(tables: list[Table], names: Names, columns: Mapping[str, str]) -> list[list[Reading]]:
    """Those of the sheets that plainly hold one, else of those that may. A hidden one counts only if no other does.

    The sheets that are named for vehicles make one plan, which gives way only to a sheet with as many stops.
    """
    own = [(name, each) for each in tables if not each.hidden and (name := vehicle_in(each.sheet or "", names))]
    is_apart = any(name in names.vehicles for name, _ in own)
    apart = _read_apart(own, names, columns) if is_apart else []
    if any(each.layout.has_own_vehicles for each in apart):
        apart = []
    plans, errors = [], []
    for table in (each for each in tables if all(each.sheet != reading.table.sheet for reading in apart)):
        try:
            with within(table):
                plans.append(_read(table, names, columns))
        except InputError as error:
            errors += [(error, table)] * (not table.hidden and getattr(error.__context__, "tried", True))
    plans = [plan for plan in plans if _size(plan) >= max(_size(apart), 1)]
    plans = [plan for plan in plans if _is_plain(plan[0].table, names)] or ([] if apart else plans)
    plans += [apart] * (_size(apart) >= max([1, *map(_size, plans)]))
    for failure, table in errors:
        if not plans or (_is_plain(table, names) and not isinstance(failure.__context__, NoPlanError)):
            raise InputError([*failure.problems, "if the plan is on another sheet, name it with --sheet"])
    if not plans:
        listed = ", ".join(shown(table.sheet) for table in tables)
        raise InputError(f"none of the sheets {listed} has columns of the model's vehicles and tasks")
    plans = [plan for plan in plans if not plan[0].table.hidden] or plans
    cells = (cell for each in tables if not each.hidden for row in each.rows[:500] for cell in row.cells)
    if plans[0][0].table.hidden and any(len(names.tasks.within(cell)) > 1 for cell in cells):
        hidden = shown(plans[0][0].table.sheet)
        raise InputError(f"only the hidden sheet {hidden} holds a plan that can be read; to judge it, pass --sheet")
    return [plan for plan in plans if _size(plan) > sum(len(each.routes) for each in plan)] or plans  # no summaries


def _size(plan: list[Reading]) -> int:
    return len({each.task for reading in plan for route in reading.routes for each in route})


def _is_plain(table: Table, names: Names) -> bool:
    """Whether it shows both vehicles and tasks, by ids that are words or by headers."""
    cells = {cell for row in table.rows[:500] for cell in row.cells if not is_figure(cell)}
    roles = (("vehicle", names.vehicles), ("task", names.tasks))
    return all(any(ids.set_off(cell) or meaning_of(cell).role == role for cell in cells) for role, ids in roles)


def _read(table: Table, names: Names, columns: Mapping[str, str]) -> list[Reading]:
    """The first way of reading a table that makes sense as a whole."""
    limits.check_count("rows", len(table.rows))
    table, warnings = without_remarks(table, names)
    failures = []
    for attempt in (_by_blocks, _by_columns, _by_headings):
        try:
            if plan := attempt(table, names, columns):
                require_sense([route for each in plan for route in each.routes], plan[0].layout, names)
                plan[0].warnings += warnings
                return plan
        except NoPlanError as failure:
            failures.append(failure)
    raise next((each for each in failures if each.tried), failures[0])


def _by_blocks(table: Table, names: Names, columns: Mapping[str, str]) -> list[Reading]:
    blocks, are_lists = side_by_side(table, names)
    return [] if "vehicle" in columns else _read_apart(blocks, names, {"task": "1"} if are_lists else columns)


def _by_columns(table: Table, names: Names, columns: Mapping[str, str]) -> list[Reading]:
    parts = parts_of(table, names, list(columns.values()))
    if not parts.body:
        cause = f"{table.place(parts.header.line)}: no rows follow the header" if parts.header else "has no rows"
        raise NoPlanError(cause)
    return [Reading(table, parts, names, columns)]


def _by_headings(table: Table, names: Names, columns: Mapping[str, str], vehicle: str = "") -> list[Reading]:
    parts = under_headings(table, names, list(columns.values()), vehicle)
    if parts is None or not parts.body:
        return []
    width = len(parts.body[0].cells)
    reading = Reading(table, parts, names, columns, vehicle=str(width), **{"task": "1"} if width == 2 else {})
    is_title = len(reading.routes) == 1  # and no heading, if a column may name the vehicles
    rivals = (e.proves_vehicles or (is_title and e.vehicles and not e.meaning.role) for e in reading.layout.others)
    return [reading] * bool(vehicle or not any(rivals))


def _read_apart(blocks: list[tuple[str, Table]], names: Names, columns: Mapping[str, str]) -> list[Reading]:
    """A table for each vehicle. That of an idle one has nothing like a task."""
    readings = []
    for vehicle, given in blocks:
        table, warnings = without_remarks(given, names)
        cells = (cell for row in table.rows for cell in row.cells)
        is_list = columns.get("task") == "1" or all(len(row.cells) == 1 for row in table.rows)
        if is_list or any(names.tasks.within(cell) for cell in cells):
            with within(table):
                readings += _by_headings(table, names, columns, vehicle)
            for reading in readings[-1:]:
                reading.warnings += warnings
    return readings
