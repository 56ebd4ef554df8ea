"""The schedule being explained, as numbers: each vehicle's route, and what is wrong with it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, permutations, product
from typing import Any

import numpy as np

from evaluator.arrays import bits, kinds
from evaluator.model.cached import cached_property
from evaluator.model.errors import number
from evaluator.model.fleet import Break, Vehicle, break_forms
from evaluator.model.tasks import dropoffs_of, forms_of, pickups_of
from evaluator.report.details import Details
from evaluator.report.trace import Found

Tokens = tuple[int, ...]
Change = dict[int, Tokens]  # the new routes, by vehicle

_SKIPPED = (kinds.UNKNOWN_VEHICLE, kinds.DUPLICATE_VEHICLE)
_PERMUTED = 4  # up to this many breaks are tried in every order
_CHOICES = 32  # of which breaks to list, and in which forms


class Plan:
    """Vehicles and jobs go by their numbers here. The routes that the kernel skipped are no part of it."""

    def __init__(self, details: Details, all_unlike: bool = False) -> None:
        self._all_unlike = all_unlike  # as where a solver holds rules that we do not state
        self.details, self.model, self.arrays = details, details.model, details.arrays
        self.skipped = [found.route for found in details.findings if found.kind in _SKIPPED]
        candidates: Any = details.candidates
        self.route_of: dict[int, int] = {
            vehicle: route for route, vehicle in enumerate(candidates.vehicles.tolist()) if route not in self.skipped
        }
        tokens, offsets = candidates.tokens.tolist(), candidates.route_offsets.tolist()
        self.routes: Change = {
            vehicle: tuple(tokens[offsets[route] : offsets[route + 1]]) for vehicle, route in self.route_of.items()
        }
        self._job_of: list[int] = self.arrays.links["job"].tolist()
        self.used = [vehicle for vehicle, route in self.routes.items() if self.has_tasks(route)]
        self.unassigned: list[int] = np.flatnonzero(details.log.unassigned).tolist()
        self.faults: dict[int, list[Found]] = {}
        for found in details.findings:
            if found.route >= 0 and found.kind < kinds.COUNT and found.kind not in _SKIPPED:
                self.faults.setdefault(int(candidates.vehicles[found.route]), []).append(found)
        self._empty_routes: dict[int, list[Tokens]] = {}

    @property
    def is_refused(self) -> bool:
        """Whether it keeps our rules, and a solver refuses it. The routes concerned then have empty ``faults``."""
        return [] in self.faults.values()

    def job_of(self, token: int) -> int:
        """NONE for a token that is no task."""
        return self._job_of[token] if token < len(self._job_of) else bits.NONE

    def sides(self, job: int) -> tuple[list[Tokens], list[Tokens]]:
        """A job's pickups and its dropoffs, each as its forms."""
        tokens, own = self.details.built.ids.tokens, self.model.jobs[job]
        pickups, dropoffs = (
            [tuple(tokens[form.id] for form in forms_of(task)) for task in side(own)]
            for side in (pickups_of, dropoffs_of)
        )
        return pickups, dropoffs

    def tasks_of(self, job: int) -> list[Tokens]:
        """Each as its forms."""
        return [forms for side in self.sides(job) for forms in side]

    @cached_property
    def ties_times(self) -> bool:
        """Whether a lag may make one route wait for another."""
        tokens = self.details.built.ids.tokens
        return any(
            self.job_of(tokens[lag.from_task_id]) != self.job_of(tokens[lag.to_task_id]) for lag in self.model.lags
        )

    def jobs_on(self, route: Tokens) -> list[int]:
        return [job for job in dict.fromkeys(map(self.job_of, route)) if job != bits.NONE]

    def has_tasks(self, route: Tokens) -> bool:
        return min(route, default=len(self._job_of)) < len(self._job_of)

    def is_break(self, token: int) -> bool:
        return token != bits.UNKNOWN and token >= self.arrays.tasks + self.arrays.reloads

    def without_breaks(self, route: Tokens) -> Tokens:
        return tuple(token for token in route if not self.is_break(token))

    def or_empty(self, vehicle: int, route: Tokens) -> Tokens:
        """A route that has lost its last task loses its breaks and reloads too, unless it is still driven."""
        return route if self.has_tasks(route) or self.model.vehicles[vehicle].drives_when_empty else ()

    def cost(self, vehicle: int) -> float:
        return float(self.details.log.routes["cost"][self.route_of[vehicle]]) if vehicle in self.route_of else 0.0

    def without(self, route: Tokens, jobs: Iterable[int]) -> Tokens:
        gone = set(jobs)
        return tuple(token for token in route if self.job_of(token) not in gone)

    def lifted(self, job: int) -> Change:
        """Each route that has a task of the job, with those tasks taken off."""
        return {vehicle: self.without(self.routes[vehicle], [job]) for vehicle in self._holders.get(job, ())}

    @cached_property
    def _holders(self) -> dict[int, list[int]]:
        holders = defaultdict(list)
        for vehicle, route in self.routes.items():
            for job in self.jobs_on(route):
                holders[job].append(vehicle)
        return holders

    def flaws(self, vehicle: int) -> set[object]:
        """The violations of the vehicle's route, as ``flaw`` gives them."""
        return {flaw(self.details, found) for found in self.faults.get(vehicle, ())}

    def is_repeated(self, job: int) -> bool:
        return any(job in jobs for jobs in self.repeats.values())

    def is_served_without(self, job: int, vehicle: int) -> bool:
        """Whether the other vehicles' routes have all of the job's tasks."""
        others = (self.routes[each] for each in self._holders.get(job, ()) if each != vehicle)
        listed = set().union(*others)
        return not any(map(listed.isdisjoint, self.tasks_of(job)))

    def groups_lost(self, vehicle: int, jobs: list[int]) -> list[str]:
        """The required groups that are served, but only by these jobs on this vehicle."""
        gone = {self.model.jobs[job].id for job in jobs if not self.is_served_without(job, vehicle)}
        unassigned = {self.model.jobs[job].id for job in self.unassigned}
        served = ((group.id, set(group.job_ids) - unassigned) for group in self.model.groups if group.required)
        return [name for name, members in served if members and members <= gone]

    def jobs_at_fault(self, vehicle: int, *wanted: int) -> set[int]:
        """The jobs at whose stops the vehicle's route has violations of these kinds."""
        stops = (found for found in self.faults.get(vehicle, ()) if found.kind in wanted and found.stop >= 0)
        has_stops = self.has_tasks(self.routes.get(vehicle, ()))
        return {self.job_of(self.details.site(found.route, found.stop)) for found in stops if has_stops} - {bits.NONE}

    @cached_property
    def repeats(self) -> dict[int, set[int]]:
        """By vehicle, the jobs that it serves again. A route that is judged alone does not show them all."""
        return {vehicle: jobs for vehicle in self.faults if (jobs := self.jobs_at_fault(vehicle, kinds.DUPLICATE_TASK))}

    def rival(self, job: int) -> tuple[str, str] | None:
        """A group of an unassigned job, and the job by which it is already served."""
        return self._rivals.get(self.model.jobs[job].id)

    @cached_property
    def _rivals(self) -> dict[str, tuple[str, str]]:
        unassigned = {self.model.jobs[job].id for job in self.unassigned}
        rivals: dict[str, tuple[str, str]] = {}
        for group in self.model.groups:
            served = next((name for name in group.job_ids if name not in unassigned), None)
            if served is not None:
                rivals.update((name, (group.id, served)) for name in group.job_ids if name in unassigned)
        return rivals

    def likenesses(self, job: int) -> list[int]:
        """For each vehicle, the first one that would serve this job in just the same way."""
        relation = self.model.jobs[job].vehicle_relation
        if relation is None:
            return self._likenesses
        named = set(relation.ids)
        return _firsts(zip(self._likenesses, (each.id in named for each in self.model.vehicles), strict=True))

    @cached_property
    def _likenesses(self) -> list[int]:
        """Vehicles whose breaks differ only in their ids have different profiles, but are alike here."""
        if self._all_unlike:
            return list(range(len(self.model.vehicles)))
        profiles: dict[int, object] = {}
        rows = self.arrays.vehicles[["profile", "kind"]].tolist()
        for vehicle, (profile, _) in zip(self.model.vehicles, rows, strict=True):
            if profile not in profiles:
                profiles[profile] = _nameless(vehicle) if vehicle.breaks else profile
        lags: list[list[int]] = [[] for _ in rows]  # the lists of vehicles that each is on
        for listed in set(self.arrays.lags["vehicles"].tolist()) - {bits.NONE}:
            for member in self.arrays.members[slice(*self.arrays.id_sets[listed].tolist()[:2])].tolist():
                lags[member].append(listed)
        return _firsts((profiles[profile], kind, *named) for (profile, kind), named in zip(rows, lags, strict=True))

    def handed_over(self, route: Tokens, vehicle: int, like: int) -> Tokens:
        """A vehicle's route, with the breaks of a like one in place of its own."""
        own, others = (self._break_tokens(break_forms(*self.model.vehicles[each].breaks)) for each in (vehicle, like))
        swaps = dict(zip(own, others, strict=True))
        return tuple(swaps.get(token, token) for token in route)

    def _break_tokens(self, breaks: Iterable[Break]) -> Tokens:
        return tuple(self.details.built.ids.tokens[each.id] for each in breaks)

    def empty_routes(self, vehicle: int) -> list[Tokens]:
        """What an unused vehicle's route holds besides a job: its listed breaks, in each order that is tried."""
        if vehicle not in self._empty_routes:
            orders = _listings(self.model.vehicles[vehicle])
            self._empty_routes[vehicle] = list(dict.fromkeys(map(self._break_tokens, orders)))
        return self._empty_routes[vehicle]

    def name(self, token: int) -> str:
        return self._names[token]

    @cached_property
    def _names(self) -> list[str]:
        return list(self.details.built.ids.tokens)

    def written(self, vehicle: int) -> list[str]:
        """A route's ids as the schedule has them, the unknown ones too."""
        listed = self.details.listed(self.route_of[vehicle])
        return list(listed.task_ids if listed else map(self.name, self.routes[vehicle]))

    def named(self, change: Change) -> dict[str, list[str]]:
        """With ids. Only a route that merely loses tasks can keep unknown ones, so it keeps them in their order."""
        routes = {}
        for vehicle, route in change.items():
            before = zip(self.routes[vehicle], self.written(vehicle), strict=True) if bits.UNKNOWN in route else ()
            unknown = (name for token, name in before if token == bits.UNKNOWN)
            names = [next(unknown) if token == bits.UNKNOWN else self.name(token) for token in route]
            routes[self.model.vehicles[vehicle].id] = names
        return routes


def flaw(details: Details, found: Found) -> object:
    """Equal for a violation that a change to its route leaves as it is."""
    site = details.site(found.route, found.stop) if found.stop >= 0 and found.kind != kinds.UNKNOWN_TASK else None
    return found.kind, found.dimension, site, found.other, number(found.value)


def _firsts(keys: Iterable[object]) -> list[int]:
    first: dict[object, int] = {}
    return [first.setdefault(key, number) for number, key in enumerate(keys)]


def _nameless(vehicle: Vehicle) -> str:
    """Its skills go too: they are in the relations of the jobs that need them."""
    return repr(replace(vehicle, id="", skills=(), breaks=list(map(_nameless_break, vehicle.breaks))))


def _nameless_break(whole: Break) -> Break:
    return replace(whole, id="", alternatives=list(map(_nameless_break, whole.alternatives)))


def _listings(vehicle: Vehicle) -> Iterator[Sequence[Break]]:
    """Each choice of the breaks to list and of their forms, in each order that is tried. Floating ones need none."""
    choices: list[list[Break | None]] = []
    for whole in vehicle.breaks:
        is_waivable = (whole.waived_if_start_from, whole.waived_if_end_by) != (None, None)
        choices.append([None] if whole.floating else [*[None] * (whole.optional or is_waivable), *break_forms(whole)])
    for choice in islice(product(*choices), _CHOICES):
        breaks = [each for each in choice if each]
        yield from permutations(breaks) if len(breaks) <= _PERMUTED else [breaks, sorted(breaks, key=_opening)]


def _opening(listed: Break) -> float:
    return min((window.start for window in listed.windows), default=0.0)
