"""The plain lane: a route with one window at each stop, one load and direct legs, in a single pass over its tokens.

It only counts. ``arrays/plain.py`` decides which vehicles and stops are plain.
"""

from typing import NamedTuple

from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Layer, PlainProfile, PlainStop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined
from evaluator.kernel.plain_steps import Progress, close, serve, set_out
from evaluator.kernel.rules.travel import Rounding, direct_leg, planar_leg, rounding_of
from evaluator.kernel.stops import unmark_tasks


class Legs(NamedTuple):
    """Where a vehicle's legs come from, as values that a loop need not read again."""

    time: Layer
    distance: Layer
    is_shared: bool
    is_planar: bool
    rounding: Rounding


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
    progress = set_out(profile.opening, here, 0.0)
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
