"""From a graph's earliest timing, have each route leave as late as is harmless."""

from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import Allowed, Moment
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.graph.spreading import begin_spread, enqueue, place, spread
from evaluator.kernel.rules.numbers import INF


@rule
def leave_late(run: Run) -> None:
    """No last stop moves, no stop is more tardy, and none changes its wait limit. The spans are cut down to that.

    The departures are those of the latest such timing, and the other moments follow as early as they can.
    """
    graph, moments = run.work.graph[0], run.work.moments
    last = NONE
    for number in range(graph.first_moment, graph.moments):
        moment = moments[number]
        last = max(last, moment.last)
        moment.earliest = moment.time
        _cut_spans(run, moment, moment.time if number == last else INF)
    if not (_spread_all(run, False) and _spread_all(run, True)):  # by a rounding error
        for number in range(graph.first_moment, graph.moments):
            moments[number].time = moments[number].earliest


@rule
def _spread_all(run: Run, onward: bool) -> bool:
    graph = run.work.graph[0]
    graph.is_onward, graph.saved = onward, 0
    begin_spread(run)
    for step in range(graph.moments - graph.first_moment):
        number = graph.first_moment + step if onward else graph.moments - 1 - step
        moment = run.work.moments[number]
        enqueue(run, number)
        moment.span = moment.spans_lo if onward else moment.spans_hi - 1
        if not place(run, moment, INF if not onward else moment.earliest if moment.last == NONE else moment.time):
            return False
    return spread(run)


@inlined
def _cut_spans(run: Run, moment: Moment, latest: float) -> None:
    used, give = run.work.allowed[moment.span], run.work.graph[0].give
    tardy, slack_max = max(0.0, moment.time - due(run, moment, used)), used.slack_max
    moment.spans_lo, moment.is_pinned = moment.span, False
    for number in range(moment.spans_lo, moment.spans_hi):
        span = run.work.allowed[number]
        hi = min(span.eased_hi if give > 0 else span.hi, latest, due(run, moment, span) + tardy)
        span.hi = span.eased_hi = max(hi, moment.time) if span.slack_max == slack_max else -INF
        span.longest = slack_max


@rule
def due(run: Run, moment: Moment, span: Allowed) -> float:
    """The start from which a stop is tardy."""
    pieces = run.arrays.pieces
    return min(pieces[span.own].close, pieces[span.arrival].close, pieces[span.departure].close - moment.quantity)
