"""Score one tour on each of many small instances, without making a problem of each."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evaluator.arrays.layout import Arrays
from evaluator.arrays.run import NO_NUMBERS, Instances
from evaluator.arrays.work import Figures
from evaluator.kernel.engine.runner import Runner
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.floats import as_float64
from evaluator.model.network import ROUNDINGS
from evaluator.problem.batch import Scores, scores_of
from evaluator.problem.problem import Problem
from evaluator.problem.threads import threads_for
from evaluator.problem.tours import refuse_entries, rows_of, whole_rows

_Numbers = NDArray[np.float64]


def score_instances(
    coordinates: ArrayLike,
    tours: ArrayLike,
    demands: ArrayLike | None = None,
    capacity: ArrayLike | None = None,
    windows: ArrayLike | None = None,
    service_times: ArrayLike | None = None,
    rounding: str | None = None,
    threads: int | None = None,
) -> Scores:
    """Judge one tour on each of many TSP, CVRP or VRPTW instances of one size, as ``Problem.from_arrays`` would.

    Args:
        coordinates: Of shape [instances, nodes, 2]. Node 0 is the depot.
        tours: Of shape [instances, length]: node numbers, with 0 between routes and as padding.
        demands: Of shape [instances, nodes]: what each node receives from the depot.
        capacity: Of every vehicle: one number, or one for each instance.
        windows: Of shape [instances, nodes, 2]: each node's earliest and latest start. The depot's is the shift.
        service_times: Of shape [instances, nodes], or one number for all the clients.
        rounding: For each leg, as ``load`` explains. None rounds nothing.
        threads: As for ``Problem.score``.

    Raises:
        InputError: If a shape or a number is wrong. It names the first instance that has such a number.
    """
    if rounding is not None and not (isinstance(rounding, str) and rounding in ROUNDINGS):
        raise InputError(f"rounding: expected one of {', '.join(ROUNDINGS)}, found {shown(rounding)}")
    if (demands is None) != (capacity is None):
        raise InputError("give demands and capacity together, or neither")
    points = _array("coordinates", coordinates)
    if points.ndim != 3 or points.shape[1] < 2 or points.shape[2] != 2:
        raise InputError(
            f"coordinates: expected shape (instances, nodes, 2), with the depot as node 0 and at least one client; "
            f"found shape {points.shape}"
        )
    count, nodes, _ = points.shape
    limits.check_count("nodes in one instance", nodes)
    given = {
        "coordinates": points,
        "demands": NO_NUMBERS if demands is None else _shaped("demands", _array("demands", demands), count, nodes),
        "windows": NO_NUMBERS if windows is None else _windows(windows, count, nodes),
        "service_times": NO_NUMBERS if service_times is None else _service_times(service_times, count, nodes),
    }
    rows, capacities = _tours(tours, count), NO_NUMBERS if capacity is None else _capacities(capacity, count)
    runner, threads = Runner(_arrays_of_any(nodes, rounding or "none")), threads_for(threads, rows.size)

    def score() -> Scores:
        flat = {name: _flat(each) for name, each in given.items()}
        wide, narrow = (
            Figures(**{name: each if each.dtype == kind else np.zeros(0, kind) for name, each in flat.items()})
            for kind in (np.float64, np.float32)
        )
        instances = Instances(wide, narrow, rows.ravel(), capacities, nodes, rows.shape[1])
        return scores_of(runner.judge_instances(instances, count, threads))

    scores = score()
    if np.isnan(scores.objective).any():  # the kernel's quick look is in doubt, so take a careful one
        refuse_entries(rows, rows < 0, 0, "is no node; pad with the depot, 0", "tours: instance")
        given = {name: as_float64(_checked(name, each)) for name, each in given.items()}
        scores = score()
    for name in ("demands", "service_times"):
        _warn_of_depots(name, given[name])
    return scores


@lru_cache(maxsize=8)
def _arrays_of_any(nodes: int, rounding: str) -> Arrays:
    return Problem.from_arrays(np.zeros((nodes, 2)), rounding=rounding)._built.arrays


def _tours(tours: Any, count: int) -> NDArray[np.int64]:
    rows = rows_of(tours)
    if len(rows) != count:
        raise InputError(f"tours: expected a row for each of the {count:,} instances, found {len(rows):,}")
    limits.check_count("stops in one schedule", rows.shape[1])
    return np.require(whole_rows(rows, 0, "tours: instance"), np.int64, ("C", "A"))


def _capacities(capacity: Any, count: int) -> _Numbers:
    given = _array("capacity", capacity)
    if given.shape not in ((), (1,), (count,), (count, 1)):
        raise InputError(
            f"capacity: expected one number, or one for each of the {count:,} instances; found shape {given.shape}"
        )
    return np.full(count, as_float64(_checked("capacity", given.ravel() if given.ndim else given)))


def _windows(windows: Any, count: int, nodes: int) -> NDArray[Any]:
    bounds = _checked("windows", _shaped("windows", _array("windows", windows), count, nodes, 2))
    wrong = (bounds[..., 0] > bounds[..., 1]) | (bounds[..., 0] == math.inf)
    if wrong.any():
        instance, node = np.argwhere(wrong)[0].tolist()
        raise InputError(f"instance {instance}: windows[{node}]: ends before it starts, or never opens")
    return bounds


def _service_times(service_times: Any, count: int, nodes: int) -> NDArray[Any]:
    given = _array("service_times", service_times)
    if given.ndim:
        return _shaped("service_times", given, count, nodes)
    return np.tile(np.append(0.0, np.full(nodes - 1, as_float64(_checked("service_times", given)))), (count, 1))


def _warn_of_depots(name: str, values: NDArray[Any]) -> None:
    for instance in np.flatnonzero(values[:, 0])[:1].tolist() if values.size else ():
        import logging

        logging.getLogger("evaluator").warning("instance %d: %s[0] is the depot's, and is not applied", instance, name)


def _array(name: str, values: Any) -> NDArray[Any]:
    try:
        given = np.asarray(values)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"{name}: {_ragged(values) or f'cannot be read as an array: {error}'}") from None
    if given.dtype.kind not in "iuf":
        hint = "; convert one of objects with astype(float)" * (
            isinstance(values, np.ndarray) and given.dtype == object
        )
        raise InputError(f"{name}: expected an array of numbers, found {shown(values)}{hint}")
    if np.ma.is_masked(values):
        _refuse(name, np.ma.getmaskarray(values), "is masked")
    return given


def _ragged(values: Any) -> str | None:
    if isinstance(values, list | tuple):
        sizes = [len(each) if hasattr(each, "__len__") and getattr(each, "shape", None) != () else 0 for each in values]
        for instance, size in enumerate(sizes):
            if size != sizes[0]:
                return f"instance {instance} has {size} nodes and instance 0 has {sizes[0]}; score each size apart"
    return None


def _shaped(name: str, given: NDArray[Any], *shape: int) -> NDArray[Any]:
    if given.shape != shape:
        raise InputError(
            f"{name}: expected shape {shape}, by instance and by node, with the depot as node 0; found {given.shape}"
        )
    return given


def _flat(given: NDArray[Any]) -> NDArray[Any]:
    """Copied only if it must be. 32-bit floats stay so, since the kernel widens them sooner."""
    is_readable = given.dtype in (np.float32, np.float64)
    return np.require(given if is_readable else as_float64(given), requirements=("C", "A")).ravel()


def _checked(name: str, given: NDArray[Any]) -> NDArray[Any]:
    most, least = np.float64(limits.MAGNITUDE), np.float64(-limits.MAGNITUDE if name == "coordinates" else 0)
    wrong = ~((given >= least) & (given <= most))
    if name in ("capacity", "windows"):
        wrong &= given != math.inf
    if wrong.any():
        _refuse(name, wrong, f"expected a number from {least:g} to {most:g}, found {given[wrong][0]}")
    return given


def _refuse(name: str, wrong: NDArray[np.bool_], cause: str) -> None:
    at = np.argwhere(wrong)[0].tolist()
    raise InputError(f"instance {at[0]}: {name}{at[1:] or ''}: {cause}" if at else f"{name}: {cause}")
