"""The walk: one dimension, from the shift start to the route's last stop, starting each stop as early as it may.

There is one walk. ``uses`` says what it has to look at, and a caller that passes a constant gets a copy of it with
everything else compiled out.
"""

import math
from typing import NamedTuple

from evaluator.kernel.attributes import duty_at
from evaluator.kernel.breaks import check_break_load, drive_with_breaks, rest_before
from evaluator.kernel.findings import flag_excess, gives_up
from evaluator.kernel.jit import hot, inlined, rule
from evaluator.kernel.load import check_load, trip_deliveries, trip_release
from evaluator.kernel.numbers import INF, exceeds_at
from evaluator.kernel.stops import is_shift_end, leaves_location
from evaluator.kernel.travel import direct_leg, layered_leg
from evaluator.kernel.windows import (
    Fit,
    Lists,
    Use,
    first_allowed,
    flag_late,
    slack_max,
    use_windows,
    without_waiting,
)
from evaluator.tables import bits, kinds
from evaluator.tables.layout import Duty, Setting
from evaluator.tables.run import Run, Slot

# A walk's mode. What no choice of timing can cure is flagged by the first walk, and the rest by the final one.
QUIET = 0
FIRST = 1
FINAL = 2
FLOORS = 4  # start no stop before its slot's floor


class Totals(NamedTuple):
    """What a walk adds up to. The two costs are the windows' own; they and ``tardy`` are summed only with KEEP."""

    departure: float
    end: float
    travel: float
    tasks: float
    places: float
    wait: float
    tardy: float
    wait_cost: float
    tardy_cost: float
    late: bool
    waits_too_long: bool


@inlined
def walk(run: Run, setting: Setting, uses: int, mode: int) -> Totals:
    stops = run.work.stops
    first, final = mode & FIRST != 0, mode & FINAL != 0
    travelled = tasks = places = waited = tardy = wait_cost = tardy_cost = 0.0
    late = waits_too_long = False
    collected = 0.0  # goods to unload at the trip's end
    driven = 0.0  # of this leg, while waiting for a listed break
    end = departure = setting.opening
    before = stops[0]
    for index in range(run.work.state[0].size):
        stop = stops[index]
        duty = duty_at(run, setting, stop.site, uses)
        on_break = uses & bits.LISTED_BREAKS != 0 and stop.flags & bits.BREAK != 0
        opens_trip = index == 0 or stop.flags & bits.RELOAD != 0

        travel = 0.0
        if uses & bits.DIRECT and index > 0:
            travel = direct_leg(run, run.tables.layers[setting.layers_lo], before, stop, uses)
        elif uses & bits.LAYERED:
            travel = layered_leg(run, setting, before, stop, index)
            if math.isnan(travel):
                travel = 0.0
                if first:
                    flag_excess(run, kinds.UNREACHABLE, index, setting.dimension, 0.0, 0.0, before.location)

        task, place = duty.quantity * setting.task_coef, 0.0
        lists = Lists(duty.pieces_lo, duty.pieces_hi, 0, 1, 0, 1, task)
        if on_break:
            task, lists = duty.quantity, Lists(lists.own_lo, lists.own_hi, 0, 1, 0, 1, duty.quantity)
        elif uses & bits.PLACES and stop.flags & (bits.TASK | bits.RELOAD):
            task, place, lists = _visit(run, setting, index, duty, stop.location != before.location)

        loaded = unloaded = 0.0
        if uses & bits.GOODS:
            collected += duty.pickup * setting.task_coef
            if opens_trip or is_shift_end(run, index):
                loaded, unloaded, collected = trip_deliveries(run, setting, index, uses), collected, 0.0
        quantity = lists.quantity + (loaded - unloaded) if uses & bits.GOODS else lists.quantity

        release = floor = -INF
        if uses & bits.KEEP:
            release = _release(run, setting, index, opens_trip)
            floor = max(release, run.work.slots[index].floor) if mode & FLOORS else release

        arrival = end + (max(0.0, travel - driven) if uses & bits.LISTED_BREAKS else travel)
        start, rested = arrival, 0.0
        if uses & bits.TRIGGERS and index > 0:
            arrival = drive_with_breaks(run, setting, index - 1, end, travel, final)
            start, rested = rest_before(run, setting, index, lists, arrival, floor, final)

        wait = 0.0
        fit, use = Fit(start, 0, 0, 0), Use(0.0, 0.0, INF, 0.0, False)
        if uses & bits.WINDOWS:
            fit = first_allowed(run, lists, max(start, floor) if uses & bits.KEEP else start)
            if uses & bits.NO_WAITING and index > 0:
                fit = _within_slack(run, setting, index, lists, start, fit, final)
            use = use_windows(run, setting, index, fit, lists.quantity, uses, first)
            start = fit.start
            if index == 0:
                arrival = start
            wait = start - arrival - rested
            if uses & bits.LISTED_BREAKS and (stop.flags | before.flags) & bits.BREAK:
                use = Use(use.tardy, use.tardy_cost, INF, use.slack_cost, use.late)
                driven, wait = (driven + wait, 0.0) if on_break else (0.0, wait)
            if wait > use.slack_max and exceeds_at(run, wait, use.slack_max, start):
                waits_too_long = True
                if final:
                    flag_excess(run, kinds.WINDOW_EARLY, index, setting.dimension, wait, use.slack_max, _main(fit))
            late |= use.late
            waited += wait
            if uses & bits.KEEP:
                tardy += use.tardy
                wait_cost += use.slack_cost * wait
                tardy_cost += use.tardy_cost
        elif uses & bits.ONE_WINDOW:
            start = max(start, duty.open)
            if start > duty.until:
                flag_late(run, setting, index, bits.OWN_WINDOW, duty.pieces_lo, start, uses)

        previous, end = end if index > 0 else 0.0, start + quantity
        if uses & bits.LOAD and final:
            check_load(run, setting, index, end > previous or loaded > 0, quantity < 0, end)
        if on_break and final:
            check_break_load(run, setting, index, end)
        if uses & bits.KEEP:
            slot = run.work.slots[index]
            slot.arrival, slot.start, slot.end, slot.wait, slot.release = arrival, start, end, wait, release
            slot.travel, slot.task_quantity, slot.place_quantity, slot.quantity = travel, task, place, quantity
            _keep_windows(slot, lists, fit, use)
        if index == 0:
            departure = start
        travelled += travel
        tasks += task
        places += place
        before = stop
    return Totals(departure, end, travelled, tasks, places, waited, tardy, wait_cost, tardy_cost, late, waits_too_long)


@hot
def _walk_everything(run: Run, setting: Setting, mode: int) -> Totals:
    state = run.work.state[0]
    state.standing = state.in_transit = setting.triggers_lo
    state.effort += state.size
    return walk(run, setting, setting.uses | bits.WINDOWS | bits.KEEP, mode)


@rule
def full_walk(run: Run, setting: Setting, mode: int) -> Totals:
    """The walk with nothing skipped, which leaves each stop's figures in the slots.

    A trigger is due if it comes before the start of the last stop, which its own break may not be what delays.
    """
    state = run.work.state[0]
    state.due = setting.triggers_lo
    while state.due < setting.triggers_hi and not gives_up(run):
        _walk_everything(run, setting, mode & FLOORS)
        last_start, known = run.work.slots[state.size - 1].start, state.due
        while state.due < setting.triggers_hi and exceeds_at(
            run, last_start, run.tables.triggers[state.due].value, 0.0
        ):
            state.due += 1
        if state.due == known:
            break
    return _walk_everything(run, setting, mode)


@rule
def _visit(run: Run, setting: Setting, index: int, duty: Duty, arrives: bool) -> tuple[float, float, Lists]:
    """A task's quantity with its setup, its location's quantity, and its three lists of windows."""
    task = (duty.quantity + (duty.setup if arrives else 0.0)) * setting.task_coef
    place, arrival_lo, arrival_hi, departure_lo, departure_hi = 0.0, 0, 1, 0, 1
    site = run.tables.places[run.work.stops[index].location].site
    if site != bits.NONE and arrives:
        entering = duty_at(run, setting, site, setting.uses)
        place, arrival_lo, arrival_hi = entering.quantity * setting.place_coef, entering.pieces_lo, entering.pieces_hi
    if site != bits.NONE and leaves_location(run, index):
        leaving = duty_at(run, setting, site + 1, setting.uses)
        departure_lo, departure_hi = leaving.pieces_lo, leaving.pieces_hi
    own_lo, own_hi = duty.pieces_lo, duty.pieces_hi
    return task, place, Lists(own_lo, own_hi, arrival_lo, arrival_hi, departure_lo, departure_hi, place + task)


@inlined
def _release(run: Run, setting: Setting, index: int, opens_trip: bool) -> float:
    """The bound on a stop's start that release times put, and the schedule's stated timing if that is being tried."""
    release = trip_release(run, index) if setting.uses & bits.RELEASES and opens_trip else -INF
    if setting.is_time and len(run.candidates.starts):
        release = max(release, run.candidates.starts[2 * (run.work.state[0].entry + run.work.entries[index])])
    return release


@rule
def _within_slack(run: Run, setting: Setting, index: int, lists: Lists, arrival: float, fit: Fit, judge: bool) -> Fit:
    """A dimension other than time is raised to a window's opening only within slackMax."""
    wait, limit = fit.start - arrival, slack_max(run, setting, fit)
    if not exceeds_at(run, wait, limit, arrival):
        return fit
    unraised, early = without_waiting(run, lists, arrival)
    if early and judge:
        flag_excess(run, kinds.WINDOW_EARLY, index, setting.dimension, wait, limit, _main(fit))
    return unraised


@inlined
def _main(fit: Fit) -> int:
    return fit.own if fit.own else fit.arrival if fit.arrival else fit.departure


@inlined
def _keep_windows(slot: Slot, lists: Lists, fit: Fit, use: Use) -> None:
    slot.own_lo, slot.own_hi = lists.own_lo, lists.own_hi
    slot.arrival_lo, slot.arrival_hi = lists.arrival_lo, lists.arrival_hi
    slot.departure_lo, slot.departure_hi = lists.departure_lo, lists.departure_hi
    slot.piece, slot.late, slot.tardy, slot.slack_max = _main(fit), use.late, use.tardy, use.slack_max
    slot.wait_cost, slot.tardy_cost = use.slack_cost * slot.wait, use.tardy_cost
