"""Read a schedule from whatever holds one."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from operator import itemgetter
from typing import Any

import numpy as np

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format
from evaluator.formats.base.names import Names
from evaluator.formats.base.words import meaning_of
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.registry import format_of, source_of
from evaluator.formats.routes.printed import PRINTED_ROUTES
from evaluator.formats.sheets.entry import TABLE
from evaluator.formats.solvers.google.content import response_among
from evaluator.formats.solvers.google.entry import GOOGLE_RESPONSE
from evaluator.intake.aliases import Aliases
from evaluator.model.errors import InputError
from evaluator.model.schedule import Schedule
from evaluator.model.validation.schedule import check_schedule


def read_schedule(thing: Any, names: Names, choices: Choices, settle: Callable[[Schedule], Schedule]) -> Schedule:
    """``names`` are those of the model that it will be judged against, which give its words their meaning.

    ``settle`` tests the rival readings, if there are any.
    """
    if isinstance(thing, np.ndarray) and thing.ndim and math.prod(thing.shape[:-1]) < 2**24:
        thing = list(thing)
    with opened(source_of(thing, "schedule"), "schedule") as source:
        return settle((_read_by_aliases if choices.account.takes_indices else _read)(source, names, choices))


def stated_legs(thing: Any, names: Names) -> Schedule | None:
    """The schedule, if it is a response whose legs can serve other schedules too."""
    if (source := response_among(thing)) is None:
        return None
    with opened(source, "schedule"):
        return _read(source, names, Choices())


def _read(source: Source, names: Names, choices: Choices) -> Schedule:
    found = _format_of(source, names)
    schedule = found.read_schedule(source, names, choices) if found.read_schedule else None
    if schedule is None:
        raise InputError("is a model with no routes, not a schedule; give the model first, and the schedule second")
    check_schedule(schedule)
    if found is not TABLE and source.held is None:
        unused = ["--column"] * bool(choices.columns) + ["--sheet"] * (choices.sheet is not None)
        schedule.warnings = [*schedule.warnings, *(f"{flag} is not used: this plan is no table" for flag in unused)]
    return _respelt(schedule, names, source)


def _read_by_aliases(source: Source, names: Names, choices: Choices) -> Schedule:
    """Any column of small numbers looks like indices, so those are tried only where labels leave something unknown."""
    if _format_of(source, Aliases(names.model, True, True)) is GOOGLE_RESPONSE:
        return _read(source, names, choices)
    readings: list[tuple[int, Schedule]] = []
    errors: list[InputError] = []
    for job_indices, vehicle_indices in product((False, True), repeat=2):
        aliases = Aliases(names.model, job_indices, vehicle_indices)
        try:
            schedule = _read(source, aliases, choices)
        except InputError as error:
            errors.append(error)
            continue
        readings.append((aliases.unknown_in(schedule), aliases.resolved(schedule)))
        if not readings[-1][0]:
            break
    if not readings:
        raise errors[0]
    return min(readings, key=itemgetter(0))[1]


def _format_of(source: Source, names: Names) -> Format:
    """Text with no mark of any format may still be a plain list of the model's tasks, or of routes."""
    try:
        return format_of(source, names)
    except InputError:
        if _lists_tasks(source.head, names):
            return TABLE
        if PRINTED_ROUTES.fit and PRINTED_ROUTES.fit(source, names):
            return PRINTED_ROUTES
        raise


def _lists_tasks(text: str, names: Names) -> bool:
    """Whether half the lines are a task each, and the first is plainly a task, a vehicle or a header."""
    lines = [line for line in map(str.strip, text.split("\n")) if line]
    if 2 * sum(names.tasks.in_cell(line) is not None for line in lines) < max(len(lines), 1):
        return False
    is_id = names.tasks.resembles(lines[0]) or (lines[0] in names.vehicles)
    return is_id or meaning_of(lines[0]).role in ("task", "order")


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
