"""The least cost of a route's timing, by carrying a piecewise-linear function from stop to stop.

This is the method of Ibaraki and others (2005). It leaves out what ties the last stop to the first: the limit on the
duration, and its price.
"""

from typing import NamedTuple

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Segment, Slot
from evaluator.kernel.engine.marks import hot, inlined
from evaluator.kernel.rules.numbers import INF, noise
from evaluator.kernel.rules.soft_limits import duration_cost, longest_within, next_turn
from evaluator.kernel.rules.windows import Fit, use_windows
from evaluator.kernel.timing.reach import stretch
from evaluator.kernel.timing.segments import add_least, cost_at, has_room, tidy


class Terms(NamedTuple):
    """Bounds on the departure and on the last start, and stand-ins for the price of the duration.

    The duration is priced as if it were the last start less ``origin``, and each unit of waiting costs ``surcharge``
    more. No timing that costs more than ``most`` is looked for.
    """

    leaves_from: float
    leaves_by: float
    last_by: float
    origin: float
    surcharge: float
    most: float


@hot
def price_stops(run: Run, setting: Setting, give: float, rigid: float) -> int:
    """Give each slot its prices: where it may start, and what starting there costs. Returns how many segments."""
    state, slots, segments = run.work.state[0], run.work.slots, run.work.segments
    horizon = _latest_opening(run) + rigid + 1.0  # no timing gains by going on longer
    count = 0
    for index in range(state.size):
        slot = slots[index]
        slot.prices_lo = count
        moment = max(slot.base_start, state.leaves_from)
        latest = min(horizon, min(setting.capacity, state.ends_by) + give - slot.quantity)
        while moment <= min(latest, slot.ceiling) + noise(moment) and moment < INF:
            fit, hi, slack, moment = stretch(run, setting, slot, moment, index == 0, give)
            lo, hi = fit.start, min(hi, latest)
            cost, wait_price = _start_cost(run, setting, slot, fit, lo)
            while lo <= hi + noise(lo) / 4 and has_room(run, count + 1, len(segments)):
                until = max(lo, min(hi, _next_kink(run, slot, fit, lo)))
                then = _start_cost(run, setting, slot, fit, until)[0]
                price = segments[count]
                price.lo, price.hi, price.cost = lo, until, cost
                price.slope = (then - cost) / (until - lo) if until > lo else 0.0
                price.wait_price, price.slack_max = wait_price, slack + give
                count += 1
                lo, cost = until if until < hi else INF, then
                if lo == INF:
                    break
            state.steps_left -= 1
        slot.prices_hi = count
    return count


@inlined
def _latest_opening(run: Run) -> float:
    pieces = run.arrays.pieces
    latest = run.work.state[0].leaves_from
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        latest = max(latest, slot.base_start)
        for last in (slot.own_hi, slot.arrival_hi, slot.departure_hi):
            latest = max(latest, pieces[last - 1].open, pieces[last - 1].window_start)
    return latest


@inlined
def _start_cost(run: Run, setting: Setting, slot: Slot, fit: Fit, moment: float) -> tuple[float, float]:
    """Of starting at this moment in these windows, and of each unit of waiting for it."""
    use = use_windows(run, setting, 0, Fit(moment, fit.own, fit.arrival, fit.departure), slot.quantity, False)
    return setting.tardy_cost * use.tardy + use.tardy_cost + use.early_cost, setting.wait_cost + use.slack_cost


@inlined
def _next_kink(run: Run, slot: Slot, fit: Fit, moment: float) -> float:
    """The next moment at which one of these windows opens or closes."""
    kink = INF
    for number, offset in ((fit.own, 0.0), (fit.arrival, 0.0), (fit.departure, slot.quantity)):
        piece = run.arrays.pieces[number]
        opens, closes = piece.window_start - offset, piece.close - offset
        kink = min(kink, opens if opens > moment else INF, closes if closes > moment else INF)
    return kink


@hot
def least_cost(run: Run, setting: Setting, priced: int, terms: Terms) -> float:
    """Set the floors to a timing of least cost on these terms, and return that cost; infinity if there is none.

    Of equally cheap timings it is the one whose last stop is earliest, and whose other stops are then latest.
    """
    state, slots = run.work.state[0], run.work.slots
    count = _depart(run, priced, terms)
    latest = terms.last_by  # and, as the loop goes, the latest start that leaves time for the legs to come
    if terms.most < INF:
        latest = min(latest, terms.origin + longest_within(run, setting, terms.most))
    for index in range(1, state.size if latest < INF else 0):
        latest -= slots[index].gap
    for index in range(1, state.size):
        slot = slots[index]
        slot.costs_lo = count
        latest += slot.gap
        for number in range(slot.prices_lo, slot.prices_hi):
            price = run.work.segments[number]
            if price.lo > latest + state.size * noise(latest):
                break
            count = _arrive(run, slots[index - 1], slot.gap, price, count, terms)
        slot.costs_hi = count
        if count == slot.costs_lo or state.steps_left < 0:
            return INF
    cost, chosen = _finish(run, setting, terms)
    for index in range(state.size - 1 if cost < INF else 0, 0, -1):
        chosen = _step_back(run, slots[index - 1], slots[index], run.work.segments[chosen], terms.surcharge)
    return cost


@inlined
def _depart(run: Run, count: int, terms: Terms) -> int:
    slot, segments = run.work.slots[0], run.work.segments
    slot.costs_lo = count
    for number in range(slot.prices_lo, slot.prices_hi):
        price = segments[number]
        lo, hi = max(price.lo, terms.leaves_from), min(price.hi, terms.leaves_by)
        if lo <= hi + noise(lo) / 4 and has_room(run, count + 1, len(segments)):
            new = segments[count]
            new.lo, new.hi, new.cost, new.slope = lo, max(lo, hi), cost_at(price, lo), price.slope
            count += 1
    slot.costs_hi = count
    return count


@inlined
def _arrive(run: Run, before: Slot, gap: float, price: Segment, count: int, terms: Terms) -> int:
    """Add the least cost so far of each start in one price's range.

    From a segment of the stop before, it pays either to start there as early as the wait limit lets or as late as can
    be. So that start first stays at one end of the segment, or moves with this one.
    """
    segments, slack, wait_price = run.work.segments, price.slack_max, price.wait_price + terms.surcharge
    first = live = count
    for number in range(before.costs_lo, before.costs_hi):
        source = segments[number]
        if source.lo + gap > price.hi + noise(price.hi) / 4:
            break
        while live < count and segments[live].hi < source.lo + gap:
            live += 1
        waits = source.slope >= wait_price
        end, wait = (source.lo, slack) if waits else (source.hi, 0.0)
        if slack > 0:
            reached = end + gap
            count = _add(run, price, live, count, reached, reached + slack, cost_at(source, end), wait_price)
        if wait < INF:
            cost = source.cost + wait_price * wait
            count = _add(run, price, live, count, source.lo + gap + wait, source.hi + gap + wait, cost, source.slope)
    return tidy(run, first, count, terms.most)


@inlined
def _add(run: Run, price: Segment, live: int, count: int, since: float, until: float, cost: float, slope: float) -> int:
    """Offer a line that costs ``cost`` at ``since``, plus the price, where their ranges meet."""
    lo, hi = max(since, price.lo), min(until, price.hi)
    if lo > hi + noise(lo) / 4 or not has_room(run, count + 1, len(run.work.segments)):
        return count
    new = run.work.segments[count]
    new.lo, new.hi = lo, max(lo, hi)
    new.cost, new.slope = cost + slope * (lo - since) + cost_at(price, lo), slope + price.slope
    new.wait_price, new.slack_max = price.wait_price, price.slack_max
    return add_least(run, live, count)


@inlined
def _finish(run: Run, setting: Setting, terms: Terms) -> tuple[float, int]:
    """Set the last floor. Returns the least cost, and the segment that has it."""
    slot = run.work.slots[run.work.state[0].size - 1]
    least, chosen = INF, bits.NONE
    for number in range(slot.costs_lo, slot.costs_hi):
        segment = run.work.segments[number]
        if segment.lo > terms.last_by + noise(segment.lo) / 4:
            continue
        hi = max(segment.lo, min(segment.hi, terms.last_by))
        moment, duration = segment.lo, segment.lo - terms.origin
        while True:
            cost = cost_at(segment, moment) + duration_cost(run, setting, moment - terms.origin)
            if cost < least - noise(cost) or (cost <= least + noise(cost) and moment < slot.floor):
                least, chosen, slot.floor = cost, number, moment
            if moment >= hi:
                break
            duration = next_turn(run, setting, duration, segment.slope)
            moment = max(segment.lo, min(terms.origin + duration, hi)) if duration < INF else hi
    return least, chosen


@inlined
def _step_back(run: Run, before: Slot, slot: Slot, used: Segment, surcharge: float) -> int:
    """Set the floor of the stop before to the start that this one's is cheapest from. Returns its segment."""
    latest = slot.floor - slot.gap
    earliest, wait_price = latest - used.slack_max, used.wait_price + surcharge
    least, chosen = INF, before.costs_lo
    for number in range(before.costs_lo, before.costs_hi):
        segment = run.work.segments[number]
        if segment.lo > latest + noise(slot.floor) or segment.hi < earliest - noise(slot.floor):
            continue
        moment = min(max(segment.lo, earliest if segment.slope > wait_price else latest), segment.hi)
        cost = cost_at(segment, moment) + wait_price * (latest - moment)
        if cost < least - noise(cost) or (cost <= least + noise(cost) and moment > before.floor):
            least, chosen, before.floor = cost, number, moment
    return chosen
