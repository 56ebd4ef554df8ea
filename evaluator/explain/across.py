"""What a change does to the rules across routes, which a route that is judged alone cannot show."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import kinds
from evaluator.arrays.layout import noise
from evaluator.explain.plan import Change, Plan
from evaluator.explain.pricing import Pricing
from evaluator.explain.trials import Verdicts, kind_masks
from evaluator.report.details import Details

_OF_THE_FLEET = [kinds.SAME_ROUTE, kinds.MAX_VEHICLES, kinds.UNUSED_VEHICLE]
_OF_JOBS = [kinds.MISSING_TASK, kinds.GROUP]


class Across:
    """Each changed schedule is judged as a whole, and only if the model has such rules.

    The methods give, for each change, a bit for each kind of violation that it brings.
    """

    def __init__(self, plan: Plan, pricing: Pricing) -> None:
        self._pricing, model = pricing, plan.model
        needed = any(each.must_be_used for each in model.vehicles)
        self.has_fleet_rules = bool(model.together) or model.max_vehicles is not None or needed
        self.has_stocks, self.ties_times = bool(model.stocks), plan.ties_times
        self.before = _of_no_route(plan.details)

    def fleet_faults(self, changes: Sequence[Change]) -> NDArray[np.int64]:
        """Those that depend on which vehicle has a job, and not on its place."""
        counts, _ = self._pricing.counts(changes)
        return self._worsened(changes, kind_masks(counts * np.isin(np.arange(kinds.COUNT), _OF_THE_FLEET)))

    def stock_faults(self, changes: Sequence[Change], emptied: Change) -> NDArray[np.int64]:
        """Each change gives a route that breaks no rule to a vehicle that has none in ``emptied``."""
        excess = self._pricing.counts([emptied, *changes])[1][:, kinds.OVER_CAPACITY]
        return self._worsened(changes, (excess[1:] > excess[0]).astype(np.int64) << kinds.OVER_CAPACITY)

    def lag_faults(self, changes: Iterable[Change], baseline: Change) -> NDArray[np.int64]:
        """The kinds that routes break more often than in the baseline, or than in the schedule."""
        counts, _ = self._pricing.counts([baseline, {}, *changes])
        counts[:, [*_OF_THE_FLEET, *_OF_JOBS, kinds.DUPLICATE_TASK, *[kinds.OVER_CAPACITY] * self.has_stocks]] = 0
        return kind_masks(counts[2:] > counts[:2].min(axis=0))

    def _worsened(self, changes: Sequence[Change], masks: NDArray[np.int64]) -> NDArray[np.int64]:
        """Less what the schedule already breaks as badly."""
        known = sum({1 << kind for kind, *_ in self.before})
        for at in np.flatnonzero(masks & known).tolist():
            after = _of_no_route(self._pricing.record(changes[at]))
            masks[at] &= sum(
                {1 << key[0] for key, size in after.items() if size - noise(size) > self.before.get(key, -1)}
            )
        return masks


def charge(verdicts: Verdicts, routes: NDArray[np.intp], masks: NDArray[np.int64]) -> None:
    """Add faults across routes to the verdicts on these routes."""
    verdicts.kinds[routes] |= masks
    verdicts.violations[routes] += masks != 0


def _of_no_route(details: Details) -> dict[tuple[int, int, int], float]:
    """The size of each violation that is neither a route's nor a matter of which jobs are served."""
    own = (found for found in details.findings if found.route < 0 and found.kind < kinds.COUNT)
    return {(found.kind, found.other, found.dimension): found.value for found in own if found.kind not in _OF_JOBS}
