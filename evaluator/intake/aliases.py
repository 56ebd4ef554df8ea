"""Read a plan that names a job for its tasks, or a job or a vehicle by its index."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from evaluator.formats.base.names import Names
from evaluator.formats.base.rivals import DoubtedSchedule, Rival
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule
from evaluator.model.tasks import tasks_of


class Aliases(Names):
    """A job stands for its tasks in turn: its pickup when it is first named, and then its dropoff."""

    def __init__(self, model: Model, job_indices: bool, vehicle_indices: bool) -> None:
        super().__init__(model)
        jobs = {job.id: job for job in model.jobs}
        by_name = {name: jobs[own] for name, own in _indices(list(jobs) * job_indices).items()} | jobs
        self._tasks = {name: tasks_of(job) for name, job in by_name.items() if name not in self.task_by_id}
        self._vehicles = _indices(list(self.vehicle_by_id) * vehicle_indices)
        self.task_by_id.update({name: tasks[0] for name, tasks in self._tasks.items()})
        self.vehicle_by_id.update({name: self.vehicle_by_id[own] for name, own in self._vehicles.items()})

    def unknown_in(self, schedule: Schedule) -> int:
        tasks = (name for route in schedule.routes for name in route.task_ids)
        vehicles = (route.vehicle_id for route in schedule.routes)
        return sum(name not in self.tasks for name in tasks) + sum(name not in self.vehicles for name in vehicles)

    def resolved(self, schedule: Schedule) -> Schedule:
        named: Counter[str] = Counter()

        def task(name: str) -> str:
            if name not in self._tasks:
                named[name] += 1
                return name
            own = min((each.id for each in self._tasks[name]), key=named.__getitem__)
            named[own] += 1
            return own

        routes = [
            replace(
                route,
                vehicle_id=self._vehicles.get(route.vehicle_id, route.vehicle_id),
                task_ids=list(map(task, route.task_ids)),
            )
            for route in schedule.routes
        ]
        schedule = replace(schedule, routes=routes)
        if isinstance(schedule, DoubtedSchedule):
            schedule.rivals = [Rival(self.resolved(each.reading), *each[1:]) for each in schedule.rivals]
        return schedule


def _indices(ids: Sequence[str]) -> dict[str, str]:
    """Each id by its index; none if some id is a number that could be taken for another's index."""
    by_index = {str(index): name for index, name in enumerate(ids)}
    is_mistakable = any(by_index.get(name, name) != name for name in ids)
    return {} if is_mistakable else {index: name for index, name in by_index.items() if index != name}
