"""A route's stops and breaks as the rows of one table, for the text, CSV and HTML outputs alike."""

import math
from collections.abc import Iterator

from evaluator.model.errors import number
from evaluator.model.model import Dimensions, dimensions_of
from evaluator.report.clock import Clock
from evaluator.report.records import BreakReport, RouteReport, StopReport, StopValues
from evaluator.report.report import Report, details_of


def in_order(route: RouteReport) -> Iterator[tuple[int, StopReport | BreakReport]]:
    """Each stop with its position, followed by the breaks taken before the next."""
    after: dict[int, list[BreakReport]] = {}
    for taken in route.breaks:
        after.setdefault(taken.after, []).append(taken)
    for position, stop in enumerate(route.stops):
        yield position, stop
        yield from ((position, taken) for taken in after.get(position, ()))


def stop_label(stop: StopReport, position: int) -> str:
    return stop.task if stop.task is not None else "(shift end)" if position else "(shift start)"


def window_text(values: StopValues, clock: Clock, since: float | None = None) -> str:
    if not values.window:
        return ""
    start, end = values.window
    return clock.window(start or 0.0, math.inf if end is None else end, since).replace("-onwards", "-")


def _short(value: float) -> str:
    """Two decimals, unless they would hide the figure."""
    return number(round(value, 2) if abs(value) >= 1 else round(value, 9))


class Timetable:
    """Time gets a column for each of its figures, and every other dimension one for its value after the stop."""

    def __init__(self, report: Report) -> None:
        config = report.model.dimensions or Dimensions()
        self.time = config.time.id if config.time else None
        self.others = [each.id for each in dimensions_of(report.model) if each is not config.time]
        self.stowed = bool(report.model.compartment_sets)
        self.delays = ["delay"] * any(rule.delay for rule in report.model.leg_rules)
        self.charges = ["charge", "charged"] * any(vehicle.battery for vehicle in report.model.vehicles)
        self.stated = {
            (claim.vehicle, claim.task, claim.position): claim.stated
            for claim in report.claims
            if claim.subject == "start"
        }
        self.text_columns = 3 + self.stowed
        self.clock = details_of(report).clock

    def shown(self, route: RouteReport) -> tuple[list[str], list[tuple[int | None, list[str]]]]:
        """The header, and each row with its stop's position; None for a break."""
        header = ["stop", "task", "location"] + ["compartment"] * self.stowed
        header += [
            "arrival",
            "wait",
            *self.delays,
            "start",
            *["stated"] * bool(self.stated),
            "end",
            "window",
            "late",
        ] * bool(self.time)
        rows: list[tuple[int | None, list[str]]] = []
        for position, entry in in_order(route):
            if isinstance(entry, BreakReport):
                stated = self.stated.get((route.vehicle, entry.id, position))
                cells = {"task": f"(break) {entry.id}"}
                if entry.dimension == self.time:
                    cells.update(self._moments(route, start=entry.start, stated=stated, end=entry.end))
                span = f"{_short(entry.start)}-{_short(entry.end)}"
                others = [span * (name == entry.dimension) for name in self.others]
            else:
                cells = self._stop_cells(route, position, entry)
                others = [_short(entry.dimensions[name].end) for name in self.others]
            row = [cells.get(name, "") for name in header] + others + [cells.get(name, "") for name in self.charges]
            rows.append((position if isinstance(entry, StopReport) else None, row))
        return header + self.others + self.charges, rows

    def _stop_cells(self, route: RouteReport, position: int, stop: StopReport) -> dict[str, str]:
        cells = {"stop": str(position), "task": stop_label(stop, position)}
        cells.update(location=stop.location or "", compartment=stop.compartment or "")
        cells.update(
            {name: _short(value) for name, value in (("delay", stop.delay), ("charged", stop.charged)) if value}
        )
        cells.update(charge="" if stop.charge is None else _short(stop.charge))
        if self.time:
            time = stop.dimensions[self.time]
            stated = self.stated.get((route.vehicle, stop.task, position))
            cells.update(self._moments(route, arrival=time.arrival, start=time.start, stated=stated, end=time.end))
            cells.update(window=window_text(time, self.clock, self._dated(route)))
            if position == 0 and self.clock.zone:
                cells.update(arrival=self.clock.moment(time.arrival))
            cells.update(
                {name: _short(value) for name, value in (("wait", time.wait), ("late", time.tardy)) if value > 1e-9}
            )
        return cells

    def _moments(self, route: RouteReport, **moments: float | None) -> dict[str, str]:
        given = {name: value for name, value in moments.items() if value is not None}
        if self.clock.seconds is None:
            return {name: _short(value) for name, value in given.items()}
        return {name: self.clock.moment(value, self._dated(route)) for name, value in given.items()}

    def _dated(self, route: RouteReport) -> float | None:
        """A table of Unix times gives its date in the first cell, and after that only other dates."""
        return route.stops[0].dimensions[self.time].arrival if self.clock.zone and self.time else None
