"""Where no timing meets every arc: meet as many as can be, miss the others by the least, and log what stops them."""

from evaluator.arrays import kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import ORDER, Arc
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import log
from evaluator.kernel.graph.search import meet, retract
from evaluator.kernel.graph.spreading import end_of
from evaluator.model.limits import CONFLICT_STEPS, CONFLICT_STEPS_PER_ARC

_EASINGS = 32  # of one arc, before it is left off


@rule
def meet_most(run: Run, wanted: int) -> None:
    """Add the arcs of these kinds to those that are met, in their order. Those left when the steps run out stay off."""
    state, graph, arcs = run.work.state[0], run.work.graph[0], run.work.arcs
    budget = state.effort + CONFLICT_STEPS + CONFLICT_STEPS_PER_ARC * (graph.arcs - graph.first_arc)
    at, width, failed = graph.first_arc, graph.arcs - graph.first_arc, False
    while at < graph.arcs and state.effort < budget:
        width = min(width, graph.arcs - at)
        if meet(run, at, at + width, wanted):
            at, width, failed = at + width, 2 * width, False
            continue
        if state.status:
            return
        shorter = _last_in_conflict(run, wanted) - at
        retract(run, at, at + width, wanted)
        width = width // 2 if shorter < 0 else min(shorter, width // 2) if failed else shorter
        at, width, failed = at + (width == 0), max(width, 1), True
    for at in range(graph.first_arc, graph.arcs):
        if arcs[at].kind & wanted and not arcs[at].is_on and state.effort < budget:
            _ease(run, at)


@inlined
def _last_in_conflict(run: Run, wanted: int) -> int:
    """Of the arcs of these kinds that push the moment which could not be moved, or NONE."""
    graph, arcs = run.work.graph[0], run.work.arcs
    at, last = graph.failed, NONE
    for _ in range(graph.moments - graph.first_moment):
        last = max(last, at) if arcs[at].kind & wanted else last
        number = arcs[at].source
        at = run.work.moments[number].cause
        if at == NONE or number == arcs[graph.failed].target:
            break
    return last


@inlined
def _ease(run: Run, at: int) -> None:
    state, graph, arc = run.work.state[0], run.work.graph[0], run.work.arcs[at]
    for _ in range(_EASINGS):
        if meet(run, at, at + 1, arc.kind) or state.status:
            return
        if state.recording:
            _log_conflict(run, arc)
        retract(run, at, at + 1, arc.kind)
        arc.ease += graph.shortfall


@inlined
def _log_conflict(run: Run, blamed: Arc) -> None:
    """From the moment that could not be moved, back through what pushes it. A run of legs is one step."""
    graph, moments, arcs = run.work.graph[0], run.work.moments, run.work.arcs
    at = graph.failed
    number = stuck = arcs[at].target
    latest = end_of(
        run, run.work.allowed[moments[stuck].span if moments[stuck].is_pinned else moments[stuck].spans_hi - 1]
    )
    _log_moment(run, kinds.CONFLICT, blamed.kind, blamed.source, latest, blamed.subject)
    steps = graph.moments - graph.first_moment
    while at != NONE:
        arc, target, least = arcs[at], number, 0.0
        while at != NONE and (number == target or arc.kind == arcs[at].kind == ORDER):
            least, number, steps = least + arcs[at].least, arcs[at].source, steps - 1
            at = NONE if number == stuck or steps == 0 else moments[number].cause
        _log_moment(run, kinds.STEP, arc.kind, target, least, arc.subject)
    root = moments[number]
    _log_moment(run, kinds.STEP, 0, number, root.time, root.span - root.spans_lo)


@rule
def _log_moment(run: Run, kind: int, detail: int, number: int, value: float, other: int) -> None:
    state, moment = run.work.state[0], run.work.moments[number]
    route, state.route = state.route, moment.route
    log(run, kind, detail, moment.stop, 0, value, run.work.allowed[moment.span].slack_max, other)
    state.route = route
