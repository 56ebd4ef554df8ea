"""Choose the timing of a route: one that breaks no limit if there is one, and then leaving as late as is harmless."""

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import is_timetabled
from evaluator.kernel.purposes import EARLIEST, TRIAL, Purpose
from evaluator.kernel.timing.among_breaks import (
    delay_among_breaks,
    first_trigger,
    has_due_trigger,
    may_be_inexact,
    search_among_breaks,
)
from evaluator.kernel.timing.base import breaks_a_limit, clear_floors, remember, reset_ceilings
from evaluator.kernel.timing.exact import delay, search
from evaluator.kernel.timing.reach import measure_gaps
from evaluator.kernel.walk import Totals, full_walk


@inlined
def needs_settling(run: Run, setting: Setting, earliest: Totals) -> bool:
    """Whether another timing than the first walk's could change the verdict, the cost or a timetable."""
    may_move = earliest.wait > 0 or run.work.state[0].has_aims or setting.uses & (bits.LOAD | bits.LISTED_BREAKS) != 0
    if setting.uses & bits.TRIGGERS and (earliest.late or is_timetabled(run)):
        return True
    return (may_move and (setting.timing_matters or is_timetabled(run))) or breaks_a_limit(run, setting, earliest)


@rule
def settle_timing(run: Run, setting: Setting, purpose: Purpose) -> Totals:
    """Choose the timing, and leave it in the slots by a walk for this purpose."""
    choose_earliest(run, setting)
    return full_walk(run, setting, purpose)


@rule
def choose_earliest(run: Run, setting: Setting) -> None:
    """Set the floors by the manual's three steps."""
    state, slots = run.work.state[0], run.work.slots
    earliest = totals = full_walk(run, setting, EARLIEST)
    remember(run)
    reset_ceilings(run)
    rigid = measure_gaps(run)

    sound = not earliest.late
    if sound and breaks_a_limit(run, setting, earliest):
        sound = not has_due_trigger(run, setting) and search(run, setting, rigid)
        if setting.uses & bits.TRIGGERS and not (sound and slots[state.size - 1].floor <= first_trigger(run, setting)):
            clear_floors(run)
            sound = search_among_breaks(run, setting)
        if not sound:
            clear_floors(run)
        totals = full_walk(run, setting, TRIAL)
        remember(run)
    if not sound and may_be_inexact(run, setting, earliest):
        state.basis |= bits.INEXACT

    if has_due_trigger(run, setting):
        delay_among_breaks(run, setting, sound, totals.wait)
    elif totals.wait > 0 or state.has_aims or state.flags & bits.BREAK:
        delay(run, setting, sound)
