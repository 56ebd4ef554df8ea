"""Judge a range of a batch's candidates. This is the kernel's one entry point."""

from evaluator.kernel.engine.marks import inlined
from evaluator.kernel.findings import can_stop, flag
from evaluator.kernel.route import judge_route
from evaluator.kernel.rules.jobs import check_groups, check_jobs_left_out
from evaluator.tables import bits, kinds
from evaluator.tables.bits import NONE
from evaluator.tables.run import Run


@inlined
def judge_candidates(run: Run, first: int, last: int, recording: bool, stop_early: bool, room_is_final: bool) -> int:
    """Returns ``last``, or the candidate at which it stopped for the reason in the state's status."""
    state = run.work.state[0]
    state.recording, state.stop_early, state.room_is_final = recording, stop_early, room_is_final
    state.status = bits.DONE
    state.findings = state.breaks_taken = state.visits = 0
    for candidate in range(first, last):
        state.candidate, state.candidate_tick = candidate, state.tick
        state.violations = state.served = 0
        outcome = run.results.outcomes[candidate]
        objective, basis = 0.0, 0
        for route in range(run.candidates.offsets[candidate], run.candidates.offsets[candidate + 1]):
            objective += _judge(run, route)
            basis |= state.basis
            if state.status != bits.DONE:
                return candidate
            if can_stop(run):
                break
        state.route = NONE
        if not can_stop(run) and not run.tables.routes_only:
            objective += check_jobs_left_out(run)
            check_groups(run)
        outcome.objective, outcome.feasible, outcome.basis = objective, state.violations == 0, basis
    return last


@inlined
def _judge(run: Run, route: int) -> float:
    state = run.work.state[0]
    state.route, state.basis = route, 0
    vehicle = run.candidates.vehicles[route]
    first, last = run.candidates.route_offsets[route], run.candidates.route_offsets[route + 1]
    if not 0 <= first <= last <= len(run.candidates.tokens) or last - first + 2 > len(run.work.stops):
        state.status = bits.BAD_BATCH
        return 0.0
    if vehicle >= len(run.tables.vehicles):
        flag(run, kinds.UNKNOWN_VEHICLE, 0, NONE, NONE)
        return 0.0
    if run.work.driven[vehicle] >= state.candidate_tick:
        flag(run, kinds.DUPLICATE_VEHICLE, 0, NONE, NONE)
        return 0.0
    run.work.driven[vehicle] = state.tick
    row = run.tables.vehicles[vehicle]
    state.vehicle, state.profile, state.kind, state.entry = vehicle, row.profile, row.kind, first + 2 * route
    cost = judge_route(run, first, last)
    state.tick += state.size
    if state.recording and state.tasks:
        walked = run.log.routes[route]
        walked.cost, walked.visits, walked.size, walked.basis = cost, state.visits, state.size, state.basis
        state.visits += state.size
    return cost
