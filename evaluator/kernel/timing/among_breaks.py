"""The search for a timing among triggered breaks. What it finds is sound, but it may miss one."""

import numpy as np

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.purposes import TRIAL
from evaluator.kernel.rules.numbers import noise
from evaluator.kernel.rules.windows import piece_at
from evaluator.kernel.timing.base import breaks_a_limit
from evaluator.kernel.walk import Totals, full_walk

_SWEEPS = 50  # of the search among triggered breaks, which is not exact
_RESOLUTION = 1e6  # that search finds the departure to six decimals


@inlined
def first_trigger(run: Run, setting: Setting) -> float:
    return run.arrays.triggers[setting.triggers_lo].value


@inlined
def has_due_trigger(run: Run, setting: Setting) -> bool:
    """In the last walk."""
    return run.work.state[0].due > setting.triggers_lo


@inlined
def may_meet_a_trigger(run: Run, setting: Setting) -> bool:
    """Whether one falls due in some timing that keeps the last stop's windows."""
    latest = run.arrays.pieces[run.work.slots[run.work.state[0].size - 1].own_hi - 1].until
    return setting.uses & bits.TRIGGERS != 0 and first_trigger(run, setting) < latest


@inlined
def may_be_inexact(run: Run, setting: Setting, earliest: Totals) -> bool:
    """Whether triggered breaks could let some other timing succeed where the search has failed."""
    state = run.work.state[0]
    if not earliest.late:
        return may_meet_a_trigger(run, setting)
    # Being early never hurts, except where it puts off a break that may only be taken in transit.
    for number in range(setting.triggers_lo, state.due):
        if run.arrays.triggers[number].states == bits.IN_TRANSIT and earliest.wait > 0:
            return True
    return False


@rule
def search_among_breaks(run: Run, setting: Setting) -> bool:
    """Raise the floors until no wait or duration is too long. A timing found is sound, but one may be missed."""
    size, slots = run.work.state[0].size, run.work.slots
    for _ in range(_SWEEPS):
        totals = full_walk(run, setting, TRIAL)
        if totals.late or _chose_to_leave_late(run):
            return False
        if totals.departure > max(first_trigger(run, setting), slots[0].base_start) or _above_a_ceiling(run):
            return False
        if not breaks_a_limit(run, setting, totals):
            return True
        short = 0.0
        for index in range(size - 1, 0, -1):
            short = max(0.0, slots[index].wait + short - slots[index].slack_max)
            slots[index - 1].floor = slots[index - 1].start + short if short > 0 else slots[index - 1].floor
        slots[0].floor = min(max(slots[0].floor, totals.end - setting.max_span), first_trigger(run, setting))
    return False


@inlined
def _chose_to_leave_late(run: Run) -> bool:
    """Whether the last walk left after a window of the shift start, and later than it had to."""
    first = run.work.slots[0]
    return min(first.tardy, first.start - first.base_start) > noise(first.start)


@rule
def _above_a_ceiling(run: Run) -> bool:
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        if slot.start > slot.ceiling + noise(slot.start):
            return True
    return False


@inlined
def delay_among_breaks(run: Run, setting: Setting, limited: bool, wait: float) -> None:
    """Like ``delay``, and never past the first trigger. The shift start's windows are tried from the last back."""
    first = run.work.slots[0]
    run.work.slots[run.work.state[0].size - 1].ceiling = run.work.slots[run.work.state[0].size - 1].base_start
    latest = max(first.base_start, min(first_trigger(run, setting), first.base_start + wait, first.ceiling))
    for number in range(piece_at(run, first.own_lo, first.own_hi, latest), first.own_lo - 1, -1):
        piece = run.arrays.pieces[number]
        if piece.open <= first.base_start or (piece.open <= latest and _is_harmless(run, setting, limited, piece.open)):
            first.floor = _bisect(run, setting, limited, max(piece.open, first.base_start), min(piece.close, latest))
            return


@inlined
def _bisect(run: Run, setting: Setting, limited: bool, good: float, bad: float) -> float:
    """The latest harmless departure from ``good``, which is one, up to ``bad``."""
    trial = bad
    while good < trial <= bad:
        if _is_harmless(run, setting, limited, trial):
            good = trial
        else:
            bad = trial
        trial = float(np.floor((good + bad) / 2 * _RESOLUTION + 0.5)) / _RESOLUTION
        if trial >= bad:
            break
    return good


@rule
def _is_harmless(run: Run, setting: Setting, limited: bool, departure: float) -> bool:
    slots = run.work.slots
    slots[0].floor = departure
    totals = full_walk(run, setting, TRIAL)
    if _above_a_ceiling(run) or totals.departure > first_trigger(run, setting):
        return False
    for index in range(run.work.state[0].size):
        if slots[index].tardy > slots[index].base_tardy + noise(slots[index].start):
            return False
    return not (limited and (totals.late or breaks_a_limit(run, setting, totals)))
