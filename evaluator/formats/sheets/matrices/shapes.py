"""The two shapes of a matrix in a table: a grid with ids across the top and down the side, or a row for each leg."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from evaluator.formats.base.choices import MATRIX_ROLES
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import column_name, is_headed, named_column, squashed, words_of
from evaluator.formats.reading.measures import figure_and_unit, stated_unit
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import TITLE_ROWS, Row, Table
from evaluator.model.errors import InputError, shown

_PLACE = "(?:location|loc|node|point|place|stop|city|site|ort)?(?:id|name|index|code)?"
_ENDS = (
    re.compile(f"(?:from|origin|orig|source|src|start|von|de|desde|origen|origine|da|van|depart|i){_PLACE}"),
    re.compile(
        f"(?:to|destination|dest|target|dst|end|nach|ziel|vers|hasta|destino|destinazione|naar|arrivee|j){_PLACE}"
    ),
)
_UNIT_HEADERS = ("unit", "units", "uom", "einheit", "unite", "unidad")


class Legs(NamedTuple):
    """Some legs from one location, and their cells."""

    line: int
    origin: str
    targets: list[str]
    cells: list[str]


class Shape(NamedTuple):
    """``offers`` are its columns of values, or the one grid: each a header, its name in messages, and its legs.

    ``remarks`` are the words around the values. ``note`` says which way the legs are read, if that is in doubt.
    """

    offers: list[tuple[str, str, Callable[[], Iterator[Legs]]]]
    remarks: list[str]
    note: str | None = None


def shape_of(table: Table, known: Spellings, columns: Mapping[str, str]) -> Shape | None:
    """None if the table names no locations. Rows and columns for other locations than the model's are passed over."""
    rows = table.rows
    for at, row in enumerate(rows[:TITLE_ROWS]):
        ends = [[c for c, cell in enumerate(row.cells) if pattern.fullmatch(squashed(cell))] for pattern in _ENDS]
        ids = [cell for cell in row.cells if known.in_cell(cell)]
        if all(ends) and len(row.cells) > 2 and len(ids) < 2:
            return _by_leg(table, at, known, columns, ends)
        if len(row.cells) > 1 and ids and not row.cells[0].startswith("#"):
            worded = not all(map(is_figure, ids))
            below = max(
                (sum(bool(known.in_cell(c)) and not is_figure(c) for c in r.cells) for r in rows[at + 1 : at + 50]),
                default=2 * (len(row.cells) > 2),
            )
            has_header = at > 0 and sum(map(bool, rows[at - 1].cells)) > 2
            if (worded and below > 1) or (not worded and has_header and not _is_grid(rows, at, known)):
                first = next((above for above in range(at) if _is_leg(rows[above], row)), at)
                return _by_leg(table, first - 1, known, columns, [[], []])
            if len(ids) > 1 or len(rows) - at < 3 or _is_grid(rows, at, known):
                return _grid(table, at, known, columns)
    return None


def _is_leg(row: Row, like: Row) -> bool:
    return len(row.cells) == len(like.cells) and any(map(is_figure, row.cells))


def _is_grid(rows: list[Row], at: int, known: Spellings) -> bool:
    """Whether some column below has each id of this row, once."""
    across = sorted(filter(None, map(known.in_cell, rows[at].cells)))
    sides = (sorted(filter(None, (known.in_cell(row.at(c)) for row in rows[at + 1 :]))) for c in range(3))
    return any(side == across for side in sides)


def _by_leg(table: Table, at: int, known: Spellings, chosen: Mapping[str, str], headed: list[list[int]]) -> Shape:
    body = [row for row in table.rows[at + 1 :] if not row.cells[0].startswith("#") or row.cells[0] in known]
    header = table.rows[at] if at >= 0 and sum(map(bool, table.rows[at].cells)) > 2 else None
    width = max((len(row.cells) for row in body[:1000]), default=0)
    width = max(width, len(header.cells) if header else 0)
    values = [{row.at(column) for row in body[:5000]} for column in range(width)]
    ids = [{name for cell in cells if (name := known.in_cell(cell))} for cells in values]
    placed = [c for c in range(width) if ids[c] and not (c == 0 and header and not header.at(0) and width > 3)]
    placed = [c for c in placed if not all(map(is_figure, ids[c]))] or placed
    ends = []
    for side, role in enumerate(MATRIX_ROLES):
        if role in chosen:
            ends.append(named_column(header, width, role, chosen[role]))
        elif headed[side]:
            ends.append(max(headed[side], key=lambda column: len(ids[column])))
        elif free := [column for column in placed if column not in ends]:
            ends.append(free[0])
    if len(set(ends)) < 2:
        raise InputError("has no two columns of the model's locations; name them with --column from=... and to=...")
    note = None
    if not all(headed) and not chosen.keys() >= set(MATRIX_ROLES):
        note = f"legs are read from {column_name(header, ends[0])} to {column_name(header, ends[1])}"
        note += "; --column from=HEADER and to=HEADER choose otherwise"

    def legs(column: int) -> Iterator[Legs]:
        origin: str | None = None
        for row in body:
            origin = known.in_cell(row.at(ends[0])) if row.at(ends[0]) else origin
            target = known.in_cell(row.at(ends[1]))
            if origin and len(row.cells) <= max(column, *ends) and table.delimiter:
                raise InputError(f"line {row.line}: needs from, to and a value; the file may be cut short")
            if origin and target:
                yield Legs(row.line, origin, [target], [row.at(column)])

    others = [c for c in range(width) if c not in ends and not any(c in side for side in headed)]
    numeric = [c for c in others if any(is_figure(cell) or figure_and_unit(cell) for cell in values[c])] or others
    numeric = [c for c in numeric if c > min(ends) or (header and header.at(c))] or numeric
    offers = [(header.at(c) if header else "", column_name(header, c), lambda c=c: legs(c)) for c in numeric]
    stated = [_one_unit(values[c]) for c in others if header and squashed(header.at(c)) in _UNIT_HEADERS]
    return Shape(list(offers), [*_remarks(table.rows[: max(at, 0)], [*body[:1], *body[-5:]], known), *stated], note)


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
    """Legs lead from the side to the top, unless the user names the corner as the column of destinations."""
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
    corner = header[side]
    turned = "to" in chosen and is_headed(corner, chosen["to"])
    rows = [(origin, row) for row in body if (origin := known.in_cell(row.at(side)))]
    for odd in sorted(set(targets) ^ {origin for origin, _ in rows}):
        raise InputError(f"{table.place(line)}: the ids across the top and down the side differ: {shown(odd)}")

    def legs() -> Iterator[Legs]:
        for origin, (number, cells) in rows:
            if len(cells) <= max(across) or any(cells[len(header) :]):
                counts = f"has {len(cells) - 1} values, but the header has {len(header) - 1} ids"
                raise InputError(f"{table.place(number)}: {counts}")
            if turned:
                yield from (Legs(number, name, [origin], [cells[column]]) for column, name in across.items())
            else:
                yield Legs(number, origin, targets, [cells[column] for column in across])

    note = None
    if not chosen.keys() & set(MATRIX_ROLES) and any(map(_ENDS[1].fullmatch, words_of(corner)[:1])):
        note = f"legs are read from the side to the top; for the other way, pass --column {shown(f'to={corner}')}"
    return Shape([(corner, "the grid", legs)], _remarks(table.rows[:at], body, known), note)
