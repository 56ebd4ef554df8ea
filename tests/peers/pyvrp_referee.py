"""PyVRP's verdict and cost for routes of activities, one route for each vehicle."""

import pytest

pyvrp = pytest.importorskip("pyvrp")
pytest.importorskip("pyvrp.stop")


def solved(data, types):
    """A good solution. ``types`` holds each vehicle's type."""
    best = pyvrp.solve(data, pyvrp.stop.MaxIterations(40), seed=1, collect_stats=False).best
    routes = [[] for _ in types]
    for route in best.routes():
        vehicle = next(at for at, kind in enumerate(types) if kind == route.vehicle_type() and not routes[at])
        routes[vehicle] = [pyvrp.Activity(stop.type, stop.idx) for stop in list(route)[1:-1]]
    return routes


def solution_of(data, types, routes):
    """None if PyVRP refuses the routes outright, as it does a repeated client or a split shipment."""
    used = [(route, kind) for route, kind in zip(routes, types, strict=True) if not all(s.is_depot() for s in route)]
    try:
        return pyvrp.Solution(data, [pyvrp.Route(data, route, kind) for route, kind in used])
    except (RuntimeError, ValueError):
        return None


def cost_of(solution):
    parts = solution.distance_cost, solution.duration_cost, solution.fixed_vehicle_cost, solution.uncollected_prizes
    return sum(part() for part in parts)


def has_empty_trip(routes):
    """PyVRP counts such a trip against ``max_reloads``, and so may refuse a route that the rules allow."""
    trips = ["".join("|" if stop.is_depot() else "x" for stop in route).split("|") for route in routes if route]
    return any("" in each for each in trips)
