"""A RoutingModel's nodes as jobs: pairs, disjunctions, and the vehicles and successors that each allows."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from evaluator.formats.solvers.ortools.view import Indexing, domain_of, members
from evaluator.model.conform import as_id
from evaluator.model.errors import InputError, shown
from evaluator.model.tasks import Group, Job, Relation, Task


class Allowed:
    """The domains of the routing variables, by index. Closing a model may tighten them, so they are read first."""

    def __init__(self, routing: Any, indexing: Indexing) -> None:
        size, fleet = len(indexing.nodes), len(indexing.starts)
        self.vehicles = {}
        self.barred: dict[int, set[int]] = {}  # the indices that may not follow
        self.required: set[int] = set()
        self._unlisted: dict[int, set[int]] = {}  # the vehicles that only the list of allowed ones rules out
        for index in (*indexing.starts, *indexing.tasks):
            following = domain_of(routing.NextVar(index))
            self.barred[index] = set() if following == [(0, size - 1)] else set(range(size)) - members(following, size)
        for index in indexing.tasks:
            active, vehicle = routing.ActiveVar(index), routing.VehicleVar(index)
            named = members(domain_of(vehicle), fleet) if active.Max() else set()
            self.vehicles[index] = {each for each in named if routing.IsVehicleAllowedForIndex(each, index)}
            self._unlisted[index] = named - self.vehicles[index]
            if active.Min() or vehicle.Min() >= 0 or index in self.barred[index]:
                self.required.add(index)
        for vehicle, start in enumerate(indexing.starts):
            if (first := routing.NextVar(start)).Bound() and first.Min() in self.vehicles:
                self.vehicles[first.Min()] &= {vehicle}
                self._unlisted[first.Min()] &= {vehicle}
                self.required.add(first.Min())

    def readmit(self, overloads: Callable[[int, int], bool]) -> None:
        """Closing strikes a vehicle off the list of a node that overloads it, though the cause is its capacity."""
        for index, vehicles in self._unlisted.items():
            self.vehicles[index] |= {each for each in vehicles if overloads(index, each)}


def pairs_of(
    routing: Any, indexing: Indexing, stated: Any, equal: Sequence[tuple[str, str]], unstated: list[str]
) -> dict[int, int]:
    """Each pickup's delivery, by index.

    OR-Tools tells only which indices are either. Partners show in the ``equal`` variables.
    """
    tasks = indexing.tasks
    pickups, deliveries = set(filter(routing.IsPickup, tasks)), set(filter(routing.IsDelivery, tasks))
    if stated is None:
        found = (re.fullmatch(r"Vehicles([0-9]+) Vehicles([0-9]+)", " ".join(each)) for each in equal)
        ties = {(int(each[a]), int(each[b])) for each in found if each for a, b in ((1, 2), (2, 1))}
        only_pickups, only_deliveries = pickups - deliveries, deliveries - pickups
        listed = sorted((a, b) for a, b in ties if a in only_pickups and b in only_deliveries)
    else:
        listed = _stated_pairs(stated, indexing)
        for index in sorted((pickups ^ {a for a, _ in listed}) | (deliveries ^ {b for _, b in listed})):
            raise InputError(f"pairs: disagrees with AddPickupAndDelivery about node {indexing.nodes[index]}")
    uses = Counter(index for pair in listed for index in pair)
    pairs = {pickup: delivery for pickup, delivery in listed if uses[pickup] == uses[delivery] == 1}
    if unpaired := sorted((pickups | deliveries) - {*pairs, *pairs.values()}):
        unstated.append(f"the pickups and deliveries {shown([indexing.nodes[index] for index in unpaired])}")
    return pairs


def untied_nodes(routing: Any, indexing: Indexing) -> list[int]:
    """The pickups and deliveries that no constraint puts on one vehicle with another node."""
    ends = (index for index in indexing.tasks if routing.IsPickup(index) or routing.IsDelivery(index))
    return [indexing.nodes[index] for index in ends if len(routing.GetSameVehicleIndicesOfIndex(index)) < 2]


def _stated_pairs(stated: Any, indexing: Indexing) -> list[tuple[int, int]]:
    indices = {str(indexing.nodes[index]): index for index in indexing.tasks}
    if not np.iterable(stated):
        raise InputError(f"pairs: expected a list of (pickup node, delivery node), found {shown(stated)}")
    pairs = []
    for pair in stated:
        found = [indices.get(as_id(node) or "", -1) for node in pair] if np.iterable(pair) else []
        if len(set(found)) != 2 or len(found) != 2 or -1 in found:
            raise InputError(f"pairs: {shown(pair)} is not two nodes that vehicles visit")
        pairs.append((found[0], found[1]))
    return list(dict.fromkeys(pairs))


def jobs_of(
    routing: Any,
    indexing: Indexing,
    allowed: Allowed,
    pairs: dict[int, int],
    tasks: dict[int, Task],
    unstated: list[str],
) -> tuple[list[Job], list[Group]]:
    """``tasks`` are by index. A job is named after its first node."""
    fleet = [str(vehicle) for vehicle in range(len(indexing.starts))]
    delivered = set(pairs.values())
    parts = {index: (index, pairs[index]) if index in pairs else (index,) for index in tasks if index not in delivered}
    job_of = {}
    for index, own in parts.items():
        able = set.intersection(*(allowed.vehicles[each] for each in own))
        job = Job(tasks[index].id, *map(tasks.get, own), penalty=0.0)
        job.vehicle_relation = _relation([fleet[vehicle] for vehicle in sorted(able)], fleet)
        job_of.update(dict.fromkeys(own, job))
    names = [task.id for task in tasks.values()]
    for index, task in tasks.items():
        if barred := (allowed.barred[index] & tasks.keys()) - {index}:
            task.successors = _relation([tasks[each].id for each in tasks if each not in barred], names)
    groups = _apply_disjunctions(routing, indexing, job_of, allowed.required, unstated)
    return [job_of[index] for index in parts], groups


def _relation(permitted: Sequence[str], everyone: Sequence[str]) -> Relation | None:
    """Stated by the shorter list."""
    if len(permitted) == len(everyone):
        return None
    if permitted and 2 * len(permitted) <= len(everyone):
        return Relation("inclusive", permitted)
    kept = set(permitted)
    return Relation("exclusive", [name for name in everyone if name not in kept])


def _apply_disjunctions(
    routing: Any, indexing: Indexing, job_of: dict[int, Job], forced: set[int], unstated: list[str]
) -> list[Group]:
    """Set the jobs' penalties, and give the groups. A node in no disjunction is required."""
    disjunctions: dict[int, list[int]] = {}
    required = set(forced)
    for index in job_of:
        numbers = routing.GetDisjunctionIndices(index)
        required.update([] if numbers else [index])
        for number in numbers:
            disjunctions.setdefault(number, []).append(index)
    depots: dict[int, list[int]] = {}
    for start in indexing.starts:
        for number in routing.GetDisjunctionIndices(start):
            depots.setdefault(number, []).append(start)
    for number, starts in depots.items():  # a start is always served
        if number in disjunctions or len(starts) != routing.GetDisjunctionMaxCardinality(number):
            nodes = shown([indexing.nodes[index] for index in (*starts, *disjunctions.pop(number, ()))])
            unstated.append(f"the disjunction of the nodes {nodes}, in which a vehicle's start counts as served")
    groups = []
    for number, indices in disjunctions.items():
        penalty, most = routing.GetDisjunctionPenalty(number), routing.GetDisjunctionMaxCardinality(number)
        each = routing.GetDisjunctionPenaltyCostBehavior(number) == routing.PENALIZE_PER_INACTIVE
        jobs = {job_of[index].id: job_of[index] for index in indices}
        if most == len(indices) and penalty < 0:
            required.update(indices)
        elif most == len(indices) and (each or len(jobs) == 1):
            for index in indices if each else indices[:1]:
                job_of[index].penalty = (job_of[index].penalty or 0.0) + penalty
        elif most == 1 and len(jobs) == len(indices):
            groups.append(Group(f"disjunction {number}", list(jobs), required=penalty < 0, penalty=max(0.0, penalty)))
        else:
            nodes = shown([indexing.nodes[index] for index in indices])
            unstated.append(f"the disjunction that serves up to {most} of the nodes {nodes}")
    grouped = {name for group in groups for name in group.job_ids}
    for job in {job_of[index].id: job_of[index] for index in sorted(required)}.values():
        job.penalty = None
        groups += [Group(f"node {job.id}", [job.id])] * (job.id in grouped)  # no member of a group is required alone
    return groups
