"""A schedule as plain data: a mapping from vehicle to tasks, or one list of tasks for each vehicle in turn."""

import re
from collections.abc import Mapping, Sized
from typing import Any

import numpy as np

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.depots import depot_ends
from evaluator.formats.base.format import Format, Likeness, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.base.numbered import from_one, in_turn
from evaluator.formats.base.words import says_left_out
from evaluator.formats.reading.json_data import folded, half_last_digit, keys_of, to_finite, to_id
from evaluator.formats.reading.source import Source
from evaluator.model import limits
from evaluator.model.conform import conform
from evaluator.model.errors import InputError, shown
from evaluator.model.schedule import Route, Schedule

_LISTS = (list, tuple, np.ndarray)
_COSTS = ("objective", "cost", "obj")
_VEHICLE_KEYS = ("vehicleid", "vehicle", "truck", "id")
_STOP_KEYS = ("tasks", "taskids", "stops", "visits", "route", "nodes", "customers", "clients", "jobs", "sequence")
_IVR_KEYS = {"subtype", "modelid", "content", "model", "tasksequence", "dimensions", "tasks", "jobs", "vehicles"}
_PYTHON_DICT = re.compile(r"\{\s*(?:'[^']*'|[0-9]+)\s*:\s*\[\s*['0-9]")
# Keys that say how a solver ran, which no verdict depends on.
_NOTES = re.compile("(?:run|solve|cpu|wall|elapsed)?time(?:s|ms|seconds)?|seed|solver|name|instance|iterations|version")


def _likeness(source: Source) -> Likeness:
    data, top = source.parsed, source.top
    if data is None:  # the reader will say what is wrong with it
        opens = source.is_json and re.match(r'\{\s*"|\[\s*[\[{"]', source.head)
        return likeness(sure=_PYTHON_DICT.match(source.head), likely=opens, marked=source.is_json)
    if not isinstance(data, Mapping):
        return likeness(sure=not keys_of(data) or _is_plain(data))
    if "routes" in top and _is_plain(top["routes"]):
        return likeness(sure=len(top["routes"]) or not top.keys() & {"code", *_IVR_KEYS}, marked=True)
    if not any(map(keys_of, top.values())):
        return likeness(likely=not top.keys() & {"subtype", "modelid", "content"})
    listed = any(isinstance(value, list) and value and isinstance(value[0], str | int) for value in top.values())
    return likeness(likely=listed and not top.keys() & {"routes", "code", *_IVR_KEYS})


def _is_plain(routes: Any) -> bool:
    """Whether these are routes of ids, and not VROOM's steps or IVR's stops."""
    if isinstance(routes, Mapping):
        return all((each is None or isinstance(each, _LISTS)) for each in routes.values()) and "taskid" not in keys_of(
            routes
        )
    if not isinstance(routes, _LISTS):
        return False
    for route in routes[:1]:
        if isinstance(route, Mapping):
            stops = _first_of(_STOP_KEYS, route)
            return isinstance(stops, _LISTS) and not keys_of(stops) and (len(stops) > 0 or "stops" not in route)
        return route is None or isinstance(route, _LISTS)
    return True


def _read(source: Source, names: Names, _: Choices) -> Schedule:
    if _PYTHON_DICT.match(source.head):
        raise InputError("is a dict as Python prints it, which is not JSON; write it with json.dump")
    data = source.json
    if not isinstance(data, Mapping):
        if data and all(isinstance(route, Route) for route in data):
            return conform(Schedule(data), Schedule)
        data, routes = {}, data
    elif "routes" in source.top and _is_plain(source.top["routes"]):
        data, routes = {key: value for key, value in data.items() if folded(key) != "routes"}, source.top["routes"]
    else:
        routes = {key: value for key, value in data.items() if _is_route(key, value, names)}
        data = {key: value for key, value in data.items() if key not in routes}
        if data and not routes:
            raise InputError(f"has no routes, only the keys {shown(list(data))}; expected a list of tasks by vehicle")
    passed: list[object] = []
    read = _by_vehicle(routes, names) if isinstance(routes, Mapping) else _listed(routes, names, passed)
    schedule = Schedule([_between_depots(route, names) for route in read])
    stated = next((key for name in _COSTS for key in data if folded(key) == name and data[key] is not None), None)
    if stated is not None and (objective := to_finite(data[stated])) is not None:
        schedule.objective = objective
        schedule.objective_precision = half_last_digit(repr(objective).removesuffix(".0"))
    passed += [key for key in data if key != stated or schedule.objective is None]
    if passed := [key for key in dict.fromkeys(passed) if not _NOTES.fullmatch(folded(key))]:
        keys = ", ".join(map(shown, passed[:10])) + ", ..." * (len(passed) > 10)
        schedule.warnings = [f"of the schedule's keys, these are passed over and not checked: {keys}"]
    return schedule


def _is_route(key: object, value: Any, names: Names) -> bool:
    """Beside the vehicles there may be figures and notes. A list under an unknown key is an unknown vehicle's."""
    name = to_id(key)
    if name is None or name in names.vehicles:
        return True
    if isinstance(value, str):
        return value in names.tasks and not value.isdecimal()
    return np.iterable(value) and not isinstance(value, Mapping) and not says_left_out(name)


def _by_vehicle(routes: Mapping[Any, Any], names: Names) -> list[Route]:
    vehicles = _ids(list(routes), "the vehicles")
    lists = [_ids(tasks, f"vehicle {shown(name)}") for name, tasks in zip(vehicles, routes.values(), strict=True)]
    return list(map(Route, vehicles, lists))


def _listed(routes: Any, names: Names, passed: list[object]) -> list[Route]:
    """Each is a list of tasks, or an object with one and perhaps with its vehicle."""
    vehicles, lists = [], []
    for number, route in enumerate(routes, 1):
        if isinstance(route, Mapping):
            stops, vehicle = _first_of(_STOP_KEYS, route), _first_of(_VEHICLE_KEYS, route)
            if stops is None:
                raise InputError(f"route {number}: has no list of tasks, only the keys {shown(list(route))}")
            vehicles += [] if vehicle is None else _ids([vehicle], f"the vehicle of route {number}")
            passed += [key for key, value in route.items() if value is not stops and value is not vehicle]
            route = stops
        lists.append(_ids(route, f"route {number}"))
    if not vehicles:
        return in_turn(enumerate(lists, 1), names.model)
    if len(vehicles) < len(lists):
        raise InputError("some routes name their vehicle, and some do not")
    if "0" in vehicles and "0" not in names.vehicles and all(name.isdecimal() and len(name) < 10 for name in vehicles):
        return in_turn(zip(from_one(list(map(int, vehicles))), lists, strict=True), names.model)
    return list(map(Route, vehicles, lists))


def _first_of(keys: tuple[str, ...], route: Mapping[Any, Any]) -> Any:
    fields = {folded(key): value for key, value in route.items()}
    return next((fields[key] for key in keys if fields.get(key) is not None), None)


def _between_depots(route: Route, names: Names) -> Route:
    """Programs write these, so only a depot at both ends is taken for notation, and not for a wrong id."""
    stops = route.task_ids
    if stops and stops[0] not in names.tasks and all(depot_ends(stops, route.vehicle_id, names)):
        route.task_ids = stops[1:-1]
    return route


def _ids(values: Any, where: str) -> list[str]:
    if values is None:
        return []
    if isinstance(values, str | bytes | Mapping | set | frozenset) or not np.iterable(values):
        raise InputError(f"{where}: expected a list of task ids, found {shown(values)}")
    if isinstance(values, Sized):
        limits.check_count(f"stops in {where}", len(values))
    values = values.tolist() if isinstance(values, np.ndarray) and values.dtype.kind not in "mM" else list(values)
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


JSON_ROUTES = Format("JSON routes", _likeness, read_schedule=_read)
