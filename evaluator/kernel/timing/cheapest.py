"""Of the timings that break no limit, choose one that costs least."""

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.purposes import TRIAL, Purpose
from evaluator.kernel.rules.numbers import INF, exceeds, noise
from evaluator.kernel.rules.objective import timing_cost
from evaluator.kernel.rules.soft_limits import duration_cost, is_curved, tangent
from evaluator.kernel.timing.among_breaks import first_trigger, may_meet_a_trigger
from evaluator.kernel.timing.base import breaks_a_limit, remember, reset_ceilings
from evaluator.kernel.timing.choice import choose_earliest, settle_timing
from evaluator.kernel.timing.departures import list_departures
from evaluator.kernel.timing.pricing import Terms, least_cost, price_stops
from evaluator.kernel.timing.reach import measure_gaps
from evaluator.kernel.walk import Totals, full_walk
from evaluator.model.limits import PRICING_STEPS, PRICING_STEPS_PER_STOP

_MARGIN = 1.001  # over the cost of a known timing, which rounding errors must not rule out
_GOLDEN = (3 - 5**0.5) / 2


@rule
def settle_cheapest(run: Run, setting: Setting, earliest: Totals, purpose: Purpose) -> Totals:
    """Like ``settle_timing``. ``earliest`` is the first walk, which the slots still hold."""
    state = run.work.state[0]
    if earliest.late and not setting.uses & bits.TRIGGERS:
        return settle_timing(run, setting, purpose)
    if state.flags & bits.BREAK or earliest.late or may_meet_a_trigger(run, setting):
        return _settle_best_found(run, setting, purpose)
    is_sound = state.ends_by == INF and not breaks_a_limit(run, setting, earliest)
    most = timing_cost(run, setting, earliest) if is_sound else INF
    if most == 0 and not _must_flag(run, setting):
        return earliest
    remember(run)
    reset_ceilings(run)
    found = _search(run, setting, measure_gaps(run), most * _MARGIN + run.arrays.tolerance)
    if state.steps_left < 0:
        return _settle_best_found(run, setting, purpose)
    if not found:
        return settle_timing(run, setting, purpose)
    totals = full_walk(run, setting, TRIAL)
    if totals.late or breaks_a_limit(run, setting, totals):  # by a rounding error, which must not change the verdict
        return _settle_best_found(run, setting, purpose)
    return full_walk(run, setting, purpose) if _must_flag(run, setting) else totals


@inlined
def _must_flag(run: Run, setting: Setting) -> bool:
    """Whether a final walk has anything to find on a timing that keeps its windows and waits."""
    return setting.uses & bits.LOAD != 0


@rule
def _settle_best_found(run: Run, setting: Setting, purpose: Purpose) -> Totals:
    """The earliest timing, or the cheapest that keeps its breaks on their legs if that is sound and costs less."""
    state, slots = run.work.state[0], run.work.slots
    choose_earliest(run, setting)
    usual = full_walk(run, setting, TRIAL)
    cost = timing_cost(run, setting, usual)
    if not usual.late and not breaks_a_limit(run, setting, usual) and (cost > 0 or setting.global_span_cost > 0):
        state.basis |= bits.INEXACT_COST
        for index in range(state.size):
            slots[index].usual_floor = slots[index].floor
        remember(run)
        reset_ceilings(run)
        found = _search(run, setting, _measure_as_walked(run), INF)
        if not (found and _is_better(run, setting, usual.departure, cost)):
            for index in range(state.size):
                slots[index].floor = slots[index].usual_floor
    return full_walk(run, setting, purpose)


@inlined
def _measure_as_walked(run: Run) -> float:
    """Like ``measure_gaps``, with each break as part of its leg."""
    slots, size = run.work.slots, run.work.state[0].size
    rigid = slots[size - 1].quantity
    for index in range(1, size):
        slots[index].gap = slots[index].start - slots[index].wait - slots[index - 1].start
        rigid += slots[index].gap
    return rigid


@inlined
def _is_better(run: Run, setting: Setting, departure: float, cost: float) -> bool:
    totals = full_walk(run, setting, TRIAL)
    latest = max(departure, first_trigger(run, setting)) if setting.uses & bits.TRIGGERS else INF
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        if slot.start > slot.ceiling + noise(slot.start) or exceeds(run, slot.end, setting.capacity):
            return False
    sound = not totals.late and not breaks_a_limit(run, setting, totals) and totals.departure <= latest
    return sound and (timing_cost(run, setting, totals) < cost or run.work.state[0].ends_by < INF)


@rule
def _search(run: Run, setting: Setting, rigid: float, most: float) -> bool:
    """Set the floors to the cheapest timing found, up to a cost of ``most``. Limits are eased only if they must be."""
    state = run.work.state[0]
    state.steps_left = PRICING_STEPS + PRICING_STEPS_PER_STOP * state.size
    for give in (0.0, run.arrays.tolerance):
        if rigid <= setting.max_span + give + noise(rigid) and _search_with(run, setting, rigid, give, most):
            return True
        if state.ends_by < INF:  # a global span's bounds are no reason to ease anything
            break
    return False


@inlined
def _search_with(run: Run, setting: Setting, rigid: float, give: float, most: float) -> bool:
    """The duration's price is at least its tangent, which is a price on the waits. If that bound is met, that is all.

    The first tangent is at the shortest duration, and the second at the one that the first leads to.
    """
    slots, size = run.work.slots, run.work.state[0].size
    priced = price_stops(run, setting, give, rigid)
    best, duration, tried = INF, rigid, -1.0
    for _ in range(2):
        offset, rate = tangent(run, setting, duration, rigid)
        if rate == tried:
            break
        terms = Terms(-INF, INF, INF, INF, rate, min(most, best * _MARGIN + run.arrays.tolerance) - offset)
        bound = least_cost(run, setting, priced, terms)
        if bound == INF:
            return False
        duration, tried = _duration(run), rate
        cost = _true_cost(run, setting, bound - rate * (duration - rigid), give)
        if cost <= bound + offset + noise(cost) < INF:
            return True
        best = _keep_if_better(run, cost, best)
    best = _try_departures(run, setting, priced, give, best, most)
    for index in range(size if best < INF else 0):
        slots[index].floor = slots[index].best_floor
    return best < INF


@inlined
def _try_departures(run: Run, setting: Setting, priced: int, give: float, best: float, most: float) -> float:
    """Branch and bound. A range of departures is priced as if its last held for the duration, and halved in doubt."""
    state, moments = run.work.state[0], run.work.departures
    count = list_departures(run, setting, give)
    curved = count > 0 and moments[0] < moments[count - 1] and is_curved(run, setting)
    most = INF if curved else most  # the narrowing needs a timing to start from
    at, width = 0, (count + 1) // 2
    while at < count and state.steps_left >= 0:
        width = min(width, count - at)
        bound, cost = _leave_between(run, setting, priced, give, moments[at], moments[at + width - 1], min(best, most))
        if bound < best - noise(bound):
            best = _keep_if_better(run, cost, best)
        if bound < best - noise(bound) and width > 1:
            width //= 2
        else:
            at, width = at + width, 2 * width
    if curved and best < INF:
        best = _narrow(run, setting, priced, give, best, moments[0], moments[count - 1])
    return best


@rule
def _leave_between(
    run: Run, setting: Setting, priced: int, give: float, earliest: float, latest: float, most: float
) -> tuple[float, float]:
    """A bound on what leaving in this range costs, and the true cost of the timing that it leaves in the floors."""
    last = run.work.slots[run.work.state[0].size - 1]
    origin = latest - last.quantity
    bound = least_cost(
        run, setting, priced, Terms(earliest, latest, origin + setting.max_span + give, origin, 0.0, most)
    )
    if bound == INF:
        return INF, INF
    return bound, _true_cost(run, setting, bound - duration_cost(run, setting, last.floor - origin), give)


@rule
def _narrow(run: Run, setting: Setting, priced: int, give: float, best: float, lo: float, hi: float) -> float:
    """Where the duration's square is priced, the best departure may lie between those listed.

    A golden-section search from the best so far finds it if the cost is convex in the departure.
    """
    state, departure = run.work.state[0], run.work.slots[0].best_floor
    state.basis |= 0 if setting.is_convex else bits.INEXACT_COST
    best = _keep_if_better(run, _leave_between(run, setting, priced, give, departure, departure, INF)[1], best)
    while hi - lo > 8 * noise(max(abs(lo), abs(hi))) and state.steps_left >= 0:
        trial = departure + _GOLDEN * ((hi if hi - departure > departure - lo else lo) - departure)
        cost = _leave_between(run, setting, priced, give, trial, trial, INF)[1]
        if cost < best - noise(best) / 1000:
            best = _keep_if_better(run, cost, best)
            departure, trial = trial, departure
        lo, hi = (lo, trial) if trial > departure else (trial, hi)
    return best


@inlined
def _duration(run: Run) -> float:
    """Of the timing in the floors."""
    last = run.work.slots[run.work.state[0].size - 1]
    return last.floor + last.quantity - run.work.slots[0].floor


@rule
def _true_cost(run: Run, setting: Setting, without_duration: float, give: float) -> float:
    """Of the timing in the floors. Infinity if it takes too long."""
    if _duration(run) > setting.max_span + give + noise(run.work.slots[run.work.state[0].size - 1].floor) / 2:
        return INF
    return without_duration + duration_cost(run, setting, _duration(run))


@rule
def _keep_if_better(run: Run, cost: float, best: float) -> float:
    for index in range(run.work.state[0].size if cost < best else 0):
        run.work.slots[index].best_floor = run.work.slots[index].floor
    return min(cost, best)
