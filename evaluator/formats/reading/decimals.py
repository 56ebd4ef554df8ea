"""Numbers as tables hold them: with a decimal point or comma, and perhaps with thousands apart."""

import re
from collections.abc import Iterable

from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.table import Table, Typed, Valueless
from evaluator.model.errors import InputError, shown

_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FIGURE = re.compile(r"[+-]?[.,]?[0-9][0-9.,' \u00a0\u202f]*+(?:[eE][+-]?[0-9]+)?")
_MARKED = re.compile(rf"(?=.*[.,]){_FIGURE.pattern}")
_FULL_WIDTH = {0xFF10 + digit: str(digit) for digit in range(10)}
_SPACES = re.compile(r"(?<=[0-9])[ '\u00a0\u202f](?=[0-9]{3})")


class Decimals:
    """Reads the numbers of one table, whose cells between them show whether its decimal mark is a point or a comma."""

    def __init__(self, cells: Iterable[str], table: Table) -> None:
        marks = {
            max(".,", key=cell.rfind)
            for cell in cells
            if type(cell) is str and _MARKED.fullmatch(cell) and not _GROUPED.fullmatch(cell)
        }
        self._mark = marks.pop() if len(marks) == 1 else None
        self._usual = "," if table.delimiter == ";" else "."
        self._table = table

    def read(self, cell: str, line: int) -> float:
        figure = _SPACES.sub("", cell if cell.isascii() else cell.translate(_FULL_WIDTH))
        grouped = not isinstance(cell, Typed) and _GROUPED.fullmatch(figure)
        if grouped and grouped[1] != (self._mark or self._usual):
            if self._mark is None:
                readings = f"{figure.replace(',', '.')} or {figure.replace(grouped[1], '')}"
                raise InputError(
                    f"{self._table.place(line)}: {shown(cell)} could be {readings}; "
                    f"write it without a thousands separator, and with {self._usual!r} before any decimals"
                )
            figure = figure.replace(grouped[1], "")
        elif "," in figure and "." in figure:
            figure = figure.replace(min(".,", key=figure.rfind), "")
        value = to_finite(figure.replace(",", "."))
        if value is None:
            fault = f"a cell holds {cell}" if isinstance(cell, Valueless) else f"{shown(cell)} is not a finite number"
            raise InputError(f"{self._table.place(line)}: {fault}")
        return value


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return cell.isdecimal() or _FIGURE.fullmatch(cell) is not None
