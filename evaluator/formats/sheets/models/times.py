"""The times of all the tables on one line: minutes from the midnight that begins the first day."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone, tzinfo

from evaluator.formats.base.tabular import TableOptions
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.moments import Moment
from evaluator.formats.reading.table import Typed
from evaluator.formats.sheets.models.amounts import MINUTES, figure_in
from evaluator.formats.sheets.models.roles import SHAPES
from evaluator.formats.sheets.models.sheet import Column, Sheet
from evaluator.formats.sheets.models.values import date_in, is_date, is_time, moment_in, ranges_in
from evaluator.model.errors import InputError, Located, shown

DAY = 1440.0
Span = tuple[float, float]

_EPOCH = date(1970, 1, 1).toordinal()


class Timeline:
    """Settles the order of day and month, the zone and the day, and leaves out the rows of other days."""

    def __init__(self, sheets: Sequence[Sheet], options: TableOptions) -> None:
        self._assume = options.assume
        self.has_clock_times = False
        self.notes: list[str] = []
        self.night: Span | None = None  # from the first shift's start to the last one's end, if that passes midnight
        cells = {text: (sheet, column) for sheet in sheets for column, text in _time_texts(sheet)}
        self._day_first = self._date_order(cells)
        self._zone: tzinfo | None = None
        self._zone = self._common_zone(cells)
        self._has_days = False
        self._first = self._first_day(sheets, any(map(self._day_of, cells)))

    def _moment(self, text: str, in_range: bool = True) -> Moment | None:
        moment = moment_in(text, self._day_first, in_range)
        if moment and moment.instant is not None and self._zone:
            local = datetime.fromtimestamp(moment.instant, self._zone)
            return moment._replace(seconds=local.hour * 3600 + local.minute * 60 + local.second, day=local.date())
        return moment

    def _day_of(self, text: str) -> date | None:
        if len(text) < 6:
            return None
        moment = self._moment(text)
        return moment.day if moment else date_in(text, self._day_first)

    def _date_order(self, cells: dict[str, tuple[Sheet, Column]]) -> bool:
        if "dates" in self._assume:
            return self._assume["dates"] == "day-first"
        dated = [text for text in cells if re.search(r"(?<![0-9])[0-9]{1,2}[-/][0-9]{1,2}[-/][0-9]", text)]
        readings = {}
        for self._day_first in (True, False):
            self._zone = None
            readings[self._day_first] = [self._day_of(text) for text in dated]
        misses = {order: days.count(None) for order, days in readings.items()}
        is_one_day = len({self._day_of(text) for text in cells} - {None}) == 1 and "day" not in self._assume
        if misses[True] != misses[False] or readings[True] == readings[False] or is_one_day:
            return misses[True] <= misses[False]
        text = next(text for text, *days in zip(dated, *readings.values(), strict=True) if days[0] != days[1])
        cause = "does not show whether its day or its month comes first; pass --assume dates=day-first or month-first"
        raise _refusal(cells[text], f"{shown(text)} {cause}")

    def _common_zone(self, cells: dict[str, tuple[Sheet, Column]]) -> tzinfo | None:
        """Times with no zone are in that of the others, unless that is UTC, which exports use wherever they are."""
        moments = {text: moment for text in cells if (moment := self._moment(text))}
        offsets = {
            text: round((each.day.toordinal() - _EPOCH) * 86400 + each.seconds - each.instant)
            for text, each in moments.items()
            if each.instant is not None and each.day
        }
        if not offsets:
            return None
        text, offset = next(iter(offsets.items()))
        if "zone" in self._assume:
            zone = _zone_named(self._assume["zone"])
        elif len(offsets) < len(moments) and (not offset or len(set(offsets.values())) > 1):
            cause = "has a zone and other times have none; pass theirs, as in --assume zone=Europe/Paris or zone=UTC"
            raise _refusal(cells[text], f"{shown(text)} {cause}")
        else:
            zone = timezone(timedelta(seconds=offset))
        self.notes.append(f"Times are in the zone {zone}")
        return zone

    def _row_days(self, sheet: Sheet) -> list[date | None]:
        """That of each row's date, else of its first time."""
        days: list[date | None] = [None] * len(sheet.rows)
        for column in (*sheet.all("date"), *_time_columns(sheet)):
            cells = sheet.cells(column)
            known = {
                cell: next(filter(None, map(self._day_of, _texts(sheet, column, cell))), None) for cell in {*cells}
            }
            days = [day or known[cell] for day, cell in zip(days, cells, strict=True)]
        return days

    def _first_day(self, sheets: Sequence[Sheet], is_dated: bool) -> date:
        asked = self._assume.get("day", "all")
        days = {sheet: self._row_days(sheet) for sheet in sheets} if is_dated else {}
        found = sorted({day for own in days.values() for day in own if day})
        if not found:
            return date.min
        listed = ", ".join(map(str, found[:7])) + ", ..." * (len(found) > 7)
        if asked != "all":
            if (chosen := date_in(asked, True)) not in found or chosen is None:
                raise InputError(f"--assume day: expected all, or one of {listed}, found {shown(asked)}")
            for sheet, own in days.items():
                if others := sum(day not in (None, chosen) for day in own):
                    self.notes.append(f"Left out as of other days: {others:,} of the {sheet.kind}")
                    sheet.keep([day in (None, chosen) for day in own])
            found = [chosen]
        fleet = [day for sheet, own in days.items() if sheet.kind == "vehicles" for day in own]
        if len(found) > 1 and "day" not in self._assume and not all(fleet):
            remedy = (
                f"judge one with --assume day={found[0]}, or pass --assume day=all for shifts that begin on the first"
            )
            raise InputError(f"the orders are of several days, {listed}, and the shifts have no date; {remedy}")
        self._has_days = len(found) > 1
        self.notes += [f"Day 1 is {found[0]}"] * self._has_days
        return found[0]

    def _offsets(self, sheet: Sheet) -> list[float]:
        """The midnight that each row's clock times count from."""

        def parse(cell: str) -> float:
            if (day := self._day_of(cell)) is None:
                raise ValueError("a date, such as 2030-01-31")
            return (day - self._first).days * DAY

        return [each or 0.0 for each in sheet.read(sheet.one("date"), parse)]

    def whole_days(self, sheet: Sheet) -> list[Span | None]:
        """The day of each row that has a date, where the rows are of several."""
        column, offsets = sheet.one("date"), self._offsets(sheet)
        cells = sheet.texts(column) if self._has_days else [""] * len(offsets)
        return [(offset, offset + DAY) if cell else None for offset, cell in zip(offsets, cells, strict=True)]

    def _minutes(self, moment: Moment) -> tuple[float, bool]:
        """And whether it is a bare clock time."""
        self.has_clock_times = True
        return moment.seconds / 60 + ((moment.day - self._first).days * DAY if moment.day else 0), not moment.day

    def _times(self, sheet: Sheet, column: Column | None, is_end: bool) -> list[tuple[float, bool] | None]:
        if column is None:
            return [None] * len(sheet.rows)
        unit = column.heading.unit if column.heading.unit in MINUTES else self._assume.get("times")
        has_times, bare = any(map(is_time, column.sample)), []

        def parse(cell: str) -> tuple[float, bool]:
            if moment := self._moment(cell, in_range=False):
                column.told = "a date and time" if moment.day else "a clock time"
                return self._minutes(moment)
            if day := date_in(cell, self._day_first):  # a sheet gives midnight as a bare date
                return (day - self._first).days * DAY + DAY * (
                    is_end and not (has_times and type(cell) is Typed)
                ), False
            if not is_figure(cell) or (has_times and "times" not in self._assume):
                raise ValueError("a time, such as 08:30 or 2030-01-31 08:30")
            value, column.told = figure_in(sheet, cell), f"in {unit}"
            if unit == "hhmm":
                return self._minutes(Moment(_packed_seconds(value), 0))
            bare.extend([cell] * (unit is None))
            return value * MINUTES[unit or "minutes"], False

        times = sheet.read(column, parse)
        if bare:
            remedy = "write times as 08:30, or pass --assume times=minutes, seconds, hours, days or hhmm"
            sheet.refuse(f"{column.name} holds {shown(bare[-1])} with no unit; {remedy}")
        return times

    def spans(self, sheet: Sheet, roles: tuple[str, str, str], key: str = "", whose: str = "") -> list[list[Span]]:
        """For each row, from the columns with these roles: a range in one cell, a start and an end.

        A start that is not given is -inf. A clock time that ends a range before its start is on the next day.
        """
        both, opening, closing = (sheet.one(role, key, whose) for role in roles)

        def parse(cell: str) -> list[list[tuple[float, bool] | None]]:
            moments = [[self._moment(end) for end in ends] for ends in ranges_in(cell)]
            if not all(map(all, moments)):
                raise ValueError("dates that all have their day and month in one order")
            return [[self._minutes(each) for each in ends if each] for ends in moments]

        is_shift, spans = roles[0] == "shift", []
        starts, ends = self._times(sheet, opening, False), self._times(sheet, closing, True)
        rows = zip(sheet.read(both, parse), starts, ends, self._offsets(sheet), strict=True)
        for at, (ranges, start, end, offset) in enumerate(rows):
            own = []
            for first, last in [*(ranges or ()), *([[start, end]] if start or end else ())]:
                opens = first[0] + offset * first[1] if first else -math.inf
                closes = last[0] + offset * last[1] if last else math.inf
                if first and last and last[1]:
                    closes += opens // DAY * DAY - offset if not first[1] else 0
                    closes += DAY * (closes < opens and (is_shift or bool(self.night) or not last[0]))
                if closes < opens and (column := closing if last is end else both):
                    sheet.fault(column, at, "ends before it starts; write a time of the next day as 02:00 (+1)")
                elif self.night and not is_shift and all(each[1] for each in (first, last) if each):
                    own += _nightly(opens, closes, self.night)
                else:
                    own.append((opens, closes))
            spans.append(own)
        if both:
            both.told = "clock times"
        return spans


def _nightly(opens: float, closes: float, night: Span) -> list[Span]:
    """A range of clock times holds on whichever side of midnight the shifts reach it."""
    if closes < night[0] or (closes == math.inf and opens < night[0] and opens + DAY <= night[1]):
        return [(opens + DAY, closes + DAY)]
    is_twice = -math.inf < opens < night[1] - DAY and closes < math.inf
    return [(opens, closes), *[(opens + DAY, closes + DAY)] * is_twice]


def _packed_seconds(value: float) -> float:
    if value % 1 or value % 100 >= 60:
        raise ValueError("hours and minutes, such as 0830")
    return value // 100 * 3600 + value % 100 * 60


def _time_columns(sheet: Sheet) -> list[Column]:
    timed = [each for each in sheet.columns if SHAPES[sheet.kind].get(each.role) in ("moment", "span") and each.sample]
    return sorted(timed, key=lambda each: each.role.endswith("end"))


def _time_texts(sheet: Sheet) -> Iterator[tuple[Column, str]]:
    for column in (*sheet.all("date"), *_time_columns(sheet)):
        for cell in dict.fromkeys(sheet.cells(column)):
            yield from ((column, text) for text in _texts(sheet, column, cell))


def _texts(sheet: Sheet, column: Column, cell: str) -> list[str]:
    """The times and dates in a cell."""
    if SHAPES[sheet.kind][column.role] == "span":
        with suppress(ValueError):
            return [end for ends in ranges_in(cell) for end in ends]
    return [cell] if is_time(cell) or is_date(cell) else []


def _zone_named(name: str) -> tzinfo:
    import zoneinfo

    with suppress(ValueError):
        return datetime.strptime("Z" if name.upper() == "UTC" else name, "%z").tzinfo or timezone(timedelta())
    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"--assume zone: expected a name such as Europe/Paris, or +01:00, found {shown(name)}"
        ) from None


def _refusal(where: tuple[Sheet, Column], text: str) -> InputError:
    return InputError([Located(f"{where[0].title}: under {where[1].name}, {text}")])
