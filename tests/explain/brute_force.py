"""Every insertion, removal and move of one job, each judged as a whole schedule by ``evaluate``."""

import math
import re
from collections import Counter
from itertools import combinations, permutations, product

from evaluator import Route, Schedule
from tests.reference.lookup import dropoffs_of, forms, pickups_of, tasks_of

_OF_THE_FLEET = ("same_route", "max_vehicles", "unused_vehicle")


def applied(routes, change):
    """A vehicle's first route is replaced, and one that had none comes last."""
    waiting = dict(change)
    kept = [
        Route(each.vehicle_id, waiting.pop(each.vehicle_id)) if each.vehicle_id in waiting else each for each in routes
    ]
    return Schedule(kept + [Route(vehicle, ids) for vehicle, ids in waiting.items()])


def faults(report, vehicle):
    """A second route's being skipped is no fault of the first."""
    own = (
        each
        for each in report.violations
        if each.vehicle == vehicle and each.kind not in ("duplicate_vehicle", "unused_vehicle")
    )
    return Counter((each.kind, each.task, each.dimension) for each in own)


def _overserved(report):
    return sum(
        each.value
        for each in report.violations
        if each.kind == "group" and each.value > 1 and "forms" not in each.message
    )


def _across(report):
    """The size of each violation that is no route's. A set of jobs or a stock is told by its name in the sentence."""
    sizes = Counter()
    for each in report.violations:
        if each.kind in _OF_THE_FLEET or (each.kind == "over_capacity" and each.vehicle is None):
            name = re.search(r"set\d|stock \w+|$", each.message)[0]
            sizes[each.kind, each.vehicle, each.dimension, name] = each.value or 1
    return sizes


def _arrangements(job):
    for pickups, dropoffs in product(permutations(pickups_of(job)), permutations(dropoffs_of(job))):
        yield from product(*([form.id for form in forms([task])] for task in (*pickups, *dropoffs)))


class BruteForce:
    def __init__(self, problem, routes):
        self.problem, self.routes = problem, routes
        self.before = problem.evaluate(Schedule(routes))
        self.vehicles = {vehicle.id: vehicle for vehicle in problem.model.vehicles}
        self.tasks = {job.id: [task.id for task in forms(tasks_of(job))] for job in problem.model.jobs}
        self.arrangements = {job.id: list(_arrangements(job)) for job in problem.model.jobs}
        self.lists = {each.vehicle_id: list(each.task_ids) for each in routes[::-1] if each.vehicle_id in self.vehicles}
        self.lists |= {
            name: [] for name, each in self.vehicles.items() if each.drives_when_empty and name not in self.lists
        }

    def is_small(self):
        """Whether each job has few enough places to try them all in a moment."""
        longest = max(map(len, self.lists.values()), default=0)
        sizes = ((len(each), len(each[0])) for each in self.arrangements.values() if each[1:])
        return all(count * math.comb(max(longest, tasks + 2), tasks) <= 150 for count, tasks in sizes)

    def judge(self, change):
        return self.problem.evaluate(applied(self.routes, change))

    def jobs_on(self, ids):
        return [job for job, tasks in self.tasks.items() if set(tasks) & set(ids)]

    def without(self, vehicle, ids, jobs):
        left = [name for name in ids if not any(name in self.tasks[job] for job in jobs)]
        return left if self.jobs_on(left) or self.vehicles[vehicle].drives_when_empty else []

    def placements(self, job, vehicle):
        """Each change that takes the job off all routes and puts it on this vehicle's."""
        tasks, own = self.tasks[job], self.lists.get(vehicle, [])
        lifted = {name: self.without(name, ids, [job]) for name, ids in self.lists.items() if job in self.jobs_on(ids)}
        breaks = permutations(each.id for each in self.vehicles[vehicle].breaks)
        for base in [[name for name in own if name not in tasks]] if self.jobs_on(own) else breaks:
            for listed in self.arrangements[job]:
                for positions in combinations(range(len(base) + len(listed)), len(listed)):
                    route = list(base)
                    for position, task in zip(positions, listed, strict=True):
                        route.insert(position, task)
                    yield {**lifted, vehicle: route}

    def broken_anew(self, report):
        """The kinds of rule across routes that are broken for the first time, or further."""
        return {kind for kind, *_ in _across(report) - _across(self.before)}

    def fits(self, report, sound):
        """The ``sound`` vehicles break no rule, and no other breaks a new one."""
        return (
            not any(faults(report, vehicle) for vehicle in sound)
            and not any(faults(report, vehicle) - faults(self.before, vehicle) for vehicle in self.vehicles)
            and _overserved(report) <= _overserved(self.before)
        )

    def offers(self, job, vehicle, mend=None):
        """The change in cost of each placement that fits, by the schedule that it makes."""
        found = {}
        for change in self.placements(job, vehicle):
            report = self.judge(change)
            if self.fits(report, {vehicle, mend or vehicle}) and not self.broken_anew(report):
                found[repr(sorted({**self.lists, **change}.items()))] = report.objective - self.before.objective
        return found

    def relistings(self, vehicle, ids):
        """The change in cost of each way to list the vehicle's breaks among the other ids that breaks no rule."""
        breaks = [each.id for each in self.vehicles[vehicle].breaks]
        routes = [[name for name in ids if name not in breaks]] if breaks else []
        for name in breaks:
            routes = [[*route[:at], name, *route[at:]] for route in routes for at in range(len(route) + 1)]
        reports = (self.judge({vehicle: route}) for route in routes)
        return [each.objective - self.before.objective for each in reports if not faults(each, vehicle)]

    def removals(self, vehicle, ids):
        """Every set of jobs without which these ids are a route that breaks no rule, smallest first."""
        jobs = self.jobs_on(ids)
        sets = (each for size in range(len(jobs) + 1) for each in combinations(jobs, size))
        return [
            set(each) for each in sets if not faults(self.judge({vehicle: self.without(vehicle, ids, each)}), vehicle)
        ]
