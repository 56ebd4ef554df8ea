"""CSV as spreadsheets save it: any common delimiter, a title on top, empty rows."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from evaluator.formats.reading.table import Row, Table
from evaluator.model.errors import InputError

DELIMITERS = (",", ";", "\t", "|")

_SAMPLE = 2**18  # characters by which the delimiter is chosen
_ESCAPED_FORMULA = re.compile(r"'(?='*[-=+@\t\r])")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports keep Excel from taking 007 for a number
_RULE = re.compile(r"[:+]?[-=]{2}[-=+:]*")  # under the header of a Markdown or SQL table
_COMMENT = re.compile(r'^[^\S\n]*#[^\n]*"[^\n]*', re.MULTILINE)


def read_csv(text: str, is_known: Callable[[str], bool]) -> Table:
    """Split by the delimiter that gives the most known cells, and failing that the most rows of several cells."""

    def merit(delimiter: str) -> tuple[int, int]:
        rows = [row.cells for row in first_rows(text, delimiter, 500) if len(row.cells) > 1]
        return sum(is_known(cell) for cells in rows for cell in cells), len(rows)

    delimiter = max((each for each in DELIMITERS if each in text), key=merit, default=",")
    return Table(list(_rows(text, delimiter)), delimiter=delimiter, unended=not text.endswith("\n"))


def first_rows(text: str, delimiter: str, count: int) -> list[Row]:
    """As far as they can be read."""
    rows = []
    with suppress(InputError):
        for row in islice(_rows(text[:_SAMPLE], delimiter), count):
            rows.append(row)
    return rows


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    if '"' in text:  # a comment's stray quotation mark must not swallow the rows below it
        text = _COMMENT.sub(lambda line: line[0].replace('"', "") if line[0].count('"') % 2 else line[0], text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    escapes, guards, rules = "'" in text, '="' in text, "--" in text or "==" in text
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if escapes:
                cells = [cell[1:] if _ESCAPED_FORMULA.match(cell) else cell for cell in cells]
            if guards:
                cells = [kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell for cell in cells]
            if any(cells) and not (rules and all(map(_RULE.fullmatch, filter(None, cells)))):
                yield Row(reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
    if text.count('"') % 2 and re.search(f'(?:^|[{delimiter}])"[^"]*\\Z', text, re.MULTILINE):
        raise InputError(f"line {text.count(chr(10), 0, text.rindex(chr(34))) + 1}: a quotation mark is never closed")
