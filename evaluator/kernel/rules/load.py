"""Capacity, negative load, and what a trip takes from its depot."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag_excess, is_timetabled
from evaluator.kernel.rules.attributes import delivery_at
from evaluator.kernel.rules.numbers import INF, exceeds


@inlined
def check_load(run: Run, setting: Setting, index: int, adds: bool, subtracts: bool, load: float) -> None:
    """A stop that adds may not end above the capacity, and one that subtracts may not end below zero."""
    if exceeds(run, load, setting.capacity) and adds:
        flag_excess(run, kinds.OVER_CAPACITY, index, setting.dimension, load, setting.capacity, bits.NONE)
    # Deliveries alone end at zero, whatever rounding makes of their sum.
    if exceeds(run, setting.minimum, load) and subtracts and not setting.only_falls:
        flag_excess(run, kinds.NEGATIVE_LOAD, index, setting.dimension, load, 0.0, bits.NONE)


@inlined
def only_falls(run: Run, setting: Setting) -> bool:
    """Whether the dimension holds nothing but one trip's deliveries, and no timetable asks for it stop by stop."""
    return setting.only_falls and not run.work.state[0].flags & bits.RELOAD and not is_timetabled(run)


@inlined
def check_falling_load(run: Run, setting: Setting) -> None:
    """It is greatest as the vehicle sets out, so it needs no walk."""
    check_load(run, setting, 0, True, False, trip_deliveries(run, setting, 0))


@inlined
def trip_deliveries(run: Run, setting: Setting, opening: int) -> float:
    """The goods loaded at stop ``opening`` for the trip that it begins."""
    stops, size = run.work.stops, run.work.state[0].size
    index, total = opening + 1, 0.0
    while index < size and not stops[index].flags & bits.RELOAD:
        index, total = index + 1, total + delivery_at(run, setting, stops[index].site)
    return total * setting.task_coef


@rule
def trip_release(run: Run, opening: int) -> float:
    """When the last of the tasks of the trip that stop ``opening`` begins is released."""
    stops = run.work.stops
    release = -INF
    for index in range(opening + 1, run.work.state[0].size):
        if stops[index].flags & bits.RELOAD:
            break
        if stops[index].flags & bits.TASK:
            release = max(release, run.arrays.links[stops[index].site].release)
    return release
