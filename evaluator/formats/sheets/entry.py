"""The registry's entry for CSV, workbooks and DataFrames. Their readers are imported when a table is read."""

import re

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, Likeness, ModelReading, Role, WantedMatrix, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.base.stop_lists import ARROW
from evaluator.formats.base.words import meaning_of
from evaluator.formats.reading.csv_table import DELIMITERS, first_rows
from evaluator.formats.reading.json_data import keys_of
from evaluator.formats.reading.source import Source
from evaluator.formats.reading.table import TITLE_ROWS, Row
from evaluator.formats.reading.tables import is_records, tables_of
from evaluator.model.model import Model
from evaluator.model.network import Matrix
from evaluator.model.schedule import Schedule

_NOTE = re.compile(r"[^:]*[^0-9:][^:]*:(?![0-9])|.*->")  # "Authors: A, B" and "Route 1: 1, 2" are no rows


def _split_rows(source: Source, count: int) -> list[Row]:
    """The first rows that have several cells, by every delimiter."""
    rows = [row for each in DELIMITERS if each in source.head for row in first_rows(source.head, each, count)]
    return [row for row in rows if len(row.cells) > 1 and not _NOTE.match(row.cells[0][:200])]


def _has_records(source: Source) -> bool:
    """Whether it is JSON with an object for each task. With no other keys than IVR's, those are IVR's routes."""
    keys = keys_of(source.parsed) - {"vehicleid", "taskid"}
    return bool(keys) and is_records(source.parsed) and "task" in {meaning_of(str(k)).role for k in source.parsed[0]}


def _likeness(source: Source) -> Likeness:
    looks_like_json = re.match(r'\{\s*"|\[\s*[\[{"]', source.head)
    filled = (sum(map(bool, row.cells)) > 1 for row in _split_rows(source, TITLE_ROWS))
    return likeness(sure=source.is_table or _has_records(source), likely=not looks_like_json and any(filled))


def _fit(source: Source, names: Names) -> int:
    cells = {cell for row in _split_rows(source, 5000) for cell in row.cells}
    return len({names.tasks.in_cell(stop.strip()) for cell in cells for stop in ARROW.split(cell)} - {None})


def _role(source: Source) -> Role:
    """Without a model, only its header tells a plan from other tables."""
    if source.is_table or _has_records(source):
        from evaluator.formats.sheets.models.book import role_of_book

        tables = tables_of(source, bool)
        if role := role_of_book(tables):
            return role
        rows = [row for table in tables for row in table.rows[:TITLE_ROWS]]
    else:
        rows = _split_rows(source, TITLE_ROWS)
    headed = any({"vehicle", "task"} <= {meaning_of(cell).role for cell in row.cells} for row in rows)
    return "schedule" if headed else "unreadable"


def _read_model(source: Source, notes: ModelReading) -> Model:
    from evaluator.formats.sheets.models.reader import read_tables

    return read_tables(source, notes)


def _read_schedule(source: Source, names: Names, choices: Choices) -> Schedule:
    from evaluator.formats.sheets.plans.reader import read_plan

    return read_plan(source, names, choices)


def _read_matrix(source: Source, wanted: WantedMatrix, warnings: list[str]) -> Matrix | None:
    from evaluator.formats.sheets.matrices.reader import read_table_matrix

    return read_table_matrix(source, wanted, warnings)


TABLE = Format(
    "table",
    _likeness,
    fit=_fit,
    role=_role,
    read_model=_read_model,
    read_schedule=_read_schedule,
    read_matrix=_read_matrix,
)
