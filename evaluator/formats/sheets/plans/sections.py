"""Plans that name their vehicles elsewhere than in a column, reshaped so that they have one."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise, zip_longest

from evaluator.formats.base.names import Names
from evaluator.formats.base.words import is_route_header, meaning_of, says_called_off
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.spelling import Spellings, pieces_of
from evaluator.formats.reading.table import TITLE_ROWS, Merged, Row, Table
from evaluator.formats.sheets.plans.header import Parts, parts_of
from evaluator.model.errors import shown


class Carried(Merged):
    """The vehicle that a heading further up has named."""

    __slots__ = ()


def side_by_side(table: Table, names: Names) -> tuple[list[tuple[str, Table]], bool]:
    """The columns under each vehicle, where a row near the top names several, and whether each has just one.

    A single one is followed by those at the left, which may number or label the rows.
    """
    for at, row in enumerate(table.rows[:TITLE_ROWS]):
        if any(cell in names.tasks for cell in row.cells):
            break
        heads = {k: name for k, cell in enumerate(row.cells) if (name := vehicle_in(cell, names))}
        known = {row.cells[k] for k, name in heads.items() if name in names.vehicles}
        is_top = len(known) > 1 and len(set(heads.values())) == len(heads)
        if is_top and not any(known.intersection(each.cells) for each in table.rows[at + 1 :]):
            width, below = min(b - a for a, b in pairwise(heads)), table.rows[at + 1 :]
            shared, blocks = min(heads) * (width == 1), []
            for a, b in pairwise([*heads, max(heads) + width]):
                rows = [Row(e.line, e.cells[a:b] + e.cells[:shared]) for e in below if any(e.cells[a:b])]
                blocks.append((heads[a], Table(rows, delimiter=table.delimiter)))
            return blocks, width == 1
    return [], False


def vehicle_in(title: str, names: Names) -> str:
    """That of a sheet or of a block of columns, if it has one."""
    return title if names.vehicles.resembles(title) else _named([title], names)


def under_headings(table: Table, names: Names, chosen: Collection[str], vehicle: str = "") -> Parts | None:
    """With a last column of the vehicles that head its sections, as "Vehicle: van_1" does; first ``vehicle``."""
    vehicles: dict[int, str] = {}  # by line
    form = None
    for row in table.rows:
        text = next(filter(None, row.cells))
        is_stop = is_figure(text) or any(names.tasks.set_off(cell) for cell in row.cells if not is_figure(cell))
        name = "" if is_stop else _named(row.cells, names)
        opening = text.replace(name, "").split()[:1] if not text.startswith(name) else []
        if name and (form in (None, opening) or any(map(names.vehicles.set_off, row.cells))):
            vehicle, form = name, opening
        else:
            vehicles[row.line] = vehicle
    if not any(vehicles.values()):
        return None
    titles, header, body = parts_of(Table([row for row in table.rows if row.line in vehicles]), names, chosen)
    width = max((len(row.cells) for row in (*body, *([header] if header else ()))), default=0)

    def widened(row: Row, cell: str) -> Row:
        return Row(row.line, [*map(row.at, range(width)), cell])

    owners = pairwise(["", *(vehicles[row.line] for row in body)])
    body = [widened(row, Carried(b) if a == b else b) for row, (a, b) in zip(body, owners, strict=True)]
    return Parts(titles, header and widened(header, "vehicle"), body)


def _named(cells: list[str], names: Names) -> str:
    """The one vehicle that a row mentions. One that is a number must follow a word for vehicles or routes."""
    text = " | ".join(filter(None, cells))
    if found := {name for name in names.vehicles.within(text) if not is_figure(name)}:
        return found.pop() if len(found) == 1 else ""
    pairs = re.findall(r"([^\W\d]+)[\s:#|.]*(?:n[or]\b[\s:.|]*)?([0-9]+)\b(?![:./-][0-9])", text, re.IGNORECASE)
    pairs = sorted((is_route_header(word), number) for word, number in pairs if meaning_of(word).role == "vehicle")
    return (
        ("Route " * pairs[0][0] + pairs[0][1])
        if pairs and (pairs[0][0] or names.vehicles.resembles(pairs[0][1]))
        else ""
    )


def without_remarks(table: Table, names: Names) -> tuple[Table, list[str]]:
    """Where the only column of the ids gives each with other words, as in "SO-7 Old Mill", one with the ids alone."""
    warnings = []
    for ids in (names.tasks, names.vehicles):
        wide = [row.cells for row in table.rows[:500] if sum(map(bool, row.cells)) > 1]
        columns = [[cell for cell in column if cell] for column in zip_longest(*wide)]
        plain = max((sum(cell in ids and not is_figure(cell) for cell in column) for column in columns), default=0)
        for at, column in enumerate(columns):
            bare = [cell for cell in column if 2 * plain < len(column) and _bare(cell, ids) != cell]
            if 2 * len(bare) >= len(column) and len(bare) > plain:
                warnings.append(f"{shown(bare[0])} is read as {shown(_bare(bare[0], ids))}, and so are its like")
                cells = (
                    [_bare(cell, ids) if k == at else cell for k, cell in enumerate(row.cells)] for row in table.rows
                )
                table = replace(table, rows=list(map(Row, (row.line for row in table.rows), cells)))
    return table, warnings


def _bare(cell: str, ids: Spellings) -> str:
    """The one id in a cell, unless the other words may be more of them. A number must be set off by a mark."""
    found = [] if ids.in_cell(cell) or re.search("[,;>→]", cell) or says_called_off(cell) else ids.within(cell)
    found = [name for name in found if not is_figure(name) or (" " in cell and pieces_of(cell)[0] == name)]
    is_alone = len(found) == 1 and not any(map(ids.spells_like, pieces_of(cell.replace(found[0], "", 1))))
    return type(cell)(found[0]) if is_alone else cell
