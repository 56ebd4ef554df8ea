"""PyVRP's models and solutions, read through their attributes, so that PyVRP is never imported.

Clients are "0", "1", ... as in PyVRP's routes. Vehicles are "1", "2", ... through the vehicle types in order.
"""

import math
from functools import partial
from typing import Any

import numpy as np

from evaluator.formats.base.format import Format
from evaluator.formats.reading.foreign import is_foreign
from evaluator.model import limits
from evaluator.model.errors import InputError
from evaluator.model.fleet import ClassAttribute, CostAttribute, ShiftStop, Vehicle, VehicleClass, VehicleCostClass
from evaluator.model.model import Dimension, Dimensions, Model, load_ids
from evaluator.model.network import Location, Matrix, TransitGenerator
from evaluator.model.schedule import Route, Schedule, StatedStop
from evaluator.model.tasks import Attribute, Group, Job, Task, Window

_UNLIMITED = 2**62  # PyVRP writes "no limit" as the largest integer
_ABOARD = "shipments aboard"


_is_pyvrp = partial(is_foreign, "pyvrp")


def _limit(value: int) -> float | None:
    return None if value >= _UNLIMITED else float(value)


def _time(service: int, early: int, late: int) -> Attribute:
    windows = (
        [Window(float(early), math.inf if late >= _UNLIMITED else float(late))] if early or late < _UNLIMITED else []
    )
    return Attribute("time", float(service), windows)


def _stop(name: str, stop: Any, loads: list[Attribute]) -> Task:
    return Task(name, str(stop.location), [_time(stop.service_duration, stop.tw_early, stop.tw_late), *loads])


def _data_of(held: Any) -> Any:
    try:
        return held.data() if _is_pyvrp(held, "Model") else held
    except (ValueError, IndexError, RuntimeError) as error:
        raise InputError(f"PyVRP refuses this Model: {error}") from None


def read_problem_data(data: Any) -> Model:
    if not hasattr(data, "shipments"):
        raise InputError("this ProblemData is from a PyVRP before 0.14, whose layout is not read")
    limits.check_count("vehicles", data.num_vehicles)
    loads = load_ids(data.num_load_dimensions)
    # PyVRP delivers a shipment on the trip that picks it up. So they are counted, and a reload allows none.
    counted = [_ABOARD] if data.num_shipments and any(kind.reload_depots for kind in data.vehicle_types()) else []
    emptied = [Attribute(name, None, [Window(0.0, 0.0)]) for name in counted]
    model = Model(
        jobs=_jobs(data, loads, counted),
        dimensions=Dimensions(
            Dimension("time", slack_max=math.inf), Dimension("distance"), list(map(Dimension, loads + counted))
        ),
        locations=[Location(str(index), coordinates=(at.x, at.y)) for index, at in enumerate(data.locations())],
        transit_generators=_generators(data),
        reloads=[_stop(f"depot {index}", depot, emptied) for index, depot in enumerate(data.depots())],
        groups=[Group(str(k), list(map(str, g.clients)), required=g.required) for k, g in enumerate(data.groups())],
    )
    _add_fleet(model, data, loads)
    return model


def _jobs(data: Any, loads: list[str], counted: list[str]) -> list[Job]:
    jobs = []
    for index, client in enumerate(data.clients()):
        amounts = zip(loads, client.delivery, client.pickup, strict=True)
        task = _stop(
            str(index), client, [Attribute(name, delivery=float(d), pickup=float(p)) for name, d, p in amounts]
        )
        task.release_time = float(client.release_time) or None
        jobs.append(Job(task.id, task, penalty=None if client.required else float(client.prize)))
    for index, shipment in enumerate(data.shipments()):
        carried = dict(zip(loads, shipment.amount, strict=True)) | dict.fromkeys(counted, 1)
        pickup, delivery = (
            _stop(f"{kind} {index}", step, [Attribute(name, sign * amount) for name, amount in carried.items()])
            for kind, step, sign in (("pickup", shipment.pickup, 1.0), ("delivery", shipment.delivery, -1.0))
        )
        jobs.append(
            Job(f"shipment {index}", pickup, delivery, penalty=None if shipment.required else float(shipment.prize))
        )
    return jobs


def _generators(data: Any) -> list[TransitGenerator]:
    generators = []
    for profile in range(data.num_profiles):
        distances, durations = data.distance_matrix(profile), data.duration_matrix(profile)
        values = distances.astype(np.float64)
        times = values if np.array_equal(distances, durations) else durations.astype(np.float64)
        generators.append(TransitGenerator(f"distance {profile}", Matrix(values)))
        generators.append(TransitGenerator(f"duration {profile}", Matrix(times)))
    return generators


def _add_fleet(model: Model, data: Any, loads: list[str]) -> None:
    vehicles: list[Vehicle] = []
    classes, costs = [], []
    for index, kind in enumerate(data.vehicle_types()):
        name = f"type {index}"
        if any(kind.initial_load) and kind.reload_depots and kind.max_reloads:
            raise InputError(f"vehicle {name}: initial_load together with reload_depots cannot be checked")
        travels = [
            ClassAttribute("time", f"duration {kind.profile}"),
            ClassAttribute("distance", f"distance {kind.profile}"),
        ]
        classes.append(VehicleClass(name, travels))
        rate = float(kind.unit_duration_cost)
        time = CostAttribute("time", transit_cost_coef=rate, task_cost_coef=rate, slack_cost_coef=rate)
        distance = CostAttribute("distance", transit_cost_coef=float(kind.unit_distance_cost))
        overtime = float(kind.unit_overtime_cost if kind.max_overtime else 0)
        costs.append(VehicleCostClass(name, float(kind.fixed_cost), [time, distance], overtime_cost_coef=overtime))

        first, last = data.depot(kind.start_depot), data.depot(kind.end_depot)
        leaves = _time(first.service_duration, max(kind.tw_early, first.tw_early), min(kind.start_late, first.tw_late))
        aboard = [
            Attribute(load, float(amount)) for load, amount in zip(loads, kind.initial_load, strict=True) if amount
        ]
        start = ShiftStop(str(first.location), [leaves, *aboard])
        end = ShiftStop(
            str(last.location), [_time(0, max(kind.tw_early, last.tw_early), min(kind.tw_late, last.tw_late))]
        )
        capacities = {load: float(most) for load, most in zip(loads, kind.capacity, strict=True)}
        for _ in range(kind.num_available):
            vehicles.append(
                Vehicle(
                    str(len(vehicles) + 1),
                    capacities,
                    start=start,
                    end=end,
                    class_id=name,
                    cost_class_id=name,
                    reload_ids=[f"depot {depot}" for depot in kind.reload_depots],
                    max_duration=_limit(kind.max_duration),
                    nominal_duration=_limit(kind.shift_duration) if overtime else None,
                    max_distance=_limit(kind.max_distance),
                    max_trips=None if kind.max_reloads >= _UNLIMITED else kind.max_reloads + 1,
                )
            )
    model.vehicles, model.vehicle_classes, model.vehicle_cost_classes = vehicles, classes, costs


def read_pyvrp_solution(solution: Any, model: Model, with_times: bool) -> Schedule:
    """Each route goes to the next unused vehicle of its type."""
    fleet: dict[str | None, list[str]] = {}
    for vehicle in reversed(model.vehicles):
        fleet.setdefault(vehicle.class_id, []).append(vehicle.id)
    if "type 0" not in fleet:
        raise InputError("a PyVRP Solution is judged against its Model or ProblemData: pass that to evaluator.load")
    routes = []
    for route in solution.routes():
        name = f"type {route.vehicle_type()}"
        stops = [
            str(stop.idx) if stop.is_client() else f"{stop.type.name.lower()} {stop.idx}" for stop in list(route)[1:-1]
        ]
        vehicle_id = fleet[name].pop() if fleet.get(name) else f"a further vehicle of {name}"
        stated = [StatedStop(float(stop.start_time)) for stop in route] if with_times else []
        routes.append(Route(vehicle_id, stops, stated=stated))
    return Schedule(routes)


PYVRP_DATA = Format(
    "PyVRP ProblemData",
    takes=lambda thing: _is_pyvrp(thing, "ProblemData") or _is_pyvrp(thing, "Model"),
    read_model=lambda source, _: read_problem_data(_data_of(source.held)),
)
PYVRP_SOLUTION = Format(
    "PyVRP Solution",
    takes=lambda thing: _is_pyvrp(thing, "Solution") or _is_pyvrp(thing, "Result"),
    read_schedule=lambda source, names, choices: read_pyvrp_solution(
        getattr(source.held, "best", source.held), names.model, choices.reads_times
    ),
)
