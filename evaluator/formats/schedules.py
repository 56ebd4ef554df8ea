"""Read a schedule from whatever holds one."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from evaluator.formats.choices import Choices
from evaluator.formats.names import Names
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.registry import format_of, source_of
from evaluator.formats.table_entry import TABLE
from evaluator.model.errors import InputError
from evaluator.model.schedule import Schedule
from evaluator.model.validation.schedule import check_schedule


def read_schedule(thing: Any, names: Names, choices: Choices) -> Schedule:
    """``names`` are those of the model that it will be judged against, which give its words their meaning."""
    if isinstance(thing, np.ndarray) and thing.ndim and math.prod(thing.shape[:-1]) < 2**24:
        thing = list(thing)
    with opened(source_of(thing, "schedule"), "schedule") as source:
        found = format_of(source, names)
        schedule = found.read_schedule(source, names, choices) if found.read_schedule else None
        if schedule is None:
            raise InputError("is a model with no routes, not a schedule; give the model first, and the schedule second")
        check_schedule(schedule)
        if found is not TABLE and source.held is None:
            unused = ["--column"] * bool(choices.columns) + ["--sheet"] * (choices.sheet is not None)
            schedule.warnings = [*schedule.warnings, *(f"{flag} is not used: this plan is no table" for flag in unused)]
        return _respelt(schedule, names, source)


def _respelt(schedule: Schedule, names: Names, source: Source) -> Schedule:
    """With each id stored as the model stores it."""
    if all("".join([r.vehicle_id, *r.task_ids, *r.compartment_ids]).isascii() for r in schedule.routes):
        return schedule
    routes = [
        replace(
            route,
            vehicle_id=names.vehicles.checked(route.vehicle_id, source),
            task_ids=[names.tasks.checked(name, source) for name in route.task_ids],
            compartment_ids=[names.compartments.checked(name, source) for name in route.compartment_ids],
        )
        for route in schedule.routes
    ]
    return replace(schedule, routes=routes)
