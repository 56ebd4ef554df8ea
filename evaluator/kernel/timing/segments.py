"""Piecewise-linear costs of a stop's start, as lists of segments.

A list means the least of its segments at each moment, so it need not be convex, continuous or free of overlaps.
Trimming what cannot be the least only keeps it short.
"""

from evaluator.arrays import bits
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Segment
from evaluator.kernel.engine.marks import inlined
from evaluator.kernel.rules.numbers import INF, noise


@inlined
def cost_at(segment: Segment, moment: float) -> float:
    return segment.cost + segment.slope * (moment - segment.lo)


@inlined
def holds(segment: Segment, moment: float) -> bool:
    return segment.lo - noise(moment) / 4 <= moment <= segment.hi + noise(moment) / 4


@inlined
def has_room(run: Run, count: int, size: int) -> bool:
    """Whether an array of ``size`` takes one more, and the search has steps left. If it can grow, that is asked for."""
    state = run.work.state[0]
    if count >= size:
        state.steps_left = -1
        state.status = state.status if state.room_is_final else bits.NEEDS_ROOM
    return state.steps_left >= 0


@inlined
def add_least(run: Run, live: int, count: int) -> int:
    """Let segment ``count`` join those from ``live`` on, each giving up the ends where the other costs less."""
    segments = run.work.segments
    new = segments[count]
    run.work.state[0].steps_left -= 1 + count - live
    for number in range(live, count):
        old = segments[number]
        lo, hi = max(old.lo, new.lo), min(old.hi, new.hi)
        if lo > hi:
            continue
        first, last = cost_at(new, lo) - cost_at(old, lo), cost_at(new, hi) - cost_at(old, hi)
        if first >= 0 and last >= 0:
            _give_up(new, lo, hi)
        elif first <= 0 and last <= 0:
            _give_up(old, lo, hi)
        else:
            crossing = lo + (hi - lo) * (first / (first - last))
            _give_up(new, lo if first > 0 else crossing, crossing if first > 0 else hi)
            _give_up(old, crossing if first > 0 else lo, hi if first > 0 else crossing)
    return count + (new.lo <= new.hi)


@inlined
def _give_up(segment: Segment, lo: float, hi: float) -> None:
    if lo <= segment.lo and hi >= segment.hi:
        segment.hi = -INF
    elif lo <= segment.lo:
        segment.cost, segment.lo = cost_at(segment, hi), hi
    elif hi >= segment.hi:
        segment.hi = lo


@inlined
def tidy(run: Run, first: int, count: int, most: float) -> int:
    """From ``first`` on, drop the segments that are empty or cost more than ``most``, and sort the rest.

    Uses one more as scratch.
    """
    segments = run.work.segments
    kept = first
    for number in range(first, count):
        each = segments[number]
        if each.lo > each.hi or min(each.cost, cost_at(each, each.hi)) > most:
            continue
        if kept == number and (kept == first or segments[kept - 1].lo <= segments[number].lo):
            kept += 1
            continue
        segments[count] = segments[number]
        at = kept
        while at > first and segments[at - 1].lo > segments[count].lo:
            segments[at] = segments[at - 1]
            at -= 1
        segments[at] = segments[count]
        kept += 1
    return kept
