"""Batteries, leg rules, soft limits, end loads and stocks: first what moves times and loads, and then their limits."""

import math
from itertools import accumulate

import evaluator as ev
from tests.kernel.scenarios.models import LOADS, PLACES
from tests.reference.energy import levels
from tests.reference.judge import tour_of
from tests.reference.loads import drawn
from tests.reference.lookup import every_dimension, tasks_of
from tests.reference.tracks import track_of

_TAGS = ["red", "green", "blue"]


def draft_extras(dice, model):
    if dice.has("energy"):
        model.stations = [
            ev.Task(name, dice.pick(*PLACES), [ev.Attribute("time", dice.number(0, 2))]) for name in ("s1", "s2")
        ]
        is_whole = not dice.has("planar") and all(_is_whole(each) for each in model.transit_generators)
        for vehicle in model.vehicles:
            charge_time = dice.pick(0, 1, 1) if is_whole else 0
            battery = ev.Battery(math.inf, consumption=dice.pick(1, 1, 2, 0), charge_time=charge_time)
            vehicle.battery = battery if dice.chance(0.9) else None
            vehicle.station_ids = dice.pick([], ["s1"]) if dice.chance(0.1) else None
    for stop in (*model.reloads, *model.stations):
        stop.once_per_route = dice.has("once", 0.5)
    if dice.has("leg_rules"):
        _add_leg_rules(dice, model)
    if dice.has("preloaded") and model.dimensions and not dice.has("compartments") and not dice.has("other_windows"):
        model.dimensions.loads[0].preloaded = True
    for reload in model.reloads if dice.has("stocks") else ():
        reload.attributes += [ev.Attribute("kg", dice.number(-1, 3))] * dice.chance(0.3)


def _is_whole(generator):
    values = (generator.matrix or generator.transits).values
    return not (values % 1).sum() > 0


def _add_leg_rules(dice, model):
    def relation():
        return dice.pick(None, *(ev.Relation(each, dice.some(_TAGS, 0)) for each in ("inclusive", "exclusive") * 2))

    ends = [stop for vehicle in model.vehicles for stop in (vehicle.start, vehicle.end) if stop]
    for stop in (*(task for job in model.jobs for task in tasks_of(job)), *model.reloads, *model.stations, *ends):
        stop.tags = dice.some([*_TAGS, "plain"], 0)[:2]
    model.leg_rules = [
        ev.LegRule(
            relation(),
            relation(),
            delay=dice.pick(0, 1, 2),
            cost=dice.pick(0, 5, -1),
            distance_cost_coef=dice.pick(0, 0, 1.5),
            distance_threshold=dice.pick(0, 2),
        )
        for _ in range(dice.number(1, 4))
    ]


def fit_batteries(dice, model, routes):
    """Before the windows, since the time spent charging depends on them."""
    for vehicle, route in zip(model.vehicles, routes, strict=True):
        if vehicle.battery:
            vehicle.battery.capacity = 1000
            needed = 1000 - min(level.on_arrival for level in levels(tour_of(model, vehicle, route, [])))
            vehicle.battery.capacity = max(0, round(needed, 6) + dice.pick(0, 0, 0, 2, -1, -3))


def fit_extras(dice, model, routes):
    if not dice.features & {"soft_limits", "end_loads", "once", "stocks"}:
        return
    tours = [tour_of(model, vehicle, route, []) for vehicle, route in zip(model.vehicles, routes, strict=True)]
    for tour in tours:
        vehicle, points = tour.vehicle, {each.id: track_of(tour, each).points for each in every_dimension(model)}
        ends = {name: list(accumulate(each.travel + each.quantity for each in own)) for name, own in points.items()}
        if dice.has("once"):
            vehicle.max_stops = _near(dice, len(tour.stops) - 1 - bool(vehicle.end))
        if dice.has("end_loads"):
            vehicle.min_start_load, vehicle.max_start_load = _range(dice, ends, 0)
            vehicle.min_end_load, vehicle.max_end_load = _range(dice, ends, -2 if vehicle.end else -1)
        if dice.has("soft_limits"):
            vehicle.soft_limits = [_soft_limit(dice, points, ends) for _ in range(dice.number(1, 4))]
    for name in ("bay", "yard") if dice.has("stocks") and model.reloads else ():
        stock, used = ev.Stock(name, dice.some(["r1", "r2"])), [tour for tour in tours if tour.task_positions()]
        stock.capacities = {each: _near(dice, drawn(model, used, stock, each)) for each in dice.some(LOADS)}
        model.stocks = [*model.stocks, stock]


def _near(dice, value):
    return max(0, value + dice.pick(0, 0, 0, 1, -1))


def _range(dice, ends, position):
    ranges = {name: sorted(_near(dice, ends[name][position]) for _ in range(2)) for name in LOADS}
    return ({name: pair[side] for name, pair in ranges.items() if dice.chance(0.5)} for side in (0, 1))


def _soft_limit(dice, points, ends):
    measure = dice.pick("duration", "duration", "duration", "travel_time", "distance", "load", "load")
    totals = {
        "duration": ends["time"][-1] + dice.number(0, 6),
        "travel_time": sum(point.travel for point in points["time"]),
        "distance": round(ends["distance"][-1]),
        "load": max(ends["kg"]),
    }
    limit = ev.SoftLimit(measure, max(0, totals[measure] - dice.pick(0, 0, 1, 3, 99)), cost_coef=dice.pick(0, 0.5, 3))
    limit.fixed_cost = dice.pick(0, 0, 6)
    limit.square_cost_coef = dice.pick(0, 0.25, 1) if measure != "duration" or dice.has("squares") else 0
    if measure == "load":
        limit.dimension_id, limit.per = "kg", dice.pick(None, "distance", "travel_time")
        limit.cost_coef *= dice.pick(1, -1) if limit.per else 1
    return limit
