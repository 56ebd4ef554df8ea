"""What a user gives beside a table of orders, and what a reader gives back beside the model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from evaluator.formats.reading.source import Source
from evaluator.model import units
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

# What tables may leave open, and the answers to each. One with none listed takes free text.
TOPICS: dict[str, tuple[str, ...]] = {
    "windows": ("start", "end"),
    "return": ("yes", "no"),
    "breaks": ("inside", "start", "whole"),
    "skills": ("all", "any"),
    "precedes": ("earlier", "directly"),
    "predecessors": ("allowed", "earlier"),
    "pickups": ("positive", "negative", "first"),
    "distances": units.DISTANCE_UNITS,
    "speeds": ("km/h", "mph", "m/s"),
    "times": (*units.TIME_UNITS, "hhmm"),
    "dates": ("day-first", "month-first"),
    "day": (),
    "zone": (),
}


class TableOptions(NamedTuple):
    """``load`` explains each of these."""

    vehicles: Any = None
    depots: Any = None
    columns: Mapping[str, str] = {}
    duration_unit: str | None = None
    assume: Mapping[str, str] = {}
    matrices: Mapping[str, Any] = {}
    speed: float = 50.0


class Account(NamedTuple):
    """``reading`` tells how each column was read. ``columns`` are the user's for plans and matrices.

    ``plan`` has the sheets of the model's workbook that may hold one. They are read only if no other plan is given.
    ``timing`` is the format's default. If it ``takes_indices``, a plan may name a job for its tasks, and a job or a
    vehicle by its index. ``with_legs`` gives the model that knows the legs which some schedules state.
    """

    reading: Sequence[str] = ()
    has_clock_times: bool = False
    plan: Source | None = None
    columns: Mapping[str, str] = {}
    timing: str | None = None
    takes_indices: bool = False
    with_legs: Callable[[Model, Sequence[Schedule]], Model] | None = None
