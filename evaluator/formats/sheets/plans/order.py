"""The order of each route's stops: by a column that numbers or times them, or else as the rows stand."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.rivals import Rival
from evaluator.formats.reading.decimals import Decimals, is_figure
from evaluator.formats.reading.headers import squashed
from evaluator.formats.reading.moments import moment_of
from evaluator.formats.reading.table import Table, Valueless
from evaluator.formats.sheets.plans.columns import Column, kind_of, ordinal
from evaluator.formats.sheets.plans.entries import Entry
from evaluator.formats.sheets.plans.layout import Layout, doubt, flag_for
from evaluator.formats.sheets.plans.starts import are_durations, seconds_along
from evaluator.model.errors import InputError, shown

Routes = list[list[Entry]]
_Rank = tuple[float, ...]

_BY_ROWS = "--column order=none"
_ARRIVAL = re.compile("eta|(?:planned)?time|.*(?:arriv|ankunft|llegada).*")
_PADDED = re.compile(r"[0-2][0-9][.,]?[0-5][0-9]")  # 0830 or 08.30
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = {"X" * (n // 10) + _UNITS[n % 10]: n for n in range(1, 40)}


class Order:
    """``routes`` are in order, by ``column`` or as they came. ``rivals`` are other orders that may be meant."""

    def __init__(self, routes: Routes, table: Table, layout: Layout, names: Names, warnings: list[str]) -> None:
        self._given, self._table, self._layout, self._names = routes, table, layout, names
        self._warnings = warnings
        self.rivals: list[Rival[Routes]] = []
        self.column = layout.chosen["order"] if "order" in layout.chosen else self._column()
        self.routes = self._sorted(self.column)
        if self.column and (swapped := self._sorted(self.column, ties=-1)) != self.routes:
            cause = f"tasks at one place have the same number in {self.column.name}"
            self.rivals.append(Rival(swapped, cause, "in the order of their rows", "in reverse", "number them apart"))

    def _column(self) -> Column | None:
        others = [each for each in self._layout.others if self._cells(each)]
        headed = [each for each in others if each.meaning.role == "order"]
        numbered = [each for each in headed if self._is_numbered(each)]
        if sure := [each for each in numbered if each.meaning.rank > 1]:
            if any(self._sorted(each) != self._sorted(sure[0]) for each in sure[1:]):
                raise doubt("order", sure, "the order of the stops")
            counted = (
                each for each in others if not each.meaning.role and self._numbers(each) == self._numbers(sure[0])
            )
            self._doubt(sure[0], [each for each in counted if not each.describes(self._layout.tasks[0])])
            return sure[0]
        possible = list(self._possible(others))
        counting = (each for each in possible if each.meaning.role in ("", "order") and self._counts(each))
        taken = next(counting, numbered[0] if numbered else None)
        routes = self._sorted(taken)
        if taken in numbered and (self._counts(taken) or any(len(cell) < 3 for cell in self._cells(taken))):
            cause = f"the stops are sorted by {taken.name}, against the order of the rows"
            self._warnings += [f"{cause}; if it holds sales orders, pass {_BY_ROWS}"] * (routes != self._given)
            rivals: list[Column | None] = [each for each in possible if self._counts(each)]
        else:
            rivals = [None, *possible]
        arrivals = (each for each in others if _ARRIVAL.fullmatch(squashed(each.header)) and each not in possible)
        self._doubt(taken, [*rivals, *(each for each in arrivals if not each.is_numeric)])
        return taken

    def _doubt(self, taken: Column | None, rivals: Sequence[Column | None]) -> None:
        routes = self._sorted(taken)
        for rival in rivals:
            try:
                other = self._sorted(rival)
            except InputError:
                other = [_by_known_times(route, rival) for route in routes] if rival else routes
            if other != routes:
                flags = " or ".join(flag_for("order", each) if each else _BY_ROWS for each in (taken, rival))
                ways = [f"in the order of {each.name if each else 'the rows'}" for each in (taken, rival)]
                self.rivals.append(
                    Rival(other, "the order of the stops is in doubt", ways[0], ways[1], f"pass {flags}")
                )

    def _is_numbered(self, column: Column) -> bool:
        """ "Halt 3" is a number only where such cells count, since an address may look the same."""
        cells = self._cells(column)
        is_plain = any(is_figure(cell) or kind_of(cell) == "time" or isinstance(cell, Valueless) for cell in cells)
        short = [cell for cell in cells if is_figure(ordinal(cell))]
        return is_plain or (bool(short) and (max(map(len, short)) < 6 or self._counts(column)))

    def _holds_times(self, column: Column) -> bool:
        if column.holds_times:
            return not are_durations([each for route in self._given for each in route], column, self._names)
        is_padded = all(map(_PADDED.fullmatch, self._cells(column))) and min(self._cells(column)) < "1"
        return is_padded or column.meaning.role == "start" or bool(_ARRIVAL.fullmatch(squashed(column.header)))

    def _possible(self, columns: list[Column]) -> Iterator[Column]:
        """Those that count each route's stops, however spelt, hold their times, or are headed as if they did."""
        for column in columns:
            role, counts = column.meaning.role, self._counts(column)
            is_index = column.at == 0 and not column.header and self._layout.tasks[0].header
            if is_index or (column.describes(self._layout.tasks[0]) and not (counts and role == "order")):
                continue
            try:
                differs = self._sorted(column) != self._given
            except InputError:
                if role == "order" and column.meaning.rank > 1:
                    self._require_one_sequence(column)
                continue
            is_prose = not counts and any(" " in cell for cell in self._cells(column))
            is_headed = role == "order" and (column.is_numeric or (column.meaning.rank > 1 and not is_prose))
            if (
                is_headed
                or self._holds_times(column)
                or (counts and (not role or squashed(column.header) in ("row", "line", "index")))
            ):
                yield column
            elif differs and not role and column.is_numeric:
                flag = flag_for("order", column)
                self._warnings.append(f"{column.name} is passed over; if it orders the stops, pass {flag}")

    def _require_one_sequence(self, column: Column) -> None:
        """Words such as "first" cannot be ranked, but they show where the routes list them in different orders."""
        routes = [[each.row.at(column.at) for each in route if each.task in self._names.tasks] for route in self._given]
        longest = max(routes, key=len)
        recur = len(set(longest)) == len(longest) and all(set(each) <= set(longest) for each in routes)
        if recur and any(each != longest[: len(each)] for each in routes):
            cause = f"{column.name} counts the stops in words, against the order of the rows"
            raise InputError(f"{cause}; write numbers, or pass {_BY_ROWS}")
        self._warnings.append(f"{column.name} holds no numbers, so the rows' order holds")

    def _cells(self, column: Column) -> list[str]:
        return [cell for route in self._given for each in route if (cell := each.row.at(column.at))]

    def _numbers(self, column: Column) -> list[list[str]]:
        return [sorted(each.row.at(column.at) for each in route) for route in self._given]

    def _counts(self, column: Column) -> bool:
        """Whether its numbers, with few gaps, begin anew on each route or run through the whole plan."""
        try:
            routes = [sorted({rank[-1] for rank, _ in ranked}) for _, ranked, _ in self._ranked(column) if ranked]
        except InputError:
            return False
        if column.holds_times or not routes or not all(each.is_integer() for route in routes for each in route):
            return False
        step = math.gcd(*(int(b - a) for route in routes for a, b in pairwise(route)))

        def counts(numbers: list[float], first: float) -> bool:
            begins = numbers[0] <= 2 * step or numbers[0] == first or (numbers[0] % 100 == step < 100)
            return begins and numbers[-1] - numbers[0] <= step * 1.2 * len(numbers)

        first = routes[0][0] if len({route[0] for route in routes}) == 1 < len(routes) else 0
        whole = sorted(each for route in routes for each in route)
        is_through = len(set(whole)) == len(whole) and whole[0] <= step and counts(whole, 0)
        return step in (1, 2, 5, 10, 100) and (is_through or all(counts(route, first) for route in routes))

    def _ranked(self, column: Column) -> Iterator[tuple[list[Entry], list[tuple[_Rank, Entry]], list[Entry]]]:
        """Each route's stops with their ranks, between the depots in its end rows that have no number of their own."""
        decimals = Decimals(column.values, self._table)
        is_roman = "I" in {cell.upper().rstrip(".") for cell in column.values} and "A" not in column.values
        for route in self._given:
            cells = [entry.row.at(column.at) for entry in route]
            if not any(cells):
                yield route, [], []
                continue
            first, last = (
                is_depot(route[at].task, self._names)
                and (not re.search("[0-9]|^.$", cells[at].strip("-")) or cells.count(cells[at]) > 1)
                for at in (0, -1)
            )
            end = max(int(first), len(route) - last)
            stops = route[first:end]
            for entry in (each for each in stops if not each.row.at(column.at)):
                raise InputError(f"{self._table.place(entry.row.line)}: task {shown(entry.task)} has no {column.name}")
            if column.holds_times:
                ranks: list[_Rank] = [(each,) for each in seconds_along(stops, column, self._table, self._names)]
            else:
                ranks = _codes(cells[first:end], is_roman) or [
                    (decimals.read(ordinal(each.row.at(column.at)), each.row.line),) for each in stops
                ]
            yield route[:first], list(zip(ranks, stops, strict=True)), route[end:]

    def _sorted(self, column: Column | None, ties: int = 1) -> Routes:
        """Tasks may share a rank if they are in one cell, or at one place."""
        routes = []
        for before, ranked, after in self._ranked(column) if column else ():
            ranked.sort(key=lambda each: (each[0], ties * each[1].row.line))
            for _, tied in groupby(ranked, lambda each: each[0]):
                for (_, a), (_, b) in pairwise(tied):
                    places = {
                        getattr(self._names.task_by_id.get(each.task), "location_id", each.row.line) for each in (a, b)
                    }
                    if column and a.row is not b.row and len(places) > 1:
                        raise self._tie(a, b, column)
            routes.append([*before, *(entry for _, entry in ranked), *after])
        return routes if column else self._given

    def _tie(self, a: Entry, b: Entry, column: Column) -> InputError:
        """Another column may part the rows into days or shifts, each numbered anew."""
        rows = [each.row for route in self._given for each in route if each.vehicle == a.vehicle]
        remedy = f"to follow the rows, pass {_BY_ROWS}"
        for other in self._layout.others:
            keys = {(row.at(other.at), row.at(column.at)) for row in rows}
            if len(keys) == len(rows) > len({part for part, _ in keys}) + 1:
                remedy = f"{other.name} parts its rows into several routes, so keep those of one"
        cause = f"two tasks of {shown(a.vehicle)} have the same order in {column.name}; {remedy}"
        return InputError(f"{self._table.place(a.row.line, b.row.line)}: {cause}")


def _by_known_times(route: list[Entry], column: Column) -> list[Entry]:
    """A stop whose cell holds no time keeps its place."""
    times = {at: each.seconds for at, stop in enumerate(route) if (each := moment_of(stop.row.at(column.at), True))}
    moved = dict(zip(times, sorted(times, key=times.__getitem__), strict=True))
    return [route[moved.get(at, at)] for at in range(len(route))]


def _codes(cells: list[str], is_roman: bool) -> list[_Rank]:
    """The ranks of letters, of Roman numerals, or of codes that differ only in their numbers, as 1-01 and 1-02 do."""
    words = [cell.upper().rstrip(".)") for cell in cells]
    parted = [re.fullmatch(r"(\d+)[.,]([1-9]\d?)", cell) for cell in cells]  # 2.10 may be route 2, stop 10
    tails = [each[2] for each in parted if each and each[1] == parted[0][1]] if all(parted) else []  # type: ignore[index]
    is_no_decimal = any(each.endswith("0") for each in tails) and any(len(each) == 1 for each in tails)
    is_parted = len(tails) == len(cells) and (is_no_decimal or all(int(each) <= len(cells) + 2 for each in tails))
    if all(is_figure(ordinal(cell)) for cell in cells) and not (is_parted and cells):
        return []
    with suppress(KeyError):
        if is_roman:
            return [(float(_ROMAN[word]),) for word in words]
    if all(re.fullmatch("[A-Z]", word) for word in words):
        return [(float(ord(word) - ord("@")),) for word in words]
    if len({re.sub(r"\d+", "0", word) for word in words}) > 1 or not re.search(r"\d", words[0]):
        return []
    ranks = [tuple(map(float, re.findall(r"\d+", word))) for word in words]
    varied = [at for at, values in enumerate(zip(*ranks, strict=True)) if len(set(values)) > 1]
    return [rank[: varied[-1] + 1] for rank in ranks] if varied else ranks
