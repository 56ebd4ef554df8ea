"""Every insertion, removal and move of one job, each judged as a whole schedule by ``evaluate``."""

from collections import Counter
from itertools import combinations, permutations

from evaluator import Route, Schedule
from tests.reference.lookup import tasks_of


def applied(routes, change):
    """A vehicle's first route is replaced, and one that had none comes last."""
    waiting = dict(change)
    kept = [
        Route(each.vehicle_id, waiting.pop(each.vehicle_id)) if each.vehicle_id in waiting else each for each in routes
    ]
    return Schedule(kept + [Route(vehicle, ids) for vehicle, ids in waiting.items()])


def faults(report, vehicle):
    """A second route's being skipped is no fault of the first."""
    own = (each for each in report.violations if each.vehicle == vehicle and each.kind != "duplicate_vehicle")
    return Counter((each.kind, each.task, each.dimension) for each in own)


def _overserved(report):
    return sum(each.value for each in report.violations if each.kind == "group" and each.value > 1)


class BruteForce:
    def __init__(self, problem, routes):
        self.problem, self.routes = problem, routes
        self.before = problem.evaluate(Schedule(routes))
        self.vehicles = {vehicle.id: vehicle for vehicle in problem.model.vehicles}
        self.tasks = {job.id: [task.id for task in tasks_of(job)] for job in problem.model.jobs}
        self.lists = {each.vehicle_id: list(each.task_ids) for each in routes[::-1] if each.vehicle_id in self.vehicles}

    def judge(self, change):
        return self.problem.evaluate(applied(self.routes, change))

    def jobs_on(self, ids):
        return [job for job, tasks in self.tasks.items() if set(tasks) & set(ids)]

    def without(self, ids, jobs):
        left = [name for name in ids if not any(name in self.tasks[job] for job in jobs)]
        return left if self.jobs_on(left) else []

    def placements(self, job, vehicle):
        """Each change that takes the job off all routes and puts it on this vehicle's."""
        tasks, own = self.tasks[job], self.lists.get(vehicle, [])
        lifted = {name: self.without(ids, [job]) for name, ids in self.lists.items() if job in self.jobs_on(ids)}
        breaks = permutations(each.id for each in self.vehicles[vehicle].breaks)
        for base in [[name for name in own if name not in tasks]] if self.jobs_on(own) else breaks:
            for positions in combinations(range(len(base) + len(tasks)), len(tasks)):
                route = list(base)
                for position, task in zip(positions, tasks, strict=True):
                    route.insert(position, task)
                yield {**lifted, vehicle: route}

    def fits(self, report, sound, changed):
        """The ``sound`` vehicles break no rule, and nothing else that changed breaks a new one."""
        return (
            not any(faults(report, vehicle) for vehicle in sound)
            and not any(faults(report, vehicle) - faults(self.before, vehicle) for vehicle in changed)
            and _overserved(report) <= _overserved(self.before)
        )

    def offers(self, job, vehicle, mend=None):
        """The change in cost of each placement that fits, by the schedule that it makes."""
        found = {}
        for change in self.placements(job, vehicle):
            report = self.judge(change)
            if self.fits(report, {vehicle, mend or vehicle}, change):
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
        return [set(each) for each in sets if not faults(self.judge({vehicle: self.without(ids, each)}), vehicle)]
