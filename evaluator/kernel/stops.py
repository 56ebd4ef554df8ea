"""Turn a route's tokens into its stops, judging the ids that are unknown or repeated."""

from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag
from evaluator.tables import bits, kinds
from evaluator.tables.bits import NONE
from evaluator.tables.layout import Profile
from evaluator.tables.run import Run


@inlined
def lay_out_stops(run: Run, profile: Profile, first: int, last: int) -> None:
    """Fill ``work.stops`` from tokens ``first`` to ``last``, and set the state's size, tasks and flags."""
    state = run.work.state[0]
    seen = run.work.seen
    tick, candidate_tick = state.tick, state.candidate_tick
    flags = _place(run, 0, profile.start, 0)
    size = 1
    others = repeats = 0
    for at in range(first, last):
        token, entry = run.candidates.tokens[at], at - first + 1
        if token < run.tables.tasks:
            flags |= _place(run, size, token, entry)
            if seen[token] >= candidate_tick:
                _repeat(run, size, token)
                repeats += 1
            else:
                seen[token] = tick + size
            size += 1
        elif _place_other(run, profile, size, token, entry):
            flags |= run.work.stops[size].flags
            size += 1
            others += 1
        else:
            flag(run, kinds.UNKNOWN_TASK, 0, NONE, at)
    state.tasks = size - 1 - others
    state.served += size - 1 - others - repeats
    if profile.end != NONE:
        _place(run, size, profile.end, last - first + 1)
        size += 1
    state.size = size
    state.flags = flags


@inlined
def _place(run: Run, index: int, number: int, entry: int) -> int:
    run.work.stops[index] = run.tables.sites[number]
    run.work.stops[index].entry = entry
    run.work.xs[index], run.work.ys[index] = run.tables.points[number].x, run.tables.points[number].y
    return run.tables.sites[number].flags


@rule
def _repeat(run: Run, index: int, site: int) -> None:
    flag(run, kinds.DUPLICATE_TASK, 0, index, site)
    tick = run.work.state[0].tick
    if run.work.seen[site] < tick:
        run.work.seen[site] = tick + index


@rule
def _place_other(run: Run, profile: Profile, index: int, token: int, entry: int) -> bool:
    """Place a reload or one of this vehicle's breaks; False if the token is neither."""
    if token < run.tables.tasks + run.tables.reloads:
        _place(run, index, token, entry)
        return True
    for number in range(profile.breaks_lo, profile.breaks_hi):
        listed = run.tables.breaks[number]
        if listed.token == token:
            # A break stays where the stop before it was, so that the next leg starts from there.
            run.work.stops[index] = run.work.stops[index - 1]
            stop = run.work.stops[index]
            stop.site = listed.site
            stop.flags = bits.BREAK
            run.work.xs[index], run.work.ys[index] = run.work.xs[index - 1], run.work.ys[index - 1]
            stop.entry = entry
            tick = run.work.state[0].tick
            if run.work.seen[listed.site] >= tick:
                _repeat(run, index, listed.site)
            else:
                run.work.seen[listed.site] = tick + index
            return True
    return False


@rule
def leaves_location(run: Run, index: int) -> bool:
    """Whether the stop after this one, breaks aside, is at another location."""
    stops = run.work.stops
    for later in range(index + 1, run.work.state[0].size):
        if not stops[later].flags & bits.BREAK:
            location = stops[later].location
            return location != stops[index].location and location != run.tables.nowhere
    return False


@inlined
def is_shift_end(run: Run, index: int) -> bool:
    return index > 0 and not run.work.stops[index].flags & (bits.TASK | bits.RELOAD | bits.BREAK)
