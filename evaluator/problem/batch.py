"""Many candidates as flat integer arrays, and their scores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evaluator.arrays import bits, kinds
from evaluator.arrays.run import NO_INDICES, NO_NUMBERS, Candidates, Results
from evaluator.model import limits
from evaluator.model.errors import InputError, number, shown


class Batch:
    """Encoded candidates, from ``Problem.encode`` or ``Problem.encode_arrays``. ``len`` gives their number.

    A batch can be scored any number of times, by any problem with the same ids in the same order, and it pickles.
    ``warnings`` says, by the index of the candidate, what was passed over or decided in reading it.
    """

    __slots__ = ("_candidates", "_fingerprint", "_longest", "warnings")

    def __init__(
        self,
        candidates: Candidates,
        longest: int,
        fingerprint: str,
        warnings: Mapping[int, Sequence[str]] | None = None,
    ) -> None:
        self._candidates, self._longest, self._fingerprint = candidates, longest, fingerprint
        self.warnings = warnings or {}

    def __len__(self) -> int:
        return len(self._candidates.offsets) - 1

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} candidates>"


def unpack(batch: Batch, fingerprint: str) -> tuple[Candidates, int]:
    """A batch's arrays and the length of its longest route, if it was encoded for these ids."""
    if batch._fingerprint != fingerprint:
        raise InputError("this batch was encoded for a problem with other ids; encode the schedules again")
    return batch._candidates, batch._longest


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Scores:
    """Arrays with one entry per candidate.

    ``count`` and ``excess`` map each kind of violation to how many there are, and to the sum of the amounts by which
    they pass their limits. ``estimated`` marks verdicts that rest on estimated travel, and ``inexact`` those where
    the search may have missed a timing that keeps the limits, or a cheaper one. ``left_out`` counts the jobs left out
    that carry no penalty, which the objective does not show, and ``left_out_priority`` sums their priorities.
    """

    feasible: NDArray[np.bool_]
    objective: NDArray[np.float64]
    count: Mapping[str, NDArray[np.int32]]
    excess: Mapping[str, NDArray[np.float64]]
    estimated: NDArray[np.bool_]
    inexact: NDArray[np.bool_]
    left_out: NDArray[np.int32] = field(default_factory=lambda: np.zeros(0, np.int32))
    left_out_priority: NDArray[np.float64] = field(default_factory=lambda: np.zeros(0))

    def __post_init__(self) -> None:
        for name in ("left_out", "left_out_priority"):
            if not len(given := getattr(self, name)):
                object.__setattr__(self, name, np.zeros(len(self), given.dtype))

    def __len__(self) -> int:
        return len(self.feasible)

    def __repr__(self) -> str:
        costs = self.objective[self.feasible]
        lowest = f", lowest objective {number(costs.min())}" if len(costs) else ""
        return f"<Scores of {len(self):,} candidate{'s' * (len(self) != 1)}: {len(costs):,} feasible{lowest}>"

    def __bool__(self) -> NoReturn:
        raise TypeError("scores are neither true nor false; ask for scores.feasible.all() or .any()")


def scores_of(results: Results) -> Scores:
    outcomes: Any = results.outcomes
    count, excess = (np.asarray(each).reshape(-1, kinds.COLUMNS).T for each in (results.counts, results.excess))
    return Scores(
        feasible=outcomes["feasible"].copy(),
        objective=outcomes["objective"].copy(),
        count=dict(zip(kinds.NAMES, count[: kinds.COUNT], strict=True)),
        excess=dict(zip(kinds.NAMES, excess[: kinds.COUNT], strict=True)),
        estimated=outcomes["basis"] & bits.ESTIMATED != 0,
        inexact=outcomes["basis"] & (bits.INEXACT | bits.INEXACT_COST) != 0,
        left_out=count[kinds.LEFT_OUT],
        left_out_priority=excess[kinds.LEFT_OUT],
    )


def checked_arrays(
    tasks: ArrayLike,
    route_offsets: ArrayLike,
    candidate_offsets: ArrayLike,
    vehicles: ArrayLike | None,
    known_tasks: int,
    known_vehicles: int,
) -> tuple[Candidates, int]:
    """Copies of a caller's arrays, every index and offset checked, and the length of the longest route."""
    tokens = _indices("tasks", _integers("tasks", tasks), known_tasks)
    routes = _offsets("route_offsets", route_offsets, len(tokens), "tasks")
    candidates = _offsets("candidate_offsets", candidate_offsets, len(routes) - 1, "routes")
    if vehicles is None:
        by_route = np.arange(len(routes) - 1) - np.repeat(candidates[:-1], np.diff(candidates))
        by_route = _indices("the place of each route in its candidate", by_route, known_vehicles)
    else:
        by_route = _indices("vehicles", _integers("vehicles", vehicles), known_vehicles)
    if len(by_route) != len(routes) - 1:
        raise InputError(f"vehicles: has {len(by_route)} entries for {len(routes) - 1} routes")
    limits.check_count("stops in one schedule", int(np.diff(routes[candidates]).max(initial=0)))
    longest = int(np.diff(routes).max(initial=0))
    return Candidates(candidates, routes, by_route, tokens, NO_INDICES, NO_NUMBERS, NO_NUMBERS), longest


def _integers(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        array = np.array(values)
    except (TypeError, ValueError):
        raise InputError(f"{name}: expected an array of integers, found {shown(values)}") from None
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu") or np.ma.is_masked(values):
        raise InputError(f"{name}: expected one dimension of integers, found shape {array.shape} of {array.dtype}")
    return array if array.size else np.zeros(0, np.int64)


def _indices(name: str, array: NDArray[Any], known: int) -> NDArray[Any]:
    if array.size and not (array.min() >= 0 and array.max() < known):
        at = int(np.flatnonzero((array < 0) | (array >= known))[0])
        raise InputError(f"{name}[{at}]: {array[at]} is not an index from 0 to {known - 1}")
    return array.astype(np.uint32, copy=False)


def _offsets(name: str, values: ArrayLike, total: int, of: str) -> NDArray[np.int64]:
    array = _integers(name, values)
    if not array.size or array[0] != 0 or array[-1] != total:
        raise InputError(f"{name}: must run from 0 to the number of {of}, {total}; found {shown(array.tolist())}")
    falls = np.flatnonzero(array[1:] < array[:-1])
    if falls.size:
        raise InputError(f"{name}[{falls[0] + 1}]: {array[falls[0] + 1]} is less than the offset before it")
    return array.astype(np.int64, copy=False)
