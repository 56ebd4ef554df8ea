"""Lags: which of them bind among the graph's moments, and which the walked timing breaks."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import LAGS, LEAST, MOST, Arc
from evaluator.arrays.layout import LagRow
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag_excess
from evaluator.kernel.graph.building import add_arc
from evaluator.kernel.rules.numbers import INF, exceeds_at, permits


@inlined
def note_task(run: Run, number: int, site: int) -> None:
    """This moment is the start of a task that lags name."""
    run.work.moments[number].site = site
    run.work.moment_of[run.arrays.lagged[site].task] = number


@inlined
def _moment_of(run: Run, task: int, first: int) -> int:
    """Among the moments from ``first`` on, or NONE. What was noted may be stale, so it is checked."""
    number = run.work.moment_of[task]
    site = run.work.moments[number].site if first <= number < run.work.graph[0].moments else NONE
    return number if site != NONE and run.arrays.lagged[site].task == task else NONE


@rule
def are_closed(run: Run, first: int) -> bool:
    """Whether each lag of the moments from ``first`` on has both its tasks among them."""
    loose = 0
    for number in range(first, run.work.graph[0].moments):
        site = run.work.moments[number].site
        if site != NONE:
            task = run.arrays.lagged[site]
            loose += task.ends
            for row in range(task.lags_lo, task.lags_hi):
                loose -= 2 * (_moment_of(run, run.arrays.lags[row].to_task, first) != NONE)
    return loose == 0


@rule
def add_lags(run: Run) -> None:
    """An arc for each bound of each lag that binds."""
    graph, moments = run.work.graph[0], run.work.moments
    for source in range(graph.first_moment, graph.moments):
        first = moments[source]
        if first.site == NONE:
            continue
        task = run.arrays.lagged[first.site]
        for row in range(task.lags_lo, task.lags_hi):
            lag = run.arrays.lags[row]
            target = _moment_of(run, lag.to_task, graph.first_moment)
            if target != NONE and binds(run, lag, first.site, moments[target].site, first.vehicle):
                offset = first.quantity if lag.from_end else 0.0
                if lag.least > -INF:
                    add_arc(run, LEAST, source, target, offset + lag.least, row)
                if lag.most < INF:
                    add_arc(run, MOST, target, source, -offset - lag.most, row)


@inlined
def binds(run: Run, lag: LagRow, first: int, second: int, vehicle: int) -> bool:
    """Where its tasks are served in these forms, the first by this vehicle."""
    if (lag.from_form != NONE and lag.from_form != first) or (lag.to_form != NONE and lag.to_form != second):
        return False
    return lag.vehicles == NONE or permits(run, lag.vehicles, vehicle)


@rule
def note_estimated_lags(run: Run) -> None:
    """Of those that run from the route's tasks. One to a form that the route does not serve is passed over."""
    state = run.work.state[0]
    for index in range(state.size):
        stop = run.work.stops[index]
        if stop.flags & bits.LAGGED:
            task = run.arrays.lagged[stop.site]
            for row in range(task.lags_lo, task.lags_hi):
                lag = run.arrays.lags[row]
                is_served = lag.to_form == NONE or not lag.is_ride or run.work.seen[lag.to_form] >= state.tick
                if is_served and binds(run, lag, stop.site, lag.to_form, state.vehicle):
                    state.basis |= lag.basis


@inlined
def is_broken(run: Run, arc: Arc) -> bool:
    """In the last walk."""
    source, target = run.work.moments[arc.source], run.work.moments[arc.target]
    apart = target.walked - source.walked + source.leeway + target.leeway
    return exceeds_at(run, arc.least, apart, max(abs(source.walked), abs(target.walked)))


@rule
def check_lags(run: Run) -> None:
    """Each is flagged on the task that it runs to."""
    state, graph = run.work.state[0], run.work.graph[0]
    route = state.route
    for at in range(graph.first_arc, graph.arcs):
        arc = run.work.arcs[at]
        if arc.kind & LAGS and is_broken(run, arc):
            lag, is_most = run.arrays.lags[arc.subject], arc.kind == MOST
            first = run.work.moments[arc.target if is_most else arc.source]
            second = run.work.moments[arc.source if is_most else arc.target]
            value = second.walked - first.walked - (first.quantity if lag.from_end else 0.0)
            kind, state.route = kinds.MAX_RIDE_TIME if is_most and lag.is_ride else kinds.PRECEDENCE, second.route
            flag_excess(run, kind, second.stop, 0, value, lag.most if is_most else lag.least, arc.subject)
    state.route = route
