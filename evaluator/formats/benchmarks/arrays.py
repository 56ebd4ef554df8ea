"""An instance given as arrays by node, with the depot as node 0."""

import math
import numbers
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.benchmarks.instance import LEGS, Instance, VehicleKind, instance_model
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.floats import as_float64
from evaluator.model.model import Model
from evaluator.model.network import ROUNDINGS, Matrix, TransitGenerator

_Numbers = NDArray[np.float64]


class NodeArrays(NamedTuple):
    """``Problem.from_arrays`` explains each of these."""

    coordinates: Any
    matrix: Any
    demands: Any
    capacity: Any
    windows: Any
    service_times: Any
    vehicles: Any
    rounding: Any


def read_arrays(given: NodeArrays, warnings: list[str]) -> Model:
    if given.rounding not in ROUNDINGS:
        raise InputError(f"rounding: expected one of {', '.join(ROUNDINGS)}, found {shown(given.rounding)}")
    if (given.demands is None) != (given.capacity is None):
        raise InputError("give demands and capacity together, or neither")
    instance = _travel(given)
    size = instance.size
    capacity: tuple[float, ...] = ()
    if given.demands is not None:
        limit = _numbers("capacity", given.capacity, endless=True)
        _check_shape("capacity", limit, (), (limit.size,))
        shapes = [(size,)] * (limit.size == 1) + [(size, limit.size)]
        instance.deliveries = _check_shape("demands", _numbers("demands", given.demands), *shapes).reshape(size, -1)
        capacity = tuple(limit.ravel().tolist())
    if given.windows is not None:
        instance.windows = _check_shape("windows", _numbers("windows", given.windows, endless=True), (size, 2))
        opens, closes = instance.windows.T
        for node in np.flatnonzero((opens > closes) | (opens == math.inf))[:1].tolist():
            raise InputError(f"windows[{node}]: ends before it starts, or never opens")
    if given.service_times is not None:
        times = _check_shape("service_times", _numbers("service_times", given.service_times), (), (size,))
        instance.service = times if times.ndim else np.append(0.0, np.full(size - 1, times))
    count = size - 1 if given.vehicles is None else given.vehicles
    if not isinstance(count, numbers.Integral) or isinstance(count, bool) or int(count) < 1:
        raise InputError(f"vehicles: expected a whole number from 1, found {shown(count)}")
    limits.check_count("vehicles", int(count))
    instance.vehicles = [VehicleKind(capacity)] * int(count)
    return instance_model(instance, warnings)


def _travel(given: NodeArrays) -> Instance:
    """Beside a matrix, coordinates only draw the map."""
    if given.coordinates is None and given.matrix is None:
        raise InputError("give coordinates or a matrix")
    with suppress(TypeError):  # what has no length is refused below
        limits.check_count("rows of a matrix", len(given.matrix), limits.MATRIX_SIDE)
    points = None if given.coordinates is None else _numbers("coordinates", given.coordinates, -limits.MAGNITUDE)
    legs = None if given.matrix is None else _numbers("matrix", given.matrix)
    size = max([2, *(len(each) for each in (legs, points) if each is not None and each.ndim)])
    generator = TransitGenerator(LEGS, metric="euclidean", rounding=given.rounding)
    if legs is not None:
        generator = TransitGenerator(LEGS, Matrix(_check_shape("matrix", legs, (size, size))), rounding=given.rounding)
    if points is not None:
        _check_shape("coordinates", points, (size, 2))
    return Instance(size, generator, (), coordinates=points)


def _numbers(name: str, values: Any, least: float = 0.0, endless: bool = False) -> _Numbers:
    """A checked copy. ``endless`` allows infinity."""
    try:
        given = np.asarray(values)
    except (TypeError, ValueError, RuntimeError):
        given = np.asarray(None)
    if given.dtype.kind not in "iuf" or np.ma.is_masked(values):
        raise InputError(f"{name}: expected an array of numbers, found {shown(values)}")
    limits.check_count(f"numbers in {name}", given.size, limits.MATRIX_SIDE**2)
    array = as_float64(given)
    wrong = ~((array >= least) & ((array <= limits.MAGNITUDE) | (endless & (array == math.inf))))
    if wrong.any():
        at = np.argwhere(wrong)[0].tolist()
        found = f"expected a number from {least:g} to {limits.MAGNITUDE:g}, found {array[tuple(at)]}"
        raise InputError(f"{name}{at or ''}: {found}")
    return array


def _check_shape(name: str, array: _Numbers, *shapes: tuple[int, ...]) -> _Numbers:
    if array.shape not in shapes or not array.size:
        wanted = " or ".join(f"shape {shape}" if shape else "one number" for shape in shapes)
        raise InputError(
            f"{name}: expected {wanted}, found shape {array.shape}; give one instance, with the depot as node 0"
        )
    return array
