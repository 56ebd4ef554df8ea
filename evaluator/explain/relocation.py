"""Take one job off the routes that have it, if any do, and put it on one vehicle."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from evaluator.arrays import kinds
from evaluator.explain.across import Across, charge
from evaluator.explain.arranging import arrangements, has_one_arrangement, promising, way_count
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
    across: Across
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
        self._left = {vehicle: self._plan.or_empty(vehicle, route) for vehicle, route in self._lifted.items()}
        self._costs: dict[int, float] = {}
        self.must_keep: list[int] = []  # the vehicles whose routes cannot do without the job
        self.refused: dict[int, Change] = {}  # the cheapest place of each vehicle on which a solver refuses all
        if self._lifted:
            verdicts = tools.trials.judge(block(*each) for each in self._left.items())
            self._costs = dict(zip(self._lifted, verdicts.cost.tolist(), strict=True))
            for vehicle, broken in zip(self._lifted, verdicts.kinds.tolist(), strict=True):
                stays_broken = vehicle == mend and (broken or self._plan.repeats.get(vehicle, set()) - {job})
                if vehicle == mend and tools.across.ties_times:
                    stays_broken = stays_broken or tools.across.lag_faults([self._left], {**self._left, vehicle: ()})[0]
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
        first: dict[object, int] = {}
        unused = ((each, like) for each, like in enumerate(likenesses) if each not in used)
        return {each: first.setdefault((like, self._plan.cost(each)), each) for each, like in unused}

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
        plan = self._plan
        return [
            Host(each, route, plan.cost(each)) for each in dict.fromkeys(vehicles) for route in plan.empty_routes(each)
        ]

    def places(self, hosts: list[Host], stop_early: bool = False) -> Places:
        """Judged in the schedule."""
        places = self.places_alone(hosts, stop_early)
        charge_across(self._tools, places, self.change, self._left)
        return places

    def places_alone(self, hosts: list[Host], stop_early: bool = False) -> Places:
        """Judged as if there were no other routes. A job of many tasks or forms is held to the budget."""
        plan, trials, job, budget = self._plan, self._tools.trials, self.job, self._tools.budget
        if has_one_arrangement(plan, job) or way_count(plan, job, hosts) <= budget:
            return Places(plan, trials, arrangements(plan, job), hosts, stop_early)
        trials.cut_short.add(job)
        return Places(plan, trials, [()], promising(plan, trials, job, hosts, budget), stop_early, job)

    def cheapest(self, places: Places, count: int) -> list[Offer]:
        """The cheapest few of the places that fit."""
        pricing = self._tools.pricing
        if self._tools.vetting.solver:
            return self._vetted(places, count)
        routes = [places.route(place) for place in places.fitting()[: count if pricing.is_sum else None]]
        changes = [self.change(*each) for each in routes]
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
            changes = [self.change(*each) for each in routes]
            for (vehicle, _), change, cost in zip(routes, changes, vetting.cost_changes(changes), strict=True):
                if cost is None:
                    refused.setdefault(vehicle, change)
                else:
                    offers.append(Offer(cost, self.job, vehicle, change))
        hopeful = {each.vehicle for each in offers} | {places.route(place)[0] for place in untried}
        self.refused = {vehicle: change for vehicle, change in refused.items() if vehicle not in hopeful}
        return sorted(offers, key=lambda each: each.cost_change)[:count]

    def change(self, vehicle: int, route: Tokens) -> Change:
        """All that changes, when a vehicle takes the job on this route."""
        plan, before = self._plan, self._plan.details.candidates
        change = {**self._left, vehicle: route}
        if route == plan.routes.get(vehicle) and not len(before.compartments) + len(before.legs):
            del change[vehicle]
        return change


def charge_across(tools: Tools, places: Places, change: Callable[[int, Tokens], Change], lifted: Change) -> None:
    """Add to each place what it breaks in the whole schedule. ``lifted`` is the change before anything is placed.

    A host that is broken now must be left with no part in any violation, and another must add none.
    """
    across, verdicts, firsts = tools.across, places.verdicts, places.firsts
    if across.has_fleet_rules:
        masks = across.fleet_faults([change(*places.route(first)) for first in firsts[:-1]])
        charge(verdicts, np.arange(firsts[-1]), np.repeat(masks, np.diff(firsts)))
    for at, host in enumerate(places.hosts if across.ties_times or across.has_stocks else ()):
        sound = firsts[at] + np.flatnonzero(verdicts.kinds[firsts[at] : firsts[at + 1]] == 0)
        changes = [change(*places.route(each)) for each in sound]
        emptied = {**lifted, host.vehicle: ()}
        if changes and across.ties_times:
            charge(
                verdicts, sound, across.lag_faults(changes, emptied if host.vehicle in tools.plan.faults else lifted)
            )
        if changes and across.has_stocks:
            charge(verdicts, sound, across.stock_faults(changes, emptied))
