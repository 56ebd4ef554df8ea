"""Read a schedule from whatever holds one."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from evaluator.formats.benchmarks.tours import read_tour
from evaluator.formats.detect import detect
from evaluator.formats.plans.csv_schedule import read_csv_schedule
from evaluator.formats.plans.json_routes import read_routes
from evaluator.formats.plans.printed import read_sol
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.solvers.pyvrp_data import is_pyvrp, read_pyvrp_solution
from evaluator.formats.vroom.routes import read_planned, read_vroom_solution
from evaluator.model.complete import all_tasks
from evaluator.model.conform import conform
from evaluator.model.errors import InputError
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule
from evaluator.model.validation.schedule import check_schedule

_TEXT_READERS = {"sol": read_sol, "tour": read_tour, "csv": read_csv_schedule}
_JSON_READERS = {"routes": read_routes, "vroom-solution": read_vroom_solution}


def read_schedule(thing: Any, model: Model) -> Schedule:
    """``model`` is the completed model that it will be judged against, which gives its numbers their meaning."""
    if isinstance(thing, np.ndarray) and thing.ndim and math.prod(thing.shape[:-1]) < 2**24:
        thing = list(thing)
    built = isinstance(thing, Schedule) or is_pyvrp(thing, "Solution")
    with opened(Source("the schedule") if built else thing, "schedule") as source:
        if built:
            schedule = conform(thing, Schedule) if isinstance(thing, Schedule) else read_pyvrp_solution(thing, model)
        else:
            schedule = _parse(source, model)
        check_schedule(schedule)
        return _respelt(schedule, model, source)


def _respelt(schedule: Schedule, model: Model, source: Source) -> Schedule:
    """With each id stored as the model stores it."""
    if all("".join([r.vehicle_id, *r.task_ids, *r.compartment_ids]).isascii() for r in schedule.routes):
        return schedule
    listed = [each for vehicle in model.vehicles for each in vehicle.breaks]
    tasks = Spellings([*(each.id for each in (*all_tasks(model), *model.reloads)), *(each.id for each in listed)])
    vehicles, compartments = Spellings(v.id for v in model.vehicles), Spellings(c.id for c in model.compartments)
    routes = [
        Route(
            vehicles.checked(route.vehicle_id, source),
            [tasks.checked(name, source) for name in route.task_ids],
            [compartments.checked(name, source) for name in route.compartment_ids],
            stated=route.stated,
        )
        for route in schedule.routes
    ]
    return replace(schedule, routes=routes)


def _parse(source: Source, model: Model) -> Schedule:
    kind = detect(source)
    if kind in _JSON_READERS:
        return _JSON_READERS[kind](source.json, model)
    if kind in _TEXT_READERS:
        return _TEXT_READERS[kind](source.require_text(), model)
    schedule = None
    if kind == "ivr":
        from evaluator.formats.ivr.reader import read_ivr_schedule  # protobuf takes a while to import

        schedule = read_ivr_schedule(source, model)
    elif kind == "vroom" and (planned := read_planned(source.json, model)).routes:
        schedule = planned
    if schedule is None:
        raise InputError("is a model with no routes, not a schedule; give the model first, and the schedule second")
    return schedule
