"""Tell a table's header, and its titles, totals and footers, from the rows that hold orders or vehicles."""

import math
from collections.abc import Collection, Sequence

from evaluator.formats.base.words import says_total
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import is_headed
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import TITLE_ROWS, Merged, Row, Table
from evaluator.formats.sheets.models.roles import rules_for
from evaluator.formats.sheets.models.values import is_time
from evaluator.formats.sheets.models.words import heading_of


def header_and_body(kind: str, table: Table, chosen: Collection[str]) -> tuple[Row, list[Row]]:
    """The header is the row that names most roles. It may go on in a second row, as with units or "from" and "to"."""

    def merit(row: Row) -> int:
        return sum(
            bool(rules_for(kind, heading_of(cell))) or any(is_headed(cell, name) for name in chosen)
            for cell in row.cells[:200]
            if cell and not _is_value(cell)
        )

    rows = table.rows
    top = rows[: 1 if table.headed else TITLE_ROWS]
    widest = max(map(_filled, top))
    last = next((at for at, row in enumerate(top) if at and sum(map(_is_value, row.cells)) > 1 + widest // 3), len(top))
    at = max(range(last), key=lambda at: (2 * _filled(top[at]) > widest or merit(top[at]) > 2, merit(top[at])))
    near = (
        each for each in range(at) if _filled(top[each]) == widest and merit(top[each]) >= max(2, merit(top[at]) - 1)
    )
    at = next(near, at)  # a first entry such as "Van, Yard, no" may outdo its own header
    for upper in () if table.headed else (at, at - 1):
        if 0 <= upper < len(rows) - 2 and _goes_on(rows[upper], rows[upper + 1]):
            joined = _joined(rows[upper], rows[upper + 1])
            if merit(joined) >= merit(rows[at]):
                return joined, rows[upper + 2 :]
    return rows[at], rows[at + 1 :]


def _goes_on(upper: Row, lower: Row) -> bool:
    first = next(at for at, cell in enumerate(upper.cells) if cell)
    is_open = not lower.at(first) or isinstance(lower.at(first), Merged) or not upper.cells[0]
    words = [heading_of(cell) for cell in lower.cells if cell and not isinstance(cell, Merged)]
    is_worded = not any(map(_is_value, lower.cells)) and 2 * sum(not each.unknown for each in words) > len(words)
    return is_open and is_worded and (_filled(upper) > 1 or first > 0)


def _joined(upper: Row, lower: Row) -> Row:
    cells, above = [], ""
    for at in range(max(len(upper.cells), len(lower.cells))):
        below = "" if isinstance(lower.at(at), Merged) else lower.at(at)
        is_whole = heading_of(below).ideas - {"start", "end", "van", "earliest", "latest", "latitude", "longitude"}
        above = upper.at(at) or (above if below and not is_whole else "")
        cells.append(f"{above} {below}".strip())
    return Row(lower.line, cells)


def entries_among(rows: Sequence[Row], header: Row, id_at: int | None, places: Collection[str]) -> list[bool]:
    """Whether each row is an entry, and not a repeated header, a heading, a comment, a total or a footer.

    One that names one of the ``places``, which are in lower case, is an entry however bare it is.
    """
    usual = sorted(map(_filled, rows))[len(rows) // 2] if rows else 0
    ids = Spellings(row.at(id_at) for row in rows if _filled(row) > 1)

    def is_entry(at: int, row: Row) -> bool:
        name, filled = row.at(id_at), _filled(row)
        if row.cells == header.cells or (row.cells[0].startswith("# ") and not any(map(_is_value, row.cells))):
            return False
        if any(cell.casefold() in places and not is_figure(cell) and not says_total(cell) for cell in row.cells):
            return True
        if filled == 1 and usual > 1:
            return ids.resembles(name)
        if filled >= usual and at < len(rows) - 1 and name and not says_total(name, alone=True):
            return True
        words = [cell for cell in row.cells if cell and not is_figure(cell)]
        if len(words) > 1:
            return bool(name) or any(map(_is_value, row.cells))
        if words and says_total(words[0], alone=filled >= usual):
            return False
        return at < len(rows) - 1 or not _sums(rows[:at], row, id_at) or (bool(name) and _is_alike(name, rows, id_at))

    return [is_entry(at, row) for at, row in enumerate(rows)]


def _is_alike(name: str, rows: Sequence[Row], id_at: int | None) -> bool:
    return Spellings(row.at(id_at) for row in rows[:-1]).resembles(name)


def _sums(above: Sequence[Row], row: Row, id_at: int | None) -> bool:
    """Whether each of its figures is the sum of those above it."""

    def value(cell: str) -> float:
        return to_finite(cell.replace(",", ".")) or 0.0

    columns = [at for at, cell in enumerate(row.cells) if at != id_at and is_figure(cell) and value(cell)]
    sums = (math.isclose(value(row.at(at)), sum(value(each.at(at)) for each in above)) for at in columns)
    return len(above) > 1 and bool(columns) and _filled(row) < max(map(_filled, above)) and all(sums)


def _is_value(cell: str) -> bool:
    return cell[:1] in "-0123456789" and (is_figure(cell) or is_time(cell))


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")
