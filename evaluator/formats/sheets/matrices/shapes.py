"""The two shapes of a matrix in a table: a grid with ids across the top and down the side, or a row for each leg."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from evaluator.formats.base.choices import MATRIX_ROLES
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import column_name, named_column, squashed, words_of
from evaluator.formats.reading.measures import stated_unit
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import TITLE_ROWS, Row, Table
from evaluator.formats.sheets.matrices.banners import Direction, banners_of, direction_of, end_of
from evaluator.formats.sheets.matrices.cells import is_value
from evaluator.formats.sheets.matrices.frames import SAMPLE
from evaluator.formats.sheets.matrices.legs import Legs, grid_cells, listed_legs
from evaluator.model.errors import InputError, shown

_UNIT_HEADERS = ("unit", "units", "uom", "einheit", "unite", "unidad")


class Shape(NamedTuple):
    """``offers`` are its columns of values, or the one grid: each a header, its name in messages, and its legs.

    ``remarks`` are the words around the values. ``note`` is a warning on the way that the legs are read.
    """

    offers: list[tuple[str, str, Callable[[], Legs]]]
    remarks: list[str]
    direction: Direction
    note: str | None = None


def shape_of(table: Table, known: Spellings, columns: Mapping[str, str]) -> Shape | None:
    """None if the table names no locations. Rows and columns for other locations than the model's are passed over."""
    rows = table.rows
    for at, row in enumerate(rows[:TITLE_ROWS]):
        ends = _headed_ends(row.cells)
        ids = [cell for cell in row.cells if known.in_cell(cell)]
        if all(ends) and len(row.cells) > 2 and len(ids) < 2 and not _is_over_grid(rows, at, ends, known):
            return _by_leg(table, at, known, columns)
        if len(row.cells) > 1 and ids and not row.cells[0].startswith("#"):
            worded = not all(map(is_figure, ids))
            below = max(
                (sum(bool(known.in_cell(c)) and not is_figure(c) for c in r.cells) for r in rows[at + 1 : at + 50]),
                default=2 * (len(row.cells) > 2),
            )
            has_header = at > 0 and sum(map(bool, rows[at - 1].cells)) > 2
            if (worded and below > 1) or (not worded and has_header and not _is_grid(rows, at, known)):
                first = next((above for above in range(at) if _is_leg(rows[above], row)), at)
                return _by_leg(table, first - 1, known, columns)
            if len(ids) > 1 or len(rows) - at < 3 or _is_grid(rows, at, known):
                return _grid(table, at, known, columns)
    return None


def _headed_ends(cells: list[str]) -> list[list[int]]:
    """The columns that say "from", and those that say "to"."""
    return [[column for column, cell in enumerate(cells) if end_of(cell) == end] for end in (0, 1)]


def _is_over_grid(rows: list[Row], at: int, ends: list[list[int]], known: Spellings) -> bool:
    """Whether the "from" and "to" of this row are a grid's banners, and head no two columns of locations."""
    below = rows[at + 1] if at + 1 < len(rows) else Row(0, [])
    if all(any(known.in_cell(below.at(column)) for column in side) for side in ends):
        return False
    return sum(known.in_cell(cell) is not None for cell in below.cells) > 1 and _is_grid(rows, at + 1, known)


def _is_leg(row: Row, like: Row) -> bool:
    return len(row.cells) == len(like.cells) and any(map(is_value, row.cells))


def _is_grid(rows: list[Row], at: int, known: Spellings) -> bool:
    """Whether some column below has each id of this row, once."""
    across = sorted(filter(None, map(known.in_cell, rows[at].cells)))
    sides = (sorted(filter(None, (known.in_cell(row.at(c)) for row in rows[at + 1 :]))) for c in range(3))
    return any(side == across for side in sides)


def _by_leg(table: Table, at: int, known: Spellings, chosen: Mapping[str, str]) -> Shape:
    body = [row for row in table.rows[at + 1 :] if not row.cells[0].startswith("#") or row.cells[0] in known]
    header = table.rows[at] if at >= 0 and sum(map(bool, table.rows[at].cells)) > 2 else None
    headed = _headed_ends(header.cells if header else [])
    width = max((len(row.cells) for row in body[:1000]), default=0)
    width = max(width, len(header.cells) if header else 0)
    values = [{row.at(column) for row in body[:SAMPLE]} for column in range(width)]
    ids = [{name for cell in cells if (name := known.in_cell(cell))} for cells in values]
    placed = [c for c in range(width) if ids[c] and not (c == 0 and header and not header.at(0) and width > 3)]
    placed = [c for c in placed if not all(map(is_figure, ids[c]))] or placed
    named = [
        named_column(header, width, role, chosen[role])
        if role in chosen
        else max(headed[end], key=lambda column: len(ids[column]), default=None)
        for end, role in enumerate(MATRIX_ROLES)
    ]
    free = iter(column for column in placed if column not in named)
    ends = [column for each in named if (column := next(free, None) if each is None else each) is not None]
    if len(set(ends)) < 2:
        raise InputError("has no two columns of the model's locations; name them with --column from=... and to=...")
    is_settled = None not in named or (named != [None, None] and next(free, None) is None)
    doubts = (Direction(), None) if is_settled else _unnamed_ends(header, ends, named != [None, None])
    others = [c for c in range(width) if c not in ends and not any(c in side for side in headed)]
    numeric = [c for c in others if any(is_value(cell) for cell in values[c])] or others
    numeric = [c for c in numeric if c > min(ends) or (header and header.at(c))] or numeric
    offers = [
        (header.at(c) if header else "", column_name(header, c), partial(listed_legs, table, body, known, ends, c))
        for c in numeric
    ]
    stated = [_one_unit(values[c]) for c in others if header and squashed(header.at(c)) in _UNIT_HEADERS]
    return Shape(list(offers), [*_remarks(table.rows[: max(at, 0)], [*body[:1], *body[-5:]], known), *stated], *doubts)


def _unnamed_ends(header: Row | None, ends: list[int], is_one_named: bool) -> tuple[Direction, str | None]:
    """Headers that cannot be read are a doubt. With none, or with "Stop 1" and "Stop 2", the first is the origin."""
    read = f"legs are read from {column_name(header, ends[0])} to {column_name(header, ends[1])}"
    words = [words_of(header.at(column))[-1:] if header else () for column in ends]
    if is_one_named or words in ([(), ()], [("1",), ("2",)], [("a",), ("b",)]):
        return Direction(), f"{read}; --column from=HEADER and to=HEADER choose otherwise"
    remedy = "name the column of origins with --column from=HEADER, or by its number"
    return Direction(False, f"{read}, but these headers do not say so", remedy), None


def _one_unit(cells: set[str]) -> str:
    """What a column of units holds."""
    stated = sorted(filter(stated_unit, cells))
    if len(set(map(stated_unit, stated))) > 1:
        raise InputError(f"states several units, {', '.join(map(shown, stated[:5]))}; give all legs in one")
    return stated[0] if stated else ""


def _remarks(titles: list[Row], body: list[Row], known: Spellings) -> list[str]:
    """The clauses of the titles, and of footers and rows of units, which hold no location and no figure."""
    worded = [row for row in body if not any(known.in_cell(cell) or is_figure(cell) for cell in row.cells)]
    cells = [cell for row in (*titles, *worded) for cell in row.cells]
    return [clause.strip() for cell in cells for clause in re.split("[,;]", cell) if clause.strip()]


def _grid(table: Table, at: int, known: Spellings, chosen: Mapping[str, str]) -> Shape:
    line, header = table.rows[at]
    body = table.rows[at + 1 :]
    if body and len(body[0].cells) == len(header) + 1 and body[0].cells[-1]:
        header = ["", *header]  # no corner cell, as R writes it
    across = {column: name for column, cell in enumerate(header) if (name := known.in_cell(cell))}
    others = [column for column in range(len(header)) if column not in across]
    if not others:
        raise InputError(f"{table.place(line)}: has no column for the ids down the side; in pandas, keep the index")

    def merit(column: int) -> tuple[int, int]:
        """Of an index and the ids beside it, the ids are nearer to the values."""
        found = {known.in_cell(row.at(column)) for row in body} & set(across.values())
        return len(found), -abs(column - min(across))

    side, targets = max(others, key=merit), list(across.values())
    rows = [(origin, row) for row in body if (origin := known.in_cell(row.at(side)))]
    for odd in sorted(set(targets) ^ {origin for origin, _ in rows}):
        raise InputError(f"{table.place(line)}: the ids across the top and down the side differ: {shown(odd)}")

    filled = [row for _, row in rows]
    rest = [row for row in body if not known.in_cell(row.at(side)) and not any(map(is_value, row.cells))]
    banners = banners_of(table.rows[:at], Row(line, header), filled, rest, min(across), side)
    direction = direction_of(banners, chosen)

    def legs() -> Legs:
        for number, cells in filled:
            if len(cells) <= max(across) or any(cells[len(header) :]):
                counts = f"has {len(cells) - 1} values, but the header has {len(header) - 1} ids"
                raise InputError(f"{table.place(number)}: {counts}")
        ids = {name: place for place, name in enumerate(dict.fromkeys(targets))}
        down = np.repeat(np.array([ids[origin] for origin, _ in rows], np.int32), len(targets))
        along = np.tile(np.array([ids[name] for name in targets], np.int32), len(rows))
        lines = np.array([row.line for row in filled], np.int32)
        starts, ends = (along, down) if direction.turned else (down, along)
        return Legs(list(ids), starts, ends, np.repeat(lines, len(targets)), grid_cells(table, filled, list(across)))

    note = None
    if chosen.keys() & set(MATRIX_ROLES) and not direction.is_asked:
        note = '--column from and to are not used here: they name no banner of the grid, nor "rows" or "columns"'
    return Shape([(header[side], "the grid", legs)], _remarks(table.rows[:at], body, known), direction, note)
