"""The timing that the schedule states, for ``timing="stated"`` and for checking stated times as claims.

Each stated start is an aim. It moves, within the precision of its format, only as far as it must to keep a rule.
"""

import math

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.purposes import EARLIEST, TRIAL
from evaluator.kernel.rules.attributes import attribute_at
from evaluator.kernel.rules.numbers import INF, exceeds_at, noise
from evaluator.kernel.rules.stated import stated_at
from evaluator.kernel.timing.base import breaks_a_limit, remember, reset_ceilings
from evaluator.kernel.timing.choice import settle_timing
from evaluator.kernel.timing.reach import measure_gaps, stretch
from evaluator.kernel.walk import Totals, full_walk


@rule
def states_a_start(run: Run) -> bool:
    """Whether the schedule does, on the state's route."""
    found = False
    for index in range(run.work.state[0].size):
        found |= not math.isnan(stated_at(run, index)[0])
    return found


@rule
def aim_at_timetable(run: Run, setting: Setting) -> None:
    """Set the aims that every walk of the route's time keeps to, until ``check_stated``."""
    state = run.work.state[0]
    state.has_aims, state.effort, basis, precision = True, 0, state.basis, stated_at(run, 0)[2]
    is_stated = states_a_start(run)
    state.keeps_timing = is_stated or run.arrays.profiles[state.profile].needs_pins
    if not is_stated:
        aim(run, setting, False)
        return
    is_broken = _pin(run, setting)
    if precision > 0:
        totals = settle_timing(run, setting, TRIAL)
        is_broken |= _passes_a_limit(run, setting, totals, 2 * precision)
        if not is_broken and breaks_a_limit(run, setting, totals):
            aim(run, setting, True)
            if breaks_a_limit(run, setting, settle_timing(run, setting, TRIAL)):
                _pin(run, setting)
    state.basis, state.wait_leeway = basis, 2 * precision if is_broken else 0.0


@inlined
def _passes_a_limit(run: Run, setting: Setting, totals: Totals, leeway: float) -> bool:
    """Whether the last walk takes too long, or waits too long between stated starts, by more than the leeway."""
    found = False
    for index in range(1, run.work.state[0].size):
        slot = run.work.slots[index]
        is_pinned = slot.is_stated and run.work.slots[index - 1].is_stated
        found |= is_pinned and exceeds_at(run, slot.wait, slot.slack_max + leeway, slot.start)
    return found or exceeds_at(run, totals.end - totals.departure, setting.max_span + leeway, totals.end)


@rule
def aim(run: Run, setting: Setting, from_soonest: bool) -> None:
    """Aim at each stated start, or at the soonest that it may stand for. A break lasts as long as is stated.

    Where nothing is stated, the arrangement of the route's breaks gives the aims.
    """
    for index in range(run.work.state[0].size):
        slot, stop = run.work.slots[index], run.work.stops[index]
        start, end, precision = stated_at(run, index)
        leeway = precision + run.arrays.tolerance
        slot.aim, slot.aim_ceiling, slot.lengthened, slot.is_stated = -INF, INF, 0.0, not math.isnan(start)
        if run.work.state[0].arranged != bits.NONE:
            row = run.work.arranged[run.work.state[0].arranged + 2 * index]
            slot.aim, slot.aim_ceiling, slot.lengthened = row.floor, row.ceiling, row.lengthened
        if slot.is_stated:
            slot.aim, slot.aim_ceiling = start - precision if from_soonest else start, start + leeway
        if stop.flags & bits.ANY_BREAK:
            more = max(end - start, 0.0) - attribute_at(run, setting, stop.site).quantity
            if not math.isnan(end - start) and abs(more) > precision + leeway + noise(start):
                slot.lengthened = more


@rule
def _pin(run: Run, setting: Setting) -> bool:
    """Narrow each aim to one moment. Returns whether some stop is late, or cannot start as stated."""
    aim(run, setting, False)
    is_broken = _walk_breaks(run, setting)
    if is_broken and stated_at(run, 0)[2] > 0:
        aim(run, setting, True)
        _walk_breaks(run, setting)
        _aim_as_near_as_is_harmless(run, setting)
        is_broken = _walk_breaks(run, setting)
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        if slot.is_stated and not slot.is_forced:
            slot.aim = slot.aim_ceiling = slot.start
    return is_broken


@rule
def _walk_breaks(run: Run, setting: Setting) -> bool:
    is_broken = full_walk(run, setting, EARLIEST).late > 0
    for index in range(run.work.state[0].size):
        is_broken |= run.work.slots[index].is_forced
    return is_broken


@inlined
def _aim_as_near_as_is_harmless(run: Run, setting: Setting) -> None:
    """After a walk from the soonest, raise each aim towards its stated start, until that would break another rule."""
    remember(run)
    reset_ceilings(run)
    measure_gaps(run)
    bound, anchor, anchor_bound = INF, bits.NONE, INF
    for index in range(run.work.state[0].size - 1, -1, -1):
        slot, start = run.work.slots[index], stated_at(run, index)[0]
        if index == anchor:
            bound, anchor_bound = min(bound, anchor_bound), INF
        own = (
            slot.ceiling if slot.late or slot.is_forced else stretch(run, setting, slot, slot.start, index == 0, 0.0)[1]
        )
        latest = max(slot.start, min(bound, own))
        if slot.is_stated:
            slot.aim = start if latest >= start - noise(start) else latest
        bound = INF if slot.is_forced else latest - slot.gap
        if slot.anchor != bits.NONE and not slot.is_forced:
            anchor, anchor_bound = slot.anchor, min(anchor_bound, latest - slot.lead)
