"""The plain lane's rules: one window at each stop, one load, and the price of a route.

They are the only rules written twice, and give the general walk's scores to the bit. The first two take Fours too.
"""

from typing import NamedTuple

from evaluator.arrays import kinds
from evaluator.arrays.layout import PlainProfile, PlainStop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, inlined
from evaluator.kernel.findings import tally
from evaluator.kernel.rules.numbers import exceeds


class Node(NamedTuple):
    """In place of a PlainStop, for a caller that has no row of them."""

    open: float
    until: float
    latest: float
    service: float
    delivery: float


class Progress(NamedTuple):
    """A route, up to the end of one of its stops."""

    time: float
    travel_time: float
    distance: float
    service: float
    load: float
    late_stops: float
    lateness: float


@inlined
def set_out(opening: float, start: PlainStop | Node, zero: float) -> Progress:
    """The opening lies in the shift start's window."""
    return Progress(opening + start.service, zero, zero, start.service, zero, zero, zero)


@inlined
def serve(progress: Progress, stop: PlainStop | Node, travel_time: float, distance: float) -> Progress:
    arrival = progress.time + travel_time
    start = either(stop.open > arrival, stop.open, arrival)
    is_late = start > stop.until
    return Progress(
        start + stop.service,
        progress.travel_time + travel_time,
        progress.distance + distance,
        progress.service + stop.service,
        progress.load + stop.delivery,
        either(is_late, progress.late_stops + 1, progress.late_stops),
        progress.lateness + either(is_late, start - stop.latest, 0.0),
    )


@inlined
def close(run: Run, profile: PlainProfile, route: Progress, capacity: float, is_planar: bool) -> float:
    """Count a whole route's violations, and return its cost."""
    # Even if no stop is late, which no processor could predict.
    tally(run, kinds.WINDOW_LATE, int(route.late_stops), route.lateness)
    if exceeds(run, route.load, capacity):
        tally(run, kinds.OVER_CAPACITY, 1, route.load - capacity)
    if is_planar:
        return profile.fixed_cost + (profile.time_cost * route.distance + profile.distance_cost * route.distance)
    travel = profile.time_cost * route.travel_time + profile.distance_cost * route.distance
    return profile.fixed_cost + travel + profile.service_cost * route.service
