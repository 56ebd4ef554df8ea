"""The battery: it starts full, runs down with distance, and is filled at each station."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.findings import flag_excess
from evaluator.kernel.rules.numbers import exceeds


@rule
def check_battery(run: Run, profile: Profile, judge: bool) -> None:
    """Leave each stop's charge in the extras. ``work.legs`` holds the distances.

    Each stretch from one filling to the next is flagged at most once, at the first stop that is out of reach, with all
    that the stretch needs.
    """
    size = run.work.state[0].size
    used, stranded = 0.0, NONE
    run.work.extras[0].charge = profile.battery
    for index in range(1, size):
        used += profile.consumption * run.work.legs[index]
        run.work.extras[index].charge = profile.battery - used
        if stranded == NONE and exceeds(run, used, profile.battery):
            stranded = index
        fills = run.work.stops[index].flags & bits.STATION != 0
        if judge and stranded != NONE and (fills or index == size - 1):
            flag_excess(run, kinds.OUT_OF_CHARGE, stranded, NONE, used, profile.battery, index)
        if fills:
            run.work.extras[index].charged = min(used, profile.battery)
            used, stranded = 0.0, NONE
