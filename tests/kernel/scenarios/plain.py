"""Models that are plain throughout, with figures that are not whole, so that the order of every sum shows."""

import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

import evaluator as ev
from tests.kernel.scenarios import Scenario

_SIZE = 12


def plain_scenarios():
    return st.integers(0, 2**64).map(lambda seed: _grow(np.random.default_rng(seed)))


def fleet_scenarios():
    """Planar, with two kinds of van and enough candidates for reuse to be given up: the routes then go abreast."""
    return st.integers(0, 2**64).map(lambda seed: grow_fleet(np.random.default_rng(seed)))


def grow_fleet(random):
    model = _grow(random, 30).model
    first, second, _ = model.vehicles
    fleet = [replace(first if number < 7 else second, id=f"van{number}") for number in range(11)]
    model = replace(
        model,
        vehicles=fleet,
        transit_generators=[ev.TransitGenerator("first", metric="euclidean", rounding=_rounding(random))],
        vehicle_classes=[ev.VehicleClass("van", [ev.ClassAttribute(each, "first") for each in ("time", "distance")])],
    )
    model.vehicle_cost_classes[0].attributes[0].task_cost_coef = 0
    names = [task.id for task in model.tasks]
    return Scenario(model, [_fleet_routes(random, names, len(fleet)) for _ in range(24)], "direct")


def _fleet_routes(random, names, count):
    """Now and then a route is empty, a task or a vehicle is repeated or unknown, or the vehicles are out of order."""
    ids, vans = random.permutation(names).tolist(), [f"van{number}" for number in range(count)]
    for listed in (ids, vans):
        if random.random() < 0.3:
            listed[random.integers(len(listed))] = str(random.choice([*listed[::5], "nothing"]))
    cuts = np.sort(random.choice(np.arange(1, len(ids)), count - 1, replace=random.random() < 0.2))
    routes = [ev.Route(van, part.tolist()) for van, part in zip(vans, np.split(np.array(ids), cuts), strict=True)]
    turn = random.choice([0, 0, 7, random.integers(count)])
    return routes[turn:] + routes[:turn]


def _grow(random, size=_SIZE):
    names = [str(number) for number in range(size)]
    tasks = [
        ev.Task(name, name, [_time(random, 300), ev.Attribute("kg", delivery=random.uniform(0, 5))]) for name in names
    ]
    prices = [
        ev.CostAttribute("time", transit_cost_coef=random.random(), task_cost_coef=random.random()),
        ev.CostAttribute("distance", transit_cost_coef=random.random()),
    ]
    coef = random.choice([1, 0.7])
    travels = [
        ev.ClassAttribute("time", "first", transit_coef=coef),
        ev.ClassAttribute("distance", str(random.choice(["first", "second"]))),
    ]
    time = ev.Dimension("time", slack_max=math.inf, tardy_max=random.choice([0, 7.3]))
    model = ev.Model(
        tasks,
        [_vehicle(random, f"van{number}") for number in range(3)],
        dimensions=ev.Dimensions(time, ev.Dimension("distance"), [ev.Dimension("kg")]),
        locations=[ev.Location(name, coordinates=tuple(random.uniform(0, 50, 2))) for name in names],
        transit_generators=[_generator(random, name) for name in ("first", "second")],
        vehicle_classes=[ev.VehicleClass("van", travels[: random.choice([1, 2, 2])])],
        vehicle_cost_classes=[ev.VehicleCostClass("van", random.random(), prices)],
    )
    return Scenario(model, [_routes(random, names) for _ in range(4)], "direct")


def _time(random, latest):
    opens = random.uniform(0, latest)
    windows = [ev.Window(opens, opens + random.uniform(0, 300))] * (random.random() < 0.8)
    return ev.Attribute("time", random.uniform(0, 9), windows)


def _rounding(random):
    return str(random.choice(["none", "round", "trunc", "ceil", "dimacs", "exact"]))


def _generator(random, name):
    rounding = _rounding(random)
    if random.random() < 0.5:
        return ev.TransitGenerator(name, metric="euclidean", rounding=rounding)
    values = random.uniform(0, 50, (_SIZE, _SIZE))
    return ev.TransitGenerator(name, ev.Matrix(values if random.random() < 0.5 else values.round()), rounding=rounding)


def _vehicle(random, name):
    start, end = (ev.ShiftStop(str(random.integers(_SIZE)), [_time(random, latest)]) for latest in (20, 300))
    end = end if random.random() < 0.7 else None
    return ev.Vehicle(name, {"kg": random.uniform(5, 25)}, start=start, end=end, class_id="van", cost_class_id="van")


def _routes(random, names):
    """Now and then a task is repeated or unknown, which sends its route to the general walk midway."""
    ids = random.permutation(names).tolist()
    if random.random() < 0.3:
        ids[random.integers(_SIZE)] = str(random.choice([*names, "nothing"]))
    first, second = sorted(random.integers(0, _SIZE + 1, 2).tolist())
    return [ev.Route(f"van{at}", part) for at, part in enumerate((ids[:first], ids[first:second], ids[second:]))]
