"""What a used vehicle costs."""

import math

from evaluator import CostAttribute, VehicleCostClass
from tests.reference.lookup import by_id
from tests.reference.records import TOLERANCE
from tests.reference.timing import finish
from tests.reference.windows import tardiness, uses


def route_cost(tour, walks):
    """``walks`` pairs each dimension's track with its steps."""
    prices = by_id(tour.model.vehicle_cost_classes, tour.vehicle.cost_class_id) or VehicleCostClass("")
    travel = tasks = rest = 0
    for track, steps in walks:
        stated = [each for each in prices.attributes if each.dimension_id == track.dimension.id]
        price = stated[-1] if stated else CostAttribute(track.dimension.id)
        driven = sum(point.travel for point in track.points)
        travel += price.transit_cost_coef * (math.floor(driven + TOLERANCE) if prices.whole_numbers else driven)
        for point, step in zip(track.points, steps, strict=True):
            used = [use for use in uses(track.dimension, point.lists, step.start) if use.window]
            tasks += price.task_cost_coef * (point.task + point.pickup - point.delivery)
            tasks += price.location_cost_coef * point.location
            rest += price.slack_cost_coef * step.wait + price.tardy_cost_coef * tardiness(used)
            rest += sum(use.window.slack_cost_coef * step.wait + use.window.tardy_cost_coef * use.tardy for use in used)
        for listed in (*(each for point in track.points for each in point.breaks), *track.last_breaks):
            tasks += price.task_cost_coef * listed.duration
        for _, use in (*(each for step in steps for each in step.breaks), *finish(track, steps)[1]):
            rest += (price.tardy_cost_coef + use.window.tardy_cost_coef) * use.tardy
    if prices.whole_numbers:
        travel, tasks = math.floor(travel + 0.5 + TOLERANCE), math.floor(tasks + TOLERANCE)
    return prices.fixed_cost + travel + tasks + rest
