"""Arrange the breaks of a route before it is judged.

The search only proposes. Its floating breaks join the stops as if they were listed, its bounds become aims, and every
rule is then checked on the walk. So it can never make a verdict FEASIBLE.
"""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile
from evaluator.arrays.placing import ENDS_BEFORE, GATHERING, LENGTHENS, PLACED, STARTS_AFTER, Itinerary
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.departures import leave_late
from evaluator.kernel.graph.prices import make_cheapest
from evaluator.kernel.placing.gathering import gather
from evaluator.kernel.placing.options import link, profile_of, route_of, take
from evaluator.kernel.placing.search import search, solve
from evaluator.kernel.rules.lags import are_closed
from evaluator.kernel.rules.numbers import INF
from evaluator.kernel.stops import place_break


@rule
def arrange(run: Run, profile: Profile) -> bool:
    """Of the route that is laid out. False if it is not to be judged now, as when it waits in the graph for others."""
    state, graph, placing = run.work.state[0], run.work.graph[0], run.work.placing[0]
    route, may_be_tied = run.work.itineraries[state.vehicle], state.flags & bits.LAGGED != 0
    if placing.phase == PLACED and route.tick >= placing.since:
        state.basis |= placing.tied_doubts * profile.needs_placing
    elif profile.needs_placing or (may_be_tied and placing.phase == GATHERING):
        first, first_arc, first_span = graph.moments, graph.arcs, graph.spans
        gather(run, profile)
        if gives_up(run):
            return False
        is_tied = placing.phase == GATHERING and not are_closed(run, first)
        route.tick, route.arranged, route.count = state.tick * is_tied, 2 * first + (not is_tied), 0
        if is_tied:
            return False
        graph.first_moment, graph.first_arc = first, first_arc
        state.basis |= decide(run)
        graph.moments, graph.arcs, graph.spans, graph.first_moment, graph.first_arc = first, first_arc, first_span, 0, 0
    else:
        return True
    if route.count and not gives_up(run):
        _insert_breaks(run, route)
        state.arranged = route.arranged
    return not gives_up(run)


@rule
def decide(run: Run) -> int:
    """Write the arrangement of each route in the graph. Returns what that cannot be sure of."""
    graph, placing, steps = run.work.graph[0], run.work.placing[0], run.work.steps
    is_open = False
    for number in range(graph.first_moment, graph.moments):
        is_open |= steps[number].options > 0 or profile_of(run, number).needs_pins
    if not is_open:
        return 0
    if not search(run) or gives_up(run):
        return placing.doubts
    placing.choices, placing.keeps = 0, placing.keeps & ~LENGTHENS
    for number in range(graph.first_moment, placing.moments):
        if steps[number].options:
            take(run, number, steps[number].best_option)
            if steps[number].form >= 0:
                steps[steps[number].form].length = steps[number].best_lasted
    is_timed = solve(run)
    if is_timed and placing.is_priced:
        make_cheapest(run)
    elif is_timed:
        leave_late(run)
    first = graph.first_moment
    while first < placing.moments:
        if profile_of(run, first).needs_placing:
            _write(run, route_of(run, first), is_timed)
        first = route_of(run, first).after
    return placing.doubts


@inlined
def _write(run: Run, route: Itinerary, is_timed: bool) -> None:
    """A route that needs pins keeps the graph's timing. Another keeps only what waives its breaks."""
    steps, moments, pins = run.work.steps, run.work.moments, is_timed and profile_of(run, route.first).needs_pins
    link(run, route)
    number = last = route.first
    while number != route.end:
        row = run.work.arranged[route.arranged + 2 * route.count]
        row.floor, row.ceiling = (moments[number].time, moments[number].time) if pins else (-INF, INF)
        row.row, row.lengthened = steps[number].row, steps[number].length - steps[number].least
        route.count, last, number = route.count + 1, number, steps[number].next
    opening, closing = run.work.arranged[route.arranged], run.work.arranged[route.arranged + 2 * (route.count - 1)]
    for number in range(route.first + route.size, route.end if is_timed else 0):
        whole = run.arrays.breaks[steps[number].row]
        if steps[number].form == STARTS_AFTER:
            opening.floor = max(opening.floor, min(whole.waived_from, moments[route.first].time))
        elif steps[number].form == ENDS_BEFORE:
            closing.ceiling = min(closing.ceiling, max(whole.waived_by - steps[last].length, moments[last].time))


@inlined
def _insert_breaks(run: Run, route: Itinerary) -> None:
    """Move the stops up to make room, from the last back. What has been noted by a stop's index moves with it."""
    state, stops, seen = run.work.state[0], run.work.stops, run.work.seen
    source = state.size - 1
    for index in range(route.count - 1, 0, -1):
        row = run.work.arranged[route.arranged + 2 * index].row
        stops[index] = stops[source]
        if row != NONE:
            state.flags |= place_break(run, index, row, NONE)
            continue
        if stops[index].flags & bits.TASK and seen[stops[index].site] == state.tick + source:
            seen[stops[index].site] = state.tick + index
        _renumber_findings(run, source, index)
        source -= 1
    state.size, state.measured = route.count, NONE


@inlined
def _renumber_findings(run: Run, old: int, new: int) -> None:
    state = run.work.state[0]
    at = min(state.findings, len(run.log.findings)) - 1
    while state.recording and at >= 0 and run.log.findings[at].route == state.route:
        if run.log.findings[at].stop == old:
            run.log.findings[at].stop = new
        at -= 1
