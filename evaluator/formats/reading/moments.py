"""Clock times and dates, as people write them."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime
from typing import NamedTuple

from evaluator.formats.reading.table import Typed

_CLOCK = r"([0-9]{1,3})[:h]([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?\s*(?:([ap])\.?\s?m\.?|h|uhr)?"
_DATE = r"([0-9]{1,4})([-./])([0-9]{1,2})[-./]([0-9]{1,4})"
_MOMENT = re.compile(rf"(?:{_DATE}(?:T|,?\s+))?{_CLOCK}(?:\s*\(?\+([0-9])d?\)?)?", re.IGNORECASE)


class Moment(NamedTuple):
    """``seconds`` count from the midnight of ``day``, if it has a date. With a zone, ``instant`` counts from 1970."""

    seconds: float
    precision: float
    day: date | None = None
    instant: float | None = None


def is_moment(cell: str) -> bool:
    return moment_of(cell, True) is not None or moment_of(cell, False) is not None


def moment_of(cell: str, day_first: bool) -> Moment | None:
    """None if the cell is no time. ``day_first`` says how to read 01/02/2030."""
    found = _MOMENT.fullmatch(cell)
    with suppress(ValueError, OverflowError):
        if found is None:
            stamp = datetime.fromisoformat(cell.removesuffix(" UTC") + "Z" * cell.endswith(" UTC"))
            seconds = stamp.hour * 3600 + stamp.minute * 60 + stamp.second + stamp.microsecond / 1e6
            zoned = stamp.tzinfo is not None
            return Moment(seconds, 0.5 if stamp.second else 30, stamp.date(), stamp.timestamp()) if zoned else None
        hours, half = int(found[5]), (found[8] or "").lower()
        if half and hours > 12:
            return None
        hours = (hours % 12 + 12 * (half == "p") if half else hours) + 24 * int(found[9] or 0)
        second = float((found[7] or "0").replace(",", "."))
        exact = second if isinstance(cell, Typed) else found[7]
        day = _date(found[1], found[2], found[3], found[4], day_first) if found[1] else None
        return Moment(hours * 3600 + int(found[6]) * 60 + second, 0.5 if exact else 30, day)
    return None


def instant_of(text: str) -> float | None:
    """An RFC 3339 time in seconds from 1970; None for other text, and for a time with no zone."""
    with suppress(ValueError, OverflowError):
        stamp = datetime.fromisoformat(text.strip().upper())
        return stamp.timestamp() if stamp.tzinfo else None
    return None


def _date(first: str, mark: str, middle: str, last: str, day_first: bool) -> date:
    if len(first) == 4:
        return date(int(first), int(middle), int(last))
    day, month = (first, middle) if day_first or mark == "." else (middle, first)
    return date(int(last) + 2000 * (len(last) < 3), int(month), int(day))


def date_orders(cells: Collection[str]) -> list[bool]:
    """The values of ``day_first`` that read all these times; only one, if both leave them equally far apart."""
    gaps: dict[tuple[int, ...], bool] = {}
    for day_first in (True, False):
        moments = [moment_of(cell, day_first) for cell in cells]
        if None not in moments:
            days = [moment.day.toordinal() for moment in moments if moment and moment.day]
            gaps.setdefault(tuple(day - days[0] for day in days), day_first)
    return list(gaps.values())
