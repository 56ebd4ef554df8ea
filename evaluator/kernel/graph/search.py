"""The exact search for the earliest timing that meets a graph's arcs.

Raising times until nothing moves is exact, but for one thing: a later span may allow a longer wait than an earlier
one. A moment that waits too long for its span is therefore tried in that span, and failing that in the later ones.
"""

from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import WAIT
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.spreading import begin_spread, enqueue, length_of, place, save, spread
from evaluator.kernel.rules.numbers import INF, noise


@rule
def rewind(run: Run, give: float) -> bool:
    """Switch every arc off, and put every moment as early as its spans allow. False if one has none."""
    graph = run.work.graph[0]
    graph.give, graph.is_onward, graph.has_choices, graph.saved = give, True, False, 0
    for at in range(graph.first_arc, graph.arcs):
        run.work.arcs[at].is_on = False
    for number in range(graph.first_moment, graph.moments):
        moment, longest = run.work.moments[number], 0.0
        for at in range(moment.spans_hi - 1, moment.spans_lo - 1, -1):
            span = run.work.allowed[at]
            span.longest = longest = max(longest, span.slack_max)
            graph.has_choices |= longest > span.slack_max
        moment.span, moment.is_pinned = moment.spans_lo, False
        if not place(run, moment, -INF):
            return False
    return not gives_up(run)


@rule
def attempt(run: Run, first: int, last: int, kinds: int) -> bool:
    """Meet the arcs of these kinds from ``first`` to ``last`` as well, or else change nothing."""
    if meet(run, first, last, kinds):
        return True
    retract(run, first, last, kinds)
    return False


@rule
def meet(run: Run, first: int, last: int, kinds: int) -> bool:
    """Like ``attempt``. A failure is left as it is, to be read and then retracted."""
    graph, moments = run.work.graph[0], run.work.moments
    graph.saved, graph.shortfall = 0, INF
    begin_spread(run)
    for at in range(first, last):
        arc = run.work.arcs[at]
        if arc.kind & kinds:
            arc.is_on = True
            if graph.has_choices or moments[arc.source].time + length_of(run, arc) > moments[arc.target].time:
                enqueue(run, arc.source)
    return spread(run) and (not graph.has_choices or _choose_spans(run))


@rule
def retract(run: Run, first: int, last: int, kinds: int) -> None:
    while _undo_to_choice(run):
        pass
    for at in range(first, last):
        run.work.arcs[at].is_on &= not run.work.arcs[at].kind & kinds


@inlined
def _choose_spans(run: Run) -> bool:
    """Depth first. The moment that failed last comes first, or choices that have no part in it would multiply."""
    graph, saved = run.work.graph[0], run.work.saved
    cursor, choices, culprit = 0, 0, NONE
    while cursor < graph.saved:
        number = culprit if culprit != NONE and _waits_too_long(run, culprit) else saved[cursor].moment
        if not _waits_too_long(run, number):
            cursor += 1
            continue
        save(run, number, cursor)
        choices += 1
        begin_spread(run)
        enqueue(run, number)
        run.work.moments[number].is_pinned = True
        while not spread(run):
            if gives_up(run) or choices == 0:
                return False
            _undo_to_choice(run)
            choices, culprit, cursor = choices - 1, number, saved[graph.saved].cursor
            _move_on(run, saved[graph.saved].moment)
    return True


@rule
def _waits_too_long(run: Run, number: int) -> bool:
    moment = run.work.moments[number]
    span, at = run.work.allowed[moment.span], NONE if moment.is_pinned else moment.first_out
    run.work.state[0].effort += 1
    while at != NONE and span.slack_max < span.longest:
        arc = run.work.arcs[at]
        if arc.is_on and arc.kind == WAIT:
            wanted = moment.time + arc.least - span.slack_max - run.work.graph[0].give
            return wanted > run.work.moments[arc.target].time + noise(wanted) / 4
        at = arc.next_out
    return False


@inlined
def _move_on(run: Run, number: int) -> None:
    """Begin a spread from the moment's next span. Some later one allows a longer wait, so there is one."""
    moment = run.work.moments[number]
    begin_spread(run)
    enqueue(run, number)
    moment.span += 1
    moment.time, moment.cause = max(moment.time, run.work.allowed[moment.span].lo), NONE


@rule
def _undo_to_choice(run: Run) -> bool:
    """Undo all since the last choice, and that too. False if there is none, and everything is undone."""
    graph = run.work.graph[0]
    while graph.saved > 0:
        graph.saved -= 1
        saved = run.work.saved[graph.saved]
        moment = run.work.moments[saved.moment]
        moment.time, moment.span, moment.cause, moment.is_pinned = saved.time, saved.span, saved.cause, saved.is_pinned
        if saved.cursor != NONE:
            return True
    return False
