"""The geometry of a vehicle's timeline, load and battery charts, in percent of their width and height."""

import math
from itertools import pairwise
from typing import NamedTuple

from evaluator.model import units
from evaluator.model.errors import number
from evaluator.model.fleet import Vehicle
from evaluator.model.model import Dimension
from evaluator.output.timetable import stop_label, window_text
from evaluator.report.clock import Clock
from evaluator.report.records import RouteReport

_WINDOW_LANES = 4
_ROOM = 102  # where a tick's label must end; a letter takes about 1
_CLOCK_STEPS = [60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)]


class Bar(NamedTuple):
    kind: str
    left: float
    width: float
    title: str
    position: int | None = None


class LoadChart(NamedTuple):
    name: str
    outline: str
    capacity: float | None  # its height from the top
    caption: str
    over: bool


class Axis:
    """The time axis that all vehicles share."""

    def __init__(self, routes: list[RouteReport], time: Dimension, clock: Clock) -> None:
        self.time, self.clock = time, clock
        times = [stop.dimensions[time.id] for route in routes for stop in route.stops]
        moments = [moment for each in times for moment in (each.start - each.tardy, each.end)]
        self.low = min(moments, default=0.0)
        self.length = max(moments, default=0.0) - self.low or 1.0

    def at(self, moment: float) -> float:
        return round(min(100.0, max(0.0, 100 * (moment - self.low) / self.length)), 2)

    def ticks(self) -> list[tuple[float, str]]:
        """At whole hours or minutes where time has a unit, else at round numbers."""
        seconds = units.factor(self.time.unit, "seconds")
        power = 10 ** math.floor(math.log10(self.length / 8))
        steps = [step / seconds for step in _CLOCK_STEPS if step / seconds < self.length] if seconds else []
        has_days = (self.low + self.length) * (self.clock.seconds or 0) > _CLOCK_STEPS[-1]
        most = 5 if abs(self.low) > 1e6 or has_days else 9
        step = next(step for step in [*steps, *(power * m for m in (1, 2, 5, 10, 20))] if self.length / step <= most)
        ahead = self.clock.offset(self.low)
        first = math.ceil((self.low + ahead) / step)
        moments = [(first + count) * step - ahead for count in range(most + 1)]
        moments = [moment for moment in moments if moment <= self.low + self.length]
        labels = map(self.clock.moment, moments, [None, *moments])
        ticks = zip(map(self.at, moments), labels, strict=True)
        return [(left, label) for left, label in ticks if left + len(label) <= _ROOM]

    def _span(self, start: float, end: float) -> str:
        return f"{self.clock.moment(start)} to {self.clock.moment(end, start)}"

    def bars(self, route: RouteReport) -> list[Bar]:
        """In drawing order: later bars lie on top."""
        bars = []

        def add(kind: str, since: float, until: float, title: str, position: int | None = None) -> None:
            if until > since or position is not None:
                bars.append(Bar(kind, self.at(since), round(self.at(until) - self.at(since), 2), title, position))

        times = [stop.dimensions[self.time.id] for stop in route.stops]
        for (before, time), stop in zip(pairwise(times), route.stops[1:], strict=True):
            add("travel", before.end, time.arrival, f"travel {number(time.travel)}")
            add("wait", time.arrival, time.start - stop.delay, f"wait {number(time.wait)}")
            add("travel", time.start - stop.delay, time.start, f"delay {number(stop.delay)}")
        for taken in route.breaks:
            if taken.dimension == self.time.id:
                add("break", taken.start, taken.end, f"{taken.id}: {self._span(taken.start, taken.end)}")
        for position, (stop, time) in enumerate(zip(route.stops, times, strict=True)):
            name = stop_label(stop, position)
            add("service", time.start, time.end, f"{name}: {self._span(time.start, time.end)}", position)
            if time.window and stop.task is not None:
                opens, closes = time.window[0] or 0.0, math.inf if time.window[1] is None else time.window[1]
                kind = f"window lane{position % _WINDOW_LANES}"
                title = f"{name}: window {window_text(time, self.clock)}"
                add(kind, opens, max(closes, math.nextafter(opens, math.inf)), title)
        return bars


def load_chart(route: RouteReport, vehicle: Vehicle, dimension: Dimension, over: bool) -> LoadChart | None:
    """The load after each stop, as steps. None if it is 0 throughout. ``over`` is the report's word on it."""
    loads = [stop.dimensions[dimension.id].end for stop in route.stops]
    if not any(loads):
        return None
    capacity = vehicle.capacities.get(dimension.id, math.inf)
    top, bottom = max(*loads, capacity if capacity < math.inf else 0.0), min(*loads, 0.0)

    def height(load: float) -> float:
        return round(8 + 90 * (top - load) / (top - bottom), 1)

    steps = "".join(f"V{height(load)}H{round(100 * (at + 1) / len(loads), 1)}" for at, load in enumerate(loads))
    caption = number(max(loads)) + (f" / {number(capacity)}" if capacity < math.inf else "")
    line = height(capacity) if capacity < math.inf else None
    return LoadChart(dimension.id, f"M0 {height(0)}{steps}V{height(0)}Z", line, caption, over)


def battery_chart(route: RouteReport, vehicle: Vehicle, runs_out: bool) -> LoadChart | None:
    """The charge, which falls along each leg and rises at a station. The line marks empty."""
    if vehicle.battery is None:
        return None
    charges = [stop.charge or 0.0 for stop in route.stops]
    full, lowest = vehicle.battery.capacity, min(charges)

    def height(charge: float) -> float:
        return round(8 + 90 * (full - charge) / (full - min(lowest, 0.0) or 1.0), 1)

    curve = ""
    for at, (stop, charge) in enumerate(zip(route.stops, charges, strict=True)):
        curve += f"L{round(100 * at / max(1, len(charges) - 1), 1)} {height(charge)}"
        curve += f"V{height(full)}" if stop.charged else ""
    caption = f"least {number(round(lowest, 2) or round(lowest, 6))} / {number(full)}"
    return LoadChart("battery", f"M0 {height(0)}{curve}V{height(0)}Z", height(0), caption, runs_out)
