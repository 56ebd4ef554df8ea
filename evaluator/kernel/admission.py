"""Make one instance's numbers ready to be judged. Reading them in order here also brings them into the cache."""

import numpy as np

from evaluator.arrays.rows import Array
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, hot, inlined
from evaluator.kernel.rules.numbers import INF
from evaluator.model.limits import MAGNITUDE

_SMALLEST, _LARGEST = 1e-10, 1e6  # of the narrow floats that are widened here


@inlined
def admits(run: Run) -> bool:
    """False if the state's instance has a number out of range, or one that cannot be widened here."""
    given, instance = run.instances, run.work.state[0].candidate
    nodes, signs = given.nodes, 0
    for at in range(instance * given.length, (instance + 1) * given.length):
        signs |= given.tours[at]
    return (
        signs >= 0
        and _admits(given.coordinates, instance, 2 * nodes, -MAGNITUDE, MAGNITUDE, given.narrow[0])
        and _admits(given.demands, instance, nodes, 0.0, MAGNITUDE, given.narrow[1])
        and _admits(given.windows, instance, 2 * nodes, 0.0, INF, given.narrow[2])
        and _admits(given.service_times, instance, nodes, 0.0, MAGNITUDE, given.narrow[3])
    )


@hot
def _admits(values: Array[float], instance: int, size: int, least: float, most: float, is_narrow: bool) -> bool:
    first, last, faults = instance * size, min((instance + 1) * size, len(values)), 0
    for at in range(first, last):
        faults += not (values[at] >= least) & (values[at] <= most)
    if is_narrow and not faults:
        for at in range(first, last):
            magnitude = abs(values[at])
            faults += ((magnitude > 0) & (magnitude < _SMALLEST)) | ((magnitude >= _LARGEST) & (magnitude < INF))
            values[at] = _widened(float(np.float32(values[at])))
    return faults == 0


@inlined
def _widened(value: float) -> float:
    """As ``model.floats.widened``, without a branch, so that several are done at once."""
    size = abs(value)
    power = _raised(size, _raised(size, _raised(size, _raised(size, 1.0, 1e8), 1e4), 1e2), 1e1)  # for six digits
    decimal = _shorter(value, power * 1e2, _shorter(value, power * 1e3, value))
    return _shorter(value, power, _shorter(value, power * 1e1, decimal))


@inlined
def _raised(size: float, power: float, step: float) -> float:
    return either(size * (power * step) < _LARGEST, power * step, power)


@inlined
def _shorter(value: float, power: float, longer: float) -> float:
    decimal = float(np.rint(value * power)) / power
    return either(float(np.float32(decimal)) == value, decimal, longer)
