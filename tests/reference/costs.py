"""What a used vehicle costs."""

import math

from evaluator import CostAttribute, VehicleCostClass
from tests.reference.leg_rules import leg_rule_cost
from tests.reference.lookup import by_id, dimensions_of
from tests.reference.records import TOLERANCE
from tests.reference.soft_limits import other_soft_cost, soft_duration_cost
from tests.reference.timing import finish
from tests.reference.windows import tardiness, uses


def route_cost(tour, walks):
    """``walks`` pairs each dimension's track with its steps."""
    prices = _prices(tour)
    travel, tasks, rest = 0, 0, leg_rule_cost(tour) + other_soft_cost(tour, walks)
    for track, steps in walks:
        price = price_of(tour, track)
        driven = sum(point.travel for point in track.points)
        travel += price.transit_cost_coef * (math.floor(driven + TOLERANCE) if prices.whole_numbers else driven)
        for position, (point, step) in enumerate(zip(track.points, steps, strict=True)):
            tasks += price.task_cost_coef * (point.task + point.delay + point.pickup - point.delivery)
            tasks += price.location_cost_coef * point.location
            rest += step_cost(price, track, position, step)
        for listed in (*(each for point in track.points for each in point.breaks), *track.last_breaks):
            tasks += price.task_cost_coef * listed.duration
        end, last_breaks = finish(track, steps)
        for _, use in (*(each for step in steps for each in step.breaks), *last_breaks):
            rest += (price.tardy_cost_coef + use.window.tardy_cost_coef) * use.tardy
            rest += use.window.early_cost_coef * use.early
        if track.dimension == dimensions_of(tour.model).time:
            rest += duration_cost(tour, end - steps[0].start)
    if prices.whole_numbers:
        travel, tasks = math.floor(travel + 0.5 + TOLERANCE), math.floor(tasks + TOLERANCE)
    return prices.fixed_cost + travel + tasks + rest


def price_of(tour, track):
    stated = [each for each in _prices(tour).attributes if each.dimension_id == track.dimension.id]
    return stated[-1] if stated else CostAttribute(track.dimension.id)


def step_cost(price, track, position, step):
    """Of one stop's wait, lateness and earliness."""
    used = [use for use in uses(track.dimension, track.points[position].lists, step.start) if use.window]
    cost = price.slack_cost_coef * step.wait + price.tardy_cost_coef * tardiness(used)
    for use in used:
        window = use.window
        cost += window.slack_cost_coef * step.wait + window.tardy_cost_coef * use.tardy
        cost += window.early_cost_coef * use.early
    return cost


def duration_cost(tour, duration):
    nominal = tour.vehicle.nominal_duration
    overtime = 0 if nominal is None else _prices(tour).overtime_cost_coef * max(0, duration - nominal)
    return overtime + soft_duration_cost(tour, duration)


def _prices(tour):
    return by_id(tour.model.vehicle_cost_classes, tour.vehicle.cost_class_id) or VehicleCostClass("")
