"""Keep two judged routes of each vehicle with their results, and use those when its next route is the same.

One is the last that was walked, and the other the last that was reused, so a move that a solver tries and rejects does
not push out the route that it returns to. Violations are counted again in their order, so that sums come out to the
same bits as from a walk. A route that repeats a task is neither kept nor reused, since its result depends on the other
routes.
"""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.arrays.work import KEPT_TALLIES
from evaluator.arrays.work_rows import KeptRoute
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import can_stop, tally
from evaluator.kernel.rules.global_span import extend_by_route
from evaluator.kernel.rules.numbers import INF
from evaluator.kernel.stops import mark_tasks

_PATIENCE = 16  # candidates
_PERIOD = 256
_WORTHWHILE = 4  # looking for kept routes pays if one token in so many is on one


@inlined
def tries_reuse(run: Run) -> bool:
    """Asked once for each candidate. While little is reused, only two in a row of every _PERIOD try."""
    state = run.work.state[0]
    state.since_reuse = 1 if state.reused * _WORTHWHILE >= state.tried > 0 else state.since_reuse + 1
    state.reused = state.tried = 0
    return state.since_reuse < _PATIENCE or state.since_reuse % _PERIOD < 2


@inlined
def only_counts(run: Run) -> bool:
    """Whether routes are judged by their tokens alone, and nothing but counts and costs is wanted."""
    state, candidates = run.work.state[0], run.candidates
    stated = len(candidates.compartments) + len(candidates.legs) + len(candidates.starts)
    is_bounded = state.leaves_from > -INF or state.ends_by < INF or run.work.graph[0].takes_all
    return stated == 0 and not state.recording and not is_bounded


@inlined
def find_kept(run: Run, first: int, last: int) -> int:
    """The row of the vehicle's kept route with tokens ``first`` to ``last``, its tasks now marked done; or NONE."""
    run.work.state[0].tried += last - first
    row = _spared_row(run)
    if not _is_same(run, run.work.kept_routes[row], first, last):
        row ^= 1
        if not _is_same(run, run.work.kept_routes[row], first, last):
            return NONE
    return row if mark_tasks(run, first, last, False) else NONE


@inlined
def _spared_row(run: Run) -> int:
    """Of the vehicle's two rows, the one that a walk leaves alone."""
    row = 2 * run.work.state[0].vehicle
    return row + run.work.kept_routes[row + 1].was_reused


@inlined
def _is_same(run: Run, kept: KeptRoute, first: int, last: int) -> bool:
    if not kept.is_valid or kept.length != last - first or (run.work.state[0].stop_early and kept.tallies > 0):
        return False
    tokens, own, shift = run.candidates.tokens, run.work.kept_tokens, kept.tokens - first
    differences = 0
    for at in range(first, last):  # to the end, so that several are compared at once
        differences |= tokens[at] ^ own[at + shift]
    return differences == 0


@inlined
def reuse(run: Run, row: int) -> float:
    """Do to the candidate the rest of what judging the route would, and return its cost."""
    state, kept = run.work.state[0], run.work.kept_routes[row]
    kept.was_reused, run.work.kept_routes[row ^ 1].was_reused = True, False
    state.kept_row, state.basis = row, kept.basis
    state.reused += kept.length
    state.tick += 1
    state.served += kept.tasks
    for number in range(kept.tallies):
        counted = run.work.kept_tallies[row * KEPT_TALLIES + number]
        tally(run, counted.kind, counted.count, counted.excess)
    if run.arrays.global_spans:
        extend_by_route(run)
    return kept.cost


@inlined
def begin_keeping(run: Run) -> None:
    """Before any walk of the state's vehicle, which overwrites the tallies and extents of one of its rows."""
    state, row = run.work.state[0], _spared_row(run) ^ 1
    run.work.kept_routes[row].is_valid = False
    state.kept_row, state.tally = row, row * KEPT_TALLIES
    state.last_tally = state.tally + KEPT_TALLIES - 1


@inlined
def end_keeping(run: Run) -> int:
    """Returns how many tallies the route has. Later ones go to the spare row, at the end."""
    state = run.work.state[0]
    tallies = state.tally - state.kept_row * KEPT_TALLIES
    state.tally = state.last_tally = len(run.work.kept_tallies) - 1
    return tallies


@inlined
def keep_route(run: Run, first: int, last: int, tallies: int, cost: float) -> None:
    """Of a route with no repeated task. One that was not judged to its end is not kept."""
    state = run.work.state[0]
    kept = run.work.kept_routes[state.kept_row]
    if tallies >= KEPT_TALLIES or state.status != bits.DONE or can_stop(run):
        return
    if last - first > kept.room and not _find_room(run, kept, last - first):
        return
    tokens, own, shift = run.candidates.tokens, run.work.kept_tokens, kept.tokens - first
    for at in range(first, last):
        own[at + shift] = tokens[at]
    kept.cost, kept.length, kept.tasks, kept.tallies = cost, last - first, state.tasks, tallies
    kept.basis, kept.is_valid = state.basis, True


@rule
def _find_room(run: Run, kept: KeptRoute, length: int) -> bool:
    """When the tokens' space is used up, every route is forgotten."""
    state, room = run.work.state[0], length + length // 2
    if room > len(run.work.kept_tokens):
        return False
    if state.kept_tokens + room > len(run.work.kept_tokens):
        state.kept_tokens = 0
        for row in range(len(run.work.kept_routes)):
            run.work.kept_routes[row].room, run.work.kept_routes[row].is_valid = 0, False
    kept.tokens, kept.room = state.kept_tokens, room
    state.kept_tokens += room
    return True
