"""Limits on a whole route: duration, travel time, distance, tasks, stops and trips."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, flag_excess, log, tally
from evaluator.kernel.rules.numbers import exceeds, exceeds_at, permits
from evaluator.kernel.walk import Totals


@inlined
def check_totals(run: Run, setting: Setting, totals: Totals) -> None:
    span = totals.end - totals.departure
    if span > setting.max_span and exceeds_at(run, span, setting.max_span, totals.end):
        kind = kinds.MAX_DURATION if setting.is_time else kinds.MAX_DISTANCE
        flag_excess(run, kind, NONE, setting.dimension, span, setting.max_span, NONE)
    if exceeds(run, totals.travel, setting.max_travel):
        flag_excess(run, kinds.MAX_TRAVEL_TIME, NONE, setting.dimension, totals.travel, setting.max_travel, NONE)


@inlined
def check_counts(run: Run, profile: Profile) -> None:
    state = run.work.state[0]
    if state.tasks > profile.max_tasks:
        flag_excess(run, kinds.MAX_TASKS, NONE, NONE, float(state.tasks), profile.max_tasks, NONE)
    if state.size > profile.max_stops:
        _check_stops(run, profile)
    trips = _check_refills(run, profile) if state.flags & (bits.RELOAD | bits.STATION) else min(state.tasks, 1)
    if trips > profile.max_trips:
        flag_excess(run, kinds.MAX_TRIPS, NONE, NONE, float(trips), profile.max_trips, NONE)


@rule
def _check_stops(run: Run, profile: Profile) -> None:
    count = 0.0
    for index in range(run.work.state[0].size):
        count += run.work.stops[index].flags & (bits.WORK | bits.BREAK_STOP) != 0
    if count > profile.max_stops:
        tally(run, kinds.MAX_TASKS, 1, count - profile.max_stops)
        log(run, kinds.MAX_TASKS, bits.EVERY_STOP, NONE, NONE, count, profile.max_stops, NONE)


@rule
def _check_refills(run: Run, profile: Profile) -> int:
    """Flag the reloads and stations that it may not use, or not again. Returns how many trips serve a task."""
    state = run.work.state[0]
    state.sweep += 1
    trips, counted = 0, False
    for index in range(state.size):
        stop = run.work.stops[index]
        if stop.flags & bits.TASK and not counted:
            trips, counted = trips + 1, True
        elif stop.flags & (bits.RELOAD | bits.STATION):
            counted = counted and not stop.flags & bits.RELOAD
            allowed = profile.reloads if stop.flags & bits.RELOAD else profile.stations
            if allowed != NONE and not permits(run, allowed, stop.site):
                flag(run, kinds.VEHICLE_NOT_ALLOWED, 0, index, NONE)
            if stop.flags & bits.ONCE and run.work.passed[stop.site] == state.sweep:
                flag(run, kinds.DUPLICATE_TASK, 0, index, stop.site)
            run.work.passed[stop.site] = state.sweep
    return trips
