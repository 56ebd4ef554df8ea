"""A table as rows of text, whether it came from CSV, a workbook or a DataFrame."""

import datetime
import numbers
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

TITLE_ROWS = 50  # the header is looked for this far down


class Typed(str):
    """A number or a time that was stored as one, so that no local way of writing applies to it."""

    __slots__ = ()


class Merged(str):
    """A cell that only continues the merged cell above it."""

    __slots__ = ()


class Valueless(str):
    """A cell that holds an error, or a formula whose value was not saved. The text says which."""

    __slots__ = ()


class Row(NamedTuple):
    """``line`` is the number that its reader sees beside it. Cells are stripped."""

    line: int
    cells: list[str]

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(slots=True)
class Table:
    """The rows that are not empty. A ``headed`` table's first is known to be its header.

    ``delimiter`` is that of CSV, and ``unended`` says that its last line has no line end.
    """

    rows: list[Row]
    sheet: str | None = None
    hidden: bool = False
    headed: bool = False
    delimiter: str | None = None
    unended: bool = False

    def place(self, *lines: int) -> str:
        """Such as "line 3" or "rows 2 and 5"."""
        noun = ("line" if self.delimiter else "row") + "s" * (len(lines) > 1)
        if len(lines) > 5:
            return f"{noun} {', '.join(map(str, lines[:5]))} and {len(lines) - 5:,} more"
        return f"{noun} {', '.join(map(str, lines[:-1]))}{' and ' * (len(lines) > 1)}{lines[-1]}"


def cell_text(value: Any) -> str:
    """A stored value as text: a whole number without its point, a date in ISO form, and a duration as a clock time."""
    if isinstance(value, str):
        return value.strip()
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, np.datetime64 | np.timedelta64):
        return cell_text(value.astype(f"{value.dtype.char}8[us]").item())
    if isinstance(value, datetime.date) and value.year in (1899, 1900, 1904) and not getattr(value, "tzinfo", None):
        value = _since_epoch(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return Typed(f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000"))
    if isinstance(value, datetime.date | datetime.time):
        return Typed(value.isoformat())
    if isinstance(value, float | np.floating):
        return "" if value != value else Typed(str(value).removesuffix(".0"))
    if isinstance(value, set | frozenset):
        return "; ".join(sorted(map(cell_text, value)))
    if isinstance(value, list | tuple | np.ndarray):
        return " -> ".join(map(cell_text, value))
    return Typed(value) if isinstance(value, numbers.Number) and not isinstance(value, bool) else str(value)


def _since_epoch(day: datetime.date) -> datetime.timedelta:
    """A sheet's clock time of 24:00 or more comes as a date just after the one that its workbook counts from."""
    moment = day if isinstance(day, datetime.datetime) else datetime.datetime.combine(day, datetime.time())
    if day.year == 1904:
        return moment - datetime.datetime(1904, 1, 1)
    # Excel counts a 29 February 1900, and other programs make up for it by starting a day sooner.
    is_excels = (1899, 12, 31) <= (day.year, day.month, day.day) < (1900, 3, 1)
    return moment - datetime.datetime(1899, 12, 31 if is_excels else 30)
