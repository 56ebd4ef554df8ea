"""Limits on a whole route: duration, travel time, distance, tasks and trips."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, flag_excess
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
    trips = _check_reloads(run, profile) if state.flags & bits.RELOAD else min(state.tasks, 1)
    if trips > profile.max_trips:
        flag_excess(run, kinds.MAX_TRIPS, NONE, NONE, float(trips), profile.max_trips, NONE)


@rule
def _check_reloads(run: Run, profile: Profile) -> int:
    """Flag the reloads that this vehicle may not use, and return the number of trips that serve a task."""
    trips, counted = 0, False
    for index in range(run.work.state[0].size):
        stop = run.work.stops[index]
        if stop.flags & bits.TASK and not counted:
            trips, counted = trips + 1, True
        elif stop.flags & bits.RELOAD:
            counted = False
            if profile.reloads != NONE and not permits(run, profile.reloads, stop.site):
                flag(run, kinds.VEHICLE_NOT_ALLOWED, 0, index, NONE)
    return trips
