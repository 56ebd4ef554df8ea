"""What the values of a plan's column look like, against the model."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.stop_lists import stops_in
from evaluator.formats.base.words import meaning_of
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import column_name
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.moments import is_moment, moment_of
from evaluator.formats.reading.table import Row
from evaluator.model import units
from evaluator.model.cached import cached_property
from evaluator.model.tasks import forms_of, tasks_of

_ORDINAL = re.compile(
    r"(?:[#(]|[^\W\d_]{2,}[.°]?[\s#:]+|[nN][oOrR°]\.?)?(\d+)"  # "#3", "Stop 3", "No.3"
    r"(?:\.?[^\d\s:]{0,4}|\s*(?:[^\W\d]{2,3}\s|/)\s*\d+|(?:\.|[^\W\d]{1,2}) [^\W\d]+)"  # "3rd", "3 of 5", "3. Halt"
)
_DATE = re.compile(r"\d{1,4}([-./])(?:\d{1,2}|[^\W\d]{3})\1\d{2,4}(?:T00:00:00)?|.*\d\.? [^\W\d]{3,}\.? \d{4}")


class Column:
    """An id that is a word proves what a column holds. One that is a number does not: any count may look like it."""

    def __init__(self, at: int, header: Row | None, rows: Sequence[Row], names: Names) -> None:
        self.at, self._names = at, names
        self.header = header.at(at) if header else ""
        self.name = column_name(header, at)
        self.meaning = meaning_of(self.header)
        self.cells = [row.at(at) for row in rows]
        self.values = set(self.cells) - {""}

    @cached_property
    def tasks(self) -> set[str]:
        return {name for cell in self.values if (name := self._names.tasks.in_cell(cell))}

    @cached_property
    def vehicles(self) -> set[str]:
        return {name for cell in self.values if (name := self._names.vehicles.in_cell(cell))}

    @cached_property
    def proves_tasks(self) -> bool:
        return not all(map(is_figure, self.tasks))

    @cached_property
    def proves_vehicles(self) -> bool:
        return not all(map(is_figure, self.vehicles))

    @cached_property
    def stops(self) -> list[str]:
        """Its cells that are neither empty nor a depot."""
        depots = {cell for cell in self.values if is_depot(cell, self._names)}
        return [cell for cell in self.cells if cell and cell not in depots]

    @cached_property
    def may_hold_tasks(self) -> bool:
        return self.proves_tasks or (bool(self.tasks) and 2 * len(self.tasks) >= len(set(self.stops)))

    @cached_property
    def may_hold_vehicles(self) -> bool:
        known = [self._names.vehicles.in_cell(cell) is not None for cell in self.cells if cell]
        most = 2 * sum(known) >= len(known) or 2 * len(self.vehicles) >= len(self.values)
        return self.proves_vehicles or (bool(self.vehicles) and most)

    @cached_property
    def holds_routes(self) -> bool:
        """Whether a cell lists several stops, as in "0 -> 4 -> 2 -> 0"."""
        cells = [cell for cell in self.cells[:50] if cell and not is_figure(cell) and cell not in self._names.tasks]
        return any(is_route(cell, self._names) for cell in cells)

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_figure, self.values)) > len(self.values)

    @cached_property
    def is_grouped(self) -> bool:
        """Whether equal values stand together."""
        return sum(1 for _ in groupby(filter(None, self.cells))) == len(self.values)

    @cached_property
    def holds_times(self) -> bool:
        return 2 * sum(kind_of(cell) == "time" for cell in self.values) > len(self.values)

    def ids(self) -> list[str]:
        return [self._names.tasks.in_cell(cell) or self._names.vehicles.in_cell(cell) or cell for cell in self.cells]

    def numbers_stops(self, vehicle: "Column | None") -> bool:
        """Whether it counts in equal steps along each vehicle's rows, in any order, from the same beginning."""
        groups: dict[str, list[float]] = {}
        key = ""
        for at, cell in enumerate(self.cells):
            key = (vehicle.cells[at] if vehicle else "") or key
            if not math.isnan(number := figure_of(cell)):
                groups.setdefault(key, []).append(number)
        steps = {b - a for numbers in groups.values() for a, b in pairwise(sorted(numbers))}
        return len(steps) == 1 and steps != {0} and len({min(numbers) for numbers in groups.values()}) == 1

    def describes(self, task: "Column") -> bool:
        """Whether each value is what the model says of that row's task: its location, job, quantity or window."""
        names = self._names
        jobs = {each.id: job.id for job in names.model.jobs for each in forms_of(*tasks_of(job))}
        pairs = [(cell, names.task_by_id.get(name)) for cell, name in zip(self.cells, task.ids(), strict=True)]
        facts = [(cell, each) for cell, each in pairs if cell and each is not None]
        amounts = (
            abs(to_finite(cell) or 0)
            in {abs(x or 0) for a in each.attributes for x in (a.quantity, a.delivery, a.pickup)}
            for cell, each in facts
        )
        scale = units.factor(time_unit(names), "seconds") or 0.0
        bounds = (
            (moment := moment_of(clock(cell), True)) is None
            or moment.seconds
            in {x * scale % 86400 for a in each.attributes for w in a.windows for x in (w.start, w.end)}
            for cell, each in facts
        )
        return bool(facts) and (
            all(cell == each.location_id for cell, each in facts)
            or all(cell == jobs.get(each.id) for cell, each in facts)
            or (self.is_numeric and all(amounts))
            or (self.holds_times and self.meaning.role not in ("order", "start") and all(bounds))
        )


def time_unit(names: Names) -> str | None:
    dimensions = names.model.dimensions
    return dimensions.time.unit if dimensions and dimensions.time else None


def clock(cell: str) -> str:
    """The first time of a span such as 08:00-08:30."""
    return re.sub(r"(?<=:\d\d)\s*[-\u2013]\s*\d+:\d\d$", "", cell) if "T" not in cell else cell


def route_number(cell: str) -> int | None:
    """That of "3", "Route #3" or "Van 3"."""
    found = re.fullmatch(r"([^\W\d]*)\s*#?\s*([0-9]{1,9})(?:\.0)?", cell)
    return int(found[2]) if found and (not found[1] or meaning_of(found[1]).role == "vehicle") else None


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> str:
    """What fills a cell, for the shape of its row."""
    if _DATE.fullmatch(cell[:40]):
        return "date"
    return "figure" if is_figure(ordinal(cell)) else "time" if is_moment(clock(cell)) else "text" * bool(cell)


def figure_of(cell: str) -> float:
    """NaN if it holds none."""
    figure = to_finite(ordinal(cell).replace(",", "."))
    return math.nan if figure is None else figure


def ordinal(cell: str) -> str:
    """The number in "3rd", "stop 3" or "3 of 5"; any other cell as it is."""
    found = None if is_figure(cell) or is_moment(cell) else _ORDINAL.fullmatch(unicodedata.normalize("NFKC", cell[:80]))
    return found[1] if found else cell


def is_route(cell: str, names: Names) -> bool:
    """Whether a cell lists stops, at least half of them known."""
    stops = stops_in(cell, names)[0]
    known = sum(stop in names.tasks or is_depot(stop, names) for stop in stops)
    spaced_words = not any(mark in cell for mark in ",;>→[(-\n") and not all(map(is_figure, stops))
    return stops != [cell] and known > 0 and 2 * known >= len(stops) + spaced_words
