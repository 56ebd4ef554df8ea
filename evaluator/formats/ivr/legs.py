"""Recover a route's legs from a response, whose figures have been through 32 bits.

A leg is a difference of two rounded figures, so as stated it can make a tight route late, or early. Each start
stands for all the values that round to it. Of those, this picks ones that agree with what is known exactly: the
model's quantities, windows and limits, and the stated waits and lateness, which are small and so keep their digits.
The legs are then the gaps between these starts, so no error adds up along the route.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from evaluator.formats.ivr.schema import Tree
from evaluator.model.complete import classes_by_id
from evaluator.model.fleet import ShiftStop, Vehicle
from evaluator.model.floats import resolution
from evaluator.model.lookup import attribute_for, location_attribute_for
from evaluator.model.model import Dimensions, Model
from evaluator.model.network import Location
from evaluator.model.tasks import Task, Window

FINEST = 0.01  # text and JSON keep figures whole, where 32 bits would not


class Call(NamedTuple):
    """A stop in one dimension: the response's ``figures``, and the ``leg`` to it and ``rests`` before it as stated."""

    stop: Task | ShiftStop
    figures: Tree
    leg: float
    rests: Sequence[float]


@dataclass(slots=True)
class _Start:
    """It lies from ``low`` to ``high``. ``gap`` is all but travel since the start before; None if that is unclear."""

    stated: float
    low: float
    high: float
    quantity: float
    stays: bool
    gap: float | None = None


class Legs:
    """For the routes of one model. ``narrow`` says that the response was stored in 32 bits."""

    def __init__(self, model: Model, narrow: bool) -> None:
        self._narrow, self._config = narrow, model.dimensions or Dimensions()
        self._classes = classes_by_id(model)
        self._locations = {location.id: location for location in model.locations}
        self._rests = {trigger.quantity for rule in model.transit_rules for trigger in rule.triggers}

    def of(self, vehicle: Vehicle, dimension: str, calls: Sequence[Call]) -> list[float]:
        """The leg to each call. Figures that contradict the model leave them as stated."""
        legs = [call.leg for call in calls]
        starts = list(self._starts(vehicle, dimension, calls))
        rests = self._rests | {each.duration for each in vehicle.breaks}
        for before, start, call in zip(starts, starts[1:], calls[1:], strict=False):
            start.gap = self._gap(before, start, call, rests)
        if not _tighten(starts):
            return legs
        first, last = starts[0], starts[-1]
        first.low = first.high = min(max(first.stated, first.low), first.high)
        for span in self._longest_spans(vehicle, dimension, starts):
            if first.low + span >= last.low:
                last.high = min(last.high, first.low + span)
        if not _tighten(starts):
            return legs
        clock = first.low
        for at, start in enumerate(starts[1:], 1):
            ready = -math.inf if start.gap is None else clock + start.gap
            clock = max(ready, min(max(ready if start.stays else start.stated, start.low), start.high))
            legs[at] = legs[at] if start.gap is None else clock - ready
        return legs

    def _range(self, value: float) -> tuple[float, float]:
        """The values that a figure may stand for."""
        if self._narrow:
            centre, half = float(np.float32(min(max(value, -1e38), 1e38))), resolution(value) / 2
        else:
            centre, half = value, min(resolution(value), FINEST)
        return centre - half, centre + half

    def _starts(self, vehicle: Vehicle, dimension: str, calls: Sequence[Call]) -> Iterator[_Start]:
        scales = [each for each in self._classes[vehicle.class_id].attributes if each.dimension_id == dimension]
        task_coef = next((each.task_coef for each in reversed(scales) if each.task_coef is not None), 1.0)
        place_coef = next((each.location_coef for each in reversed(scales) if each.location_coef is not None), 1.0)
        places = [None, *(call.stop.location_id for call in calls), None]
        for before, here, after, call in zip(places, places[1:], places[2:], calls, strict=False):
            own = attribute_for(call.stop.attributes, dimension, vehicle.id)
            location = self._locations[call.stop.location_id] if isinstance(call.stop, Task) else Location("")
            visit = location_attribute_for(location, dimension, vehicle.id)
            quantity, arrives = task_coef * (own.quantity or 0.0), here != before
            quantity += arrives * (task_coef * own.setup + place_coef * (visit.quantity or 0.0))
            stated = call.figures["startValue"]
            start = _Start(stated, *self._range(stated), quantity, not arrives or None in (before, here))
            lists = [(own.windows, 0.0), (visit.arrival_windows if arrives else (), 0.0)]
            lists.append((visit.departure_windows if after not in (here, None) else (), quantity))
            for windows, lead in lists:
                _keep_to(start, windows, lead, call.figures.get("tardyValue", 0.0))
            yield start

    def _gap(self, before: _Start, start: _Start, call: Call, rests: set[float]) -> float | None:
        error = 2 * max(high - low for low, high in map(self._range, (before.stated, start.stated)))
        exact = [min(rests, key=lambda each: abs(each - rest), default=rest) for rest in call.rests]
        gap: float = before.quantity + call.figures.get("slackValue", 0.0) + sum(exact)
        return gap if abs(start.stated - before.stated - gap - call.leg) <= error * (2 + len(exact)) else None

    def _longest_spans(self, vehicle: Vehicle, dimension: str, starts: list[_Start]) -> Iterator[float]:
        """From the first start to the last, by each of the vehicle's limits."""
        is_time = self._config.time is not None and self._config.time.id == dimension
        whole = vehicle.max_duration if is_time else vehicle.max_distance
        if whole is not None:
            yield whole - starts[-1].quantity
        if is_time and vehicle.max_travel_time is not None:
            yield vehicle.max_travel_time + sum(start.gap or 0.0 for start in starts)


def _keep_to(start: _Start, windows: Sequence[Window], lead: float, tardy: float) -> None:
    """Narrow a start to as late as it is stated to be, or else to a window. These apply ``lead`` after it."""
    late = [(each.end - lead + tardy,) * 2 for each in windows if tardy > 0]
    for opens, closes in (*late, *((each.start - lead, each.end - lead) for each in windows)):
        if max(opens, start.low) <= min(closes, start.high):
            start.low, start.high = max(opens, start.low), min(closes, start.high)
            return


def _tighten(starts: list[_Start]) -> bool:
    """No leg is negative, and staying at a location is none. Whether every start still has a value."""
    links = [(a, b, b.gap) for a, b in pairwise(starts) if b.gap is not None]
    for before, start, gap in (*links, *reversed(links)):
        start.low, before.high = max(start.low, before.low + gap), min(before.high, start.high - gap)
        if start.stays:
            start.high, before.low = min(start.high, before.high + gap), max(before.low, start.low - gap)
    return all(start.low <= start.high + 1e-7 + 1e-15 * abs(start.high) for start in starts)
