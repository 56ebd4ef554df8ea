"""Keep each vehicle's last judged route with its result, and use that when its next route is the same.

Violations are counted again one by one, in their order, so that sums come out to the same bits as from a walk. A route
that repeats a task is neither kept nor reused, since its result depends on the other routes.
"""

from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import can_stop, tally
from evaluator.kernel.rules.global_span import extend_by_route
from evaluator.kernel.rules.numbers import INF
from evaluator.tables import bits
from evaluator.tables.run import KEPT_TALLIES, KeptRoute, Run


@inlined
def may_reuse(run: Run) -> bool:
    """Whether routes are judged by their tokens alone, and nothing but counts and costs is wanted."""
    state, candidates = run.work.state[0], run.candidates
    stated = len(candidates.compartments) + len(candidates.legs) + len(candidates.starts)
    return stated == 0 and not state.recording and state.leaves_from == -INF and state.ends_by == INF


@inlined
def is_kept(run: Run, kept: KeptRoute, first: int, last: int) -> bool:
    """Whether tokens ``first`` to ``last`` are the kept route, and none of its tasks is done yet."""
    state, tokens, own, seen = run.work.state[0], run.candidates.tokens, run.work.kept_tokens, run.work.seen
    if not kept.is_valid or kept.length != last - first or (state.stop_early and kept.violations > 0):
        return False
    shift, tasks, candidate_tick = kept.tokens - first, run.tables.tasks, state.candidate_tick
    for at in range(first, last):
        token = tokens[at]
        if token != own[at + shift] or (token < tasks and seen[token] >= candidate_tick):
            return False
    return True


@inlined
def reuse(run: Run, kept: KeptRoute, first: int, last: int) -> float:
    """Do to the candidate all that judging the route would, and return its cost."""
    state, tokens, seen = run.work.state[0], run.candidates.tokens, run.work.seen
    tick, tasks = state.tick, run.tables.tasks
    for at in range(first, last):
        if tokens[at] < tasks:
            seen[tokens[at]] = tick
    state.tick, state.basis = tick + 1, kept.basis
    state.served += kept.tasks
    for number in range(kept.violations):
        counted = run.work.kept_tallies[state.vehicle * KEPT_TALLIES + number]
        tally(run, counted.kind, counted.excess)
    if run.tables.global_spans:
        extend_by_route(run)
    return kept.cost


@inlined
def begin_keeping(run: Run, kept: KeptRoute) -> None:
    """Before any walk of the state's vehicle, which overwrites its kept tallies and extents."""
    state = run.work.state[0]
    kept.is_valid = False
    state.tally = state.vehicle * KEPT_TALLIES
    state.last_tally = state.tally + KEPT_TALLIES - 1


@inlined
def end_keeping(run: Run) -> int:
    """Returns how many violations the route has. Later ones go to the spare row, at the end."""
    state = run.work.state[0]
    violations = state.tally - state.vehicle * KEPT_TALLIES
    state.tally = state.last_tally = len(run.work.kept_tallies) - 1
    return violations


@inlined
def keep_route(run: Run, kept: KeptRoute, first: int, last: int, violations: int, cost: float) -> None:
    """Of a route with no repeated task. One that was not judged to its end is not kept."""
    state = run.work.state[0]
    if violations > KEPT_TALLIES or state.status != bits.DONE or can_stop(run):
        return
    if last - first > kept.room and not _find_room(run, kept, last - first):
        return
    tokens, own, shift = run.candidates.tokens, run.work.kept_tokens, kept.tokens - first
    for at in range(first, last):
        own[at + shift] = tokens[at]
    kept.cost, kept.length, kept.tasks, kept.violations = cost, last - first, state.tasks, violations
    kept.basis, kept.is_valid = state.basis, True


@rule
def _find_room(run: Run, kept: KeptRoute, length: int) -> bool:
    """When the tokens' space is used up, every route is forgotten."""
    state, room = run.work.state[0], length + length // 2
    if room > len(run.work.kept_tokens):
        return False
    if state.kept_tokens + room > len(run.work.kept_tokens):
        state.kept_tokens = 0
        for vehicle in range(len(run.work.kept_routes)):
            run.work.kept_routes[vehicle].room, run.work.kept_routes[vehicle].is_valid = 0, False
    kept.tokens, kept.room = state.kept_tokens, room
    state.kept_tokens += room
    return True
