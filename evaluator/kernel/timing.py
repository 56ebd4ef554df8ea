"""Choose the timing of a route: one that breaks no limit if there is one, and then leaving as late as is harmless."""

import numpy as np

from evaluator.kernel.jit import inlined, rule
from evaluator.kernel.numbers import INF, exceeds_at, noise
from evaluator.kernel.reach import latest_departure, measure_gaps, pick_earliest, reach
from evaluator.kernel.walk import FINAL, FLOORS, QUIET, Totals, full_walk
from evaluator.kernel.windows import piece_at
from evaluator.tables import bits
from evaluator.tables.layout import Setting
from evaluator.tables.run import Run

_SWEEPS = 50  # of the search among triggered breaks, which is not exact
_RESOLUTION = 1e6  # that search finds the departure to six decimals


@inlined
def breaks_a_limit(run: Run, setting: Setting, totals: Totals) -> bool:
    """Whether a walk waits too long or takes too long: the limits that another timing may meet."""
    return totals.waits_too_long or exceeds_at(run, totals.end - totals.departure, setting.max_span, totals.end)


@rule
def settle_timing(run: Run, setting: Setting) -> Totals:
    """Choose the timing, flag the waits that it breaks, and leave it in the slots."""
    state, slots = run.work.state[0], run.work.slots
    earliest = totals = full_walk(run, setting, QUIET)
    _remember(run)
    _reset_ceilings(run)
    rigid = measure_gaps(run)

    sound = not earliest.late
    if sound and breaks_a_limit(run, setting, earliest):
        sound = not _has_due_trigger(run, setting) and _search(run, setting, rigid)
        if setting.uses & bits.TRIGGERS and not (sound and slots[state.size - 1].floor <= _first_trigger(run, setting)):
            _clear_floors(run)
            sound = _search_among_breaks(run, setting)
        if not sound:
            _clear_floors(run)
        totals = full_walk(run, setting, FLOORS)
        _remember(run)
    if not sound and _may_be_inexact(run, setting, earliest):
        state.basis |= bits.INEXACT

    if _has_due_trigger(run, setting):
        _delay_among_breaks(run, setting, sound, totals.wait)
    elif totals.wait > 0 or state.flags & bits.BREAK:
        _delay(run, setting, sound)
    return full_walk(run, setting, FLOORS | FINAL)


@rule
def _remember(run: Run) -> None:
    """Make the last walk the base timing."""
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        slot.floor, slot.base_start, slot.base_tardy = slot.start, slot.start, slot.tardy


@rule
def _reset_ceilings(run: Run) -> None:
    """No stop has a latest start, unless the schedule's stated timing is being tried."""
    state, stated = run.work.state[0], run.candidates.starts
    for index in range(state.size):
        slot = run.work.slots[index]
        ceiling = stated[2 * (state.entry + run.work.entries[index]) + 1] if len(stated) else INF
        slot.ceiling = max(ceiling, slot.start)


@rule
def _clear_floors(run: Run) -> None:
    for index in range(run.work.state[0].size):
        run.work.slots[index].floor = -INF


@rule
def _search(run: Run, setting: Setting, rigid: float) -> bool:
    """Set the floors to the earliest timing that breaks no limit; False if there is none.

    Limits are eased by the tolerance only if they must be. Each turn of the inner loop moves the departure past
    the end of some window, or finishes.
    """
    first, last = run.work.slots[0], run.work.slots[run.work.state[0].size - 1]
    for give in (0.0, run.tables.tolerance):
        departure = first.base_start
        while rigid <= setting.max_span + give + noise(rigid) and reach(run, setting, departure, True, give):
            pick_earliest(run)
            end = last.floor + last.quantity
            if end - first.floor <= setting.max_span + give + noise(end) / 2:
                return True
            departure = end - setting.max_span - give
    return False


@rule
def _delay(run: Run, setting: Setting, limited: bool) -> None:
    """Leave as late as possible without moving the last stop or making any stop more tardy."""
    size, slots = run.work.state[0].size, run.work.slots
    first, last = slots[0], slots[size - 1]
    for give in (0.0, run.tables.tolerance):
        _reset_ceilings(run)
        last.ceiling = last.base_start
        while reach(run, setting, first.base_start, limited, give):
            departure = latest_departure(run, last.base_start)
            if not reach(run, setting, departure, limited, give):
                break
            pick_earliest(run)
            full_walk(run, setting, FLOORS)
            if not _lower_tardy_ceilings(run):
                return
            _restore(run, setting)
    _restore(run, setting)


@rule
def _restore(run: Run, setting: Setting) -> None:
    for index in range(run.work.state[0].size):
        run.work.slots[index].floor = run.work.slots[index].base_start
    full_walk(run, setting, FLOORS)


@inlined
def _lower_tardy_ceilings(run: Run) -> bool:
    """Keep each stop that the last walk made more tardy from starting that late. False if there is no such stop."""
    found = False
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        if slot.tardy > slot.base_tardy + noise(slot.start):
            slot.ceiling = slot.start - (slot.tardy - slot.base_tardy)
            found = True
    return found


@inlined
def _first_trigger(run: Run, setting: Setting) -> float:
    return run.tables.triggers[setting.triggers_lo].value


@inlined
def _has_due_trigger(run: Run, setting: Setting) -> bool:
    """In the last walk."""
    return run.work.state[0].due > setting.triggers_lo


@inlined
def _may_be_inexact(run: Run, setting: Setting, earliest: Totals) -> bool:
    """Whether triggered breaks could let some other timing succeed where the search has failed."""
    state = run.work.state[0]
    if not earliest.late:
        latest = run.tables.pieces[run.work.slots[state.size - 1].own_hi - 1].until
        return setting.uses & bits.TRIGGERS != 0 and _first_trigger(run, setting) < latest
    # Being early never hurts, except where it puts off a break that may only be taken in transit.
    for number in range(setting.triggers_lo, state.due):
        if run.tables.triggers[number].states == bits.IN_TRANSIT and earliest.wait > 0:
            return True
    return False


@rule
def _search_among_breaks(run: Run, setting: Setting) -> bool:
    """Raise the floors until no wait or duration is too long. A timing found is sound, but one may be missed."""
    size, slots = run.work.state[0].size, run.work.slots
    for _ in range(_SWEEPS):
        totals = full_walk(run, setting, FLOORS)
        if totals.late or _chose_to_leave_late(run):
            return False
        if totals.departure > max(_first_trigger(run, setting), slots[0].base_start) or _above_a_ceiling(run):
            return False
        if not breaks_a_limit(run, setting, totals):
            return True
        short = 0.0
        for index in range(size - 1, 0, -1):
            short = max(0.0, slots[index].wait + short - slots[index].slack_max)
            slots[index - 1].floor = slots[index - 1].start + short if short > 0 else slots[index - 1].floor
        slots[0].floor = min(max(slots[0].floor, totals.end - setting.max_span), _first_trigger(run, setting))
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
def _delay_among_breaks(run: Run, setting: Setting, limited: bool, wait: float) -> None:
    """Like ``_delay``, and never past the first trigger. The shift start's windows are tried from the last back."""
    first = run.work.slots[0]
    run.work.slots[run.work.state[0].size - 1].ceiling = run.work.slots[run.work.state[0].size - 1].base_start
    latest = max(first.base_start, min(_first_trigger(run, setting), first.base_start + wait, first.ceiling))
    for number in range(piece_at(run, first.own_lo, first.own_hi, latest), first.own_lo - 1, -1):
        piece = run.tables.pieces[number]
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
    totals = full_walk(run, setting, FLOORS)
    if _above_a_ceiling(run) or totals.departure > _first_trigger(run, setting):
        return False
    for index in range(run.work.state[0].size):
        if slots[index].tardy > slots[index].base_tardy + noise(slots[index].start):
            return False
    return not (limited and (totals.late or breaks_a_limit(run, setting, totals)))
