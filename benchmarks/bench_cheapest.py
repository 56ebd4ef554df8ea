"""What the cheapest timing costs, against the earliest one and against plain VRPTW."""

import copy
import math
from dataclasses import replace
from functools import partial

import pytest

import evaluator as ev

COUNT = 20
# What each model adds to the record's own, in which only distance is priced.
MODELS = {
    "no timing priced": "",
    "waiting priced": "wait",
    "waiting and lateness priced": "wait tardy",
    "the same, with three windows a stop": "wait tardy windows",
    "the same, with a duration limit that binds": "wait tardy windows limit",
    "the same, with overtime in its place": "wait tardy windows overtime",
}


def with_prices(problem, routes, features):
    """The limit and the nominal duration are each route's duration under the earliest timing, and 95% of it."""
    model, on = copy.deepcopy(problem.model), features.split().__contains__
    time_id, ends = model.dimensions.time.id, []
    prices = [
        ev.CostAttribute(model.dimensions.distance.id, transit_cost_coef=1),
        ev.CostAttribute(time_id, slack_cost_coef=3 * on("wait"), tardy_cost_coef=1 * on("tardy")),
    ]
    model.vehicle_cost_classes = [ev.VehicleCostClass("priced", 0, prices, overtime_cost_coef=2 * on("overtime"))]
    model.dimensions.time.tardy_max = 30 * on("tardy")
    for job in model.jobs * on("windows"):
        for attribute in (job.pickup or job.dropoff).attributes:
            attribute.windows = [
                ev.Window(each.start + k * gap, each.end + k * gap)
                for each in attribute.windows
                for gap in [each.end - each.start + 60]
                for k in range(3)
            ]
    for route in problem.evaluate(routes).routes:
        ends.append(route.stops[-1].dimensions[time_id].end - route.stops[0].dimensions[time_id].start)
    model.vehicles = [
        replace(
            model.vehicles[0],
            id=str(number),
            cost_class_id="priced",
            max_duration=math.ceil(ends[number % len(ends)]) if on("limit") else None,
            nominal_duration=0.95 * ends[number % len(ends)] if on("overtime") else None,
        )
        for number in range(len(ends))
    ]
    return model


def never_twice_alike(problem, routes):
    """The record and, in turn with it, the record less each route's last stop: no route can be reused."""
    return problem.encode([routes, [route[:-1] for route in routes]] * (COUNT // 2))


@pytest.mark.parametrize("name", MODELS)
def test_the_cheapest_timing(record, race, table, name):
    plain, routes = ev.load(record.instance, rounding="dimacs"), record.routes
    model = with_prices(plain, routes, MODELS[name])
    problems = ev.Problem(model, timing="cheapest"), ev.Problem(model), plain
    works = [partial(problem.score, never_twice_alike(problem, routes), threads=1) for problem in problems]
    assert works[0]().feasible[0]
    assert not works[0]().inexact.any()
    ours, usual, simple = race(*works, rounds=15)
    table.note(f"cheapest timing: {name}", f"{ours / usual:.3g}x the earliest, {ours / simple:.3g}x plain VRPTW")
