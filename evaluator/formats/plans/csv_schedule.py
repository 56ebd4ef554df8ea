"""A schedule as a table with one row per task: its vehicle, and optionally its order, start and compartment."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime
from itertools import islice, pairwise

from evaluator.formats.reading.json_data import folded, half_last_digit
from evaluator.formats.reading.tabular import DELIMITERS, TITLE_LINES, Decimals, Line, lines_of
from evaluator.model import limits, units
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule, StatedStop

# The headers that each column may have, the likeliest first.
_HEADERS = {
    "vehicle": ("vehicle", "vehicleid", "truck", "route", "routeid"),
    "task": ("task", "taskid", "job", "jobid", "client", "customer"),
    "order": ("sequence", "seq", "order", "position"),
    "start": ("start", "starttime"),
    "compartment": ("compartment", "compartmentid"),
}
# A column that may hold the order, or something else such as a stop's name.
_MAYBE_ORDER = re.compile(r"(stop|visit|seq|sequence|step|pos)(no|nr|num|number|order|seq|sequence|index)?")
_CLOCK = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)
_ESCAPED_FORMULA = re.compile(r"'(?='*[-=+@\t\r])")


def _find_header(text: str) -> tuple[str, int, list[str]] | None:
    for delimiter in DELIMITERS:
        with suppress(InputError):
            for line, cells in islice(lines_of(text, delimiter), TITLE_LINES):
                names = [folded(re.sub(r"\(.*\)$|[.#]", "", cell[:100])) for cell in cells]
                if all(set(names) & set(_HEADERS[column]) for column in ("vehicle", "task")):
                    return delimiter, line, names
    return None


def has_schedule_header(text: str) -> bool:
    return _find_header(text) is not None


def read_csv_schedule(text: str, model: Model) -> Schedule:
    delimiter, header, names = _find_header(text) or (",", 0, [])
    columns = {}
    for column, headers in _HEADERS.items():
        name = next((name for name in headers if name in names), None)
        if name is not None:
            if names.count(name) > 1:
                raise InputError(f"line {header}: two columns are headed {shown(name)}")
            columns[column] = names.index(name)
    rows = [row for row in islice(lines_of(text, delimiter), limits.COUNT + TITLE_LINES) if row[0] > header]
    limits.check_count("rows", len(rows))
    for index, name in enumerate(names):
        if "order" not in columns and _MAYBE_ORDER.fullmatch(name) and _counts_stops(rows, columns, index):
            columns["order"] = index
    return _Table(rows, columns, delimiter, model).schedule(header)


def _counts_stops(rows: list[Line], columns: dict[str, int], index: int) -> bool:
    """Whether a column numbers each vehicle's tasks from 0 or 1, with none left out."""
    numbers: dict[str, list[str]] = {}
    for _, cells in rows:
        if cells[max(index, columns["vehicle"], columns["task"]) :] and cells[columns["task"]]:
            numbers.setdefault(cells[columns["vehicle"]], []).append(cells[index])
    return all(any(set(each) == set(map(str, range(k, k + len(each)))) for k in (0, 1)) for each in numbers.values())


class _Table:
    def __init__(self, rows: list[Line], columns: dict[str, int], delimiter: str, model: Model) -> None:
        self._rows, self._columns = rows, columns
        figures = [self._cell(row, column) for row in rows for column in ("order", "start")]
        self._decimals = Decimals([figure for figure in figures if ":" not in figure], delimiter)
        self._time = model.dimensions.time if model.dimensions else None
        self._precision: float | None = None

    def _cell(self, row: Line, column: str) -> str:
        index = self._columns.get(column, len(row[1]))
        cell = row[1][index] if index < len(row[1]) else ""
        return cell[1:] if _ESCAPED_FORMULA.match(cell) else cell

    def schedule(self, header: int) -> Schedule:
        routes: dict[str, list[Line]] = {}
        for row in self._rows:
            vehicle, task = self._cell(row, "vehicle"), self._cell(row, "task")
            if len(row[1]) <= self._columns["task"] and not row[1][0].startswith("#"):
                raise InputError(f"line {row[0]}: ends before its task column; the file may be cut short")
            if task and not vehicle:
                raise InputError(f"line {row[0]}: task {shown(task)} has no vehicle; name one, or remove the row")
            if task and (folded(vehicle), folded(task)) not in zip(_HEADERS["vehicle"], _HEADERS["task"], strict=False):
                routes.setdefault(unicodedata.normalize("NFC", vehicle), []).append(row)
        if not self._rows:
            raise InputError(f"line {header}: no rows follow the header")
        read = [self._route(vehicle, rows) for vehicle, rows in routes.items()]
        return Schedule(read, time_precision=self._precision or 0.0)

    def _route(self, vehicle: str, rows: list[Line]) -> Route:
        if any(self._cell(row, "order") for row in rows):
            ranked = sorted((self._decimals.read(self._cell(row, "order"), row[0]), row) for row in rows)
            for (rank, row), (next_rank, next_row) in pairwise(ranked):
                if rank == next_rank:
                    raise InputError(
                        f"lines {row[0]} and {next_row[0]}: two tasks of {shown(vehicle)} have the same order"
                    )
            rows = [row for _, row in ranked]
        compartments = [self._cell(row, "compartment") for row in rows]
        starts = [self._start(row) for row in rows]
        stated = [StatedStop(start) for start in (None, *starts, None)] if set(starts) != {None} else []
        tasks = [self._cell(row, "task") for row in rows]
        return Route(vehicle, tasks, compartments if any(compartments) else (), stated=stated)

    def _start(self, row: Line) -> float | None:
        """In the time dimension's unit. The file is taken to be as precise as its most precise start."""
        cell = self._cell(row, "start")
        if not cell:
            return None
        if ":" in cell:
            scale = units.factor("seconds", self._time.unit if self._time else None)
            if scale is None:
                raise InputError(f"line {row[0]}: {shown(cell)} is a clock time, but the model's time has no unit")
            start, precision = _seconds(cell, row[0]) * scale, (0.5 if cell.count(":") > 1 else 30) * scale
        else:
            start = self._decimals.read(cell, row[0])
            precision = half_last_digit(f"{start:.9f}".rstrip("0"))
        self._precision = min(precision, self._precision or precision)
        return start


def _seconds(cell: str, line: int) -> float:
    """Since midnight for a clock time, and since 1970 for a date and time with its zone."""
    clock = _CLOCK.fullmatch(cell)
    if clock and not (clock[4] and int(clock[1]) > 12):
        hours = int(clock[1]) % 12 + 12 * (clock[4].lower() == "p") if clock[4] else int(clock[1])
        return hours * 3600 + int(clock[2]) * 60 + float((clock[3] or "0").replace(",", "."))
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(cell)
        if moment.tzinfo is not None:
            return moment.timestamp()
    raise InputError(f"line {line}: {shown(cell)} is not a time such as 08:30, or 2030-01-31T08:30+01:00 with its zone")
