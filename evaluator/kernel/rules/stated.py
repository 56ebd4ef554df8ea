"""Starts that the schedule states: reading them, keeping to one that cannot be made, and flagging it."""

import math

from evaluator.arrays import bits, kinds
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import STATED_FIGURES, Run
from evaluator.arrays.work_rows import Slot
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag_excess, log, tally
from evaluator.kernel.rules.load import trip_release
from evaluator.kernel.rules.numbers import INF, exceeds_at, noise
from evaluator.kernel.rules.windows import Fit, Lists, first_allowed, without_waiting


@rule
def stated_at(run: Run, index: int) -> tuple[float, float, float]:
    """A stop's stated start and end, each NaN if there is none, and how far they may be from the truth."""
    entry, starts = run.work.stops[index].entry, run.candidates.starts
    if entry == bits.NONE or not len(starts):
        return math.nan, math.nan, 0.0
    cell = STATED_FIGURES * (run.work.state[0].entry + entry)
    return starts[cell], starts[cell + 1], 0.0 if math.isnan(starts[cell + 2]) else starts[cell + 2]


@inlined
def has_aims(run: Run, setting: Setting) -> bool:
    """Whether this walk is to keep to the slots' aims."""
    return setting.is_time and run.work.state[0].has_aims


@rule
def held_to_aim(run: Run, slot: Slot, lists: Lists, ready: float, fit: Fit, is_decided: bool) -> Fit:
    """``fit`` if the aim allows it. Otherwise the stop is forced to start at its aim, though it is ``ready`` later.

    One that is forced only by lying between two windows is merely late.
    """
    if not is_decided:
        slot.is_forced = slot.is_stated and fit.start > slot.aim_ceiling + noise(fit.start)
    if not slot.is_forced:
        return fit
    forced, early = without_waiting(run, lists, slot.aim)
    slot.possible_from = first_allowed(run, lists, max(ready, slot.aim)).start if early else ready
    return forced


@inlined
def is_impossible(slot: Slot) -> bool:
    return slot.is_forced and slot.possible_from > slot.aim_ceiling + noise(slot.possible_from)


@rule
def check_stated(run: Run, setting: Setting) -> None:
    """Flag what only a stated timing can break, in the last walk, and drop the aims."""
    state = run.work.state[0]
    state.has_aims, state.keeps_timing, state.wait_leeway = False, False, 0.0
    for index in range(state.size):
        slot = run.work.slots[index]
        if is_impossible(slot):
            slip = slot.possible_from - slot.start
            flag_excess(run, kinds.IMPOSSIBLE_START, index, setting.dimension, slip, 0.0, bits.NONE)
        if slot.lengthened < 0:
            length = slot.quantity
            tally(run, kinds.MISSING_BREAK, 1, -slot.lengthened)
            site, least = run.work.stops[index].site, length - slot.lengthened
            log(run, kinds.MISSING_BREAK, bits.TOO_SHORT, index, setting.dimension, length, least, site)
    first = run.work.slots[0]
    release = trip_release(run, 0) if setting.uses & bits.RELEASES else -INF
    chosen = min(first.tardy, first.start - release)
    if (
        first.is_stated
        and not first.late
        and exceeds_at(run, chosen, run.arrays.pieces[first.piece].grace, first.start)
    ):
        flag_excess(run, kinds.WINDOW_LATE, 0, setting.dimension, first.tardy, 0.0, first.piece)
