"""The values that a route takes in one dimension, and the limits that they break."""

from tests.reference.legs import VALUE, arrive, stand
from tests.reference.loads import check_end_loads
from tests.reference.lookup import dimensions_of
from tests.reference.records import Finding, exceeds
from tests.reference.timing import Grid, Step, finish, wait_limit
from tests.reference.windows import first_moment, shift_opening, slack_max, uses


def walk_time(tour, track):
    """The chosen timing and its violations."""
    name, found = track.dimension.id, []
    timing = Grid(track, tour.vehicle.max_duration).chosen()
    for position, step in enumerate(timing):
        used = uses(track.dimension, track.points[position].lists, step.start)
        found += _late(tour, track, position, used)
        if exceeds(step.wait, limit := wait_limit(track, position, used)):
            found.append(tour.finding("window_early", position, name, step.wait, limit))
    end, last_breaks = finish(track, timing)
    for listed, use in (*(each for step in timing for each in step.breaks), *last_breaks):
        if not use.allowed:
            found.append(Finding("window_late", tour.vehicle.id, listed, None, name, use.tardy, use.tardy_max))
    if exceeds(end - timing[0].start, tour.vehicle.max_duration):
        found.append(tour.finding("max_duration", None, name, end - timing[0].start, tour.vehicle.max_duration))
    return timing, found


def walk_other(tour, track):
    """The same for a dimension in which the vehicle has no choice."""
    dimension, found = track.dimension, []
    steps = [Step(shift_opening(track.points[0].lists))]
    pending = tuple(trigger for trigger in track.triggers if trigger[VALUE] >= steps[0].start)
    for position, point in list(enumerate(track.points))[1:]:
        arrival = arrive(track, position, steps[-1].start, pending)
        start, wanted = stand(track, position, arrival, arrival.moment)[0], None
        while start != wanted:
            wanted = first_moment(dimension, point.lists, start)
            start, wait, pending = stand(track, position, arrival, wanted)
        used = uses(dimension, point.lists, start)
        if exceeds(wait, limit := slack_max(dimension, used)):
            early = tour.finding("window_early", position, dimension.id, wait, limit)
            start, wait, pending = stand(track, position, arrival, arrival.moment)
            used = uses(dimension, point.lists, start)
            found += [early] * any(use.window is None for use in used)
        found += _late(tour, track, position, used)
        steps.append(Step(start, wait))
    return steps, found


def totals(tour, track, steps):
    """Unreachable legs, capacities, and the limits on a whole route."""
    config, vehicle, name = dimensions_of(tour.model), tour.vehicle, track.dimension.id
    ends = [step.start + point.quantity for step, point in zip(steps, track.points, strict=True)]
    for position, (point, end) in enumerate(zip(track.points, ends, strict=True)):
        if not point.reachable:
            yield tour.finding("unreachable", position, name)
        adds = end > [0, *ends][position] or point.loaded > 0
        if adds and exceeds(end, vehicle.capacities.get(name)):
            yield tour.finding("over_capacity", position, name, end, vehicle.capacities[name])
        if point.quantity < 0 and track.dimension in config.loads and exceeds(0, end):
            yield tour.finding("negative_load", position, name, end, 0)
    for breaks, load in zip([*(stop.breaks for stop in tour.stops[1:]), tour.last_breaks], ends, strict=True):
        for each in breaks:
            if exceeds(load, each.max_load.get(name)):
                yield Finding("over_capacity", vehicle.id, each.id, None, name, load, each.max_load[name])
    yield from check_end_loads(tour, name, ends)
    driven = sum(point.travel for point in track.points)
    if track.dimension == config.time and exceeds(driven, vehicle.max_travel_time):
        yield tour.finding("max_travel_time", None, name, driven, vehicle.max_travel_time)
    if track.dimension == config.distance and exceeds(ends[-1] - steps[0].start, vehicle.max_distance):
        yield tour.finding("max_distance", None, name, ends[-1] - steps[0].start, vehicle.max_distance)


def _late(tour, track, position, used):
    broken = [use for use in used if use.window and not use.allowed]
    if not broken:
        return []
    worst = max(broken, key=lambda use: use.tardy)
    return [tour.finding("window_late", position, track.dimension.id, worst.tardy, worst.tardy_max)]
