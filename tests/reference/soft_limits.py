"""What a vehicle's soft limits cost."""

from tests.reference.lookup import dimensions_of
from tests.reference.records import exceeds


def soft_duration_cost(tour, duration):
    return sum(_price(limit, duration) for limit in tour.vehicle.soft_limits if limit.measure == "duration")


def other_soft_cost(tour, walks):
    """Of those that no timing changes."""
    config, total = dimensions_of(tour.model), 0
    legs = {track.dimension.id: [point.travel for point in track.points[1:]] for track, _ in walks}
    starts = {track.dimension.id: steps[0].start for track, steps in walks}
    ends = {
        track.dimension.id: [step.start + point.quantity for step, point in zip(steps, track.points, strict=True)]
        for track, steps in walks
    }
    for limit in tour.vehicle.soft_limits:
        if limit.measure == "travel_time":
            total += _price(limit, sum(legs[config.time.id]))
        elif limit.measure == "distance":
            total += _price(limit, ends[config.distance.id][-1] - starts[config.distance.id])
        elif limit.per:
            lengths = legs[(config.distance if limit.per == "distance" else config.time).id]
            loads = ends[limit.dimension_id][:-1]
            total += sum(length * _price(limit, load) for length, load in zip(lengths, loads, strict=True))
        elif limit.measure == "load":
            total += _price(limit, max(ends[limit.dimension_id]))
    return total


def _price(limit, value):
    beyond = max(0, value - limit.threshold)
    once = limit.fixed_cost if exceeds(value, limit.threshold) else 0
    return once + limit.cost_coef * beyond + limit.square_cost_coef * beyond**2
