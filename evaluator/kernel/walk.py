"""The walk: one dimension, from the shift start to the route's last stop, starting each stop as early as it may.

It follows the legs that ``measure_legs`` has left in ``work.legs``.
"""

from typing import NamedTuple

from evaluator.arrays import bits, kinds
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.findings import gives_up, is_timetabled, tally
from evaluator.kernel.purposes import EARLIEST, FIRST, ONLY, QUICK_FIRST, QUICK_ONLY, TRIAL, Purpose
from evaluator.kernel.rules.breaks import arrive_at_pause, pause
from evaluator.kernel.rules.numbers import exceeds_at
from evaluator.kernel.stages import Service, Start, arrival_at, check_end, fill_slot, service_at, start_at


class Totals(NamedTuple):
    """What a walk adds up to. A quick one leaves out ``locations``, ``tardy`` and the windows' own three costs."""

    departure: float
    end: float
    travel: float
    tasks: float
    locations: float
    wait: float
    tardy: float
    wait_cost: float
    tardy_cost: float
    early_cost: float
    late: int  # how many stops are
    waits_too_long: bool


NO_TOTALS = Totals(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0, False)


@inlined
def _walk(run: Run, setting: Setting, uses: int, purpose: Purpose) -> Totals:
    totals = Totals(setting.opening, setting.opening, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0, False)
    collected = 0.0  # goods to unload at the trip's end
    driven = 0.0  # of this leg, while waiting for a listed break; below 0, what is left of a stop that is paused
    lateness = 0.0
    index, size = 0, run.work.state[0].size
    while index < size:  # which compiles to less than a range does
        travel = run.work.legs[index] if uses & bits.TRAVEL else 0.0
        service = service_at(run, setting, uses, index, collected)
        arrival = arrival_at(run, setting, uses, index, totals.end, travel, driven, purpose)
        delay = run.work.extras[index].delay if uses & bits.EXTRAS else 0.0
        arrival = arrival + delay if uses & bits.EXTRAS else arrival
        if uses & bits.PAUSED:
            arrival, driven = arrive_at_pause(run, index, arrival, totals.end, driven)
        start = start_at(run, setting, uses, index, service.lists, arrival, driven, purpose)
        end = start.value + service.quantity
        check_end(run, setting, uses, index, service, totals.end, end, purpose)

        if purpose.fills_slots:
            fill_slot(run.work.slots[index], travel, service, start, end)
            run.work.slots[index].delay = delay
        if uses & bits.PAUSED and start.driven < 0:
            end += pause(run, index, service.quantity, -start.driven)
        totals = _added(totals, index, travel, delay, service, start, end, purpose)
        lateness += start.use.excess
        index, collected, driven = index + 1, service.collected, start.driven
    if totals.late and purpose.is_first:
        tally(run, kinds.WINDOW_LATE, totals.late, lateness)
    return totals


@inlined
def _added(
    totals: Totals,
    index: int,
    travel: float,
    delay: float,
    service: Service,
    start: Start,
    end: float,
    purpose: Purpose,
) -> Totals:
    departure, _, travelled, tasks, locations, wait, tardy, wait_cost, tardy_cost, early_cost, late, too_long = totals
    if index == 0 and purpose.fills_slots:  # in a quick walk, it is the opening
        departure = start.value
    travelled += travel
    tasks += service.task
    wait += start.wait
    late += start.use.late
    too_long |= start.waits_too_long
    if purpose.fills_slots:
        locations += service.location
        tasks += delay
        tardy += start.use.tardy
        wait_cost += start.use.slack_cost * start.wait
        tardy_cost += start.use.tardy_cost
        early_cost += start.use.early_cost
    return Totals(
        departure, end, travelled, tasks, locations, wait, tardy, wait_cost, tardy_cost, early_cost, late, too_long
    )


@inlined
def first_walk(run: Run, setting: Setting) -> Totals:
    """Flag what no timing can cure. In a dimension other than time there is no other timing, so that is everything."""
    state = run.work.state[0]
    has_lags = setting.is_time and state.flags & bits.LAGGED != 0
    if setting.is_quick and not is_timetabled(run) and not state.has_aims and not has_lags:
        return quick_walk(run, setting)
    state.effort = 0
    return full_walk(run, setting, FIRST if setting.is_time else ONLY)


@inlined
def quick_walk(run: Run, setting: Setting) -> Totals:
    """A first walk that fills no slots. Each is compiled as a copy, with only the rules of the ``uses`` it is given."""
    run.work.state[0].effort = 0
    if setting.uses & bits.WINDOWS:
        return _quick_time_walk(run, setting)
    if setting.uses & bits.TRAVEL and not setting.uses & ~bits.TRAVEL:
        return _walk(run, setting, bits.TRAVEL, QUICK_FIRST)
    return _quick_sums_walk(run, setting)


@hot
def _quick_time_walk(run: Run, setting: Setting) -> Totals:
    return _walk(run, setting, bits.QUICK_TIME, QUICK_FIRST)


@hot
def _quick_sums_walk(run: Run, setting: Setting) -> Totals:
    return _walk(run, setting, setting.uses & bits.QUICK_SUMS, QUICK_ONLY)


@rule
def full_walk(run: Run, setting: Setting, purpose: Purpose) -> Totals:
    """A walk that leaves each stop's figures in the slots.

    A trigger is due if it comes before the start of the last stop, which its own break may not be what delays.
    """
    state = run.work.state[0]
    state.due = setting.triggers_lo
    while state.due < setting.triggers_hi and not gives_up(run):
        _walk_with_due_triggers(run, setting, TRIAL if purpose.has_floors else EARLIEST)
        last_start, known = run.work.slots[state.size - 1].start, state.due
        while state.due < setting.triggers_hi and exceeds_at(
            run, last_start, run.arrays.triggers[state.due].value, 0.0
        ):
            state.due += 1
        if state.due == known:
            break
    return _walk_with_due_triggers(run, setting, purpose)


@hot
def _walk_with_due_triggers(run: Run, setting: Setting, purpose: Purpose) -> Totals:
    state = run.work.state[0]
    state.standing = state.in_transit = setting.triggers_lo
    state.effort += state.size
    return _walk(run, setting, setting.uses, purpose)
