"""The plain lane for four routes side by side. Square roots are its dearest step, and four cost no more than one."""

from evaluator.arrays.bits import LANES, NONE
from evaluator.arrays.layout import PlainProfile, PlainStop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.fours import Four, abreast, four
from evaluator.kernel.engine.marks import either, hot, inlined
from evaluator.kernel.plain_steps import Progress, close, serve, set_out
from evaluator.kernel.rules.travel import planar_leg, rounding_of
from evaluator.kernel.stops import mark_tasks


@hot
def judge_abreast(run: Run, route: int, objective: float) -> tuple[bool, float]:
    """Judge this route and the next three, and add their costs. False, with no trace left, unless they are alike.

    Every task of the model must be plain.
    """
    state, offsets, vehicles = run.work.state[0], run.candidates.route_offsets, run.candidates.vehicles
    longest = _longest_if_alike(run, route)
    if not longest or not mark_tasks(run, offsets[route], offsets[route + LANES], True):
        return False, objective
    profile = run.arrays.plain_profiles[run.arrays.vehicles[vehicles[route]].profile]
    routes = _drive(run, profile, route, longest)
    for lane in range(LANES):
        run.work.driven[vehicles[route + lane]] = state.tick
        objective += close(run, profile, _in_lane(routes, lane), profile.capacity, True)
    state.served += offsets[route + LANES] - offsets[route]
    state.tick += 1
    return True, objective


@inlined
def _longest_if_alike(run: Run, route: int) -> int:
    """0 unless all four have tokens, and vehicles not yet driven, in rising order, of one planar profile."""
    offsets, vehicles, fleet = run.candidates.route_offsets, run.candidates.vehicles, run.arrays.vehicles
    tokens, longest, before = run.candidates.tokens, 0, -1
    for lane in range(LANES):
        vehicle, length = vehicles[route + lane], _length(run, route + lane)
        if length <= 0 or not before < vehicle < len(fleet) or fleet[vehicle].profile != fleet[vehicles[route]].profile:
            return 0
        if run.work.driven[vehicle] >= run.work.state[0].candidate_tick:
            return 0
        longest, before = max(longest, length), vehicle
    at, last = offsets[route + LANES], offsets[route + LANES - 1] + longest
    if offsets[route] < 0 or last > len(tokens) or not run.arrays.plain_profiles[fleet[before].profile].is_planar:
        return 0
    while at < last and tokens[at] < run.arrays.tasks:  # ``_drive`` reads on into these
        at += 1
    return longest if at == last else 0


@inlined
def _drive(run: Run, profile: PlainProfile, route: int, longest: int) -> Progress:
    """A route that is over goes on through the tokens after it, to no effect."""
    rounding, stops = rounding_of(run.arrays.layers[profile.distance_layer]), run.arrays.plain_stops
    left = four(_length(run, route), _length(run, route + 1), _length(run, route + 2), _length(run, route + 3))
    start = _alike(stops[profile.start])
    progress, x, y, step = set_out(profile.opening, start, four(0, 0, 0, 0)), start.x, start.y, 0
    while step < longest:
        there, goes_on = _stops_at(run, route, step), left > 0
        leg = planar_leg(rounding, there.x - x, there.y - y)
        progress = _chosen(goes_on, serve(progress, there, leg, leg), progress)
        x, y, left, step = either(goes_on, there.x, x), either(goes_on, there.y, y), left - 1, step + 1
    if profile.end == NONE:
        return progress
    end = _alike(stops[profile.end])
    leg = planar_leg(rounding, end.x - x, end.y - y)
    return serve(progress, end, leg, leg)


@inlined
def _length(run: Run, route: int) -> int:
    return run.candidates.route_offsets[route + 1] - run.candidates.route_offsets[route]


@inlined
def _alike(stop: PlainStop) -> PlainStop:
    return abreast(stop, stop, stop, stop)


@inlined
def _stops_at(run: Run, route: int, step: int) -> PlainStop:
    first, second = _stop_at(run, route, step), _stop_at(run, route + 1, step)
    return abreast(first, second, _stop_at(run, route + 2, step), _stop_at(run, route + 3, step))


@inlined
def _stop_at(run: Run, route: int, step: int) -> PlainStop:
    return run.arrays.plain_stops[run.candidates.tokens[run.candidates.route_offsets[route] + step]]


@inlined
def _chosen(goes_on: Four, after: Progress, before: Progress) -> Progress:
    return Progress(
        either(goes_on, after.time, before.time),
        either(goes_on, after.travel_time, before.travel_time),
        either(goes_on, after.distance, before.distance),
        either(goes_on, after.service, before.service),
        either(goes_on, after.load, before.load),
        either(goes_on, after.late_stops, before.late_stops),
        either(goes_on, after.lateness, before.lateness),
    )


@inlined
def _in_lane(routes: Four, lane: int) -> Progress:
    time, travel_time, distance, service, load, late_stops, lateness = routes
    return Progress(
        time[lane], travel_time[lane], distance[lane], service[lane], load[lane], late_stops[lane], lateness[lane]
    )
