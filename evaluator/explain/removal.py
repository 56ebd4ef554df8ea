"""The fewest jobs without which a route breaks no rule."""

import math
from collections.abc import Iterator
from itertools import chain, combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import kinds
from evaluator.explain.across import charge
from evaluator.explain.plan import Change, Plan, Tokens
from evaluator.explain.relocation import Tools
from evaluator.explain.trials import TOKENS_AT_ONCE, Block, Verdicts
from evaluator.report.details import Details
from evaluator.report.trace import Found

# No other job's going cures these, so a job that has one must go itself.
_ITS_OWN = (kinds.DUPLICATE_TASK, kinds.SPLIT_JOB, kinds.DROPOFF_BEFORE_PICKUP, kinds.VEHICLE_NOT_ALLOWED)
_OF_A_STOP = (kinds.VEHICLE_NOT_ALLOWED, kinds.DUPLICATE_TASK)


class Removal(NamedTuple):
    """``route`` is what is left. ``strays`` are the positions, in the route as it was, of other ids that go.

    ``whole`` is the route without those alone. If it ``fails``, no jobs were found whose going mends it.
    """

    jobs: list[int]
    exact: bool
    strays: list[int]
    route: Tokens
    whole: Tokens
    fails: bool = False


def fewest_jobs(tools: Tools, vehicle: int) -> Removal:
    plan = tools.plan
    strays = _strays(plan, vehicle)
    whole = tuple(token for at, token in enumerate(plan.routes[vehicle]) if at not in strays)
    certain = plan.jobs_at_fault(vehicle, *_ITS_OWN)
    search = _Search(tools, vehicle, plan.without(whole, certain))
    chosen, exact = search.fewest()
    if chosen is None:
        return Removal([], exact, sorted(strays), whole, whole, fails=True)
    gone = certain | {search.jobs[at] for at in chosen}
    jobs = [job for job in plan.jobs_on(whole) if job in gone]
    return Removal(jobs, exact, sorted(strays), plan.or_empty(vehicle, plan.without(whole, gone)), whole)


def _strays(plan: Plan, vehicle: int) -> set[int]:
    details, route = plan.details, plan.routes[vehicle]
    strays = {at for at, token in enumerate(route) if plan.is_break(token) and token in route[:at]}
    is_walked = len(details.visits(plan.route_of[vehicle])) > 0 if vehicle in plan.route_of else False
    for found in plan.faults[vehicle]:
        if found.kind == kinds.UNKNOWN_TASK:
            strays.add(found.other - int(details.candidates.route_offsets[found.route]))
        elif found.kind in _OF_A_STOP and _site_of(details, found) >= plan.arrays.tasks and is_walked:
            strays.add(int(details.visits(found.route)["entry"][found.stop]) - 1)
    return strays


def _site_of(details: Details, found: Found) -> int:
    """A repeat names its own, since a route with no task has no stops to look it up in."""
    return found.other if found.kind == kinds.DUPLICATE_TASK else details.site(found.route, found.stop)


def _one_more(sets: NDArray[np.intp], count: int) -> NDArray[np.intp]:
    """From all rising rows of one length of the numbers below ``count``, all that are one longer."""
    lasts = sets[:, -1] if sets.shape[1] else np.array([-1])
    rows, added = np.nonzero(np.arange(count) > lasts[:, None])
    return np.column_stack([sets[rows], added])


class _Search:
    """A job goes by its index in ``jobs`` here. Only a vehicle that drives when empty can break a rule without all."""

    def __init__(self, tools: Tools, vehicle: int, route: Tokens) -> None:
        self._tools, self._vehicle, self._tokens = tools, vehicle, np.array(route, np.uint32)
        self.jobs = tools.plan.jobs_on(route)
        index = {job: at for at, job in enumerate(self.jobs)}
        self._job_at = np.array([index.get(tools.plan.job_of(token), len(index)) for token in route], np.intp)
        self._rows = tools.plan.arrays.jobs[self.jobs]
        self._unsure, self._drives_when_empty = False, tools.plan.model.vehicles[vehicle].drives_when_empty
        self._allowance = tools.vetting.allowance

    def fewest(self) -> tuple[list[int] | None, bool]:
        """And whether no fewer can do. Past the budget, it is a set of which no one job can be put back."""
        found, ruled_out = self._smallest(list(range(len(self.jobs))))
        if found is None:
            found = self._greedy()
            if self._drives_when_empty and self._judge(np.array([found], np.intp))[0].violations[0]:
                return None, ruled_out == len(self.jobs) and not self._unsure
            found = self._put_back(found)
            found = self._smallest(found)[0] or found
        return found, len(found) == ruled_out + 1 and not self._unsure

    def _smallest(self, among: list[int]) -> tuple[list[int] | None, int]:
        """Try every set of each size in turn, while the budget lasts. Also gives the largest size that fails."""
        left, picks = self._tools.budget, np.zeros((1, 0), np.intp)
        for size in range(len(among) + 1):
            if size:
                if (left := left - math.comb(len(among), size)) < 0:
                    return None, size - 1
                picks = _one_more(picks, len(among))
            verdicts, sets = self._judge(np.array(among, np.intp)[picks], stop_early=True)
            sets, costs = self._vetted(sets[verdicts.sound], verdicts.cost[verdicts.sound])
            if len(sets):
                return self._cheapest(sets, costs), size - 1
            if self._allowance <= 0:
                return None, size - 1
            self._unsure |= bool(verdicts.unsure.any())
        return None, len(among)

    def _vetted(
        self, sets: NDArray[np.intp], costs: NDArray[np.float64]
    ) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        """Those that the solver accepts, if one is asked, among as many of the cheapest as may be put to it."""
        vetting = self._tools.vetting
        if not vetting.solver or not len(sets):
            return sets, costs
        asked = np.argsort(costs, kind="stable")[: self._allowance]
        self._allowance -= len(asked)
        vetting.gave_up |= len(asked) < len(sets)
        kept = asked[[cost is not None for cost in vetting.cost_changes(self._changes(sets[asked]))]]
        return sets[kept], costs[kept]

    def _changes(self, sets: NDArray[np.intp]) -> list[Change]:
        plan, route = self._tools.plan, tuple(self._tokens.tolist())
        return [{self._vehicle: plan.without(route, (self.jobs[at] for at in each))} for each in sets]

    def _cheapest(self, sets: NDArray[np.intp], costs: NDArray[np.float64]) -> list[int]:
        """The set with the fewest required jobs, and of those the one that leaves the lowest objective."""
        plan, pricing = self._tools.plan, self._tools.pricing
        costs = costs + self._rows["penalty"][sets].sum(axis=1)
        if not pricing.is_sum or any(group.penalty for group in plan.model.groups):
            costs = np.array(pricing.cost_changes(self._changes(sets)))
        return list(sets[np.lexsort((costs, self._rows["required"][sets].sum(axis=1)))[0]].tolist())

    def _greedy(self) -> list[int]:
        """Take off the job that leaves the fewest violations, and then the least excess, until there are none."""
        gone: list[int] = []
        while len(gone) < len(self.jobs):
            others = sorted(set(range(len(self.jobs))).difference(gone))
            verdicts, sets = self._judge(np.array([[*gone, job] for job in others]))
            best = np.lexsort((verdicts.excess, verdicts.violations))[0]
            gone = list(sets[best].tolist())
            if not verdicts.violations[best]:
                break
        return gone

    def _put_back(self, gone: list[int]) -> list[int]:
        while gone:
            verdicts, sets = self._judge(np.array(list(combinations(gone, len(gone) - 1)), np.intp), stop_early=True)
            if not len(verdicts.sound):
                break
            gone = sets[verdicts.sound[0]].tolist()
        return gone

    def _judge(self, sets: NDArray[np.intp], stop_early: bool = False) -> tuple[Verdicts, NDArray[np.intp]]:
        """The verdict on the route without each set. The sets come back too, in the order of the verdicts."""
        stops = np.bincount(self._job_at, minlength=len(self.jobs))[sets].sum(axis=1)
        groups = [sets[stops == count] for count in np.unique(stops)]
        blocks = chain.from_iterable(map(self._blocks, groups))
        verdicts, sets, across = (
            self._tools.trials.judge(blocks, stop_early),
            np.concatenate(groups),
            self._tools.across,
        )
        if across.ties_times and len(sound := verdicts.sound):
            charge(verdicts, sound, across.lag_faults(self._changes(sets[sound]), {self._vehicle: ()}))
        return verdicts, sets

    def _blocks(self, sets: NDArray[np.intp]) -> Iterator[Block]:
        """For sets that all leave routes of one length."""
        step = 1 + TOKENS_AT_ONCE // (1 + len(self._tokens))
        for first in range(0, len(sets), step):
            some = sets[first : first + step]
            stays: Any = np.ones((len(some), len(self.jobs) + 1), np.bool_)
            stays[np.arange(len(some))[:, None], some] = False
            tokens = np.tile(self._tokens, len(some))[stays.take(self._job_at, axis=1).ravel()]
            yield self._vehicle, tokens.reshape(len(some), len(tokens) // len(some))
