"""Read CSV as spreadsheets save it: any common delimiter, decimal commas, a title on top, empty rows."""

import csv
import io
import re
from collections.abc import Iterator

from evaluator.formats.reading.json_data import to_finite
from evaluator.model.errors import InputError, shown

DELIMITERS = (",", ";", "\t", "|")
TITLE_LINES = 20  # the header is looked for this far down
Line = tuple[int, list[str]]

_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_SPACES = re.compile(r"(?<=[0-9])[ '\u00a0\u202f](?=[0-9]{3})")


def lines_of(text: str, delimiter: str) -> Iterator[Line]:
    """Each row that is not empty, with its line number and its cells stripped."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
    if text.count('"') % 2 and re.search(f'(?:^|[{delimiter}])"[^"]*\\Z', text, re.MULTILINE):
        raise InputError(f"line {text.count(chr(10), 0, text.rindex(chr(34))) + 1}: a quotation mark is never closed")


class Decimals:
    """Reads the numbers of one file, whose cells between them show whether its decimal mark is a point or a comma."""

    def __init__(self, cells: list[str], delimiter: str) -> None:
        marks = {
            max(".,", key=cell.rfind) for cell in cells if re.search("[.,]", cell) and not _GROUPED.fullmatch(cell)
        }
        self._mark = marks.pop() if len(marks) == 1 else None
        self._usual = "," if delimiter == ";" else "."

    def read(self, cell: str, line: int) -> float:
        figure = _SPACES.sub("", cell)
        grouped = _GROUPED.fullmatch(figure)
        if grouped and grouped[1] != (self._mark or self._usual):
            if self._mark is None:
                readings = f"{figure.replace(',', '.')} or {figure.replace(grouped[1], '')}"
                raise InputError(
                    f"line {line}: {shown(cell)} could be {readings}; "
                    f"write it without a thousands separator, and with {self._usual!r} before any decimals"
                )
            figure = figure.replace(grouped[1], "")
        elif "," in figure and "." in figure:
            figure = figure.replace(min(".,", key=figure.rfind), "")
        value = to_finite(figure.replace(",", "."))
        if value is None:
            raise InputError(f"line {line}: {shown(cell)} is not a finite number")
        return value
