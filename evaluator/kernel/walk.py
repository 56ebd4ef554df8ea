"""The walk: one dimension, from the shift start to the route's last stop, starting each stop as early as it may.

There is one walk. ``uses`` says what it has to look at, and a caller that passes a constant gets a copy of it with
everything else compiled out.
"""

from typing import NamedTuple

from evaluator.arrays import bits, kinds
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.findings import gives_up, tally
from evaluator.kernel.rules.attributes import attribute_at
from evaluator.kernel.rules.numbers import exceeds_at
from evaluator.kernel.rules.travel import measure_legs, travel_to
from evaluator.kernel.rules.windows import Lateness, add_lateness
from evaluator.kernel.stages import FIRST, FLOORS, Service, Start, arrival_at, check_end, keep, service_at, start_at


class Totals(NamedTuple):
    """What a walk adds up to. The windows' own three costs, ``locations`` and ``tardy`` are summed only with KEEP."""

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
    late: bool
    waits_too_long: bool


@inlined
def walk(run: Run, setting: Setting, uses: int, mode: int) -> Totals:
    stops = run.work.stops
    totals = Totals(setting.opening, setting.opening, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False, False)
    collected = 0.0  # goods to unload at the trip's end
    driven = 0.0  # of this leg, while waiting for a listed break
    lateness = Lateness(0.0, 0.0)
    before = stops[0]
    if uses & bits.PLANAR and uses & bits.DIRECT:
        measure_legs(run, setting)
    for index in range(run.work.state[0].size):
        stop = stops[index]
        attribute = attribute_at(run, setting, stop.site, uses)
        travel = travel_to(run, setting, before, stop, index, uses, mode & FIRST != 0)
        service = service_at(run, setting, index, attribute, collected, uses)

        arrival = arrival_at(run, setting, index, totals.end, travel, driven, uses, mode)
        start = start_at(run, setting, index, attribute, service.lists, arrival, driven, uses, mode)
        end = start.value + service.quantity

        check_end(run, setting, index, service, totals.end, end, uses, mode)
        if uses & bits.KEEP:
            keep(run.work.slots[index], travel, service, start, end)
        if uses & bits.ONE_WINDOW and not uses & bits.WINDOWS:
            lateness = add_lateness(lateness, attribute, start.value)
        totals = _added(totals, index, travel, service, start, end, uses)
        before, collected, driven = stop, service.collected, start.driven
    if lateness.stops:
        tally(run, kinds.WINDOW_LATE, int(lateness.stops), lateness.excess)
    return totals


@inlined
def _added(totals: Totals, index: int, travel: float, service: Service, start: Start, end: float, uses: int) -> Totals:
    departure, _, travelled, tasks, locations, wait, tardy, wait_cost, tardy_cost, early_cost, late, too_long = totals
    if index == 0:
        departure = start.value
    travelled += travel
    tasks += service.task
    if uses & bits.WINDOWS:
        wait += start.wait
        late |= start.use.late
        too_long |= start.waits_too_long
    if uses & bits.KEEP:
        locations += service.location
        tardy += start.use.tardy
        wait_cost += start.use.slack_cost * start.wait
        tardy_cost += start.use.tardy_cost
        early_cost += start.use.early_cost
    return Totals(
        departure, end, travelled, tasks, locations, wait, tardy, wait_cost, tardy_cost, early_cost, late, too_long
    )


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
            run, last_start, run.arrays.triggers[state.due].value, 0.0
        ):
            state.due += 1
        if state.due == known:
            break
    return _walk_everything(run, setting, mode)
