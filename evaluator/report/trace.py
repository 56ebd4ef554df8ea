"""Look things up by name in the kernel's log of one candidate."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from evaluator.arrays import bits
from evaluator.arrays.build import Built
from evaluator.arrays.ids import numbered
from evaluator.arrays.run import STATED_FIGURES, Candidates, Results
from evaluator.model.cached import cached_property
from evaluator.model.errors import number
from evaluator.model.fleet import Break, CompartmentSet, ShiftStop, Vehicle
from evaluator.model.model import dimensions_of
from evaluator.model.schedule import Route, Schedule
from evaluator.model.tasks import Job
from evaluator.report.clock import NUMBERS, Clock
from evaluator.report.words import break_name, station_name, task_name


class Found(NamedTuple):
    """A row of the log's findings."""

    value: float
    limit: float
    route: int
    other: int
    kind: int
    detail: int
    stop: int
    dimension: int


class Trace:
    """A ``route`` here is its index in the schedule, and a ``stop`` counts the route's listed breaks too."""

    def __init__(
        self,
        built: Built,
        candidates: Candidates,
        schedule: Schedule | None,
        results: Results,
        log: Any,
        clock: Clock = NUMBERS,
    ) -> None:
        self.built, self.model, self.clock = built, built.model, clock
        self.arrays: Any = built.arrays
        self.log: Any = log
        self.candidates, self.schedule = candidates, schedule
        self.dimensions = dimensions_of(built.model)
        self.objective, self.basis, self.feasible = np.asarray(results.outcomes).item(0)
        self.findings = list(map(Found._make, self.log.findings[list(Found._fields)].tolist()))
        self._extents: list[list[int]] = self.log.routes[["visits", "size"]].tolist()

    def serving_routes(self) -> list[int]:
        """Those that have a task."""
        return [route for route in self.used_routes() if self.visits(route)["site"].min() < self.arrays.tasks]

    def used_routes(self) -> list[int]:
        """Those that are driven, with a task or without."""
        return [route for route, (_, size) in enumerate(self._extents) if size]

    def inexact_routes(self, doubt: int = bits.INEXACT) -> list[int]:
        return np.flatnonzero(self.log.routes["basis"] & doubt).tolist()

    def vehicle(self, route: int) -> str:
        listed = self.listed(route)
        return listed.vehicle_id if listed else self.model_vehicle(route).id

    def listed(self, route: int) -> Route | None:
        """None for plain lists, and for the empty route of a vehicle that the schedule leaves out."""
        return self.schedule.routes[route] if self.schedule and route < len(self.schedule.routes) else None

    def model_vehicle(self, route: int) -> Vehicle:
        return self.model.vehicles[self.candidates.vehicles[route]]

    def compartment_set(self, route: int) -> CompartmentSet:
        """Of a route whose vehicle has one."""
        profile = self.arrays.vehicles["profile"][self.candidates.vehicles[route]]
        return self.model.compartment_sets[int(self.arrays.profiles["compartment_set"][profile])]

    def task_coef(self, route: int, dimension: int) -> float:
        profile = self.arrays.vehicles["profile"][self.candidates.vehicles[route]]
        return float(self.arrays.settings["task_coef"][profile * self.arrays.dimensions + dimension])

    def visits(self, route: int) -> Any:
        first, size = self._extents[route]
        return self.log.visits[first : first + size]

    def extras(self, route: int) -> Any:
        """By stop, in a model with batteries or leg rules."""
        first, size = self._extents[route]
        return self.log.extras[first : first + size]

    def slots(self, route: int, dimension: int) -> Any:
        first, size = self._extents[route]
        count = len(self.dimensions)
        return self.log.timetable_with(route)[first * count + dimension : (first + size) * count : count]

    @cached_property
    def _sites(self) -> list[int]:
        return list(self.log.visits["site"].tolist())

    @cached_property
    def _positions(self) -> list[int]:
        positions: list[int] = np.cumsum(self.arrays.sites["flags"][self.log.visits["site"]] & bits.BREAK == 0).tolist()
        return positions

    def site(self, route: int, stop: int) -> int:
        return self._sites[self._extents[route][0] + stop]

    @cached_property
    def stops_by_site(self) -> dict[int, list[tuple[int, int]]]:
        """Each route and stop that lists a site."""
        stops = defaultdict(list)
        for route, (first, size) in enumerate(self._extents):
            for stop, site in enumerate(self._sites[first : first + size]):
                stops[site].append((route, stop))
        return stops

    def position(self, route: int, stop: int) -> int | None:
        """The stop's index among the route's reported stops; a listed break has that of the stop before it."""
        if route < 0 or not 0 <= stop < self._extents[route][1]:
            return None
        first = self._extents[route][0]
        return self._positions[first + stop] - self._positions[first]

    def stops_by_entry(self, route: int) -> dict[int, int]:
        """By its place in the route's ``stated``, each stop but the floating breaks that it leaves out."""
        return {entry: stop for stop, entry in enumerate(self.visits(route)["entry"].tolist()) if entry != bits.NONE}

    def is_stated(self, route: int, stop: int) -> bool:
        """Whether the stop was timed by a start that the schedule states."""
        entry, starts = int(self.visits(route)["entry"][stop]), self.candidates.starts
        if entry == bits.NONE or not len(starts):
            return False
        return not math.isnan(starts[STATED_FIGURES * (self.candidates.route_offsets[route] + 2 * route + entry)])

    def site_id(self, site: int) -> str | None:
        owner = self.built.owners[site]
        return None if isinstance(owner, ShiftStop) else owner.id

    def stop_id(self, route: int, stop: int) -> str | None:
        return self.site_id(self.site(route, stop))

    def stop_name(self, route: int, stop: int) -> str:
        """A stop as a sentence names it."""
        site = self.site(route, stop)
        if self.site_id(site) is None:
            return "the shift end" if stop else "the shift start"
        return self.site_name(site)

    def site_name(self, site: int) -> str:
        """Of a task, a reload, a station or a listed break."""
        name = self.site_id(site) or ""
        if isinstance(self.built.owners[site], Break):
            return break_name(name)
        if self.arrays.sites["flags"][site] & bits.STATION:
            return station_name(name)
        if site >= self.arrays.tasks:
            return f"the reload at {name}"
        return task_name(name)

    def is_time(self, dimension: int) -> bool:
        return self.model.dimensions is not None and self.dimensions[dimension] is self.model.dimensions.time

    def clock_in(self, dimension: int) -> Clock:
        """What writes a stop's start, or a window, in a dimension."""
        return self.clock if self.is_time(dimension) else NUMBERS

    def amount(self, dimension: int, value: float) -> str:
        """A figure with its unit, and with its dimension's name where the unit alone would not tell which is meant."""
        name, unit = self.dimensions[dimension].id, self.dimensions[dimension].unit
        if self.is_time(dimension):
            unit = unit or "time units"
            return f"{number(value)} {unit.removesuffix('s') if number(value) == '1' else unit}"
        alike = sum(each.unit == unit for each in self.dimensions)
        named = name not in ("load", "distance", unit) and (unit is None or alike > 1)
        return number(value) + f" {unit}" * bool(unit) + f" ({name})" * named

    def location(self, site: int) -> str | None:
        return getattr(self.built.owners[site], "location_id", None)

    def job(self, site: int) -> Job | None:
        return self.model.jobs[self.arrays.links["job"][site]] if site < self.arrays.tasks else None

    @cached_property
    def job_numbers(self) -> dict[str, int]:
        return numbered(job.id for job in self.model.jobs)

    @cached_property
    def jobs_by_type(self) -> dict[str, list[int]]:
        jobs: dict[str, list[int]] = {}
        for at, job in enumerate(self.model.jobs):
            for name in job.types:
                jobs.setdefault(name, []).append(at)
        return jobs

    @cached_property
    def routes_by_task(self) -> dict[int, dict[int, int]]:
        """For the site of each task that is served, its first stop on each route that lists it."""
        routes: dict[int, dict[int, int]] = {}
        for route, (first, size) in enumerate(self._extents):
            for stop, site in enumerate(self._sites[first : first + size]):
                if site < self.arrays.tasks:
                    routes.setdefault(site, {}).setdefault(route, stop)
        return routes

    def given(self, route: int, stop: int) -> str:
        """The compartment that the schedule names for a stop, or ""."""
        named = self.schedule.routes[route].compartment_ids if self.schedule else ()
        return named[self.visits(route)["entry"][stop] - 1] if named else ""
