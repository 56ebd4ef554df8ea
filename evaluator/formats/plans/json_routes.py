"""A schedule as plain data: a mapping from vehicle to tasks, or one list of tasks for each vehicle in turn."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

import numpy as np

from evaluator.formats.reading.json_data import folded, half_last_digit, to_finite, to_id
from evaluator.model import limits
from evaluator.model.conform import conform
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule


def read_routes(data: Any, model: Model) -> Schedule:
    if not isinstance(data, Mapping):
        if data and all(isinstance(route, Route) for route in data):
            return conform(Schedule(data), Schedule)
        return Schedule(in_turn([(k, _ids(tasks, f"route {k}")) for k, tasks in enumerate(data, 1)], model))
    fields = {folded(key): value for key, value in data.items()}
    if "routes" in fields and fields.keys() <= {"routes", "cost", "objective"}:
        routes, stated = fields["routes"], fields.get("objective", fields.get("cost"))
        if isinstance(routes, list | tuple) and all(isinstance(route, list | tuple) for route in routes):
            schedule = read_routes(routes, model)
            schedule.objective = to_finite(stated)
            schedule.objective_precision = half_last_digit(repr(schedule.objective or 0.0).removesuffix(".0"))
            return schedule
    vehicles = _ids(list(data), "the vehicles")
    return Schedule(
        [Route(v, _ids(tasks, f"vehicle {shown(v)}")) for v, tasks in zip(vehicles, data.values(), strict=True)]
    )


def in_turn(numbered: Iterable[tuple[int, Sequence[str]]], model: Model) -> list[Route]:
    """Give route k to the model's k-th vehicle. A route beyond the fleet is kept, to be judged, unless it is empty."""
    routes = []
    taken: set[str] = set()
    for number, tasks in numbered:
        if 1 <= number <= len(model.vehicles):
            routes.append(Route(model.vehicles[number - 1].id, tasks))
        elif tasks:
            taken = taken or {vehicle.id for vehicle in model.vehicles}
            name = str(number)
            while name in taken:
                name = "#" + name
            routes.append(Route(name, tasks))
    return routes


def _ids(values: Any, where: str) -> list[str]:
    if values is None:
        return []
    if isinstance(values, str | bytes | Mapping | set | frozenset) or not np.iterable(values):
        raise InputError(f"{where}: expected a list of task ids, found {shown(values)}")
    if isinstance(values, Sized):
        limits.check_count(f"stops in {where}", len(values))
    values = values.tolist() if isinstance(values, np.ndarray) else list(values)
    kinds = set(map(type, values))
    if kinds <= {str} and "".join(values).isascii():
        return list(values)
    if kinds <= {int} and max(map(abs, values)) < 2**63:
        return list(map(str, values))
    ids = list(map(to_id, values))
    if None in ids:
        at = ids.index(None)
        raise InputError(f"{where}, entry {at + 1}: expected a string or an integer, found {shown(values[at])}")
    return [name for name in ids if name is not None]
