"""The load with which a route starts and ends."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.findings import log, tally
from evaluator.kernel.purposes import EARLIEST
from evaluator.kernel.rules.numbers import exceeds
from evaluator.kernel.stops import is_shift_end
from evaluator.kernel.walk import full_walk


@rule
def find_preload(run: Run, setting: Setting) -> None:
    """Leave in the state the least start load that keeps the route's from falling below 0."""
    state = run.work.state[0]
    state.preload, state.effort, lowest = 0.0, 0, 0.0
    full_walk(run, setting, EARLIEST)
    for index in range(state.size):
        lowest = min(lowest, run.work.slots[index].end)
    state.preload = 0.0 - lowest


@rule
def check_end_loads(run: Run, setting: Setting) -> None:
    """After the walk. The last leg leads to the shift end, or with none it is what the last stop leaves aboard."""
    last = run.work.state[0].size - 1
    _check_range(run, setting, bits.START_LOAD, 0, run.work.slots[0].end)
    load = run.work.slots[last - 1 if is_shift_end(run, last) else last].end
    while run.work.stops[last].flags & bits.BREAK:
        last -= 1
    _check_range(run, setting, bits.END_LOAD, last, load)


@rule
def _check_range(run: Run, setting: Setting, which: int, index: int, load: float) -> None:
    at = setting.end_loads + (2 if which == bits.END_LOAD else 0)
    least, most = run.arrays.numbers[at], run.arrays.numbers[at + 1]
    if exceeds(run, load, most) or exceeds(run, least, load):
        kind, limit = (kinds.OVER_CAPACITY, most) if load > most else (kinds.NEGATIVE_LOAD, least)
        tally(run, kind, 1, abs(load - limit))
        log(run, kind, which, index, setting.dimension, load, limit, NONE)
