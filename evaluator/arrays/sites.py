"""Number everything that has attributes, and lay out tasks, jobs, groups and locations."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluator.arrays import bits
from evaluator.arrays.ids import Ids, IdSets, numbered
from evaluator.arrays.job_rules import JobRules
from evaluator.arrays.layout import GroupRow, JobRow, Link, LocationRow, Stop
from evaluator.arrays.rows import by_column, gather
from evaluator.model.complete import all_tasks, refills
from evaluator.model.fleet import Break, ShiftStop, break_forms
from evaluator.model.model import Dimensions, Model
from evaluator.model.network import Location, LocationAttribute
from evaluator.model.tasks import Attribute, Relation, Task, Window

_NO_SHIFT = ShiftStop()


class Sites:
    """Builds ``sites``, ``links``, ``locations``, ``jobs`` and ``groups``.

    ``owners`` and ``attributes`` give, by site, the object of the model and its attributes.
    """

    def __init__(self, model: Model, ids: Ids) -> None:
        self._model, self._ids = model, ids
        self.tasks = all_tasks(model)
        self.owners: list[Task | ShiftStop | Break | Location] = [*self.tasks, *refills(model)]
        self.attributes = [task.attributes for task in (*self.tasks, *refills(model))]
        self._by_object: dict[int, int] = {}
        self._by_value: dict[str, int] = {}
        for vehicle in model.vehicles:
            for stop in (vehicle.start or _NO_SHIFT, vehicle.end, *break_forms(*vehicle.breaks)):
                if stop is not None and id(stop) not in self._by_object:
                    self._add_fleet_stop(stop)
        self._location_sites = [self._add_location(location) for location in model.locations]

    def of(self, stop: ShiftStop | Break | None) -> int:
        """The site of a vehicle's shift stop or break; None stands for the shift start that it leaves out."""
        return self._by_object[id(stop or _NO_SHIFT)]

    def _add_fleet_stop(self, stop: ShiftStop | Break) -> None:
        site = self._by_object[id(stop)] = self._by_value.setdefault(repr(stop), len(self.owners))
        if site == len(self.owners):
            self.owners.append(stop)
            time = (self._model.dimensions or Dimensions()).time
            if isinstance(stop, ShiftStop):
                self.attributes.append(stop.attributes)
            elif time is not None:
                self.attributes.append([Attribute(time.id, stop.duration, stop.windows)])

    def _add_location(self, location: Location) -> int:
        if not location.attributes:
            return bits.NONE
        self.owners += [location, location]
        self.attributes.append([_as_attribute(a, a.quantity, a.arrival_windows) for a in location.attributes])
        self.attributes.append([_as_attribute(a, None, a.departure_windows) for a in location.attributes])
        return len(self.owners) - 2

    def arrays(self, id_sets: IdSets) -> dict[str, Any]:
        rules = JobRules(self._model, self._ids, self.tasks, id_sets)
        jobs = self._jobs(rules.sizes, id_sets)
        links = self._links(jobs, id_sets)
        locations = self._locations()
        sites = self._sites(jobs, links, locations, rules.flags)
        groups = self._groups(id_sets)
        return {
            "sites": sites,
            "links": links,
            "refused": id_sets.refusals(np.column_stack([links["predecessors"], links["successors"]])),
            "locations": locations,
            "jobs": jobs,
            "groups": groups,
            **rules.arrays(),
        }

    def _groups(self, id_sets: IdSets) -> Any:
        """A group is one piece of work. Of its jobs with no penalty, the one of highest priority stands for it."""
        jobs, rows = self._model.jobs, []
        numbers = numbered(job.id for job in jobs) if self._model.groups else {}
        taken: set[int] = set()
        for group in self._model.groups:
            free = [at for at in map(numbers.__getitem__, group.job_ids) if jobs[at].penalty == 0 and at not in taken]
            chosen = max(free, key=lambda at: jobs[at].priority, default=bits.NONE)
            taken.add(chosen)
            rows.append(
                {
                    "jobs": id_sets.add(group.job_ids, numbers),
                    "required": group.required,
                    "free_job": bits.NONE if group.penalty else chosen,
                    "penalty": group.penalty,
                }
            )
        return gather(GroupRow, rows)

    def _jobs(self, sizes: Any, id_sets: IdSets) -> Any:
        jobs = self._model.jobs
        grouped = {name for group in self._model.groups for name in group.job_ids}
        return by_column(
            JobRow,
            len(jobs),
            penalty=[job.penalty or 0.0 for job in jobs],
            priority=[job.priority for job in jobs],
            free=[job.penalty == 0 and job.id not in grouped for job in jobs],
            tasks_lo=np.cumsum(sizes) - sizes,
            tasks_hi=np.cumsum(sizes),
            compartments=[id_sets.relation(job.compartment_relation, self._ids.compartments) for job in jobs],
            required=[job.penalty is None and job.id not in grouped for job in jobs],
        )

    def _links(self, jobs: Any, id_sets: IdSets) -> Any:
        job_of = np.repeat(np.arange(len(jobs)), jobs["tasks_hi"] - jobs["tasks_lo"])
        vehicles = np.array([id_sets.relation(job.vehicle_relation, self._ids.vehicles) for job in self._model.jobs])
        predecessors, successors = [task.predecessors for task in self.tasks], [task.successors for task in self.tasks]
        if self._ids.alternatives:
            predecessors, successors = self._in_any_form(predecessors), self._in_any_form(successors)
        return by_column(
            Link,
            len(self.tasks),
            release=[-math.inf if task.release_time is None else task.release_time for task in self.tasks],
            job=job_of,
            predecessors=[id_sets.relation(each, self._ids.tokens) for each in predecessors],
            successors=[id_sets.relation(each, self._ids.tokens) for each in successors],
            vehicles=vehicles[job_of],
        )

    def _in_any_form(self, relations: list[Relation | None]) -> list[Relation | None]:
        """Many tasks may share one long list, which is read once."""
        lists = {id(each.ids): each.ids for each in relations if each}
        widened = {key: self._ids.in_any_form(names) for key, names in lists.items()}
        return [each and Relation(each.type, widened[id(each.ids)]) for each in relations]

    def _locations(self) -> Any:
        """One row for each location, and a last one for nowhere."""
        locations = [*self._model.locations, Location("")]
        x, y, z = np.array([(*location.coordinates, 0.0, 0.0, 0.0)[:3] for location in locations]).T
        geocodes = [location.geocode for location in locations]
        longitude = np.radians([point.longitude if point else math.nan for point in geocodes])
        latitude = np.radians([point.latitude if point else math.nan for point in geocodes])
        site = [*self._location_sites, bits.NONE]
        return by_column(LocationRow, len(locations), x=x, y=y, z=z, longitude=longitude, latitude=latitude, site=site)

    def _sites(self, jobs: Any, links: Any, locations: Any, in_job: Any) -> Any:
        nowhere = len(locations) - 1
        location = np.array([self._ids.locations.get(getattr(o, "location_id", ""), nowhere) for o in self.owners])
        tasks, reloads = len(self.tasks), len(self._model.reloads)
        pickups = np.flatnonzero(in_job & (bits.PAIRED | bits.COMPOSITE | bits.DROPOFF) == bits.PAIRED)
        dropoffs = pickups + 1
        links["partner"] = links["partner_location"] = bits.NONE
        for one, other in ((pickups, dropoffs), (dropoffs, pickups)):
            links["partner"][one], links["partner_location"][one] = other, location[other]

        flags = np.array([_break_flags(owner) if isinstance(owner, Break) else 0 for owner in self.owners])
        flags[:tasks] = [
            bits.TASK | bits.FIRST * task.first_on_trip | bits.LAST * task.last_on_trip | bits.BACKHAUL * task.backhaul
            for task in self.tasks
        ]
        flags[:tasks] |= bits.PREDECESSORS * (links["predecessors"] != bits.NONE)
        flags[:tasks] |= bits.SUCCESSORS * (links["successors"] != bits.NONE)
        flags[:tasks] |= bits.RESTRICTED * (links["vehicles"] != bits.NONE)
        flags[:tasks] |= bits.STOWED * (jobs["compartments"][links["job"]] != bits.NONE)
        flags[tasks : tasks + reloads] = bits.RELOAD
        flags[:tasks] |= in_job
        flags[tasks + reloads : tasks + reloads + len(self._model.stations)] = bits.STATION
        for site, stop in enumerate(refills(self._model), tasks):
            flags[site] |= bits.ONCE * stop.once_per_route
        depots = np.array([*(each.depot for each in self._model.locations), False])
        depots[location[tasks : tasks + reloads]] = True
        flags |= bits.AT_DEPOT * depots[location]

        return by_column(Stop, len(location), site=np.arange(len(location)), location=location, flags=flags)


def _break_flags(form: Break) -> int:
    if form.standing or form.location_id is not None:
        return bits.BREAK_STOP | bits.STAYS * form.standing
    return bits.BREAK | bits.PAUSES * form.pauses_tasks


def _as_attribute(attribute: LocationAttribute, quantity: float | None, windows: Sequence[Window]) -> Attribute:
    return Attribute(attribute.dimension_id, quantity, windows, [attribute.vehicle_id] if attribute.vehicle_id else ())
