"""The largest loads aboard a vehicle, or in one of its compartments, after each stop."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from evaluator.arrays import bits
from evaluator.model.errors import number
from evaluator.model.lookup import attribute_for
from evaluator.report.trace import Trace
from evaluator.report.words import job_name, series

_NAMED = 3
_NOTHING = 1e-9


class Overload:
    """The causes on one route, in one dimension. Stops are asked about in their order."""

    def __init__(self, trace: Trace, route: int, dimension: int, compartment: int = bits.NONE) -> None:
        self._trace, self._route, self._dimension, self._compartment = trace, route, dimension, compartment
        self._changes, self._stop = self._changes_by_stop(), -1
        self._aboard: dict[str, float] = {}
        self._largest: list[tuple[float, str]] = []  # a heap, which may hold amounts that have since changed
        self._total = self._unowned = 0.0

    def cause(self, stop: int) -> str | None:
        while self._stop < stop:
            self._stop += 1
            for owner, amount in next(self._changes):
                self._add(owner, amount)
            if abs(self._total) <= _NOTHING:
                self._aboard, self._largest, self._unowned = {}, [], 0.0
        loads = [f"{owner} ({number(amount)})" for owner, amount in self._top().items()]
        if not loads:
            return None
        where = "aboard" if self._compartment == bits.NONE else "in it"
        if len(loads) == 1:
            text = f"the only load {where} is {loads[0]}"
        else:
            text = f"the {'largest ' * (len(self._aboard) > _NAMED)}loads {where} are {series(loads, _NAMED)}"
        return text + f", less {number(self._unowned)} that other stops have unloaded" * (self._unowned > _NOTHING)

    def _add(self, owner: str, amount: float) -> None:
        """What a stop unloads beyond its own job's goods is nobody's in particular."""
        self._total += amount
        held = self._aboard.pop(owner, 0.0) + amount
        if held > _NOTHING:
            self._aboard[owner] = held
            heapq.heappush(self._largest, (-held, owner))
        else:
            self._unowned -= held

    def _top(self) -> dict[str, float]:
        top: dict[str, float] = {}
        while self._largest and len(top) < _NAMED:
            amount, owner = heapq.heappop(self._largest)
            if self._aboard.get(owner) == -amount:
                top[owner] = -amount
        for owner, amount in top.items():
            heapq.heappush(self._largest, (-amount, owner))
        return top

    def _changes_by_stop(self) -> Iterator[list[tuple[str, float]]]:
        """What comes aboard or leaves at each stop, and whose it is."""
        trace, route = self._trace, self._route
        slots, visits = trace.slots(route, self._dimension), trace.visits(route)
        changes: dict[int, list[tuple[str, float]]] = defaultdict(list)
        opening = 0
        collected: list[tuple[str, float]] = []
        on_the_way = slots["start"] - np.append(0.0, slots["end"][:-1])  # by travel, triggers, or a window's opening
        figures = np.column_stack([slots["task_quantity"], slots["location_quantity"], on_the_way]).tolist()
        for stop, (site, compartment) in enumerate(visits[["site", "compartment"]].tolist()):
            job, (task, location, added) = trace.job(site), figures[stop]
            if job is None and not trace.arrays.sites["flags"][site] & (bits.ANY_BREAK | bits.STATION):
                changes[stop], opening, collected = [(owner, -amount) for owner, amount in collected], stop, []
            if self._compartment not in (bits.NONE, compartment):
                continue
            owner = job_name(job.id) if job else f"that of {trace.stop_name(route, stop)}"
            delivery, pickup = self._goods(site) if job else (0.0, 0.0)
            changes[opening].append((owner, delivery))
            changes[stop].append((owner, task))
            collected.append((owner, pickup))
            if self._compartment == bits.NONE:
                changes[stop].append((f"that of location {trace.location(site)}", location))
                changes[stop].append(("what is added between stops" if stop else owner, added))
        if trace.dimensions[self._dimension].preloaded:
            self._add_preload(changes, float(slots["end"][0]) - sum(amount for _, amount in changes[0]))
        return ([each for each in changes[stop] if each[1]] for stop in range(len(visits)))

    @staticmethod
    def _add_preload(changes: dict[int, list[tuple[str, float]]], preload: float) -> None:
        """It is for those who unload more than they have loaded, from the first of them on, as far as it goes."""
        held: dict[str, float] = defaultdict(float)
        shares = []
        for owner, amount in [each for stop in sorted(changes) for each in changes[stop]]:
            share = min(preload, max(0.0, -held[owner] - amount))
            held[owner] += amount + share
            preload -= share
            shares.append((owner, share))
        changes[0][:0] = shares

    def _goods(self, site: int) -> tuple[float, float]:
        """A task's delivery and pickup, as the route's vehicle takes them."""
        trace = self._trace
        task: Any = trace.built.owners[site]
        attribute = attribute_for(task.attributes, trace.dimensions[self._dimension].id, trace.vehicle(self._route))
        coef = trace.task_coef(self._route, self._dimension)
        return attribute.delivery * coef, attribute.pickup * coef
