"""Every place for one job, or for a vehicle's breaks, on some routes, and the kernel's verdict on each."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import kinds
from evaluator.arrays.bits import NONE
from evaluator.explain.plan import Plan, Tokens
from evaluator.explain.trials import TOKENS_AT_ONCE, Block, Trials

_KEPT = 20_000  # a pattern of up to this many cells is made once


class Host(NamedTuple):
    """A route that a job might join, and what it costs without the job."""

    vehicle: int
    route: Tokens
    cost: float


class Miss(NamedTuple):
    """A vehicle's nearest place. ``distance`` orders misses, and ``kinds`` is 0 for a place that fits.

    The kinds that only the whole schedule shows are ``across`` too.
    """

    distance: tuple[bool, int, float, int]
    kinds: int
    across: int
    place: int


class Places:
    """Places are numbered through the hosts, of which there is at least one, and for each through ``arrangements``.

    The tasks of an arrangement keep their order. A ``job`` that is being placed is not repeated by a host that has it.
    """

    def __init__(
        self,
        plan: Plan,
        trials: Trials,
        arrangements: list[Tokens],
        hosts: list[Host],
        stop_early: bool = False,
        job: int = NONE,
    ) -> None:
        self.hosts, self._arrangements = hosts, arrangements
        counts = [len(arrangements) * place_count(len(host.route), len(arrangements[0])) for host in hosts]
        self.firsts = np.cumsum([0, *counts])
        self._host_of = np.repeat(np.arange(len(hosts)), counts)
        self.verdicts = trials.judge(self._blocks(), stop_early)
        for at, host in enumerate(hosts if plan.repeats else ()):
            if (plan.repeats.get(host.vehicle, set()) - {job}).intersection(plan.jobs_on(host.route)):
                self.verdicts.kinds[self.firsts[at] : self.firsts[at + 1]] |= 1 << kinds.DUPLICATE_TASK
        self._alone = self.verdicts.kinds.copy()

    def _blocks(self) -> Iterator[Block]:
        for host, tasks in product(self.hosts, self._arrangements):
            tokens = np.array(host.route + tasks, np.uint32)
            for pattern in _patterns(len(host.route), len(tasks)):
                yield host.vehicle, tokens.take(pattern)

    def route(self, place: int) -> tuple[int, Tokens]:
        """The vehicle, and its route with the job in that place."""
        at = self._host_of[place]
        host = self.hosts[at]
        route = list(host.route)
        positions = _positions(len(route), len(self._arrangements[0]))
        arrangement, row = divmod(place - self.firsts[at], len(positions))
        for position, task in zip(positions[row].tolist(), self._arrangements[arrangement], strict=True):
            route.insert(position, task)
        return host.vehicle, tuple(route)

    def fitting(self) -> list[int]:
        """The places that break no rule, by what they add to their route's cost."""
        sound = self.verdicts.sound
        added = self.verdicts.cost[sound] - np.array([host.cost for host in self.hosts])[self._host_of[sound]]
        return list(sound[np.argsort(added, kind="stable")].tolist())

    def nearest(self, *then_by: Any) -> dict[int, Miss]:
        """By vehicle, the place that breaks the fewest kinds of rule, then by the least in all, then least often.

        One whose route breaks no rule by itself comes before all others.
        """
        verdicts = self.verdicts
        distances = self._alone != 0, np.bitwise_count(verdicts.kinds), verdicts.excess, verdicts.violations, *then_by
        places = np.lexsort((*distances[::-1], self._host_of))[self.firsts[:-1]]
        figures = zip(*(each[places].tolist() for each in distances), strict=True)
        masks = verdicts.kinds[places]
        misses = map(Miss, figures, masks.tolist(), (masks & ~self._alone[places]).tolist(), places.tolist())
        nearest: dict[int, Miss] = {}
        for host, miss in zip(self.hosts, misses, strict=True):
            nearest[host.vehicle] = min(miss, nearest.get(host.vehicle, miss))
        return nearest

    def best(self) -> list[Host]:
        """For each vehicle, its route with the nearest place, and of those the cheapest."""
        places = [miss.place for miss in self.nearest(self.verdicts.cost).values()]
        return [Host(*self.route(place), self.hosts[self._host_of[place]].cost) for place in places]


def place_count(length: int, tasks: int) -> int:
    return math.comb(length + tasks, tasks)


@lru_cache(4)
def _positions(length: int, tasks: int) -> NDArray[np.intp]:
    """For each place, where the job's tasks are in the new route."""
    if tasks not in (1, 2):
        return np.array(list(combinations(range(length + tasks), tasks)), np.intp)
    return np.arange(length + 1)[:, None] if tasks == 1 else np.column_stack(np.triu_indices(length + 2, 1))


def _patterns(length: int, tasks: int) -> Iterator[NDArray[np.intp]]:
    """For each place, the new route as indices into the old one followed by the job's tasks."""
    if place_count(length, tasks) * (length + tasks) <= _KEPT:
        yield _small_pattern(length, tasks)
        return
    positions, step = _positions(length, tasks), 1 + TOKENS_AT_ONCE // (length + tasks)
    for first in range(0, len(positions), step):
        yield _pattern(length, positions[first : first + step])


@lru_cache(256)
def _small_pattern(length: int, tasks: int) -> NDArray[np.intp]:
    return _pattern(length, _positions(length, tasks))


def _pattern(length: int, positions: NDArray[np.intp]) -> NDArray[np.intp]:
    count, tasks = positions.shape
    pattern = np.tile(np.arange(length + tasks), (count, 1))
    for column in positions.T:
        pattern -= np.arange(length + tasks) > column[:, None]
    pattern[np.arange(count)[:, None], positions] = length + np.arange(tasks)
    return pattern
