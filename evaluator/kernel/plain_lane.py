"""The plain lane: a route with one window at each stop, one load and direct legs, in a single pass over its tokens.

It only counts. These rules are the only ones written twice, and give the general walk's scores to the bit.
``arrays/plain.py`` decides which vehicles and stops are plain.
"""

from typing import NamedTuple

from evaluator.arrays import kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import PlainProfile, PlainStop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined
from evaluator.kernel.findings import tally
from evaluator.kernel.rules.numbers import exceeds
from evaluator.kernel.rules.travel import direct_leg
from evaluator.kernel.stops import unmark_tasks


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
    state, stops, seen = run.work.state[0], run.arrays.plain_stops, run.work.seen
    profile = run.arrays.plain_profiles[state.profile]
    if not profile.is_plain or first == last:
        return False, 0.0
    tick, candidate_tick = state.tick, state.candidate_tick
    here = stops[profile.start]
    progress = set_out(profile, here)
    for at in range(first, last):
        token = run.candidates.tokens[at]
        if token >= run.arrays.tasks or seen[token] >= candidate_tick or not stops[token].is_plain:
            unmark_tasks(run, first, at)
            return False, 0.0
        seen[token] = tick
        progress, here = go_on(run, profile, progress, here, stops[token]), stops[token]
    if profile.end != NONE:
        progress = go_on(run, profile, progress, here, stops[profile.end])
    state.tasks = state.size = last - first
    state.served += last - first
    return True, close(run, profile, progress)


@inlined
def set_out(profile: PlainProfile, start: PlainStop) -> Progress:
    return _serve(Progress(profile.opening, 0.0, 0.0, 0.0, 0.0, 0, 0.0), start, 0.0, 0.0)


@inlined
def go_on(run: Run, profile: PlainProfile, progress: Progress, here: PlainStop, there: PlainStop) -> Progress:
    distance = travel_time = direct_leg(run, run.arrays.layers[profile.distance_layer], here, there)
    if profile.time_layer != profile.distance_layer:
        travel_time = direct_leg(run, run.arrays.layers[profile.time_layer], here, there)
    return _serve(progress, there, travel_time, distance)


@inlined
def _serve(progress: Progress, stop: PlainStop, travel_time: float, distance: float) -> Progress:
    start = max(progress.time + travel_time, stop.open)
    late = start > stop.until
    return Progress(
        start + stop.service,
        progress.travel_time + travel_time,
        progress.distance + distance,
        progress.service + stop.service,
        progress.load + stop.delivery,
        progress.late_stops + late,
        progress.lateness + (start - stop.latest if late else 0.0),
    )


@inlined
def close(run: Run, profile: PlainProfile, route: Progress) -> float:
    """Count a whole route's violations, and return its cost."""
    if route.late_stops:
        tally(run, kinds.WINDOW_LATE, route.late_stops, route.lateness)
    if exceeds(run, route.load, profile.capacity):
        tally(run, kinds.OVER_CAPACITY, 1, route.load - profile.capacity)
    travel = profile.time_cost * route.travel_time + profile.distance_cost * route.distance
    return profile.fixed_cost + travel + profile.service_cost * route.service
