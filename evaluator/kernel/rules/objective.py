"""What a route costs."""

from typing import NamedTuple

import numpy as np

from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import noise
from evaluator.kernel.rules.soft_limits import duration_cost, soft_cost
from evaluator.kernel.walk import Totals


class Cost(NamedTuple):
    travel: float
    stops: float
    timing: float


@inlined
def _whole(value: float) -> float:
    return float(np.floor(value + noise(value)))


@inlined
def add_work(cost: Cost, profile: Profile, setting: Setting, totals: Totals) -> Cost:
    """The cost so far, plus that of one dimension's travel and tasks."""
    travel = setting.travel_cost * (_whole(totals.travel) if profile.whole_numbers else totals.travel)
    return Cost(cost.travel + travel, cost.stops + setting.task_cost * totals.tasks, cost.timing)


@inlined
def add_cost(run: Run, cost: Cost, profile: Profile, setting: Setting, totals: Totals) -> Cost:
    """The cost so far, plus one dimension's."""
    travel, stops, timing = add_work(cost, profile, setting, totals)
    stops += setting.location_cost * totals.locations
    if setting.is_priced or not setting.is_time:
        timing += _window_cost(setting, totals)
    if setting.prices_hi:
        timing += soft_cost(run, setting, totals)
    return Cost(travel, stops, timing)


@inlined
def timing_cost(run: Run, setting: Setting, totals: Totals) -> float:
    """All that another timing could change."""
    return _window_cost(setting, totals) + duration_cost(run, setting, totals.end - totals.departure)


@inlined
def _window_cost(setting: Setting, totals: Totals) -> float:
    wait = setting.wait_cost * totals.wait + totals.wait_cost
    tardy = setting.tardy_cost * totals.tardy + totals.tardy_cost
    return wait + tardy + totals.early_cost


@inlined
def route_cost(profile: Profile, cost: Cost) -> float:
    if profile.whole_numbers:
        return profile.fixed_cost + _whole(cost.travel + 0.5) + _whole(cost.stops) + cost.timing
    return profile.fixed_cost + cost.travel + cost.stops + cost.timing


@inlined
def record_costs(run: Run, setting: Setting, totals: Totals) -> None:
    costs = run.log.costs[run.work.state[0].route * run.arrays.dimensions + setting.dimension]
    costs.travel = setting.travel_cost * totals.travel
    costs.task = setting.task_cost * totals.tasks
    costs.location = setting.location_cost * totals.locations
    costs.wait = setting.wait_cost * totals.wait + totals.wait_cost
    costs.tardy = setting.tardy_cost * totals.tardy + totals.tardy_cost
    costs.early = totals.early_cost


@rule
def record_timetable(run: Run, setting: Setting) -> None:
    """Copy the slots of the last walk to the log, with each stop's share of the cost."""
    state = run.work.state[0]
    for index in range(state.size):
        cell = (state.visits + index) * run.arrays.dimensions + setting.dimension
        run.log.timetable[cell] = run.work.slots[index]
        slot = run.log.timetable[cell]
        slot.travel_cost = setting.travel_cost * slot.travel
        slot.task_cost = setting.task_cost * (slot.task_quantity + slot.delay)
        slot.location_cost = setting.location_cost * slot.location_quantity
        slot.wait_cost += setting.wait_cost * slot.wait
        slot.tardy_cost += setting.tardy_cost * slot.tardy
