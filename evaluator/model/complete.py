"""Fill in what a model may leave out, so that later layers meet one shape only."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

from evaluator.model.fleet import Break, ClassAttribute, ShiftStop, Vehicle, VehicleClass, break_forms
from evaluator.model.model import Dimension, Dimensions, Model, dimensions_of
from evaluator.model.network import STATED_LEGS, Location, TransitGenerator
from evaluator.model.skills import with_skills_applied
from evaluator.model.tasks import Job, Task, forms_of, tasks_of


def complete(model: Model, supplied: Sequence[str] = ()) -> Model:
    """The same model with bare tasks as jobs, skills as relations, and dimensions, locations and matrix ids.

    ``supplied`` names the generators that are still to be added.
    """
    model = replace(model, tasks=(), jobs=[*(Job(task.id, task) for task in model.tasks), *model.jobs])
    model.jobs = with_skills_applied(model.jobs, model.vehicles)
    generators = [_with_location_ids(generator, model) for generator in model.transit_generators]
    model = replace(model, transit_generators=generators)
    if not model.locations:
        model.locations = [Location(name) for name in dict.fromkeys(_location_ids(model)) if name is not None]
    if not dimensions_of(model):
        named = dict.fromkeys((*filled_dimension_ids(model), *_limited_dimension_ids(model)))
        model.dimensions = Dimensions(
            time=Dimension("time", slack_max=math.inf),
            distance=Dimension("distance") if "distance" in (*named, *supplied) else None,
            loads=[Dimension(name) for name in named if name not in ("time", "distance")],
        )
    return model


def all_tasks(model: Model) -> list[Task]:
    """Every form of every task of a completed model's jobs, in the order that numbers them.

    A job's tasks are neighbours, the pickups first, and a task's alternatives follow it.
    """
    if any(job.extra_pickups or job.extra_dropoffs for job in model.jobs):
        tasks = [task for job in model.jobs for task in tasks_of(job)]
    else:
        tasks = [task for job in model.jobs for task in (job.pickup, job.dropoff) if task is not None]
    return forms_of(*tasks) if any(map(attrgetter("alternatives"), tasks)) else tasks


def all_breaks(model: Model) -> list[Break]:
    """Every form of every vehicle's breaks."""
    return break_forms(*(each for vehicle in model.vehicles for each in vehicle.breaks))


def refills(model: Model) -> list[Task]:
    """The stops that a route may list any number of times: the reloads, and then the stations."""
    return [*model.reloads, *model.stations]


def shift_stops(vehicle: Vehicle) -> list[ShiftStop]:
    """The start and the end of a vehicle's shift, where it states them."""
    return [stop for stop in (vehicle.start, vehicle.end) if stop is not None]


def classes_by_id(model: Model) -> dict[str | None, VehicleClass]:
    """The vehicle classes. Under None is the one for vehicles that name none: it travels by dimension id."""
    generators = {generator.id for generator in model.transit_generators}
    attributes = [ClassAttribute(each.id, each.id) for each in dimensions_of(model) if each.id in generators]
    return {None: VehicleClass("", attributes), **{each.id: each for each in model.vehicle_classes}}


def takes_stated_legs(model: Model) -> bool:
    """Whether some vehicle takes the legs that a schedule states even where other travel is known."""
    return any(name == STATED_LEGS for name, _ in travel_links(model))


def travel_links(model: Model) -> list[tuple[str, str]]:
    """Each generator that some vehicle travels by, with the dimension that it travels in."""
    in_use = {vehicle.class_id for vehicle in model.vehicles}
    attributes = [each for name, kind in classes_by_id(model).items() if name in in_use for each in kind.attributes]
    return [(each.transit_generator_id, each.dimension_id) for each in attributes if each.transit_generator_id]


def filled_dimension_ids(model: Model) -> Iterator[str]:
    """The dimensions that a stop or a leg may add to, with repeats."""
    stops = [stop for vehicle in model.vehicles for stop in shift_stops(vehicle)]
    for holders in (all_tasks(model), refills(model), stops, model.locations, model.vehicle_classes):
        yield from (attribute.dimension_id for holder in holders for attribute in holder.attributes)
    yield from (generator.id for generator in model.transit_generators if generator.id == "distance")


def _with_location_ids(generator: TransitGenerator, model: Model) -> TransitGenerator:
    matrix = generator.matrix
    if matrix is None or matrix.location_ids or matrix.values.ndim != 2:
        return generator
    ids = [location.id for location in model.locations] or [str(row) for row in range(len(matrix.values))]
    return replace(generator, matrix=replace(matrix, location_ids=ids))


def _location_ids(model: Model) -> Iterator[str | None]:
    for generator in model.transit_generators:
        if generator.matrix:
            yield from generator.matrix.location_ids
        if generator.transits:
            yield from generator.transits.from_ids
            yield from generator.transits.to_ids
    yield from (task.location_id for task in (*all_tasks(model), *refills(model)))
    yield from (stop.location_id for vehicle in model.vehicles for stop in shift_stops(vehicle))
    yield from (each.location_id for each in all_breaks(model))


def _limited_dimension_ids(model: Model) -> Iterator[str]:
    for holders in (model.vehicles, model.compartments):
        yield from (name for holder in holders for name in holder.capacities)
    yield from (attribute.dimension_id for each in model.vehicle_cost_classes for attribute in each.attributes)
