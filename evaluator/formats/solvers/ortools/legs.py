"""Transits and arc costs as matrices by node, read once for each class of vehicles that may differ in them."""

import hashlib
from collections.abc import Callable, Sequence
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.solvers.ortools.view import Indexing

Legs = NDArray[np.float64]  # NaN where no vehicle that has it could go
Getter = Callable[[int, int, int], int]  # from two indices and a vehicle


class LegReader:
    """A node may be the start or end of several vehicles, under several indices. Their legs need not be equal."""

    def __init__(self, indexing: Indexing, size: int) -> None:
        self._indexing, self._size = indexing, size
        self._tasks = indexing.tasks
        self._task_nodes = [indexing.nodes[index] for index in self._tasks]

    def by_vehicle(self, getter: Getter, classes: Sequence[int], fixed: Sequence[int] | None = None) -> list[Legs]:
        """Vehicles with equal legs share one matrix. ``fixed`` is taken off each one's first leg."""
        inner: dict[bytes, Legs] = {}
        known: dict[bytes, list[Legs]] = {}
        digests: dict[int, bytes] = {}
        found = []
        for vehicle, kind in enumerate(classes):
            if kind not in digests:
                between = self._between_tasks(getter, vehicle)
                digests[kind] = hashlib.sha256(between.data).digest()
                inner.setdefault(digests[kind], between)
            start, end = self._indexing.starts[vehicle], self._indexing.ends[vehicle]
            out = self._row(getter, start, vehicle) - (fixed[vehicle] if fixed else 0)
            back = np.fromiter(map(getter, self._tasks, repeat(end), repeat(vehicle)), np.float64, len(self._tasks))
            ends = (self._indexing.nodes[start], self._task_nodes), (self._task_nodes, self._indexing.nodes[end])
            alike = known.setdefault(digests[kind], [])
            legs = next((each for each in alike if _fits(each[ends[0]], out) and _fits(each[ends[1]], back)), None)
            if legs is None:
                alike.append(legs := inner[digests[kind]].copy())
            legs[ends[0]], legs[ends[1]] = out, back
            found.append(legs)
        return found

    def _row(self, getter: Getter, origin: int, vehicle: int) -> NDArray[np.float64]:
        return np.fromiter(map(getter, repeat(origin), self._tasks, repeat(vehicle)), np.float64, len(self._tasks))

    def _between_tasks(self, getter: Getter, vehicle: int) -> Legs:
        legs = np.full((self._size, self._size), np.nan)
        columns = np.array(self._task_nodes)
        for index, node in zip(self._tasks, self._task_nodes, strict=True):
            legs[node, columns] = self._row(getter, index, vehicle)
        np.fill_diagonal(legs, np.nan)
        return legs


def _fits(present: NDArray[np.float64], wanted: NDArray[np.float64]) -> bool:
    return bool(np.isnan(present).all() or np.array_equal(present, wanted))


def distinct(legs: Sequence[Legs]) -> list[Legs]:
    return list({id(each): each for each in legs}.values())


def by_origin(legs: Legs) -> NDArray[np.float64] | None:
    """Each node's transit, if that does not depend on where the vehicle goes next, as a demand does not."""
    least, most = np.fmin.reduce(legs, axis=1), np.fmax.reduce(legs, axis=1)
    return np.nan_to_num(least) if np.array_equal(least, most, equal_nan=True) else None
