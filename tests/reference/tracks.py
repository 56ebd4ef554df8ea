"""A route seen in one dimension, with every attribute resolved for its vehicle."""

import math
from dataclasses import dataclass
from itertools import accumulate

from evaluator import Attribute, Dimension, LocationAttribute
from tests.reference.energy import charging_time
from tests.reference.leg_rules import delay_before
from tests.reference.lookup import by_id, class_of, dimensions_of, location_of
from tests.reference.travel import travel


@dataclass
class Point:
    """One stop. ``lists`` pairs each list of windows with how long after the start it is checked."""

    travel: float
    reachable: bool
    task: float
    location: float
    delivery: float
    pickup: float
    lists: list
    breaks: list
    release: float = -math.inf
    goods: float = 0
    loaded: float = 0
    delay: float = 0

    @property
    def quantity(self):
        return self.location + self.task + self.goods


@dataclass
class Track:
    """``triggers`` holds (value, quantity, standing, moving), in the order of their values."""

    dimension: Dimension
    points: list
    triggers: tuple
    last_breaks: list


def track_of(tour, dimension):
    is_time = dimension == dimensions_of(tour.model).time
    points = [_point(tour, dimension, position, is_time) for position in range(len(tour.stops))]
    for position in tour.task_positions():
        point, first, last = points[position], tour.trip_start(position), tour.trip_end(position)
        point.goods += point.pickup - point.delivery
        points[first].goods += point.delivery
        points[first].loaded += point.delivery
        if last is not None:
            points[last].goods -= point.pickup
        release = tour.stops[position].task.release_time
        if is_time and release is not None:
            points[first].release = max(points[first].release, release)
    if dimension.preloaded:
        lowest = min(accumulate(point.travel + point.quantity for point in points))
        points[0].goods += max(0, -lowest)
    return Track(dimension, points, _triggers(tour, dimension), tour.last_breaks if is_time else [])


def _point(tour, dimension, position, is_time):
    stop, vehicle = tour.stops[position], tour.vehicle
    own, site = Attribute(dimension.id), LocationAttribute(dimension.id)
    for each in stop.attributes:
        if each.dimension_id == dimension.id and (not each.vehicle_ids or vehicle.id in each.vehicle_ids):
            own = each
    for each in location_of(tour.model, stop.location).attributes if stop.task else ():
        if each.dimension_id == dimension.id and each.vehicle_id in (None, vehicle.id):
            site = each
    task_coef = location_coef = 1
    for each in class_of(tour.model, vehicle).attributes:
        if each.dimension_id == dimension.id:
            task_coef = task_coef if each.task_coef is None else each.task_coef
            location_coef = location_coef if each.location_coef is None else each.location_coef

    arrives, leaves = tour.arrives(position), tour.leaves(position)
    task = task_coef * ((own.quantity or 0) + (own.setup if arrives else 0))
    task += charging_time(tour, position) if is_time else 0
    location = location_coef * (site.quantity or 0) if arrives else 0
    goods = task_coef * (own.pickup - own.delivery)
    lists = [
        (own.windows, 0),
        (site.arrival_windows if arrives else (), 0),
        (site.departure_windows if leaves else (), task + location + goods),
    ]
    leg = travel(tour.model, vehicle, dimension, tour.stops[position - 1].location, stop.location) if position else 0
    return Point(
        travel=leg or 0,
        reachable=leg is not None,
        task=task,
        location=location,
        delivery=task_coef * own.delivery,
        pickup=task_coef * own.pickup,
        lists=[(windows, offset) for windows, offset in lists if windows],
        breaks=stop.breaks if is_time else [],
        delay=delay_before(tour, position) if is_time else 0,
    )


def _triggers(tour, dimension):
    names = dict.fromkeys([*class_of(tour.model, tour.vehicle).transit_rule_ids, *tour.vehicle.transit_rule_ids])
    rules = [by_id(tour.model.transit_rules, name) for name in names]
    triggers = [
        (trigger.value, trigger.quantity, rule.use_standing_state, rule.use_transit_state)
        for rule in rules
        if rule.dimension_id == dimension.id
        for trigger in rule.triggers
    ]
    return tuple(sorted(triggers, key=lambda trigger: trigger[0]))
