"""The few departures among which a cheapest timing is found when the duration is limited or priced.

Some cheapest timing has no slack left to move in. Its departure is then tied to an end of some stop's prices, through
stops that each wait not at all or as long as they may: directly, or by way of the last stop and the duration.
That holds while the duration's price is straight between its thresholds.
"""

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Slot
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF
from evaluator.kernel.timing.segments import has_room, holds


@rule
def list_departures(run: Run, setting: Setting, give: float) -> int:
    """Fill ``work.departures`` with them, in order, and return how many there are."""
    moments, slots = run.work.departures, run.work.slots
    direct = _chain(run, 0, False)
    count = ends = _chain(run, direct, True)
    last = slots[run.work.state[0].size - 1].quantity
    for number in range(direct, ends):
        for row in range(setting.prices_lo, setting.prices_hi):
            if run.arrays.prices[row].measure == bits.SPAN:
                count = _push(run, count, moments[number] + last - run.arrays.prices[row].threshold)
        moments[number] += last - setting.max_span - give
    return _sort(run, 0, 0, count)


@rule
def _chain(run: Run, base: int, forwards: bool) -> int:
    """From ``base`` on, the starts of the last stop, or else of the first, that are tied to some stop's prices."""
    state, slots, segments = run.work.state[0], run.work.slots, run.work.segments
    end = base
    for step in range(state.size):
        index = step if forwards else state.size - 1 - step
        count = end
        for number in range(base, end):
            count = _carry(run, slots[index if forwards else index + 1], run.work.departures[number], forwards, count)
        for number in range(slots[index].prices_lo, slots[index].prices_hi):
            count = _push(run, _push(run, count, segments[number].lo), segments[number].hi)
        end = _sort(run, base, end, count)
    return end


@inlined
def _carry(run: Run, slot: Slot, moment: float, forwards: bool, count: int) -> int:
    """Over the leg that leads to this slot's stop, in either direction."""
    run.work.state[0].steps_left -= slot.prices_hi - slot.prices_lo
    for number in range(slot.prices_lo, slot.prices_hi):
        price = run.work.segments[number]
        for wait in (0.0, price.slack_max):
            carried = moment + slot.gap + wait if forwards else moment - slot.gap - wait
            if wait < INF and holds(price, carried if forwards else moment):
                count = _push(run, count, carried)
    return count


@rule
def _push(run: Run, count: int, moment: float) -> int:
    if not has_room(run, count, len(run.work.departures)):
        return count
    run.work.departures[count] = moment
    return count + 1


@rule
def _sort(run: Run, base: int, first: int, last: int) -> int:
    """Shell-sort the moments ``first`` to ``last``, and move the distinct finite ones to ``base``; returns the end."""
    moments = run.work.departures
    stride = (last - first) // 2
    while stride:
        run.work.state[0].steps_left -= last - first
        for number in range(first + stride, last):
            moving, at = moments[number], number
            while at - stride >= first and moments[at - stride] > moving:
                moments[at] = moments[at - stride]
                at -= stride
            moments[at] = moving
        stride = 1 if stride == 2 else stride * 5 // 11
    end = base
    for number in range(first, last):
        if moments[number] > (moments[end - 1] if end > base else -INF):
            moments[end] = moments[number]
            end += 1
    return end
