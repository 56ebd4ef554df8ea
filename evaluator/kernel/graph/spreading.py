"""Move moments along the arcs until all are met: the method of Bellman and Ford, with Tarjan's tree of causes.

When a moment moves, all that it had moved are set aside until it moves them again. That saves most of the work, and
shows a cycle of arcs that no timing meets the first time that it is gone round.
"""

from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import ORDER, WAIT, Allowed, Arc, Moment
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.building import fits
from evaluator.kernel.rules.numbers import noise

_ASIDE = -1  # as a depth


@inlined
def end_of(run: Run, span: Allowed) -> float:
    return span.eased_hi if run.work.graph[0].give > 0 else span.hi


@inlined
def length_of(run: Run, arc: Arc) -> float:
    """A wait may be as long as any span that is still open to its moment allows."""
    length = arc.least - arc.ease - (0.0 if arc.kind == ORDER else run.work.graph[0].give)
    if arc.kind == WAIT:
        waiting = run.work.moments[arc.source]
        span = run.work.allowed[waiting.span]
        length -= span.slack_max if waiting.is_pinned else span.longest
    return length


@inlined
def begin_spread(run: Run) -> None:
    graph = run.work.graph[0]
    graph.sweep += 1
    graph.head = NONE


@rule
def save(run: Run, number: int, cursor: int) -> None:
    graph, moment = run.work.graph[0], run.work.moments[number]
    if fits(run, graph.saved, len(run.work.saved)):
        saved = run.work.saved[graph.saved]
        saved.moment, saved.cursor, saved.is_pinned = number, cursor, moment.is_pinned
        saved.time, saved.span, saved.cause = moment.time, moment.span, moment.cause
        graph.saved += 1


@rule
def enqueue(run: Run, number: int) -> None:
    """Have the spread look at a moment's arcs. This comes before any change to it, so that it can be undone."""
    graph, moment = run.work.graph[0], run.work.moments[number]
    if moment.sweep != graph.sweep:
        save(run, number, NONE)
        moment.sweep, moment.depth, moment.before, moment.after = graph.sweep, 0, NONE, NONE
    elif moment.is_queued:
        return
    if graph.head == NONE:
        graph.head = number
    else:
        run.work.moments[graph.tail].behind = number
    graph.tail, moment.behind, moment.is_queued = number, NONE, True


@hot
def spread(run: Run) -> bool:
    """Empty the queue. False if an arc cannot be met, which is then the graph's ``failed``."""
    state, graph, moments = run.work.state[0], run.work.graph[0], run.work.moments
    onward = graph.is_onward
    while graph.head != NONE:
        if gives_up(run):
            return False
        number = graph.head
        moment = moments[number]
        graph.head, moment.is_queued = moment.behind, False
        at = NONE if moment.depth == _ASIDE else moment.first_out if onward else moment.first_in
        while at != NONE:
            arc = run.work.arcs[at]
            state.effort += 1
            if arc.is_on and not _follow(run, number, at, onward):
                graph.failed = at
                return False
            at = arc.next_out if onward else arc.next_in
    return True


@inlined
def _follow(run: Run, origin: int, at: int, onward: bool) -> bool:
    graph, moments, arc = run.work.graph[0], run.work.moments, run.work.arcs[at]
    number, sign = (arc.target, 1.0) if onward else (arc.source, -1.0)
    moment, wanted = moments[number], moments[origin].time + sign * length_of(run, arc)
    short = sign * (wanted - moment.time)
    if not short > noise(wanted) / 4:
        if not (moment.cause == at and moment.sweep == graph.sweep and moment.depth == _ASIDE):
            return True
        wanted = moment.time  # rounding has swallowed the move, but what was set aside must be looked at
    enqueue(run, number)
    if not _set_aside(run, moment, origin):
        graph.shortfall = min(graph.shortfall, short)
        return False
    if not place(run, moment, wanted):
        return False
    if moment.time == wanted:
        _hang(run, number, origin)
        moment.cause = at
    return True


@inlined
def _set_aside(run: Run, moment: Moment, origin: int) -> bool:
    """Take a moment and all below it out of the tree. False if ``origin`` is among them."""
    moments = run.work.moments
    if moment.depth != _ASIDE:
        after = moment.after
        while after != NONE and moments[after].depth > moment.depth:
            if after == origin:
                return False
            moments[after].depth, after = _ASIDE, moments[after].after
        if moment.before != NONE:
            moments[moment.before].after = after
        if after != NONE:
            moments[after].before = moment.before
    moment.depth, moment.before, moment.after = 0, NONE, NONE
    return True


@inlined
def _hang(run: Run, number: int, origin: int) -> None:
    moment, parent = run.work.moments[number], run.work.moments[origin]
    moment.depth, moment.before, moment.after = parent.depth + 1, origin, parent.after
    if parent.after != NONE:
        run.work.moments[parent.after].before = number
    parent.after = number


@rule
def place(run: Run, moment: Moment, wanted: float) -> bool:
    """Move it to the nearest time that its spans allow, from ``wanted`` on in the graph's direction."""
    graph, number = run.work.graph[0], moment.span
    while moment.spans_lo <= number < moment.spans_hi:
        span = run.work.allowed[number]
        lo, hi = span.lo, end_of(run, span)
        time = max(wanted, lo) if graph.is_onward else min(wanted, hi)
        missed = max(time - hi, lo - time) if time > hi or time < lo else 0.0
        if missed <= noise(lo if time < lo else time) / 4:
            moment.time, moment.span, moment.cause = time, number, NONE
            return True
        graph.shortfall = min(graph.shortfall, missed)
        if moment.is_pinned:
            break
        number += 1 if graph.is_onward else -1
    return False
