"""What one RoutingDimension says, and whether a vehicle has any choice in it that matters."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from evaluator.formats.solvers.ortools.legs import Legs, by_origin, distinct
from evaluator.formats.solvers.ortools.view import UNLIMITED, Domain, Indexing, domain_of, has_holes
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError, shown


class Soft(NamedTuple):
    """A bound that may be passed, at ``cost`` a unit."""

    bound: int
    cost: int


def _range(variable: Any) -> tuple[int, int]:
    return variable.Min(), variable.Max()


class Cumuls:
    """Closing a model may tighten its domains, so those are read first.

    ``legs`` and ``capacities``, by vehicle, are set after it.
    """

    def __init__(self, dimension: Any, indexing: Indexing) -> None:
        self.name: str = dimension.name()
        self.source, self.indexing = dimension, indexing
        indices, vehicles = range(len(indexing.nodes)), range(len(indexing.starts))
        self.domains: list[Domain] = [domain_of(dimension.CumulVar(index)) for index in indices]
        origins = (*indexing.starts, *indexing.tasks)
        self._slack_at = {index: _range(dimension.SlackVar(index)) for index in origins}
        self._transit_at = {
            index: (_range(dimension.FixedTransitVar(index)), _range(dimension.TransitVar(index))) for index in origins
        }
        kinds = dimension.SlackVar, dimension.FixedTransitVar, dimension.TransitVar
        self._has_holes = any(has_holes(variable(index)) for variable in kinds for index in origins)
        self.slacks = set(self._slack_at.values())
        self.lower = {
            index: Soft(dimension.GetCumulVarSoftLowerBound(index), cost)
            for index in indices
            if (cost := dimension.GetCumulVarSoftLowerBoundCoefficient(index))
        }
        self.upper = {
            index: Soft(dimension.GetCumulVarSoftUpperBound(index), cost)
            for index in indices
            if (cost := dimension.GetCumulVarSoftUpperBoundCoefficient(index))
        }
        self.span_limits: list[int] = [dimension.GetSpanUpperBoundForVehicle(each) for each in vehicles]
        self.wait_costs: list[int] = [
            dimension.GetSpanCostCoefficientForVehicle(each) + dimension.GetSlackCostCoefficientForVehicle(each)
            for each in vehicles
        ]
        soft = map(dimension.GetSoftSpanUpperBoundForVehicle, vehicles if dimension.HasSoftSpanUpperBounds() else ())
        self.soft_spans = {vehicle: Soft(each.bound, each.cost) for vehicle, each in enumerate(soft) if each.cost}
        self.global_span_cost: int = dimension.global_span_cost_coefficient()
        self.legs: Sequence[Legs] = ()
        self.capacities: Sequence[int] = ()
        self.has_span_rule = bool(  # for which closing adds a constraint with no name
            any(self.wait_costs)
            or min(self.span_limits) < 2**63 - 1
            or dimension.HasSoftSpanUpperBounds()
            or dimension.HasQuadraticCostSoftSpanUpperBounds()
        )

    @property
    def slack_max(self) -> int:
        return int(max(most for _, most in self.slacks))

    @cached_property
    def falls(self) -> bool:
        return any(bool((each < 0).any()) for each in distinct(self.legs))

    @cached_property
    def ceiling(self) -> int:
        return max(domain[-1][1] for domain in self.domains)

    @cached_property
    def _starts_freely(self) -> bool:
        return any(self.domains[index][0][0] < self.domains[index][-1][1] for index in self.indexing.starts)

    @cached_property
    def _has_floors(self) -> bool:
        starts = set(self.indexing.starts)
        return any(domain[0][0] > 0 or len(domain) > 1 for at, domain in enumerate(self.domains) if at not in starts)

    @cached_property
    def _is_priced(self) -> bool:
        """Whether a higher cumul may ever cost less."""
        return bool(self.lower or self.soft_spans or any(self.wait_costs) or self.global_span_cost)

    @cached_property
    def _transits(self) -> dict[int, tuple[float, float]]:
        """The least and the greatest transit from each index."""
        rows = {id(each): (np.fmin.reduce(each, axis=1), np.fmax.reduce(each, axis=1)) for each in distinct(self.legs)}
        least, most = np.fmin.reduce([lo for lo, _ in rows.values()]), np.fmax.reduce([hi for _, hi in rows.values()])
        nodes = self.indexing.nodes
        found = {index: (least[nodes[index]], most[nodes[index]]) for index in self.indexing.tasks}
        for start, legs in zip(self.indexing.starts, self.legs, strict=True):
            found[start] = rows[id(legs)][0][nodes[start]], rows[id(legs)][1][nodes[start]]
        return found

    @cached_property
    def waits(self) -> bool:
        """Whether the vehicle may raise the cumul, and may ever have cause to."""
        staggered = self.global_span_cost and len({self.domains[index][0][0] for index in self.indexing.starts}) > 1
        forced = any(least for least, _ in self.slacks)
        cause = self._has_floors or self.lower or self.falls or staggered
        return bool(forced or (cause and (self.slack_max > 0 or self._starts_freely)))

    @cached_property
    def reloads(self) -> bool:
        """Whether it is a load whose slack makes up for any fall below 0, and is of no other use."""
        if not (self.falls and self.waits) or self._has_floors or self._is_priced or min(self.span_limits) < UNLIMITED:
            return False
        enough = all(least == 0 and most >= -self._transits[at][0] for at, (least, most) in self._slack_at.items())
        return enough and all(by_origin(each) is not None for each in distinct(self.legs))

    @cached_property
    def needs_timing(self) -> bool:
        """Whether it is not enough to raise the cumul just when a window asks for it."""
        limited = min(self.span_limits) < UNLIMITED or self.slacks != {(0, self.slack_max)}
        return self.waits and (self._is_priced or limited or self.slack_max < self.ceiling or self.falls)

    def allows_idling(self, vehicle: int) -> bool:
        """OR-Tools holds an unused vehicle to the dimension too, on its way from its start straight to its end."""
        start, end = self.indexing.starts[vehicle], self.indexing.ends[vehicle]
        transit = self.source.GetTransitValue(start, end, vehicle)
        (least_slack, most_slack), (fixed, whole) = self._slack_at[start], self._transit_at[start]
        least, most = max(transit + least_slack, whole[0]), min(transit + most_slack, whole[1])
        most = min(most, self.span_limits[vehicle])
        return fixed[0] <= transit <= fixed[1] and any(
            max(least, ends[0] - begins[1]) <= min(most, ends[1] - begins[0])
            for begins in self.domains[start]
            for ends in self.domains[end]
        )

    def _limits_transit(self, index: int) -> bool:
        (least, most), slack = self._transits[index], self._slack_at[index]
        (fixed, whole), ceiling = self._transit_at[index], min(self.ceiling, UNLIMITED)
        return any(
            lo > max(least + added[0], -ceiling) or hi < min(most + added[1], ceiling)
            for (lo, hi), added in ((fixed, (0, 0)), (whole, slack))
        )

    def overloads(self, index: int, vehicle: int) -> bool:
        """Whether the node's own demand is more than the vehicle holds."""
        legs, capacity = self.legs[vehicle][self.indexing.nodes[index]], self.capacities[vehicle]
        return bool(np.fmin.reduce(legs) > capacity or np.fmax.reduce(legs) + self._slack_at[index][1] < -capacity)

    def obstacle(self) -> str | None:
        """Why nothing of it can be stated."""
        if self.source.base_dimension() is not None:
            return "transits that depend on another dimension"
        if self.falls and not self.reloads and self.waits:
            return "negative transits, with slack or a start that is not fixed"
        if self.falls and any(by_origin(each) is None for each in distinct(self.legs)):
            return "negative transits that are no demands"
        return None

    def unstated(self) -> Iterator[str]:
        """What is left out where it is stated."""
        if (limited := next(filter(self._limits_transit, self._transit_at), None)) is not None:
            yield f"a limit on the transit from node {self.indexing.nodes[limited]}"
        if self._has_holes:
            yield "holes in a SlackVar or TransitVar"
        if self.waits and not self.reloads and self.slacks != {(0, self.slack_max)}:
            yield "slack that differs between nodes, or has a least value"


def stated_dimensions(
    dimensions: Sequence[Cumuls], time_dimension: str | None, unstated: list[str]
) -> tuple[list[Cumuls], Cumuls | None]:
    """Those that can be stated, and the one of them in which a timing is chosen. One at most is reloaded."""
    names = [each.name for each in dimensions]
    if time_dimension is not None and time_dimension not in names:
        raise InputError(f"time_dimension: {shown(time_dimension)} is not one of {', '.join(map(shown, names))}")
    obstacles = {each.name: each.obstacle() for each in dimensions}
    usable = [each for each in dimensions if not obstacles[each.name]]
    for each in [each for each in usable if each.reloads][1:]:
        obstacles[each.name] = "reloads, as another has"
    time = _time_of([each for each in usable if not each.reloads], time_dimension)
    for each in usable:
        if each is not time and not each.reloads and each.needs_timing:
            obstacles[each.name] = "a timing to be chosen, as another has"
    unstated += [f"dimension {shown(name)}, which has {why}" for name, why in obstacles.items() if why]
    return [each for each in dimensions if not obstacles[each.name]], time


def _time_of(dimensions: Sequence[Cumuls], stated: str | None) -> Cumuls | None:
    named = [each for each in dimensions if each.name == stated]
    waiting = [each for each in dimensions if each.needs_timing] or [each for each in dimensions if each.waits]
    if named or waiting:
        return min(named or waiting, key=lambda each: "time" not in each.name.lower())
    slack = [each for each in dimensions if each.slack_max > 0 and not each.falls]
    return slack[0] if len(slack) == 1 else None
