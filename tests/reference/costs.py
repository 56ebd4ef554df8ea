"""What a used vehicle costs."""

import math

from evaluator import CostAttribute, VehicleCostClass
from tests.reference.lookup import by_id
from tests.reference.windows import tardiness, uses


def route_cost(tour, walks):
    """``walks`` pairs each dimension's track with its steps."""
    prices = by_id(tour.model.vehicle_cost_classes, tour.vehicle.cost_class_id) or VehicleCostClass("")
    travel = tasks = rest = 0
    for track, steps in walks:
        stated = [each for each in prices.attributes if each.dimension_id == track.dimension.id]
        price = stated[-1] if stated else CostAttribute(track.dimension.id)
        driven = sum(point.travel for point in track.points)
        travel += price.transit_cost_coef * (math.floor(driven) if prices.whole_numbers else driven)
        for point, step in zip(track.points, steps, strict=True):
            used = [use for use in uses(track.dimension, point.lists, step.start) if use.window]
            tasks += price.task_cost_coef * point.task
            rest += price.location_cost_coef * point.location
            rest += price.slack_cost_coef * step.wait + price.tardy_cost_coef * tardiness(used)
            rest += sum(use.window.slack_cost_coef * step.wait + use.window.tardy_cost_coef * use.tardy for use in used)
    if prices.whole_numbers:
        travel, tasks = math.floor(travel + 0.5), math.floor(tasks)
    return prices.fixed_cost + travel + tasks + rest
