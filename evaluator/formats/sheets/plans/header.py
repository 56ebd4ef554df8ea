"""Split a plan's table into its titles, its header and its body."""

from collections.abc import Collection
from typing import NamedTuple

from evaluator.formats.base.choices import PLAN_ROLES
from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.stop_lists import ARROW
from evaluator.formats.base.words import meaning_of
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import is_headed
from evaluator.formats.reading.table import TITLE_ROWS, Row, Table


class Parts(NamedTuple):
    titles: list[Row]
    header: Row | None
    body: list[Row]


def parts_of(table: Table, names: Names, chosen: Collection[str]) -> Parts:
    """``chosen`` are headers that the user has named. Comments and repeats of the header are left out."""
    rows = table.rows
    at = 0 if table.headed else _by_words(rows, names, chosen)
    if at is None:
        first = _first_with_ids(rows, names)
        wide = [at for at in range(first) if _filled(rows[at]) > 1 and not _is_comment(rows[at], names)]
        at = next((at for at in reversed(wide) if not _may_be_data(rows[at], names) or _counts(rows[at])), None)
        if at is None:
            start = wide[0] if wide else next((at for at in range(first) if _has_ids(rows[at], names)), first)
            return Parts(rows[:start], None, [row for row in rows[start:] if not _is_comment(row, names)])
    at = next(first for first, row in enumerate(rows) if row.cells == rows[at].cells)
    body = [row for row in rows[at + 1 :] if _words(row) != _words(rows[at]) and not _is_comment(row, names)]
    return Parts(rows[:at], rows[at], body)


def _words(row: Row) -> list[str]:
    return [cell.casefold() for cell in row.cells if cell]


def _by_words(rows: list[Row], names: Names, chosen: Collection[str]) -> int | None:
    """The row that names most roles. "Vehicle, van_1" names one, but is a heading and no header."""
    best, most = None, 0
    width = 2 if any(_filled(row) > 1 for row in rows) else 1
    for at, row in enumerate(rows[:TITLE_ROWS]):
        words = [cell for cell in row.cells if cell and cell not in names.tasks and cell not in names.vehicles]
        roles = {meaning_of(cell).role for cell in words} & set(PLAN_ROLES) - {"day"}
        count = len(roles) + sum(
            any(is_headed(cell, name) for cell in words) for name in chosen if not name.isdecimal()
        )
        if count > most and _filled(row) >= width and (count > 1 or _counts(row) or not _has_ids(row, names)):
            best, most = at, count
        elif _is_data(row, names) and (most or _names_a_task(row, names)):
            break
    return best


def _first_with_ids(rows: list[Row], names: Names) -> int:
    return next((at for at, row in enumerate(rows[:TITLE_ROWS]) if _is_data(row, names) and not _counts(row)), 0)


def _is_data(row: Row, names: Names) -> bool:
    ids = sum(_is_id(cell, names) for cell in row.cells)
    return ids > 1 or (_filled(row) > 1 and (_names_a_task(row, names) or (ids > 0 and _has_list(row))))


def _has_list(row: Row) -> bool:
    return any(ARROW.search(cell) or " " in cell or "," in cell for cell in row.cells[1:])


def _names_a_task(row: Row, names: Names) -> bool:
    return any(cell in names.tasks and not is_figure(cell) for cell in row.cells)


def _has_ids(row: Row, names: Names) -> bool:
    return any(_is_id(cell, names) or is_figure(cell) for cell in row.cells)


def _may_be_data(row: Row, names: Names) -> bool:
    return row.cells[0].endswith(":") or _has_ids(row, names) or any(map(names.vehicles.resembles, row.cells))


def _is_id(cell: str, names: Names) -> bool:
    return bool(cell) and bool(names.tasks.in_cell(cell) or names.vehicles.in_cell(cell) or _is_place(cell, names))


def _is_place(cell: str, names: Names) -> bool:
    return is_depot(cell, names) and not meaning_of(cell).role


def _counts(row: Row) -> bool:
    """Whether it heads columns of stops with "vehicle, 1, 2, 3"."""
    rest = row.cells[1:]
    counted = len(rest) > 1 and rest in ([str(n + first) for n in range(len(rest))] for first in (0, 1))
    return counted and (not row.cells[0] or meaning_of(row.cells[0]).role == "vehicle")


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_comment(row: Row, names: Names) -> bool:
    first = row.cells[0]
    return first.startswith("#") and not first[1:].isdecimal() and not _is_id(first, names)
