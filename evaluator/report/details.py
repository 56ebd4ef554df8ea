"""Build a report's violations, costs and timetables from the kernel's log."""

import math
from collections import Counter, defaultdict
from itertools import repeat
from typing import Any

import numpy as np

from evaluator.arrays import bits, kinds
from evaluator.arrays.cost_parts import SOFT_PARTS
from evaluator.model.fleet import Break
from evaluator.model.tasks import tasks_of
from evaluator.report.causes import Causes
from evaluator.report.job_rules import related_across_routes
from evaluator.report.lags import LAG_KINDS, first_stop
from evaluator.report.messages import Wording
from evaluator.report.misfits import why_unassignable
from evaluator.report.records import BreakReport, CostPart, RouteReport, StopReport, StopValues, Violation
from evaluator.report.trace import Found, Trace

_NAMES_ITS_TASK = {kinds.MISSING_TASK, kinds.DUPLICATE_TASK, kinds.MISSING_BREAK}
_NAMES_ANOTHER = {
    kinds.FIRST_ON_TRIP,
    kinds.LAST_ON_TRIP,
    kinds.PREDECESSOR,
    kinds.SUCCESSOR,
    kinds.SPLIT_JOB,
    kinds.DROPOFF_BEFORE_PICKUP,
    kinds.UNLOADING_ORDER,
    kinds.SEQUENCE,
    kinds.INCOMPATIBLE,
}
_COUNTS = {kinds.MAX_TASKS, kinds.MAX_TRIPS, kinds.GROUP, kinds.SAME_ROUTE, kinds.MAX_VEHICLES, kinds.OUT_OF_CHARGE}
_WITHOUT_SIZE = {kinds.UNREACHABLE, kinds.COMPARTMENT_UNASSIGNABLE}
_COSTS = {kinds.WINDOW_LATE: "tardy_cost", kinds.WINDOW_EARLY: "wait_cost"}
_SUGGESTED = 20  # only the first findings get a search for the nearest known id


class Details(Trace):
    def violations(self) -> list[Violation]:
        """In the order of the schedule's routes and their stops; those of no one route come last."""
        rows = [row for row, found in enumerate(self.findings) if found.kind < kinds.COUNT]
        rows.sort(key=lambda row: _place(self.findings[row]))
        causes = Causes(self)
        return [self.violation(row, causes.of(self.findings[row])) for row in rows]

    def violation(self, row: int, cause: str | None = None) -> Violation:
        found = self.findings[row]
        task, related = self._task(found), self._related(row)
        measured = found.kind in _COUNTS or (found.dimension >= 0 and found.kind not in _WITHOUT_SIZE)
        column = _COSTS.get(found.kind)
        return Violation(
            kind=kinds.NAMES[found.kind],
            vehicle=self._vehicle(found),
            task=task,
            position=self.position(found.route, found.stop),
            dimension=self.dimensions[found.dimension].id if found.dimension >= 0 else None,
            value=found.value if measured else None,
            limit=found.limit if measured else None,
            related=related,
            message=self._message(row, task, related),
            cost=float(self.slots(found.route, found.dimension)[column][found.stop]) if column else 0.0,
            cause=cause,
        )

    def _message(self, row: int, task: str | None, related: list[str]) -> str:
        wording = Wording(self, self.findings[row], task, related, row < _SUGGESTED)
        if wording.found.kind != kinds.COMPARTMENT_UNASSIGNABLE:
            return wording.sentence()
        return f"{wording.sentence()}: {why_unassignable(wording, self._following(row, kinds.MISFIT))}"

    def _following(self, row: int, kind: int) -> list[Found]:
        """The rows that say more about a finding."""
        last = row + 1
        while last < len(self.findings) and self.findings[last].kind == kind:
            last += 1
        return self.findings[row + 1 : last]

    def _vehicle(self, found: Found) -> str | None:
        if found.kind == kinds.UNUSED_VEHICLE:
            return self.model.vehicles[found.other].id
        return self.vehicle(found.route) if found.route >= 0 else None

    def _task(self, found: Found) -> str | None:
        if found.kind == kinds.UNKNOWN_TASK:
            if self.schedule is None:
                return list(self.built.ids.tokens)[self.candidates.tokens[found.other]]
            return self.schedule.routes[found.route].task_ids[found.other - self.candidates.route_offsets[found.route]]
        if found.kind in _NAMES_ITS_TASK and (found.kind, found.detail) != (kinds.MISSING_BREAK, bits.LONG_STRETCH):
            return self.site_id(found.other)
        return self.stop_id(found.route, found.stop) if found.stop >= 0 else None

    def _related(self, row: int) -> list[str]:
        found = self.findings[row]
        if found.kind in LAG_KINDS:
            return [self.stop_id(*first_stop(self, found)) or ""]
        if (across := related_across_routes(self, found)) is not None:
            return across
        if found.kind == kinds.GROUP:
            jobs = self.arrays.members[
                slice(*self.arrays.id_sets[self.arrays.groups["jobs"][found.other]].tolist()[:2])
            ]
            served = [job for job in jobs if not self.log.unassigned[job]]
            return [task.id for job in served or jobs for task in tasks_of(self.model.jobs[job])]
        if found.kind == kinds.COMPARTMENT_UNASSIGNABLE:
            misfits = {each.other for each in self._following(row, kinds.MISFIT)}
            sites = [site for site in self.visits(found.route)["site"].tolist() if site < self.arrays.tasks]
            blamed = [site for site in dict.fromkeys(sites) if self.arrays.links["job"][site] in misfits]
            return [self.site_id(site) or "" for site in blamed]
        if found.kind not in _NAMES_ANOTHER or found.other < 0:
            return []
        sites = [each.other for each in (found, *self._following(row, kinds.RELATED))]
        sites = sites[::-1] if found.kind == kinds.PREDECESSOR else sites
        return [self.site_id(site) or "" for site in dict.fromkeys(sites)]

    def unassigned(self) -> list[str]:
        return [self.model.jobs[job].id for job in np.flatnonzero(self.log.unassigned).tolist()]

    def left_out(self) -> list[str]:
        return [self.model.jobs[job].id for job in np.flatnonzero(self.log.left_out).tolist()]

    def costs(self) -> list[CostPart]:
        parts = self._parts(self.used_routes())
        spans = zip(self.dimensions, self.log.global_spans.tolist(), strict=True)
        parts += [CostPart("global_span", dimension.id, cost) for dimension, cost in spans if cost]
        penalties = float(self.arrays.jobs["penalty"][self.log.unassigned].sum())
        if priced := [group for group in self.model.groups if group.penalty]:
            unassigned = set(self.unassigned())
            penalties += sum(group.penalty for group in priced if unassigned.issuperset(group.job_ids))
        return parts + [CostPart("penalty", None, penalties)] * bool(penalties)

    def _parts(self, routes: list[int]) -> list[CostPart]:
        """The parts that are not zero."""
        profiles = self.arrays.profiles[self.arrays.vehicles["profile"][np.asarray(self.candidates.vehicles)[routes]]]
        parts = [CostPart("fixed", None, float(profiles["fixed_cost"].sum()))]
        for at, dimension in enumerate(self.dimensions):
            rows = self.log.costs[at :: len(self.dimensions)][routes]
            parts += [CostPart(part, dimension.id, float(rows[part].sum())) for part in rows.dtype.names]
            if len(self.log.soft_costs):
                soft = self.log.soft_costs.reshape(-1, len(self.dimensions), len(SOFT_PARTS))[routes, at].sum(axis=0)
                parts += map(CostPart, SOFT_PARTS, repeat(dimension.id), soft.tolist())
        if self.model.leg_rules:
            parts.append(CostPart("leg_rule", None, sum(float(self.extras(each)["cost"].sum()) for each in routes)))
        if profiles["whole_numbers"].any():
            rest = float(self.log.routes["cost"][routes].sum()) - math.fsum(part.cost for part in parts)
            parts.append(CostPart("rounding", None, round(rest, 9)))
        return [part for part in parts if part.cost]

    def routes(self) -> list[RouteReport]:
        breaks_taken: dict[int, list[tuple[float, int, int, int]]] = defaultdict(list)
        for route, *rest in self.log.breaks_taken[["route", "start", "trigger", "dimension", "after"]].tolist():
            breaks_taken[route].append(tuple(rest))
        count = len(self.dimensions)
        values = [self._values(self.log.timetable[number::count]) for number in range(count)]
        return [self._route(route, values, breaks_taken[route]) for route in self.used_routes()]

    def _values(self, slots: Any) -> list[StopValues]:
        """One dimension, for every stop of the log."""
        bounds = self.arrays.pieces[["window_start", "close"]][slots["piece"]].tolist()
        windows = [None if start == -math.inf else [start, None if end == math.inf else end] for start, end in bounds]
        costs = [
            slots["travel_cost"],
            slots["task_cost"] + slots["location_cost"],
            slots["wait_cost"],
            slots["tardy_cost"],
            slots["early_cost"],
        ]
        figures = [(slots[name] + 0.0).tolist() for name in ("start", "end", "wait", "tardy", "travel")]
        figures.insert(0, (slots["arrival"] - slots["delay"] + 0.0).tolist())
        return list(
            map(StopValues, *figures, windows, np.sum(costs, axis=0).tolist(), *(column.tolist() for column in costs))
        )

    def _route(
        self, route: int, values: list[list[StopValues]], breaks_taken: list[tuple[float, int, int, int]]
    ) -> RouteReport:
        stops: list[StopReport] = []
        breaks: list[BreakReport] = []
        names = [dimension.id for dimension in self.dimensions]
        visits = self.visits(route)[["site", "compartment"]].tolist()
        for at, (site, compartment) in enumerate(visits, self.log.routes["visits"][route]):
            owner, job = self.built.owners[site], self.job(site)
            if isinstance(owner, Break) and owner.location_id is None and not owner.standing:
                time = values[0][at]
                breaks.append(BreakReport(owner.id, None, names[0], time.start, time.end, len(stops) - 1))
                continue
            stowed = self.model.compartments[compartment].id if compartment >= 0 else None
            figures = {name: column[at] for name, column in zip(names, values, strict=True)}
            place = stops[-1].location if isinstance(owner, Break) and owner.standing else self.location(site)
            stops.append(StopReport(self.site_id(site), place, job.id if job else None, stowed, figures))
            if len(self.log.extras):
                self._add_extras(stops[-1], route, self.log.extras[at])
        taken: Counter[str] = Counter()
        for start, trigger, dimension, after in breaks_taken:
            row = self.arrays.triggers[trigger]
            rule = self.model.transit_rules[row["rule"]]
            taken[rule.id] += 1
            name, end = f"{rule.rule_id_prefix or rule.id + '_'}{taken[rule.id]}", start + float(row["quantity"])
            breaks.append(BreakReport(name, rule.id, names[dimension], start, end, self.position(route, after) or 0))
        parts = self._parts([route])
        return RouteReport(self.vehicle(route), float(self.log.routes["cost"][route]), parts, stops, breaks)

    def _add_extras(self, stop: StopReport, route: int, extra: Any) -> None:
        stop.delay = float(extra["delay"])
        if self.model_vehicle(route).battery:
            stop.charge, stop.charged = float(extra["charge"]), float(extra["charged"])


def _place(found: Found) -> tuple[float, float]:
    return (math.inf if found.route < 0 else found.route, math.inf if found.stop < 0 else found.stop)
