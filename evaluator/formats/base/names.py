"""A model's ids, as schedules are read against them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from evaluator.formats.reading.spelling import Spellings
from evaluator.model.cached import cached_property
from evaluator.model.complete import all_breaks, all_tasks, refills, shift_stops
from evaluator.model.fleet import Vehicle
from evaluator.model.model import Model
from evaluator.model.tasks import Task


class Names:
    """Of a completed model. Each part is worked out when it is first needed."""

    def __init__(self, model: Model) -> None:
        self.model = model

    @cached_property
    def tasks(self) -> Spellings:
        """All that a route may list: tasks, reloads, stations and breaks."""
        breaks = [listed.id for listed in all_breaks(self.model)]
        return Spellings([*self.task_by_id, *breaks])

    @cached_property
    def vehicles(self) -> Spellings:
        return Spellings(self.vehicle_by_id)

    @cached_property
    def compartments(self) -> Spellings:
        return Spellings(each.id for each in self.model.compartments)

    @cached_property
    def depots(self) -> Spellings:
        """The locations where shifts start and end."""
        return Spellings({stop.location_id or "" for each in self.model.vehicles for stop in shift_stops(each)} - {""})

    @cached_property
    def task_by_id(self) -> dict[str, Task]:
        return {task.id: task for task in (*all_tasks(self.model), *refills(self.model))}

    @cached_property
    def vehicle_by_id(self) -> dict[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.model.vehicles}

    @cached_property
    def fleet_is_numbered(self) -> bool:
        """Whether the vehicles' ids are just their places, 1, 2, ..."""
        return all(vehicle.id == str(number) for number, vehicle in enumerate(self.model.vehicles, 1))

    @cached_property
    def fleet_is_alike(self) -> bool:
        return is_alike(self.model)


def is_alike(model: Model) -> bool:
    """Whether the vehicles differ in nothing but their ids, so that any route is judged the same on each."""
    first, everyone = model.vehicles[0], {vehicle.id for vehicle in model.vehicles}
    if any(replace(vehicle, id=first.id) != first for vehicle in model.vehicles):
        return False
    lists = {id(named): named for named in _vehicle_lists(model) if named}
    return all(everyone.issubset(named) for named in lists.values())


def _vehicle_lists(model: Model) -> Iterator[Sequence[str]]:
    for holders in (all_tasks(model), refills(model), shift_stops(model.vehicles[0])):
        yield from (attribute.vehicle_ids for holder in holders for attribute in holder.attributes)
    yield from ([each.vehicle_id] for location in model.locations for each in location.attributes if each.vehicle_id)
    yield from (job.vehicle_relation.ids for job in model.jobs if job.vehicle_relation)
    yield from (lag.vehicle_ids for lag in model.lags)
