"""Have the kernel judge many routes, each on its own."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits, kinds
from evaluator.arrays.run import NO_INDICES, NO_NUMBERS, Candidates
from evaluator.explain.plan import Change, Tokens
from evaluator.kernel.engine.runner import Runner
from evaluator.model.errors import InputError
from evaluator.report.details import Details

TOKENS_AT_ONCE = 1_000_000  # bounds the memory of one call
_ROUTES_AT_ONCE = 20_000
_KIND_BITS = 1 << np.arange(kinds.COUNT)

Block = tuple[int, NDArray[np.uint32]]  # a vehicle, and routes of one length for it, as rows


class Verdicts(NamedTuple):
    """By route. ``kinds`` has a bit for each kind of violation, and ``unsure`` marks a search that gave up."""

    kinds: NDArray[np.int64]
    violations: NDArray[np.int64]
    excess: NDArray[np.float64]
    cost: NDArray[np.float64]
    unsure: NDArray[np.bool_]

    @property
    def sound(self) -> NDArray[np.intp]:
        """Which routes break no rule."""
        return np.flatnonzero(self.kinds == 0)


def kind_names(mask: int) -> list[str]:
    return [name for kind, name in enumerate(kinds.NAMES) if mask >> kind & 1]


def kind_masks(counts: NDArray[Any]) -> NDArray[np.int64]:
    """From rows with a column for each kind."""
    masks: NDArray[np.int64] = (counts > 0) @ _KIND_BITS
    return masks


def block(vehicle: int, route: Tokens) -> Block:
    return vehicle, np.array([route], np.uint32)


class Trials:
    """``basis`` gathers what all the verdicts so far rest on, and ``unsure`` whether any search gave up.

    ``cut_short`` has the jobs of which only some places were tried.
    """

    def __init__(self, details: Details, runner: Runner) -> None:
        self._details = details
        self._runner = Runner(runner.arrays._replace(routes_only=True), runner.engine)
        self.basis, self.unsure = 0, False
        self.cut_short: set[int] = set()

    def judge(self, blocks: Iterable[Block], stop_early: bool = False) -> Verdicts:
        """At least one route. With ``stop_early`` the figures of one that breaks a rule tell only that it does."""
        parts = [self._judge(batch, stop_early) for batch in _batches(blocks)]
        return parts[0] if len(parts) == 1 else Verdicts(*map(np.concatenate, zip(*parts, strict=True)))

    def _judge(self, blocks: list[Block], stop_early: bool) -> Verdicts:
        counts, lengths = np.array([rows.shape for _, rows in blocks]).T
        vehicles = np.repeat(np.array([vehicle for vehicle, _ in blocks], np.uint32), counts)
        tokens = np.concatenate([rows for _, rows in blocks], axis=None)
        candidates = _candidates(np.arange(len(vehicles) + 1), np.repeat(lengths, counts), vehicles, tokens)
        try:
            results: Any = self._runner.judge(candidates, int(lengths.max()), stop_early=stop_early)
        except InputError as error:  # its place in this batch would mean nothing to the caller
            raise InputError(f"a changed route cannot be judged: {error.problems[0].partition(': ')[2]}") from None
        count, excess = (each.reshape(-1, kinds.COLUMNS)[:, : kinds.COUNT] for each in (results.counts, results.excess))
        basis = results.outcomes["basis"]
        unsure = (basis & bits.INEXACT != 0) | (count[:, kinds.COMPARTMENT_UNDECIDED] > 0)
        self.basis |= int(np.bitwise_or.reduce(basis))
        self.unsure |= bool(unsure.any())
        if self.basis & bits.NO_ROAD_DATA:
            raise InputError(
                "changed routes need legs of the road network that the schedule does not state, and some locations "
                "have no geocode to estimate from; pass --matrix FILE (in Python, matrices={...})"
            )
        cost = results.outcomes["objective"]
        if stop_early:
            broken = (~results.outcomes["feasible"]).astype(np.int64)
            return Verdicts(broken, broken, np.zeros(len(cost)), cost, unsure)
        return Verdicts(kind_masks(count), count.sum(axis=1), excess.sum(axis=1), cost, unsure)

    def record(self, change: Change) -> Details:
        """The details of these routes, in their order, as one candidate."""
        lengths = np.array(list(map(len, change.values())))
        tokens = np.array([token for route in change.values() for token in route], np.uint32)
        candidates = _candidates(np.array([0, len(change)]), lengths, np.array(list(change), np.uint32), tokens)
        recorded = self._runner.record(candidates, int(lengths.max()))
        return Details(self._details.built, candidates, None, *recorded, self._details.clock)


def _candidates(offsets: NDArray[Any], lengths: NDArray[Any], vehicles: NDArray[Any], tokens: Any) -> Candidates:
    route_offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=route_offsets[1:])
    return Candidates(offsets.astype(np.int64), route_offsets, vehicles, tokens, NO_INDICES, NO_NUMBERS, NO_NUMBERS)


def _batches(blocks: Iterable[Block]) -> Iterator[list[Block]]:
    batch: list[Block] = []
    tokens = routes = 0
    for each in blocks:
        batch.append(each)
        tokens, routes = tokens + each[1].size, routes + len(each[1])
        if tokens >= TOKENS_AT_ONCE or routes >= _ROUTES_AT_ONCE:
            yield batch
            batch, tokens, routes = [], 0, 0
    if batch:
        yield batch
