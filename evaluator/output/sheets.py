"""A report's timetable and violations as CSV."""

import csv
import io
import re
from collections.abc import Iterable

from evaluator.model.complete import all_breaks
from evaluator.output.timetable import Timetable, in_order
from evaluator.report.records import BreakReport
from evaluator.report.report import Report

_FORMULA = re.compile(r"'*[-=+@\t\r]")
_TIMES = ("arrival", "wait", "start", "end", "tardy")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front, which reading a schedule removes."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) else value
    if isinstance(value, bool):
        return str(value).lower()
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def timetable_csv(report: Report) -> str:
    """One row for each stop and break. It can be read back as a schedule."""
    table = Timetable(report)
    names = ["vehicle", "order", "activity", "task", "location", "compartment", *_TIMES, "stated_start"]
    extras, stations = table.delays + table.charges, {each.id for each in report.model.stations}
    names += extras
    rows: list[list[object]] = [[*names, *(f"{name} after" for name in table.others), "estimated"]]
    breaks = {each.id for each in all_breaks(report.model)}
    for route in report.routes:
        for order, (position, entry) in enumerate(in_order(route)):
            cells: dict[str, object] = {"vehicle": route.vehicle, "order": order}
            if isinstance(entry, BreakReport):
                task = None if entry.rule else entry.id
                cells.update(activity=f"break {entry.id}" if entry.rule else "break")
                cells.update({"start": entry.start, "end": entry.end} if entry.dimension == table.time else {})
                others: list[object] = [entry.end if name == entry.dimension else None for name in table.others]
            else:
                task = entry.task
                activity = "task" if entry.job else "reload" if task else "shift end" if position else "shift start"
                activity = "break" if task in breaks else activity
                cells.update({name: getattr(entry, name) for name in extras})
                cells.update(
                    activity="station" if task in stations else activity,
                    location=entry.location,
                    compartment=entry.compartment,
                )
                cells.update(
                    {name: getattr(entry.dimensions[table.time], name) for name in _TIMES} if table.time else {}
                )
                others = [entry.dimensions[name].end for name in table.others]
            cells.update(task=task, stated_start=table.stated.get((route.vehicle, task, position)))
            rows.append([*map(cells.get, names), *others, report.estimated])
    return csv_text(rows)


def violations_csv(report: Report) -> str:
    """One row for each violation, and a last one of kind "warning" if the verdict rests on estimated travel."""
    names = ["kind", "vehicle", "task", "position", "dimension", "value", "limit", "cost", "related"]
    names += ["message", "cause"]
    rows: list[list[object]] = [[*names]]
    for each in report.violations:
        rows.append(["; ".join(each.related) if name == "related" else getattr(each, name) for name in names])
    if report.estimated:
        rows.append(["warning", *[None] * (len(names) - 3), report.warnings[0], None])
    return csv_text(rows)
