"""The plain lane: a route with one window at each stop, one load and direct legs, in a single pass over its tokens.

It only counts. These rules are the only ones written twice, and give the general walk's scores to the bit.
``arrays/plain.py`` decides which vehicles and stops are plain.
"""

from typing import NamedTuple

from evaluator.arrays import kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Layer, PlainProfile, PlainStop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, inlined
from evaluator.kernel.findings import tally
from evaluator.kernel.rules.numbers import exceeds
from evaluator.kernel.rules.travel import Rounding, direct_leg, planar_leg, rounding_of
from evaluator.kernel.stops import unmark_tasks


class Node(NamedTuple):
    """In place of a PlainStop, for a caller that has no row of them."""

    x: float
    y: float
    open: float
    until: float
    latest: float
    service: float
    delivery: float


class Legs(NamedTuple):
    """Where a vehicle's legs come from, as values that a loop need not read again."""

    time: Layer
    distance: Layer
    is_shared: bool
    is_planar: bool
    rounding: Rounding


class Progress(NamedTuple):
    """A route, up to the end of one of its stops."""

    time: float
    travel_time: float
    distance: float
    service: float
    load: float
    late_stops: int
    lateness: float


@inlined
def judge_plain_route(run: Run, first: int, last: int) -> tuple[bool, float]:
    """Whether the state's route is plain, and its cost. One that is not has left no trace."""
    profile = run.arrays.plain_profiles[run.work.state[0].profile]
    if not profile.is_plain or first == last:
        return False, 0.0
    # The commonest case is compiled as a copy of its own.
    return _judge(run, profile, first, last, True) if profile.is_planar else _judge(run, profile, first, last, False)


@inlined
def _judge(run: Run, profile: PlainProfile, first: int, last: int, is_planar: bool) -> tuple[bool, float]:
    state, stops, seen = run.work.state[0], run.arrays.plain_stops, run.work.seen
    done = state.candidate_tick
    here, legs = stops[profile.start], _legs_of(run, profile, is_planar)
    progress = set_out(profile.opening, here)
    for at in range(first, last):
        token = run.candidates.tokens[at]
        if token >= run.arrays.tasks or seen[token] >= done or not stops[token].is_plain:
            unmark_tasks(run, first, at)
            return False, 0.0
        seen[token] = done
        progress, here = _go_on(run, legs, progress, here, stops[token]), stops[token]
    if profile.end != NONE:
        progress = _go_on(run, legs, progress, here, stops[profile.end])
    state.tasks = state.size = last - first
    state.served += last - first
    return True, close(run, profile, progress, profile.capacity, is_planar)


@inlined
def set_out(opening: float, start: PlainStop | Node) -> Progress:
    """The opening lies in the shift start's window."""
    return Progress(opening + start.service, 0.0, 0.0, start.service, 0.0, 0, 0.0)


@inlined
def _legs_of(run: Run, profile: PlainProfile, is_planar: bool) -> Legs:
    time, distance = run.arrays.layers[profile.time_layer], run.arrays.layers[profile.distance_layer]
    return Legs(time, distance, profile.time_layer == profile.distance_layer, is_planar, rounding_of(distance))


@inlined
def _go_on(run: Run, legs: Legs, progress: Progress, here: PlainStop, there: PlainStop) -> Progress:
    if legs.is_planar:
        distance = travel_time = planar_leg(legs.rounding, there.x - here.x, there.y - here.y)
    else:
        distance = direct_leg(run, legs.distance, here, there)
        travel_time = distance if legs.is_shared else direct_leg(run, legs.time, here, there)
    return serve(progress, there, travel_time, distance)


@inlined
def serve(progress: Progress, stop: PlainStop | Node, travel_time: float, distance: float) -> Progress:
    start = max(progress.time + travel_time, stop.open)
    excess = either(start > stop.until, start - stop.latest, 0.0)
    return Progress(
        start + stop.service,
        progress.travel_time + travel_time,
        progress.distance + distance,
        progress.service + stop.service,
        progress.load + stop.delivery,
        progress.late_stops + (excess > 0),
        progress.lateness + excess,
    )


@inlined
def close(run: Run, profile: PlainProfile, route: Progress, capacity: float, is_planar: bool) -> float:
    """Count a whole route's violations, and return its cost."""
    if route.late_stops:
        tally(run, kinds.WINDOW_LATE, route.late_stops, route.lateness)
    if exceeds(run, route.load, capacity):
        tally(run, kinds.OVER_CAPACITY, 1, route.load - capacity)
    if is_planar:
        return profile.fixed_cost + (profile.time_cost * route.distance + profile.distance_cost * route.distance)
    travel = profile.time_cost * route.travel_time + profile.distance_cost * route.distance
    return profile.fixed_cost + travel + profile.service_cost * route.service
