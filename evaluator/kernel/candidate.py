"""Judge one candidate: each of its routes, and then what concerns them all."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import LANES, NONE
from evaluator.arrays.run import Run
from evaluator.kernel.abreast import judge_abreast
from evaluator.kernel.engine.marks import hot, inlined, prefetch
from evaluator.kernel.findings import can_stop, flag
from evaluator.kernel.plain_lane import judge_plain_route
from evaluator.kernel.reuse import begin_keeping, end_keeping, find_kept, keep_route, only_counts, reuse, tries_reuse
from evaluator.kernel.route import judge_route
from evaluator.kernel.rules.fleet import check_fleet, note_route
from evaluator.kernel.rules.global_span import clear_extents, extend_by_route, global_span_cost
from evaluator.kernel.rules.jobs import check_groups, check_jobs_left_out
from evaluator.kernel.rules.parts import check_forms
from evaluator.kernel.rules.stocks import check_stocks
from evaluator.kernel.stops import is_driven

_AHEAD = 512  # tokens


@hot
def judge_candidate(run: Run) -> None:
    """Set the outcome of the state's candidate, unless the status says why not."""
    state = run.work.state[0]
    candidate, state.candidate_tick = state.candidate, state.tick
    state.violations = state.served = 0
    if run.arrays.global_spans:
        clear_extents(run)
    counts = only_counts(run)
    reuses = counts and tries_reuse(run)
    tries_abreast = counts and run.arrays.goes_abreast and not reuses and not len(run.work.used)
    objective, basis = 0.0, 0
    route, last = run.candidates.offsets[candidate], run.candidates.offsets[candidate + 1]
    while route < last and not can_stop(run):
        prefetch(run.candidates.tokens, run.candidates.route_offsets[route] + _AHEAD)
        if tries_abreast and route + LANES <= last:
            are_judged, objective = judge_abreast(run, route, objective)
            if are_judged:
                route += LANES
                continue
        objective += _judge(run, route, counts, reuses)
        route, basis = route + 1, basis | state.basis
        if state.status != bits.DONE:
            return
    state.route = NONE
    if run.arrays.global_spans and not run.arrays.routes_only:
        objective += global_span_cost(run)
    if not can_stop(run) and not run.arrays.routes_only:
        objective += check_jobs_left_out(run)
        objective += check_groups(run)
        if len(run.arrays.parts):
            check_forms(run)
        if len(run.work.used):
            check_fleet(run)
        if len(run.arrays.stocks):
            check_stocks(run)
    outcome = run.results.outcomes[candidate]
    outcome.objective, outcome.feasible, outcome.basis = objective, state.violations == 0, basis


@inlined
def _judge(run: Run, route: int, counts: bool, reuses: bool) -> float:
    state = run.work.state[0]
    state.route, state.basis = route, 0
    vehicle = run.candidates.vehicles[route]
    first, last = run.candidates.route_offsets[route], run.candidates.route_offsets[route + 1]
    spare = run.arrays.most_floating + run.arrays.places_breaks + LANES
    if not 0 <= first <= last <= len(run.candidates.tokens) or last - first + 2 + spare > len(run.work.stops):
        state.status = bits.BAD_BATCH
        return 0.0
    if vehicle >= len(run.arrays.vehicles):
        flag(run, kinds.UNKNOWN_VEHICLE, 0, NONE, NONE)
        return 0.0
    if run.work.driven[vehicle] >= state.candidate_tick:
        flag(run, kinds.DUPLICATE_VEHICLE, 0, NONE, NONE)
        return 0.0
    run.work.driven[vehicle] = state.tick
    state.vehicle = vehicle
    if len(run.work.used):
        note_route(run, first, last)
    kept = find_kept(run, first, last) if reuses else NONE
    if kept != NONE:
        return reuse(run, kept)

    row, served, violations = run.arrays.vehicles[vehicle], state.served, state.violations
    tied = run.work.graph[0].moments
    state.profile, state.kind, state.entry = row.profile, row.kind, first + 2 * route
    if reuses or run.arrays.global_spans:
        begin_keeping(run)
    is_plain, cost = judge_plain_route(run, first, last) if counts and len(run.arrays.plain_profiles) else (False, 0.0)
    if not is_plain:
        cost = judge_route(run, first, last, counts)
    tallies = end_keeping(run) if reuses or run.arrays.global_spans else 0
    if reuses and state.served - served == state.tasks > 0 and run.work.graph[0].moments == tied:
        keep_route(run, first, last, tallies, cost)
    if run.arrays.global_spans and is_driven(run):
        extend_by_route(run)
    state.tick += state.size
    if state.recording and is_driven(run):
        walked = run.log.routes[route]
        walked.cost, walked.visits, walked.size, walked.basis = cost, state.visits, state.size, state.basis
        walked.is_broken = state.violations > violations
        state.visits += state.size
    return cost
