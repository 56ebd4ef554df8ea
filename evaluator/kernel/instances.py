"""Judge one tour on an instance of its own, by the plain lane's steps, reading the nodes from the caller's arrays.

The run's arrays are those of any such instance with as many nodes. They give the rounding, the prices and the fleet.
"""

import math

from evaluator.arrays import kinds
from evaluator.arrays.run import Run
from evaluator.kernel.admission import admits
from evaluator.kernel.engine.marks import hot, inlined
from evaluator.kernel.findings import tally
from evaluator.kernel.plain_steps import Node, close, serve, set_out
from evaluator.kernel.rules.numbers import INF, noise
from evaluator.kernel.rules.travel import planar_leg, rounding_of


@hot
def judge_instance(run: Run) -> None:
    """Set the outcome of the state's candidate, which is the tour of that number. It is NaN if not admitted."""
    state, given = run.work.state[0], run.instances
    outcome = run.results.outcomes[state.candidate]
    if not admits(run):
        outcome.objective = math.nan
        return
    state.violations = state.served = 0
    state.tick += 1
    objective, routes = 0.0, 0
    at, last = state.candidate * given.length, (state.candidate + 1) * given.length
    while at < last:
        if given.tours[at] == 0:
            at += 1
        elif routes < len(run.arrays.vehicles):
            # Without windows, time is compiled out.
            at, cost = _judge_route(run, at, last, True) if len(given.windows) else _judge_route(run, at, last, False)
            objective, routes = objective + cost, routes + 1
        else:
            tally(run, kinds.UNKNOWN_VEHICLE, 1, 0.0)
            while at < last and given.tours[at] != 0:
                at += 1
    if state.served < run.arrays.tasks:
        tally(run, kinds.MISSING_TASK, run.arrays.tasks - state.served, 0.0)
    outcome.objective, outcome.feasible = objective, state.violations == 0


@inlined
def _judge_route(run: Run, at: int, last: int, is_timed: bool) -> tuple[int, float]:
    """Of the route that begins at this entry of the tours: where it ends, and its cost."""
    state, given, seen = run.work.state[0], run.instances, run.work.seen
    profile, first, done = run.arrays.plain_profiles[0], state.candidate * given.nodes, state.tick
    rounding = rounding_of(run.arrays.layers[profile.distance_layer])
    here = depot = _node(run, first, True, is_timed)
    progress, fresh, repeats = set_out(max(0.0, depot.open), depot, 0.0), 0, 0
    while at < last and given.tours[at] != 0:
        node = given.tours[at]
        at += 1
        if not 0 < node < given.nodes:
            tally(run, kinds.UNKNOWN_TASK, 1, 0.0)
            continue
        if seen[node] == done:
            tally(run, kinds.DUPLICATE_TASK, 1, 0.0)
            repeats += 1
        else:
            seen[node], fresh = done, fresh + 1
        there = _node(run, first + node, False, is_timed)
        leg = planar_leg(rounding, there.x - here.x, there.y - here.y)
        progress, here = serve(progress, there, leg, leg), there
    if fresh + repeats == 0:
        return at, 0.0
    state.served += fresh
    leg = planar_leg(rounding, depot.x - here.x, depot.y - here.y)
    capacity = given.capacities[state.candidate] if len(given.capacities) else INF
    return at, close(run, profile, serve(progress, depot, leg, leg), capacity, True)


@inlined
def _node(run: Run, row: int, is_depot: bool, is_timed: bool) -> Node:
    given = run.instances
    opens, closes, until = -INF, INF, INF
    if is_timed:
        opens, closes = given.windows[2 * row], given.windows[2 * row + 1]
        until = closes + run.arrays.tolerance + noise(closes)
    service = given.service_times[row] if len(given.service_times) and not is_depot else 0.0
    delivery = given.demands[row] if len(given.demands) and not is_depot else 0.0
    return Node(given.coordinates[2 * row], given.coordinates[2 * row + 1], opens, until, closes, service, delivery)
