"""The exact search for what to do about the open breaks of the routes in the graph.

It is depth first, and solves the graph afresh for each choice. One thing is no difference constraint: where a break on
the way is lengthened, the times before it and after it must add up to the leg. A timing that falls short of that is cut
off, by a choice of which of those times grows.
"""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import DURATION, FIXED, LAGS, PRICE
from evaluator.arrays.placing import DROPS, LENGTHENS, LIMITS, STRETCHES, UNDECIDED
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.building import fits
from evaluator.kernel.graph.prices import make_cheapest
from evaluator.kernel.graph.search import attempt, rewind
from evaluator.kernel.placing.arcs import build_arcs
from evaluator.kernel.placing.options import next_choice, profile_of, route_of, take
from evaluator.kernel.rules.numbers import INF, noise
from evaluator.model.limits import BETTERING_STEPS_PER_STOP, BREAK_STEPS

_ALL = LIMITS | STRETCHES
_ROUNDS = (_ALL, _ALL | LENGTHENS, STRETCHES, STRETCHES | LENGTHENS, LIMITS, 0, DROPS)


@rule
def search(run: Run) -> bool:
    """Leave the best options in the steps. Where none keep every rule, more and more rules are set aside."""
    state, graph, placing = run.work.state[0], run.work.graph[0], run.work.placing[0]
    placing.moments, placing.doubts, has_stretches, has_prices = graph.moments, 0, False, False
    for number in range(graph.first_moment, graph.moments):
        has_stretches |= profile_of(run, number).stretches_hi > profile_of(run, number).stretches_lo
        has_prices |= run.arrays.settings[run.work.moments[number].setting].is_priced
    placing.is_priced = has_prices and run.arrays.cheapest
    for keeps in _ROUNDS:
        is_whole = keeps & _ALL == _ALL
        if not (has_stretches or keeps == _ALL or not keeps & _ALL) or gives_up(run):
            continue
        if state.stop_early and not is_whole:
            return False
        placing.keeps = keeps
        is_finished = _search_round(run, BREAK_STEPS if is_whole or keeps == DROPS else BREAK_STEPS // 10)
        if placing.best < INF:
            is_unsure = placing.is_priced or (has_prices and not is_finished)
            placing.doubts = bits.INEXACT_COST * is_unsure if is_whole else placing.doubts
            return True
        placing.doubts |= bits.INEXACT * (is_whole and not is_finished)
    return False


@rule
def _search_round(run: Run, budget: int) -> bool:
    """Returns whether it tried all that could be better. Once it has an arrangement, it takes only a few more steps."""
    state, graph, placing = run.work.state[0], run.work.graph[0], run.work.placing[0]
    for number in range(graph.first_moment, placing.moments):
        _undecide(run, number)
    state.effort, placing.best, placing.choices, placing.cuts, placing.culprit = 0, INF, 0, 0, graph.first_moment
    while True:
        if solve(run):
            bound = -INF if placing.is_priced else _sum_of_ends(run)
            if _is_better(run, bound) and not _branch(run, bound):
                if placing.best == INF:
                    budget = state.effort + BETTERING_STEPS_PER_STOP * (placing.moments - graph.first_moment)
                _keep_if_better(run, bound)
                if state.stop_early or placing.keeps & DROPS:
                    return True
        if not _move_on(run):
            return True
        if state.effort > budget or gives_up(run):
            return False


@rule
def _undecide(run: Run, number: int) -> None:
    step = run.work.steps[number]
    step.form, step.length = UNDECIDED, step.least


@rule
def solve(run: Run) -> bool:
    """Leave the earliest timing of the choices so far in the moments. Limits are eased only if that may be enough."""
    graph = run.work.graph[0]
    if not build_arcs(run):
        return False
    for give in (0.0, run.arrays.tolerance):
        graph.shortfall = INF
        if rewind(run, give) and attempt(run, graph.first_arc, graph.arcs, FIXED | DURATION | LAGS):
            return True
        if graph.shortfall > run.arrays.tolerance * (graph.arcs - graph.first_arc):
            break
    return False


@inlined
def _sum_of_ends(run: Run) -> float:
    total, first = 0.0, run.work.graph[0].first_moment
    while first < run.work.placing[0].moments:
        total += run.work.moments[route_of(run, first).end].time
        first = route_of(run, first).after
    return total


@inlined
def _is_better(run: Run, worth: float) -> bool:
    best = run.work.placing[0].best
    return best == INF or worth < best - run.arrays.tolerance - noise(best)


@inlined
def _branch(run: Run, bound: float) -> bool:
    """Begin the next choice. False if the timing is a whole answer."""
    placing = run.work.placing[0]
    number, cuts = next_choice(run), placing.cuts
    if number == NONE and not (placing.keeps & LENGTHENS and _cut(run)):
        return False
    if fits(run, placing.choices, len(run.work.choices)):
        choice = run.work.choices[placing.choices]
        choice.bound, choice.step, choice.option, choice.cuts_lo = bound, number, NONE, cuts
        choice.options = placing.cuts - cuts if number == NONE else run.work.steps[number].options
        placing.choices += 1
    return True


@inlined
def _move_on(run: Run) -> bool:
    """To the next option of the last choice that has one. False if none has."""
    placing = run.work.placing[0]
    is_deepest = True
    while placing.choices:
        choice = run.work.choices[placing.choices - 1]
        choice.option += 1
        run.work.state[0].effort += 1
        if choice.option < choice.options and _is_better(run, choice.bound):
            if choice.step == NONE or take(run, choice.step, choice.option):
                return True
            continue
        placing.choices, placing.cuts = placing.choices - 1, choice.cuts_lo
        if choice.step != NONE:
            _undecide(run, choice.step)
            if is_deepest:
                placing.culprit, is_deepest = route_of(run, choice.step).first, False
    return False


@rule
def _cut(run: Run) -> bool:
    """Find a leg whose breaks leave too little time for it. One of its gaps must grow by a share of what it lacks.

    Growing one by all of it is tried first.
    """
    placing, steps, moments = run.work.placing[0], run.work.steps, run.work.moments
    first = run.work.graph[0].first_moment
    while first < placing.moments:
        number, worked, gaps = steps[first].next, 0.0, 0
        while number != NONE and profile_of(run, first).stretches_hi > profile_of(run, first).stretches_lo:
            step = steps[number]
            worked, gaps = worked + moments[number].time - moments[step.source].time, gaps + 1
            lack = step.work - worked
            if step.anchor != NONE and lack > run.arrays.tolerance / 8 + noise(moments[number].time):
                for more in (lack, lack / gaps):
                    _add_cuts(run, step.anchor, gaps, more)
                return True
            if not step.flags & bits.BREAK:
                worked, gaps = 0.0, 0
            number = step.next
        first = route_of(run, first).after
    return False


@inlined
def _add_cuts(run: Run, anchor: int, gaps: int, more: float) -> None:
    placing, number = run.work.placing[0], anchor
    for _ in range(gaps):
        number = run.work.steps[number].next
        if fits(run, placing.cuts, len(run.work.cuts)):
            cut = run.work.cuts[placing.cuts]
            cut.source, cut.target = run.work.steps[number].source, number
            cut.least = run.work.moments[number].time - run.work.moments[cut.source].time + more
            placing.cuts += 1


@inlined
def _keep_if_better(run: Run, worth: float) -> None:
    placing, steps, moments = run.work.placing[0], run.work.steps, run.work.moments
    first, resting = run.work.graph[0].first_moment, 0.0
    for number in range(first, placing.moments):
        form = steps[number].form
        if form >= 0:
            is_longer = placing.keeps & LENGTHENS != 0 and steps[form].end != NONE
            longest = moments[steps[form].end].time - moments[form].time if is_longer else 0.0
            steps[number].lasted = max(steps[form].length, longest)
            resting += run.arrays.settings[moments[number].setting].task_cost * steps[number].lasted
    worth = resting + _timing_cost(run) if placing.is_priced else worth
    if _is_better(run, worth):
        placing.best = worth
        for number in range(first, placing.moments):
            steps[number].best_option, steps[number].best_lasted = steps[number].option, steps[number].lasted


@inlined
def _timing_cost(run: Run) -> float:
    graph, moments, cost = run.work.graph[0], run.work.moments, 0.0
    make_cheapest(run)
    run.work.state[0].effort += 4 * (graph.arcs - graph.first_arc)
    for at in range(graph.first_arc, graph.arcs):
        arc = run.work.arcs[at]
        if arc.kind == PRICE and arc.price < INF:
            cost += arc.price * max(0.0, arc.least - (moments[arc.target].time - moments[arc.source].time))
    return cost
