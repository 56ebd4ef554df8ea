"""What a change does to the objective, by judging the whole schedule with it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits, kinds
from evaluator.arrays.run import STATED_FIGURES, Candidates
from evaluator.asking import Asking
from evaluator.explain.plan import Change, Plan, Tokens
from evaluator.explain.trials import TOKENS_AT_ONCE
from evaluator.kernel.engine.runner import Runner
from evaluator.model.solver import Ruling
from evaluator.report.details import Details


class Pricing:
    """A changed route is its ids alone. The others keep the compartments, legs and times that the schedule states.

    Where the objective ``is_sum`` of the routes' costs and the penalties, changes can be ranked without this. A global
    span makes it none, and so do a lag between jobs and a solver that is seen to price a schedule otherwise.
    """

    def __init__(self, plan: Plan, runner: Runner, asking: Asking, objective: float) -> None:
        self._plan, self._runner, self._asking, self._objective = plan, runner, asking, objective
        self._before: Any = plan.details.candidates
        self.is_sum = not plan.arrays.global_spans and not plan.ties_times and objective == plan.details.objective

    def cost_changes(self, changes: Iterable[Change]) -> list[float]:
        return [cost for cost, _ in self.judged(changes)]

    def judged(self, changes: Iterable[Change]) -> Iterator[tuple[float, Ruling | None]]:
        """Each change in cost, with the solver's ruling if one is due."""
        for candidates, results in self._judge(changes):
            ours = results.outcomes["objective"].copy()
            rulings = self._asking.overrule(candidates, results)
            self.is_sum &= not rulings or np.allclose(ours, results.outcomes["objective"], rtol=0)
            costs = (results.outcomes["objective"] - self._objective).tolist()
            yield from zip(costs, map(rulings.get, range(len(costs))), strict=True)

    def counts(self, changes: Iterable[Change]) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """For each of at least one change, the schedule's count and excess of each kind of violation."""
        columns = zip(*((results.counts, results.excess) for _, results in self._judge(changes)), strict=True)
        counts, excess = (np.concatenate(each).reshape(-1, kinds.COLUMNS)[:, : kinds.COUNT] for each in columns)
        return counts, excess

    def record(self, change: Change) -> Details:
        """Of the whole schedule with a change. Ids that the model lacks cannot be named from it."""
        details, candidates = self._plan.details, self._candidates([change])
        return Details(
            details.built, candidates, None, *self._runner.record(candidates, _longest(candidates)), details.clock
        )

    def _judge(self, changes: Iterable[Change]) -> Iterator[tuple[Candidates, Any]]:
        changes = iter(changes)
        at_once = 1 + TOKENS_AT_ONCE // (1 + len(self._before.tokens) + len(self._before.vehicles))
        while batch := list(islice(changes, at_once)):
            candidates = self._candidates(batch)
            yield candidates, self._runner.judge(candidates, _longest(candidates))

    def _candidates(self, changes: list[Change]) -> Candidates:
        stretches = [list(self._stretches(change)) for change in changes]
        offsets = np.cumsum([0, *(sum(len(stretch[0]) for stretch in each) for each in stretches)], dtype=np.int64)
        flat = (stretch for each in stretches for stretch in each)
        vehicles, lengths, tokens, compartments, legs, starts = map(np.concatenate, zip(*flat, strict=True))
        route_offsets = np.append(0, np.cumsum(lengths)).astype(np.int64)
        return Candidates(offsets, route_offsets, vehicles, tokens, compartments, legs, starts)

    def _stretches(self, change: Change) -> Iterator[tuple[Any, ...]]:
        """The changed schedule in order: runs of routes that stay, and the new ones. A new vehicle comes last."""
        end, done = len(self._before.vehicles), 0
        for route, vehicle in sorted((self._plan.route_of.get(vehicle, end), vehicle) for vehicle in change):
            yield self._kept(done, route)
            yield self._new(vehicle, change[vehicle])
            done = min(route + 1, end)
        yield self._kept(done, end)

    def _kept(self, first: int, last: int) -> tuple[Any, ...]:
        before, dimensions = self._before, self._plan.arrays.dimensions
        offsets = before.route_offsets[first : last + 1]
        lo, hi = offsets[0], offsets[-1]
        legs = before.legs[(lo + 2 * first) * dimensions : (hi + 2 * last) * dimensions]
        starts = before.starts[(lo + 2 * first) * STATED_FIGURES : (hi + 2 * last) * STATED_FIGURES]
        lengths = offsets[1:] - offsets[:-1]
        return before.vehicles[first:last], lengths, before.tokens[lo:hi], before.compartments[lo:hi], legs, starts

    def _new(self, vehicle: int, route: Tokens) -> tuple[Any, ...]:
        compartments = np.full(len(route) * bool(len(self._before.compartments)), bits.NOT_GIVEN, np.uint32)
        legs = np.full((len(route) + 2) * self._plan.arrays.dimensions * bool(len(self._before.legs)), np.nan)
        starts = np.full((len(route) + 2) * STATED_FIGURES * bool(len(self._before.starts)), np.nan)
        tokens = np.array(route, np.uint32)
        return np.array([vehicle], np.uint32), np.array([len(route)]), tokens, compartments, legs, starts


def _longest(candidates: Any) -> int:
    return int(np.diff(candidates.route_offsets).max(initial=0))
