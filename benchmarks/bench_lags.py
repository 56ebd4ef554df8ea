"""Lags: a dial-a-ride schedule beside a plain one, and ten times the lags."""

from functools import partial

import numpy as np
import pytest

import evaluator as ev
from benchmarks.instances import all_altered
from benchmarks.targets import duration

COUNT = 500
RIDE, BOARDING = 45, 3


def planar(points, **parts):
    locations = [ev.Location(str(at), coordinates=tuple(point)) for at, point in enumerate(points.tolist())]
    generators = [ev.TransitGenerator(name, metric="euclidean") for name in ("time", "distance")]
    costs = [ev.VehicleCostClass("driven", 0, [ev.CostAttribute("distance", transit_cost_coef=1)])]
    return ev.Model(locations=locations, transit_generators=generators, vehicle_cost_classes=costs, **parts)


def fleet(count, **limits):
    depot = ev.ShiftStop("0")
    return [ev.Vehicle(f"v{at}", cost_class_id="driven", start=depot, end=depot, **limits) for at in range(count)]


def dial_a_ride(requests, vehicles):
    """Like Cordeau's instances: one end of each request has a window of 15, so half the pickups must be delayed.

    Also the plain model of the same stops and windows, and routes that suit both.
    """
    random = np.random.default_rng(requests)
    points = random.uniform(-5, 5, (2 * requests + 1, 2))
    jobs, plain, routes, longest = [], [], [], 0.0
    for served in np.arange(1, requests + 1).reshape(vehicles, -1, 2):
        route, now, starts = [], 60.0, {}
        for first, second in served.tolist():
            now += random.uniform(0, 40)
            for stop in (first, second, requests + first, requests + second):
                now += np.linalg.norm(points[stop] - points[route[-1] if route else 0]) + BOARDING
                route.append(stop)
                starts[stop] = now
        for request in served.ravel().tolist():
            timed, tasks = request + requests * int(random.integers(2)), []
            for stop, seats in ((request, 1), (request + requests, -1)):
                opens = starts[stop] - random.uniform(0, 15)
                time = ev.Attribute("time", BOARDING, [ev.Window(opens, opens + 15)] * (stop == timed))
                tasks.append(ev.Task(str(stop), str(stop), [time, ev.Attribute("seats", seats)]))
                plain.append(ev.Task(str(stop), str(stop), [time, ev.Attribute("seats", delivery=0.01)]))
            jobs.append(ev.Job(str(request), *tasks))
        routes.append(list(map(str, route)))
        longest = max(longest, now - starts[route[0]] + 35)
    lags = [ev.Lag(job.pickup.id, job.dropoff.id, most=RIDE, from_end=True) for job in jobs]
    rides = planar(
        points, jobs=jobs, lags=lags, vehicles=fleet(vehicles, capacities={"seats": 3}, max_duration=longest)
    )
    return rides, planar(points, tasks=plain, vehicles=fleet(vehicles, capacities={"seats": 3})), routes


def scorer(model, routes, count, feasible=True, **options):
    """The routes change vehicles from one candidate to the next, so that none is reused."""
    problem = ev.Problem(model, **options)
    batch = problem.encode(routes[turn % len(routes) :] + routes[: turn % len(routes)] for turn in range(count))
    scores = problem.score(batch)
    assert (scores.feasible == feasible).all()
    assert not scores.inexact.any()
    return lambda: problem.score(batch, threads=1)


def test_a_dial_a_ride_schedule_beside_a_plain_one(race, table):
    rides, plain, routes = dial_a_ride(100, 10)
    times = race(*(scorer(model, routes, COUNT) for model in (rides, plain)))
    detail = f"{duration(times[0] / COUNT)} each"
    table.at_most("100 rides, against a plain schedule of as many stops", times[0] / times[1], 10, "x", detail)


def test_dial_a_ride_schedules_that_break_rules(race, table):
    *models, routes = dial_a_ride(100, 10)
    batches = [(problem, problem.encode(all_altered(routes, COUNT))) for problem in map(ev.Problem, models)]
    times = race(*(partial(problem.score, batch, threads=1) for problem, batch in batches))
    table.note("100 rides with every route altered, against the plain", f"{times[0] / times[1]:.3g}x")


def meetings(count, contradict=False, priced=False):
    """Two routes that meet at every stop, and take turns to keep each other waiting."""
    names = [[f"{side}{at}" for at in range(count)] for side in "ab"]
    soft = [ev.Window(0, 0, tardy_max=1e9, tardy_cost_coef=1)] * priced
    tasks = [
        ev.Task(name, "0", [ev.Attribute("time", 1 + (at + side) % 2, soft)])
        for side, route in enumerate(names)
        for at, name in enumerate(route)
    ]
    lags = [ev.Lag(one, other, least=0, most=0) for one, other in zip(*names, strict=True)]
    lags += [ev.Lag(names[0][-1], names[1][0], least=0)] * contradict
    return planar(np.zeros((1, 2)), tasks=tasks, lags=lags, vehicles=fleet(2)), names


SHAPES = {
    "rides": lambda n: scorer(*dial_a_ride(100 * n, 10 * n)[::2], 1000 // n),
    "rides of one route": lambda n: scorer(*dial_a_ride(300 * n, 3)[::2], 300 // n),
    "lags between two routes": lambda n: scorer(*meetings(300 * n), 20 // n),
    "lags in a cycle": lambda n: scorer(*meetings(300 * n, contradict=True), 20 // n, feasible=False),
    "lags, timed cheapest": lambda n: scorer(*meetings(300 * n, priced=True), 20 // n, timing="cheapest"),
}


@pytest.mark.parametrize("name", SHAPES)
def test_ten_times_the_lags(race, table, name):
    """The small model scores ten times the candidates, so that a busy machine slows both alike."""
    large, small = race(SHAPES[name](10), SHAPES[name](1))
    table.at_most(f"10x the {name}", 10 * large / small, 12, "x")
