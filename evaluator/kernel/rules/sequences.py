"""The order of a route's stops: ranks, and the sequences of jobs kept together."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag
from evaluator.kernel.rules.numbers import permits
from evaluator.kernel.stops import is_shift_end


@rule
def check_ranks(run: Run) -> None:
    previous = NONE
    for index in range(run.work.state[0].size):
        stop = run.work.stops[index]
        if stop.flags & bits.RANKED:
            if previous != NONE and run.arrays.parts[stop.site].rank < run.arrays.parts[previous].rank:
                flag(run, kinds.SEQUENCE, bits.BY_RANK, index, previous)
            previous = stop.site


@rule
def check_sequences(run: Run) -> None:
    """Of each set that has a job on the route."""
    state = run.work.state[0]
    state.sweep += 1
    for index in range(state.size):
        if run.work.stops[index].flags & bits.SEQUENCED:
            part = run.arrays.parts[run.work.stops[index].site]
            for at in range(part.together_lo, part.together_hi):
                number = run.arrays.members[at]
                if run.work.sharing[number].sweep != state.sweep:
                    run.work.sharing[number].sweep = state.sweep
                    if not (run.arrays.together[number].needs_reloads and _lacks_a_refill(run, number, index)):
                        _check_sequence(run, number)


@rule
def _lacks_a_refill(run: Run, number: int, index: int) -> bool:
    """Flag the first reload or station of a sequence that is not listed, on this stop."""
    together = run.arrays.together[number]
    for step in range(together.steps_lo, together.steps_hi):
        token = run.arrays.id_sets[run.arrays.members[step]].first
        if run.arrays.tasks <= token < run.arrays.tasks + run.arrays.reloads and _listing(run, step, 0) == NONE:
            flag(run, kinds.SEQUENCE, number * bits.SEQUENCE_CAUSES + bits.NO_REFILL, index, token)
            return True
    return False


@rule
def _check_sequence(run: Run, number: int) -> None:
    """One that opens with a reload may begin at any listing of it. Where none does, the best try is reported."""
    together = run.arrays.together[number]
    opening = together.steps_lo
    while opening < together.steps_hi and _listing(run, opening, 0) == NONE:
        opening += 1
    if opening == together.steps_hi:
        return
    start = best = _listing(run, opening, 0)
    furthest = NONE
    while start != NONE:
        reached = _follow(run, number, opening, start, False)
        if reached > together.steps_hi:
            return
        if reached > furthest:
            best, furthest = start, reached
        start = _listing(run, opening, start) if together.consecutive else NONE
    _follow(run, number, opening, best, True)


@rule
def _follow(run: Run, number: int, opening: int, start: int, reports: bool) -> int:
    """Follow a sequence whose step ``opening`` is at stop ``start``. Returns the step at which it fails.

    That is ``steps_hi`` if a stop follows its end, and one more if it holds.
    """
    together = run.arrays.together[number]
    if together.opens_route and _intrudes(run, number, bits.NOT_OPENING, 0, start, reports):
        return opening
    previous, closing = start, opening
    for step in range(opening + 1, together.steps_hi):
        index = _listing(run, step, previous)
        if index == NONE:
            earlier = _listing(run, step, 0)
            if earlier == NONE:
                continue
            if reports:
                _flag(run, number, bits.OUT_OF_ORDER, earlier, previous)
            return step
        if together.consecutive and _intrudes(run, number, bits.INTERRUPTED, previous, index, reports):
            return step
        previous, closing = index, step
    if not together.closes_route:
        return together.steps_hi + 1
    is_pinned = together.consecutive or (together.opens_route and closing == opening)
    while not is_pinned and _listing(run, closing, previous) != NONE:
        previous = _listing(run, closing, previous)
    fails = _intrudes(run, number, bits.NOT_CLOSING, previous, _end(run), reports)
    return together.steps_hi if fails else together.steps_hi + 1


@rule
def _listing(run: Run, step: int, after: int) -> int:
    """The first stop after another that lists a step's id, or NONE. Of a task, only the first listing counts."""
    state, row = run.work.state[0], run.arrays.members[step]
    ids, end = run.arrays.id_sets[row], _end(run)
    if ids.first < run.arrays.tasks:
        index = end
        for at in range(ids.members_lo, ids.members_hi):
            place = run.work.seen[run.arrays.members[at]] - state.tick
            index = min(index, place) if place > 0 else index
        return index if after < index < end else NONE
    before = run.candidates.route_offsets[state.route] - 1
    for index in range(after + 1, end):
        entry = run.work.stops[index].entry
        if entry != NONE and permits(run, row, run.candidates.tokens[before + entry]):
            return index
    return NONE


@rule
def _intrudes(run: Run, number: int, cause: int, after: int, before: int, reports: bool) -> bool:
    """Whether there is a stop between two others. A break that is taken on the way is none."""
    for index in range(after + 1, before):
        if not run.work.stops[index].flags & bits.BREAK:
            if reports:
                _flag(run, number, cause, after if cause == bits.NOT_CLOSING else before, index)
            return True
    return False


@inlined
def _end(run: Run) -> int:
    """The index after the last stop that the schedule lists."""
    size = run.work.state[0].size
    return size - 1 if is_shift_end(run, size - 1) else size


@inlined
def _flag(run: Run, number: int, cause: int, index: int, other: int) -> None:
    flag(run, kinds.SEQUENCE, number * bits.SEQUENCE_CAUSES + cause, index, run.work.stops[other].site)
