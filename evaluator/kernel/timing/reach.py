"""Every time at which each stop can start, as exact sets of intervals, and timings picked from those sets.

Raising lower bounds until nothing moves would not be exact here: a later window may allow a longer wait than an
earlier one, and then no timing is the earliest at every stop at once.
"""

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Slot
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.rules.numbers import INF, noise
from evaluator.kernel.rules.windows import Fit, Lists, first_allowed, slack_max


@rule
def measure_gaps(run: Run) -> float:
    """Set each slot's gap, lead and anchor from the last walk. Returns the route's duration if it never waited."""
    slots, stops = run.work.slots, run.work.stops
    anchor, lead, rigid = 0, slots[0].quantity, slots[0].quantity
    slots[0].anchor = bits.NONE
    for index in range(1, run.work.state[0].size):
        slot = slots[index]
        lead += slot.travel + slot.delay
        rigid += slot.travel + slot.delay + slot.quantity
        by_break = (stops[index].flags | stops[index - 1].flags) & bits.BREAK
        slot.gap = slots[index - 1].quantity + (0.0 if by_break else slot.travel) + slot.delay
        slot.anchor, slot.lead = anchor if by_break else bits.NONE, lead
        if stops[index].flags & bits.PAUSES and stops[anchor].flags & bits.WORK:
            slot.gap, slot.lead = 0.0 if anchor == index - 1 else slot.gap, lead - slots[anchor].quantity
        if run.work.state[0].has_aims:  # a start that cannot be made has come sooner than these
            slot.gap = min(slot.gap, slot.start - slots[index - 1].start)
            slot.lead = min(slot.lead, slot.start - slots[anchor].start)
            rigid += min(0.0, slot.wait)
        if stops[index].flags & bits.BREAK:
            lead += slot.quantity
        else:
            anchor, lead = index, slot.quantity
    return rigid


@rule
def reach(run: Run, setting: Setting, departure: float, limited: bool, give: float) -> bool:
    """Fill each slot's spans, leaving at ``departure`` or later. False if some stop has none.

    With ``limited``, waits are limited. Every limit is eased by ``give``. A stop that is late stays where it is.
    """
    state, slots, spans = run.work.state[0], run.work.slots, run.work.spans
    count = 0
    for index in range(state.size):
        slot = slots[index]
        slot.spans_lo = count
        earliest = departure if index == 0 else spans[slots[index - 1].spans_lo].lo + slot.gap
        if slot.anchor != bits.NONE:
            earliest = max(earliest, spans[slots[slot.anchor].spans_lo].lo + slot.lead)
        moment = max(earliest, slot.release)
        while moment <= slot.ceiling + noise(moment) and moment < INF:
            fit, hi, slack, moment = stretch(run, setting, slot, moment, index == 0, give)
            if index == 0 or slot.anchor != bits.NONE or not limited:
                count = _add_span(run, slot, count, fit.start, hi, INF)
            else:
                count = _add_reachable(run, slots[index - 1], slot, count, fit.start, hi, slack + give)
        slot.spans_hi = count
        state.effort += 1 + count - slot.spans_lo
        if count == slot.spans_lo or gives_up(run):
            return False
    return True


@inlined
def stretch(
    run: Run, setting: Setting, slot: Slot, moment: float, departs: bool, give: float
) -> tuple[Fit, float, float, float]:
    """The next range from ``moment`` on in which a stop uses the same windows, its slackMax, and where to go on."""
    if slot.late or (run.work.state[0].has_aims and slot.is_forced):
        return Fit(slot.base_start, 0, 0, 0), slot.base_start, INF, INF
    lists = Lists(
        slot.own_lo, slot.own_hi, slot.arrival_lo, slot.arrival_hi, slot.departure_lo, slot.departure_hi, slot.quantity
    )
    fit = first_allowed(run, lists, moment)
    hi, onward = slot.ceiling, INF
    for number, last, offset in (
        (fit.own, lists.own_hi, 0.0),
        (fit.arrival, lists.arrival_hi, 0.0),
        (fit.departure, lists.departure_hi, slot.quantity),
    ):
        piece = run.arrays.pieces[number]
        if piece.until < INF:
            hi = min(hi, piece.close + piece.tardy_max + give - offset, piece.until - noise(piece.until) / 2 - offset)
        if departs:
            # tardyMax is no licence to leave late: only its grace or a release time lets it leave after a window.
            hi = min(hi, max(piece.close + piece.grace, slot.base_start) + give)
        if number + 1 < last:
            onward = min(onward, run.arrays.pieces[number + 1].open - offset)
    return fit, hi, slack_max(run, setting, fit), onward if onward > fit.start else INF


@inlined
def _first_ending_from(run: Run, slot: Slot, moment: float) -> int:
    """The slot's first span that ends at ``moment`` or later; its last if none does."""
    low, high = slot.spans_lo, slot.spans_hi - 1
    while low < high:
        middle = (low + high) >> 1
        if run.work.spans[middle].hi < moment - noise(moment) / 2:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _add_reachable(run: Run, before: Slot, slot: Slot, count: int, lo: float, hi: float, slack: float) -> int:
    """Add the parts of ``lo`` to ``hi`` that a wait of at most ``slack`` reaches from the stop before."""
    for number in range(_first_ending_from(run, before, lo - slot.gap - slack), before.spans_hi):
        earliest, latest = run.work.spans[number].lo + slot.gap, run.work.spans[number].hi + slot.gap + slack
        count = _add_span(run, slot, count, max(lo, earliest), min(hi, latest), slack)
        run.work.state[0].effort += 1
        if latest >= hi:
            break
    return count


@rule
def _add_span(run: Run, slot: Slot, count: int, lo: float, hi: float, slack: float) -> int:
    spans = run.work.spans
    if lo > hi + noise(lo) / 4:
        return count
    if count > slot.spans_lo and spans[count - 1].hi >= lo and spans[count - 1].slack_max == slack:
        spans[count - 1].hi = max(spans[count - 1].hi, hi)
        return count
    if count == len(spans):
        run.work.state[0].status = bits.TOO_HARD if run.work.state[0].room_is_final else bits.NEEDS_ROOM
        return count
    spans[count].lo, spans[count].hi, spans[count].slack_max = lo, max(lo, hi), slack
    return count + 1


@rule
def pick_earliest(run: Run) -> None:
    """Set the floors to the timing whose last stop is earliest, then the stop before it, and so on back."""
    slots, spans = run.work.slots, run.work.spans
    bound = -INF
    for index in range(run.work.state[0].size - 1, -1, -1):
        slot = slots[index]
        span = spans[_first_ending_from(run, slot, bound)]
        slot.floor = min(max(span.lo, bound), span.hi)
        bound = slot.floor - slot.gap - span.slack_max


@rule
def latest_departure(run: Run, last_start: float) -> float:
    """The latest departure from which the last stop starts by ``last_start``."""
    slots, spans = run.work.slots, run.work.spans
    bound, anchor, anchor_bound, start = last_start, bits.NONE, INF, last_start
    for index in range(run.work.state[0].size - 1, -1, -1):
        slot = slots[index]
        if index == anchor:
            bound, anchor_bound = min(bound, anchor_bound), INF
        number = _first_ending_from(run, slot, bound)
        if number > slot.spans_lo and spans[number].lo > bound + noise(bound) / 2:
            number -= 1
        start = max(spans[number].lo, min(spans[number].hi, bound))
        bound = start - slot.gap
        if slot.anchor != bits.NONE:
            anchor, anchor_bound = slot.anchor, min(anchor_bound, start - slot.lead)
    return start
