"""Predecessors and successors: of the neighbouring task, or of every earlier or later task of the route."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.findings import flag, is_timetabled, log
from evaluator.kernel.rules.numbers import may_hold, permits

_MOST_RELATED = 100  # tasks named by one violation


@inlined
def check_successor(run: Run, index: int, task: int, after: int) -> None:
    """Of the task at stop ``index``, and the site of its neighbour."""
    if may_hold(run.arrays.refused, 2 * task + 1, after):
        _check_neighbour(run, kinds.SUCCESSOR, run.arrays.links[task].successors, index, after)


@inlined
def check_predecessor(run: Run, index: int, task: int, before: int) -> None:
    if may_hold(run.arrays.refused, 2 * task, before):
        _check_neighbour(run, kinds.PREDECESSOR, run.arrays.links[task].predecessors, index, before)


@hot
def _check_neighbour(run: Run, kind: int, relation: int, index: int, other: int) -> None:
    if other < run.arrays.tasks and not permits(run, relation, other):
        flag(run, kind, bits.BY_RELATION, index, other)


@inlined
def check_relations_on_route(run: Run) -> None:
    _sweep(run, kinds.PREDECESSOR, 1)
    _sweep(run, kinds.SUCCESSOR, -1)


@rule
def _sweep(run: Run, kind: int, step: int) -> None:
    """Hold each task's relation to all the tasks that a sweep in one direction has passed."""
    state, stops = run.work.state[0], run.work.stops
    state.sweep += 1
    distinct = 0
    for count in range(state.size):
        index = count if step > 0 else state.size - 1 - count
        site = stops[index].site
        if not stops[index].flags & bits.TASK:
            continue
        relation = run.arrays.links[site].predecessors if step > 0 else run.arrays.links[site].successors
        if relation != NONE and _may_offend(run, relation, distinct, count):
            _flag_offenders(run, kind, relation, index, step)
        if run.work.passed[site] != state.sweep:
            run.work.passed[site] = state.sweep
            distinct += 1


@inlined
def _may_offend(run: Run, relation: int, distinct: int, stops: int) -> bool:
    """Decide by the relation's ids when they are fewer than the stops passed, so that long routes stay linear."""
    ids = run.arrays.id_sets[relation]
    if ids.members_hi - ids.members_lo >= stops:
        return True
    listed = 0
    for number in range(ids.members_lo, ids.members_hi):
        listed += run.work.passed[run.arrays.members[number]] == run.work.state[0].sweep
    return listed < distinct if ids.inclusive else listed > 0


@inlined
def _flag_offenders(run: Run, kind: int, relation: int, index: int, step: int) -> None:
    state, stops = run.work.state[0], run.work.stops
    ids, in_full = run.arrays.id_sets[relation], is_timetabled(run)
    if not in_full and ids.members_hi - ids.members_lo < (index if step > 0 else state.size - 1 - index):
        flag(run, kind, bits.BY_RELATION, index, NONE)  # _may_offend was certain, and nobody asks who
        return
    found = 0
    other = index - step
    while 0 <= other < state.size and found < (_MOST_RELATED if in_full else 1):
        if stops[other].flags & bits.TASK and not permits(run, relation, stops[other].site):
            if found == 0:
                flag(run, kind, bits.BY_RELATION, index, stops[other].site)
            else:
                log(run, kinds.RELATED, 0, index, NONE, 0.0, 0.0, stops[other].site)
            found += 1
        other -= step
