"""The least that a schedule's timings can cost, by trying every whole moment. It does not know breaks."""

import math
from itertools import product

from tests.reference.costs import duration_cost, price_of, step_cost
from tests.reference.dimensions import walk_time
from tests.reference.judge import judge, tour_of
from tests.reference.lookup import dimensions_of
from tests.reference.timing import Grid, Step
from tests.reference.tracks import track_of


def cheapest_objective(model, routes, relation_scope="direct"):
    """The usual objective, less what its timings cost, plus the least that any do."""
    time, usual, choices, drivers = dimensions_of(model).time, [], [], set()
    for route in routes:
        vehicle = next((each for each in model.vehicles if each.id == route.vehicle_id), None)
        tour = vehicle and vehicle.id not in drivers and tour_of(model, vehicle, route, [])
        drivers.add(route.vehicle_id)
        if tour and tour.task_positions():
            track = track_of(tour, time)
            steps = walk_time(tour, track)[0]
            cost = sum(step_cost(price_of(tour, track), track, at, step) for at, step in enumerate(steps))
            usual.append(_whole(tour, track, steps[0].start, steps[-1].start, cost))
            choices.append(list(_least_by_ends(tour, track, _latest_bound(model))) or usual[-1:])
    if not time.global_span_cost_coef:
        choices = [[min(each)] for each in choices]
    least = min(_total(time, timings) for timings in product(*choices))
    return judge(model, routes, relation_scope).objective - _total(time, usual) + least


def _total(time, timings):
    if not timings:
        return 0
    costs, starts, ends = zip(*timings, strict=True)
    return sum(costs) + time.global_span_cost_coef * (max(ends) - min(starts))


def _whole(tour, track, first, last, cost):
    end = last + track.points[-1].quantity
    return cost + duration_cost(tour, end - first), first, end


def _latest_bound(model):
    """With a global span a route may gain by leaving as late as another does."""
    return 60 if dimensions_of(model).time.global_span_cost_coef else 0


def _least_by_ends(tour, track, extra):
    """For each departure and last start that break no limit, (least cost, departure, end)."""
    grid, price = Grid(track, tour.vehicle.max_duration, extra), price_of(tour, track)
    for departure in grid.departures:
        first = Step(departure)
        costs = {departure: step_cost(price, track, 0, first)} if grid.keeps_limits(0, first) else {}
        for position, point in list(enumerate(track.points))[1:]:
            reached = {}
            for before, cost in costs.items():
                arrival = before + track.points[position - 1].quantity + point.travel + point.delay
                for start in range(int(max(arrival, point.release)), grid.horizon + 1):
                    step = Step(start, start - arrival)
                    if grid.keeps_limits(position, step):
                        total = cost + step_cost(price, track, position, step)
                        reached[start] = min(total, reached.get(start, math.inf))
            costs = reached
        for last, cost in costs.items():
            if grid.ends_well([first, Step(last)]):
                yield _whole(tour, track, departure, last, cost)
