"""Judge one tour on an instance of its own, by the plain lane's steps.

The run's arrays are those of any such instance with as many nodes. They give the rounding, the prices and the fleet.
"""

import math

from evaluator.arrays import kinds
from evaluator.arrays.bits import LANES
from evaluator.arrays.run import Run
from evaluator.kernel.admission import admits
from evaluator.kernel.engine.fours import Four, four
from evaluator.kernel.engine.marks import hot, inlined, prefetch, rule
from evaluator.kernel.findings import tally
from evaluator.kernel.plain_steps import Node, close, serve, set_out
from evaluator.kernel.rules.numbers import INF, noise, put
from evaluator.kernel.rules.travel import Rounding, planar_leg, rounding_of


@hot
def judge_instance(run: Run) -> None:
    """Set the outcome of the state's candidate, which is the tour of that number. It is NaN if not admitted."""
    state, given, tour = run.work.state[0], run.instances, run.work.tour
    outcome = run.results.outcomes[state.candidate]
    if not admits(run):
        outcome.objective = math.nan
        return
    state.violations = state.served = 0
    state.tick += 1
    _measure_tour(run)
    objective, routes, at = 0.0, 0, 0
    is_timed = len(given.wide.windows) + len(given.narrow.windows) > 0  # if not, time is compiled out
    while at < given.length:
        if tour[at] == 0:
            at += 1
        elif routes < len(run.arrays.vehicles):
            at, cost = _judge_route(run, at, True) if is_timed else _judge_route(run, at, False)
            objective, routes = objective + cost, routes + 1
        else:
            tally(run, kinds.UNKNOWN_VEHICLE, 1, 0.0)
            while tour[at] != 0:
                at += 1
    if state.served < run.arrays.tasks:
        tally(run, kinds.MISSING_TASK, run.arrays.tasks - state.served, 0.0)
    outcome.objective, outcome.feasible = objective, state.violations == 0


@inlined
def _measure_tour(run: Run) -> None:
    """Leave the leg to each entry of the tour, and to the depot after them, in ``work.legs``. Four go at once."""
    tour, rounding, at, before = run.work.tour, _rounding(run), 0, 0
    while at <= run.instances.length:
        first, second, third, fourth = tour[at], tour[at + 1], tour[at + 2], tour[at + 3]
        dx = _along(run, 0, first, second, third, fourth) - _along(run, 0, before, first, second, third)
        dy = _along(run, 1, first, second, third, fourth) - _along(run, 1, before, first, second, third)
        _prefetch_next(run, at)
        put(run.work.legs, at, planar_leg(rounding, dx, dy))
        at, before = at + LANES, fourth


@inlined
def _prefetch_next(run: Run, at: int) -> None:
    """While square roots are taken, fetch the next instance, piece by piece."""
    given, instance = run.instances, run.work.state[0].candidate + 1
    node = instance * given.nodes + at
    prefetch(given.tours, instance * given.length + at)
    if len(given.wide.coordinates):
        prefetch(given.wide.coordinates, 2 * node)
        prefetch(given.wide.demands, node)
    else:
        prefetch(given.narrow.coordinates, 2 * node)
        prefetch(given.narrow.demands, node)


@inlined
def _along(run: Run, axis: int, first: int, second: int, third: int, fourth: int) -> Four:
    at = run.work.figures.coordinates
    return four(at[2 * first + axis], at[2 * second + axis], at[2 * third + axis], at[2 * fourth + axis])


@inlined
def _rounding(run: Run) -> Rounding:
    return rounding_of(run.arrays.layers[run.arrays.plain_profiles[0].distance_layer])


@inlined
def _judge_route(run: Run, at: int, is_timed: bool) -> tuple[int, float]:
    """Of the route that begins at this entry of the tour: where it ends, and its cost."""
    state, given, seen, tour, legs = run.work.state[0], run.instances, run.work.seen, run.work.tour, run.work.legs
    depot, done, begins, unknown, repeats = _node(run, 0, True, is_timed), state.tick, at, 0, 0
    progress, node = set_out(max(0.0, depot.open), depot, 0.0), tour[at]
    while node != 0:
        if node == given.nodes:
            _pass_over(run, at)
            unknown += 1
        else:
            if seen[node] == done:
                tally(run, kinds.DUPLICATE_TASK, 1, 0.0)
                repeats += 1
            seen[node] = done
            progress = serve(progress, _node(run, node, False, is_timed), legs[at], legs[at])
        at, node = at + 1, tour[at + 1]
    if at - begins == unknown:
        return at, 0.0
    state.served += at - begins - unknown - repeats
    capacity = given.capacities[state.candidate] if len(given.capacities) else INF
    return at, close(run, run.arrays.plain_profiles[0], serve(progress, depot, legs[at], legs[at]), capacity, True)


@rule
def _pass_over(run: Run, at: int) -> None:
    """An unknown node. The node before it takes its entry, and the next leg starts from there."""
    tally(run, kinds.UNKNOWN_TASK, 1, 0.0)
    tour, points = run.work.tour, run.work.figures.coordinates
    tour[at] = tour[at - 1] if at else 0
    here, there = 2 * tour[at], 2 * tour[at + 1]
    dx, dy = points[there] - points[here], points[there + 1] - points[here + 1]
    run.work.legs[at + 1] = planar_leg(_rounding(run), dx, dy)


@inlined
def _node(run: Run, node: int, is_depot: bool, is_timed: bool) -> Node:
    own = run.work.figures
    opens, closes, until = -INF, INF, INF
    if is_timed:
        opens, closes = own.windows[2 * node], own.windows[2 * node + 1]
        until = closes + run.arrays.tolerance + noise(closes)
    service, delivery = (0.0, 0.0) if is_depot else (own.service_times[node], own.demands[node])
    return Node(opens, until, closes, service, delivery)
