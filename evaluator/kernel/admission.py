"""Copy one instance's tour and figures into the scratch space, checking them, and widening those of 32 bits."""

import numpy as np

from evaluator.arrays.rows import Array
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, hot, inlined
from evaluator.kernel.rules.numbers import INF
from evaluator.model.limits import MAGNITUDE

_SMALLEST, _LARGEST = 1e-9, 1e6  # of the narrow floats that are widened here


@inlined
def admits(run: Run) -> bool:
    """False if the state's instance has a number out of range, or one that cannot be widened here.

    In ``work.tour``, the number of nodes stands for any that is unknown.
    """
    given, first = run.instances, run.work.state[0].candidate * run.instances.length
    wide, narrow, own, nodes, signs = given.wide, given.narrow, run.work.figures, given.nodes, 0
    for at in range(given.length):
        signs |= given.tours[first + at]
        run.work.tour[at] = min(given.tours[first + at], nodes)
    return (
        signs >= 0
        and _admits(run, wide.coordinates, narrow.coordinates, own.coordinates, 2 * nodes, -MAGNITUDE, MAGNITUDE)
        and _admits(run, wide.demands, narrow.demands, own.demands, nodes, 0.0, MAGNITUDE)
        and _admits(run, wide.windows, narrow.windows, own.windows, 2 * nodes, 0.0, INF)
        and _admits(run, wide.service_times, narrow.service_times, own.service_times, nodes, 0.0, MAGNITUDE)
    )


@hot
def _admits(
    run: Run, wide: Array[float], narrow: Array[float], own: Array[float], size: int, least: float, most: float
) -> bool:
    first, is_sound, is_whole = run.work.state[0].candidate * size, True, True
    for at in range(size if len(wide) else 0):
        own[at] = value = wide[first + at]
        is_sound &= (value >= least) & (value <= most)
    for at in range(size if len(narrow) else 0):
        own[at] = value = narrow[first + at]
        is_moderate = (abs(value) < _LARGEST) & (abs(value) >= _SMALLEST) | (value == 0)
        is_sound &= (value >= least) & is_moderate | (value == most) & (most == INF)
        is_whole &= value == np.rint(value)
    for at in range(size if is_sound and not is_whole else 0):
        own[at] = _widened(own[at])
    return is_sound


@inlined
def _widened(value: float) -> float:
    """As ``model.floats.widened``, without a branch, so that several are done at once.

    It finds the most decimal places whose steps are wider than the gap between 32-bit floats here. At most one such
    decimal has the value's bits. If none has, one more place is enough.
    """
    spread = value * (2.0**52 + 1)
    gap = abs(spread - spread * (1 - 2.0**-53)) * 2.0**-23  # the difference is the value's leading power of two
    power, gap = _raised(10.0, 10 * gap, 1e8)
    power, gap = _raised(power, gap, 1e4)
    power, gap = _raised(power, gap, 1e2)
    power, gap = _raised(power, gap, 1e1)
    power = either(abs(np.rint(value * power) - value * power) < gap / 2, power, 10 * power)
    return float(np.rint(value * power)) / power


@inlined
def _raised(power: float, gap: float, step: float) -> tuple[float, float]:
    """``gap`` is in steps of the last place, and is kept below 1."""
    return either(gap < 1 / step, power * step, power), either(gap < 1 / step, gap * step, gap)
