"""Add moments, spans and arcs to the graph. Where there is no room the status says so, and nothing may be searched."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF
from evaluator.kernel.rules.windows import Fit


@inlined
def fits(run: Run, count: int, size: int) -> bool:
    """Whether an array of ``size`` takes one more row. If not, more room is asked for."""
    if count >= size:
        state = run.work.state[0]
        state.status = bits.TOO_HARD if state.room_is_final else bits.NEEDS_ROOM
    return count < size


@rule
def add_moment(run: Run, stop: int) -> int:
    """One that belongs to a stop of the state's route. Its spans are to be added next."""
    state, graph = run.work.state[0], run.work.graph[0]
    graph.moments += fits(run, graph.moments, len(run.work.moments))
    moment = run.work.moments[graph.moments - 1]
    moment.route, moment.stop, moment.vehicle, moment.quantity = state.route, stop, state.vehicle, 0.0
    moment.leeway = 0.0
    moment.spans_lo = moment.spans_hi = graph.spans
    moment.site = moment.last = moment.first_out = moment.first_in = NONE
    return graph.moments - 1


@rule
def add_span(run: Run, lo: float, hi: float, eased_hi: float, slack_max: float, fit: Fit) -> None:
    """To the newest moment, after its others."""
    graph = run.work.graph[0]
    if fits(run, graph.spans, len(run.work.allowed)):
        span = run.work.allowed[graph.spans]
        span.lo, span.hi, span.eased_hi, span.slack_max = lo, hi, eased_hi, slack_max
        _, span.own, span.arrival, span.departure = fit
        graph.spans += 1
        run.work.moments[graph.moments - 1].spans_hi = graph.spans


@rule
def add_arc(run: Run, kind: int, source: int, target: int, least: float, subject: int) -> int:
    """The target is at least ``least`` after the source. The arc is off until an attempt meets it."""
    graph, moments = run.work.graph[0], run.work.moments
    number = graph.arcs
    if not fits(run, number, len(run.work.arcs)):
        return number - 1
    arc = run.work.arcs[number]
    arc.kind, arc.source, arc.target, arc.subject, arc.is_on = kind, source, target, subject, False
    arc.least, arc.ease, arc.price = least, 0.0, INF
    arc.next_out, arc.next_in = moments[source].first_out, moments[target].first_in
    moments[source].first_out = moments[target].first_in = number
    graph.arcs += 1
    return number
