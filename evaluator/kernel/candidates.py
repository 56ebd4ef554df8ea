"""Judge a range of a batch's candidates. This is the kernel's one entry point."""

from evaluator.arrays import bits
from evaluator.arrays.run import Run
from evaluator.kernel.candidate import judge_candidate
from evaluator.kernel.engine.marks import inlined
from evaluator.kernel.instances import judge_instance
from evaluator.kernel.rules.numbers import INF
from evaluator.kernel.timing.tied import judge_with_lags
from evaluator.kernel.timing.together import bound_the_routes


@inlined
def judge_candidates(run: Run, first: int, last: int, recording: bool, stop_early: bool, room_is_final: bool) -> int:
    """Returns ``last``, or the candidate at which it stopped for the reason in the state's status."""
    state, time = run.work.state[0], run.arrays.settings[0]
    state.recording, state.stop_early, state.room_is_final = recording, stop_early, room_is_final
    state.status, state.has_aims, state.keeps_timing, state.wait_leeway = bits.DONE, False, False, 0.0
    state.findings = state.breaks_taken = state.visits = 0
    together = run.arrays.cheapest and time.is_time and time.global_span_cost > 0
    together = together and not run.arrays.routes_only and (recording or not stop_early)
    run.work.graph[0].takes_all = together and len(run.arrays.lags) > 0
    for candidate in range(first, last):
        state.candidate, state.leaves_from, state.ends_by = candidate, -INF, INF
        basis = bound_the_routes(run, time) if together else 0
        if run.instances.nodes:
            judge_instance(run)
        elif state.status == bits.DONE and len(run.arrays.lags):
            judge_with_lags(run)
        elif state.status == bits.DONE:
            judge_candidate(run)
        if state.status != bits.DONE:
            return candidate
        run.results.outcomes[candidate].basis |= basis
    return last
