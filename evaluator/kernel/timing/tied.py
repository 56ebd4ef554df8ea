"""Judge a candidate whose routes may be tied to each other by lags."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.placing import ALONE, GATHERING, PLACED
from evaluator.arrays.run import Run
from evaluator.kernel.candidate import judge_candidate
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import can_stop, clear_tallies
from evaluator.kernel.placing.arranging import decide
from evaluator.kernel.timing.with_lags import ROUNDS, conclude, make_plan, needs_plan


@rule
def judge_with_lags(run: Run) -> None:
    """Like ``judge_candidate``, which leaves the tied routes in the graph."""
    if run.arrays.places_breaks and not run.arrays.routes_only:
        _place_tied_breaks(run)
    _judge_in_rounds(run)
    run.work.placing[0].phase = ALONE


@inlined
def _place_tied_breaks(run: Run) -> None:
    """A pass that only gathers the tied routes, whose breaks are then placed together."""
    state, graph, placing = run.work.state[0], run.work.graph[0], run.work.placing[0]
    recording, takes_all = state.recording, graph.takes_all
    state.recording = graph.takes_all = False
    graph.round, graph.moments, graph.arcs, graph.spans = 0, 0, 0, 0
    placing.phase, placing.since = GATHERING, state.tick
    judge_candidate(run)
    placing.phase = ALONE if can_stop(run) else PLACED
    if state.status == bits.DONE and placing.phase == PLACED:
        placing.tied_doubts = decide(run)
    clear_tallies(run)
    state.recording, graph.takes_all = recording, takes_all


@inlined
def _judge_in_rounds(run: Run) -> None:
    state, graph = run.work.state[0], run.work.graph[0]
    outcome = run.results.outcomes[state.candidate]
    for number in range(ROUNDS if state.status == bits.DONE else 0):
        graph.round, graph.moments, graph.arcs, graph.spans = number, 0, 0, 0
        judge_candidate(run)
        if state.status != bits.DONE or can_stop(run) or graph.moments == 0:
            return
        state.route = run.work.moments[0].route
        if not needs_plan(run, number):
            break
        logged = state.findings, state.breaks_taken, state.visits
        state.findings = state.breaks_taken = state.visits = 0
        if not make_plan(run, number, 0):
            state.findings, state.breaks_taken, state.visits = logged
            break
        if not graph.is_hopeless and _is_settled(run):
            return
        clear_tallies(run)
    if state.status == bits.DONE:
        outcome.basis |= conclude(run)
        outcome.feasible = state.violations == 0


@inlined
def _is_settled(run: Run) -> bool:
    """Whether a walk by a plan that meets every arc would change nothing that is asked for."""
    for number in range(run.work.graph[0].moments):
        moment = run.work.moments[number]
        if moment.last != NONE and (
            run.arrays.settings[moment.setting].timing_matters or moment.doubts & bits.INEXACT or not moment.is_sound
        ):
            return False
    return not run.work.state[0].recording
