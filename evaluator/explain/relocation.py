"""Take one job off the routes that have it, if any do, and put it on one vehicle."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from evaluator.arrays import kinds
from evaluator.explain.places import Host, Places
from evaluator.explain.plan import Change, Plan, Tokens
from evaluator.explain.pricing import Pricing
from evaluator.explain.trials import Trials, block
from evaluator.explain.vetting import AT_ONCE, Vetting
from evaluator.model.cached import cached_property


class Tools(NamedTuple):
    """What every question about one schedule needs. ``budget`` is in routes tried."""

    plan: Plan
    trials: Trials
    pricing: Pricing
    vetting: Vetting
    budget: int


class Offer(NamedTuple):
    """A job's new ``vehicle``, and all the routes that change."""

    cost_change: float
    job: int
    vehicle: int
    change: Change


class Relocation:
    """The route that takes the job must break no rule, and so must that of the vehicle to ``mend``, if there is one.

    Any other route that loses a task of the job must gain no violation.
    """

    def __init__(self, tools: Tools, job: int, mend: int | None = None) -> None:
        self._tools, self._plan, self.job = tools, tools.plan, job
        self._lifted = self._plan.lifted(job)
        self._left = {vehicle: self._plan.or_empty(route) for vehicle, route in self._lifted.items()}
        self._costs: dict[int, float] = {}
        self.must_keep: list[int] = []  # the vehicles whose routes cannot do without the job
        self.refused: dict[int, Change] = {}  # the cheapest place of each vehicle on which a solver refuses all
        if self._lifted:
            verdicts = tools.trials.judge(block(*each) for each in self._left.items())
            self._costs = dict(zip(self._lifted, verdicts.cost.tolist(), strict=True))
            for vehicle, broken in zip(self._lifted, verdicts.kinds.tolist(), strict=True):
                stays_broken = vehicle == mend and (broken or self._plan.repeats.get(vehicle, set()) - {job})
                if stays_broken or (broken and self._gains_a_violation(vehicle)):
                    self.must_keep.append(vehicle)

    def _gains_a_violation(self, vehicle: int) -> bool:
        routes = self._plan.routes[vehicle], self._lifted[vehicle]
        return bool(self._violations(vehicle, routes[1]) - self._violations(vehicle, routes[0]))

    def _violations(self, vehicle: int, route: Tokens) -> Counter[object]:
        details = self._tools.trials.record({vehicle: route})
        return Counter(
            (each.kind, each.dimension, details.site(0, each.stop) if each.stop >= 0 else None)
            for each in details.findings
            if each.kind < kinds.COUNT
        )

    @cached_property
    def stand_ins(self) -> dict[int, int]:
        """For each unused vehicle, the first unused one that is like it. Only those are tried."""
        likenesses, used = self._plan.likenesses(self.job), set(self._plan.used)
        first: dict[int, int] = {}
        return {each: first.setdefault(like, each) for each, like in enumerate(likenesses) if each not in used}

    def hosts(self) -> list[Host]:
        """The routes that the job may join."""
        plan = self._plan
        if len(self.must_keep) > 1:
            return []
        hosts = [
            Host(vehicle, self._lifted[vehicle], self._costs[vehicle])
            if vehicle in self._lifted
            else Host(vehicle, plan.routes[vehicle], plan.cost(vehicle))
            for vehicle in self.must_keep or plan.used
        ]
        return hosts if self.must_keep else hosts + self.empty_hosts(self.stand_ins.values())

    def empty_hosts(self, vehicles: Iterable[int]) -> list[Host]:
        return [Host(each, route, 0.0) for each in dict.fromkeys(vehicles) for route in self._plan.empty_routes(each)]

    def places(self, hosts: list[Host], stop_early: bool = False) -> Places:
        return Places(self._plan, self._tools.trials, self._plan.tasks_of(self.job), hosts, stop_early)

    def cheapest(self, places: Places, count: int) -> list[Offer]:
        """The cheapest few of the places that fit."""
        pricing = self._tools.pricing
        if self._tools.vetting.solver:
            return self._vetted(places, count)
        routes = [places.route(place) for place in places.fitting()[: count if pricing.is_sum else None]]
        changes = [self._change(*each) for each in routes]
        costs = pricing.cost_changes(changes)
        ranked = sorted(range(len(costs)), key=costs.__getitem__)[:count]
        return [Offer(costs[at], self.job, routes[at][0], changes[at]) for at in ranked]

    def _vetted(self, places: Places, count: int) -> list[Offer]:
        """The places are put to the solver, the cheapest first, until it has accepted enough."""
        vetting, fitting = self._tools.vetting, places.fitting()
        offers: list[Offer] = []
        refused: dict[int, Change] = {}
        untried = fitting
        while untried and (len(offers) < count or not self._tools.pricing.is_sum):
            if len(fitting) - len(untried) >= vetting.allowance:
                vetting.gave_up = True
                break
            routes, untried = list(map(places.route, untried[:AT_ONCE])), untried[AT_ONCE:]
            changes = [self._change(*each) for each in routes]
            for (vehicle, _), change, cost in zip(routes, changes, vetting.cost_changes(changes), strict=True):
                if cost is None:
                    refused.setdefault(vehicle, change)
                else:
                    offers.append(Offer(cost, self.job, vehicle, change))
        hopeful = {each.vehicle for each in offers} | {places.route(place)[0] for place in untried}
        self.refused = {vehicle: change for vehicle, change in refused.items() if vehicle not in hopeful}
        return sorted(offers, key=lambda each: each.cost_change)[:count]

    def _change(self, vehicle: int, route: Tokens) -> Change:
        plan, before = self._plan, self._plan.details.candidates
        change = {**self._left, vehicle: route}
        if route == plan.routes.get(vehicle) and not len(before.compartments) + len(before.legs):
            del change[vehicle]
        return change
