"""Time routes that have lags.

Each is first timed as if it had none. If that breaks one, the graph gives a plan, and the routes are walked again by
it. Lags are checked on the last walk alone, so the search can never make a verdict FEASIBLE. Only among triggered
breaks can a walk differ from its plan, and then a few more rounds are tried.
"""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import DURATION, FIXED, LAGS
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.conflicts import meet_most
from evaluator.kernel.graph.departures import leave_late
from evaluator.kernel.graph.prices import make_cheapest
from evaluator.kernel.graph.search import attempt, rewind
from evaluator.kernel.graph.spreading import place
from evaluator.kernel.purposes import EARLIEST, FINAL, TRIAL
from evaluator.kernel.rules.lags import add_lags, are_closed, check_lags, is_broken
from evaluator.kernel.rules.numbers import noise
from evaluator.kernel.timing.cheapest import settle_cheapest
from evaluator.kernel.timing.choice import settle_timing
from evaluator.kernel.timing.route_graph import add_legs, add_stops
from evaluator.kernel.walk import Totals, full_walk

ROUNDS = 5
_ALL = FIXED | LAGS | DURATION


@inlined
def joins_graph(run: Run) -> bool:
    """Whether the state's route is timed here."""
    if not len(run.arrays.lags):
        return False
    graph = run.work.graph[0]
    return not graph.ignores_lags and (graph.takes_all or run.work.state[0].flags & bits.LAGGED != 0)


@rule
def settle_with_lags(run: Run, setting: Setting, earliest: Totals) -> Totals:
    """Like ``settle_timing``. A route that is tied to others stays in the graph, for the candidate to finish."""
    state, graph = run.work.state[0], run.work.graph[0]
    first, first_arc, first_span = graph.moments, graph.arcs, graph.spans
    add_stops(run, setting)
    if gives_up(run):
        return earliest
    if not run.arrays.routes_only and (graph.takes_all or not are_closed(run, first)):
        _walk_route(run, setting, earliest, first, 0 if graph.round else NONE)
        return full_walk(run, setting, FINAL)

    graph.first_moment, graph.first_arc = first, first_arc
    of_tied_routes = graph.doubts, graph.is_hopeless
    for number in range(ROUNDS):
        _walk_route(run, setting, earliest, first, 1 if number else NONE)
        if not needs_plan(run, number) or not make_plan(run, number, 1):
            break
        graph.moments, graph.arcs, graph.spans = first, first_arc, first_span
        earliest = full_walk(run, setting, EARLIEST)
        add_stops(run, setting)
    if state.status == bits.DONE:
        state.basis |= conclude(run)
    graph.moments, graph.arcs, graph.spans, graph.first_moment, graph.first_arc = first, first_arc, first_span, 0, 0
    graph.doubts, graph.is_hopeless = of_tied_routes
    return full_walk(run, setting, FINAL)


@rule
def _walk_route(run: Run, setting: Setting, earliest: Totals, first: int, plan: int) -> None:
    """Set the floors to the usual timing, or to a plan if there is one that holds, and add the route's legs."""
    slots, size = run.work.slots, run.work.state[0].size
    if run.arrays.cheapest and setting.is_priced and not run.work.state[0].keeps_timing:
        usual = settle_cheapest(run, setting, earliest, TRIAL)
    else:
        usual = settle_timing(run, setting, TRIAL)
    is_sound = not usual.late and not usual.waits_too_long
    if plan != NONE:
        for index in range(size):
            slots[index].usual_floor = slots[index].floor
            slots[index].floor = run.work.plans[2 * (first + index) + plan]
        if (full_walk(run, setting, TRIAL).waits_too_long and is_sound) or _leaves_its_spans(run, first):
            for index in range(size):
                slots[index].floor = slots[index].usual_floor
            full_walk(run, setting, TRIAL)
    add_legs(run, setting, first, usual, plan != NONE)


@inlined
def _leaves_its_spans(run: Run, first: int) -> bool:
    for index in range(run.work.state[0].size):
        start, moment = run.work.slots[index].start, run.work.moments[first + index]
        if moment.spans_hi == moment.spans_lo or start > run.work.allowed[moment.spans_hi - 1].eased_hi + noise(start):
            return True
    return False


@rule
def needs_plan(run: Run, number: int) -> bool:
    """Add the lags to the walked routes, and say whether round ``number`` is to be followed by another."""
    graph = run.work.graph[0]
    add_lags(run)
    if number == 0:
        graph.doubts, graph.is_hopeless = 0, False
    if gives_up(run) or graph.is_hopeless or number == ROUNDS - 1:
        return False
    return _breaks_any(run, LAGS | DURATION if number else LAGS)


@rule
def _breaks_any(run: Run, wanted: int) -> bool:
    for at in range(run.work.graph[0].first_arc, run.work.graph[0].arcs):
        if run.work.arcs[at].kind & wanted and is_broken(run, run.work.arcs[at]):
            return True
    return False


@rule
def make_plan(run: Run, number: int, plan: int) -> bool:
    """Search the graph, and keep the times as one of the two plans. False if there is no point in walking by it."""
    state, graph, moments = run.work.state[0], run.work.graph[0], run.work.moments
    state.effort, last, is_priced = 0, graph.moments, False
    for at in range(graph.first_moment, last if run.arrays.cheapest else 0):
        is_priced |= run.arrays.settings[moments[at].setting].is_priced
    descends = is_priced and number == 0
    graph.is_hopeless = not (descends and _search_from_walk(run)) and not _search(run, _ALL)
    if graph.is_hopeless:
        if (state.stop_early and not _doubts(run)) or not _search(run, FIXED):
            return False
        meet_most(run, LAGS)
        meet_most(run, DURATION)
    if descends:
        graph.doubts |= make_cheapest(run)
    else:
        graph.doubts |= bits.INEXACT_COST * is_priced
        leave_late(run)
    for at in range(graph.first_moment, last):
        run.work.plans[2 * at + plan] = moments[at].time
    graph.moments = last
    return state.status == bits.DONE


@rule
def _search(run: Run, wanted: int) -> bool:
    """Limits are eased by the tolerance only if they must be."""
    graph = run.work.graph[0]
    for give in (0.0, run.arrays.tolerance):
        if rewind(run, give) and attempt(run, graph.first_arc, graph.arcs, wanted):
            return True
    return False


@inlined
def _search_from_walk(run: Run) -> bool:
    """The walk is the cheapest timing without lags, so its windows are likely to be good ones."""
    graph = run.work.graph[0]
    is_placed = rewind(run, 0.0)
    for number in range(graph.first_moment, graph.moments):
        is_placed = is_placed and place(run, run.work.moments[number], run.work.moments[number].walked)
    return is_placed and attempt(run, graph.first_arc, graph.arcs, _ALL)


@rule
def _doubts(run: Run) -> int:
    """INEXACT if a route among triggered breaks may have a timing that was missed. Each such route is marked."""
    graph, doubts = run.work.graph[0], 0
    for number in range(graph.first_moment, graph.moments):
        moment = run.work.moments[number]
        if moment.last != NONE and moment.doubts & bits.INEXACT:
            doubts = bits.INEXACT
            if run.work.state[0].recording:
                run.log.routes[moment.route].basis |= bits.INEXACT
    return doubts


@rule
def conclude(run: Run) -> int:
    """Flag the lags that the last walk breaks. Returns what the result cannot be sure of."""
    graph = run.work.graph[0]
    check_lags(run)
    return graph.doubts | (_doubts(run) if _breaks_any(run, LAGS | DURATION) else 0)
