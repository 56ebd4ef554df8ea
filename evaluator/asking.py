"""Put the schedules that pass our rules to the solver whose live model it is, where that holds more than we state."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluator.arrays import bits, kinds
from evaluator.arrays.build import Built
from evaluator.arrays.run import STATED_FIGURES, Candidates, Results
from evaluator.model.cached import cached_property
from evaluator.model.solver import Question, Routes, Ruling, Solver

_AT_ONCE = 256  # schedules; it bounds the memory, and how long other threads wait


class Asking:
    """``solver`` is None where it can no longer be asked."""

    def __init__(self, built: Built, solver: Solver | None) -> None:
        self._built, self.solver = built, solver

    @property
    def unstated(self) -> Sequence[str]:
        return self.solver.unstated if self.solver else self._built.model.unstated

    @cached_property
    def _ids(self) -> list[str]:
        return list(self._built.ids.tokens)

    def routes(self, candidates: Candidates, candidate: int) -> Routes:
        """Of a candidate that passes our rules."""
        given: Any = candidates
        first, last = given.offsets[candidate : candidate + 2].tolist()
        offsets = given.route_offsets[first : last + 1].tolist()
        return {
            vehicle: [self._ids[token] for token in given.tokens[lo:hi].tolist()]
            for vehicle, lo, hi in zip(given.vehicles[first:last].tolist(), offsets, offsets[1:], strict=False)
            if lo < hi
        }

    def _question(self, candidates: Candidates, candidate: int, objective: float) -> Question:
        given: Any = candidates
        starts = {}
        for route in range(*given.offsets[candidate : candidate + 2]) if len(given.starts) else ():
            for at in range(*given.route_offsets[route : route + 2]):
                if not math.isnan(start := given.starts[STATED_FIGURES * (at + 2 * route + 1)]):
                    starts[self._ids[given.tokens[at]]] = float(start)
        return Question(self.routes(candidates, candidate), objective, starts)

    def overrule(self, candidates: Candidates, results: Results) -> dict[int, Ruling]:
        """Write the solver's word into the results, and give it by candidate.

        With nothing unstated, it is asked only for the costs that our own search is unsure of.
        """
        outcomes: Any = results.outcomes
        asked = (
            outcomes["feasible"]
            if self.unstated
            else outcomes["feasible"] & (outcomes["basis"] & bits.INEXACT_COST > 0)
        )
        numbers = np.flatnonzero(asked).tolist()
        if self.solver is None:
            outcomes["basis"][asked] |= bits.INEXACT
            return dict.fromkeys(numbers, Ruling(True, doubt=_gone(self.unstated)))
        rulings: dict[int, Ruling] = {}
        for first in range(0, len(numbers), _AT_ONCE):
            some = numbers[first : first + _AT_ONCE]
            questions = [self._question(candidates, each, float(outcomes["objective"][each])) for each in some]
            rulings.update(zip(some, self.solver.rule(questions), strict=True))
        for candidate, ruling in rulings.items():
            if not ruling.accepted:
                outcomes["feasible"][candidate] = False
                np.asarray(results.counts)[candidate * kinds.COLUMNS + kinds.REFUSED_BY_SOLVER] = 1
            if ruling.objective is not None:
                outcomes["objective"][candidate] = ruling.objective
                outcomes["basis"][candidate] &= ~bits.INEXACT_COST
                outcomes["basis"][candidate] |= bits.INEXACT_COST * (not ruling.is_least)
            if ruling.doubt:
                outcomes["basis"][candidate] |= bits.INEXACT
        return rulings


def _gone(unstated: Sequence[str]) -> str:
    return (
        "the solver that this model came from can no longer be asked, as after pickling or copying, so the verdict "
        f"and the cost leave out what only it can check ({'; '.join(unstated)}); load its live model instead"
    )
