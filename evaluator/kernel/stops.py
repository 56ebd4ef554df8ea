"""Turn a route's tokens into its stops, judging the ids that are unknown or repeated."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag


@inlined
def lay_out_stops(run: Run, profile: Profile, first: int, last: int) -> None:
    """Fill ``work.stops`` from tokens ``first`` to ``last``, and set the state's size, tasks and flags."""
    state = run.work.state[0]
    flags = _place(run, 0, profile.start, 0)
    size, at, others, repeats = 1, first, 0, 0
    while True:
        fresh, their_flags = _place_fresh_tasks(run, size, first, at, last)
        size, at, flags = size + fresh, at + fresh, flags | their_flags
        if at == last:
            break
        token, entry = run.candidates.tokens[at], at - first + 1
        if token < run.arrays.tasks:
            flags |= _place(run, size, token, entry)
            _repeat(run, size, token)
            size, repeats = size + 1, repeats + 1
        elif _place_other(run, profile, size, token, entry):
            flags |= run.work.stops[size].flags
            size, others = size + 1, others + 1
        else:
            flag(run, kinds.UNKNOWN_TASK, 0, NONE, at)
        at += 1
    state.tasks = size - 1 - others
    state.served += size - 1 - others - repeats
    if profile.end != NONE:
        _place(run, size, profile.end, last - first + 1)
        size += 1
    state.size = size
    state.flags = flags
    state.measured = state.arranged = NONE


@inlined
def _place_fresh_tasks(run: Run, index: int, first: int, begin: int, last: int) -> tuple[int, int]:
    """Place tokens from ``begin`` on, while they are tasks not yet done. Returns how many, and their flags.

    The loop calls nothing, so that all it needs stays in registers.
    """
    state, seen, flags, count = run.work.state[0], run.work.seen, 0, 0
    tick, candidate_tick = state.tick, state.candidate_tick
    while count < last - begin:
        token = run.candidates.tokens[begin + count]
        if token >= run.arrays.tasks or seen[token] >= candidate_tick:
            break
        flags |= _place(run, index + count, token, begin - first + 1 + count)
        seen[token] = tick + index + count
        count += 1
    return count, flags


@inlined
def _place(run: Run, index: int, number: int, entry: int) -> int:
    run.work.stops[index] = run.arrays.sites[number]
    run.work.stops[index].entry = entry
    return run.arrays.sites[number].flags


@rule
def _repeat(run: Run, index: int, site: int) -> None:
    flag(run, kinds.DUPLICATE_TASK, 0, index, site)
    tick = run.work.state[0].tick
    if run.work.seen[site] < tick:
        run.work.seen[site] = tick + index


@rule
def _place_other(run: Run, profile: Profile, index: int, token: int, entry: int) -> bool:
    """Place a reload, a station or one of this vehicle's breaks; False if the token is none of them."""
    if token < run.arrays.tasks + run.arrays.reloads:
        _place(run, index, token, entry)
        return True
    for number in range(profile.breaks_lo, profile.breaks_hi):
        listed = run.arrays.breaks[number]
        if listed.token == token:
            run.work.stops[index] = run.work.stops[index - 1]
            place_break(run, index, number, entry)
            return True
    return False


@rule
def place_break(run: Run, index: int, row: int, entry: int) -> int:
    """Over a copy of the stop before it: with no location it stays there, and the next leg starts from there."""
    site, marked = run.arrays.breaks[row].site, run.arrays.breaks[run.arrays.breaks[row].whole].site
    stop, tick = run.work.stops[index], run.work.state[0].tick
    stop.site, stop.flags, stop.entry = site, run.arrays.sites[site].flags, entry
    if stop.flags & (bits.BREAK_STOP | bits.STAYS) == bits.BREAK_STOP:
        _place(run, index, site, entry)
    if run.work.seen[marked] >= tick:
        flag(run, kinds.DUPLICATE_TASK, 0, index, site)
    else:
        run.work.seen[marked] = tick + index
    return stop.flags


@inlined
def mark_tasks(run: Run, first: int, last: int, only_tasks: bool) -> bool:
    """Mark the tasks among the tokens as done. None is if one is done already, or if a token is wrongly no task."""
    state, tokens, seen = run.work.state[0], run.candidates.tokens, run.work.seen
    tick, candidate_tick, tasks = state.tick, state.candidate_tick, run.arrays.tasks
    at = first
    while at < last:
        token = tokens[at]
        if token < tasks and seen[token] < candidate_tick:
            seen[token] = tick
        elif token < tasks or only_tasks:
            unmark_tasks(run, first, at)
            return False
        at += 1
    return True


@rule
def unmark_tasks(run: Run, first: int, last: int) -> None:
    """Take back the marks of tokens ``first`` to ``last`` as done."""
    for at in range(first, last):
        if run.candidates.tokens[at] < run.arrays.tasks:
            run.work.seen[run.candidates.tokens[at]] = 0


@inlined
def is_driven(run: Run) -> bool:
    """Whether the route that is laid out is checked and priced."""
    state = run.work.state[0]
    return state.tasks > 0 or run.arrays.profiles[state.profile].drives_when_empty


@rule
def leaves_location(run: Run, index: int) -> bool:
    """Whether the vehicle goes to another location before its next stop that is no break."""
    stops = run.work.stops
    for later in range(index + 1, run.work.state[0].size):
        location = stops[later].location
        if location != stops[index].location or not stops[later].flags & bits.ANY_BREAK:
            return location != stops[index].location and location != run.arrays.nowhere
    return False


@inlined
def enters_location(run: Run, index: int) -> bool:
    """Whether it has been at another location since its last stop that is no break."""
    stops, before = run.work.stops, index - 1
    while stops[before].location == stops[index].location and stops[before].flags & bits.ANY_BREAK:
        before -= 1
    return stops[before].location != stops[index].location


@inlined
def is_shift_end(run: Run, index: int) -> bool:
    return index > 0 and not run.work.stops[index].flags & (bits.WORK | bits.ANY_BREAK)
