"""Find things in a model, with the defaults for what it leaves out."""

import math

from evaluator import ClassAttribute, Dimension, Dimensions, Job, Location, VehicleClass


def by_id(things, name):
    return next((thing for thing in things if thing.id == name), None)


def jobs_of(model):
    return [*(Job(task.id, task) for task in model.tasks), *model.jobs]


def pickups_of(job):
    return [task for task in (job.pickup, *job.extra_pickups) if task]


def dropoffs_of(job):
    return [task for task in (job.dropoff, *job.extra_dropoffs) if task]


def tasks_of(job):
    return pickups_of(job) + dropoffs_of(job)


def forms(tasks):
    return [form for task in tasks for form in (task, *task.alternatives)]


def stands_for(model, names):
    """These ids, and those of their alternatives."""
    named = [task for job in jobs_of(model) for task in tasks_of(job) if task.id in names]
    return {*names, *(form.id for form in forms(named))}


def location_of(model, name):
    return by_id(model.locations, name) or Location(name)


def dimensions_of(model):
    if model.dimensions:
        return model.dimensions
    holders = [task for job in jobs_of(model) for task in forms(tasks_of(job))]
    holders += [stop for vehicle in model.vehicles for stop in (vehicle.start, vehicle.end) if stop]
    holders += [*model.reloads, *model.stations, *model.locations, *model.vehicle_classes]
    named = {attribute.dimension_id for holder in holders for attribute in holder.attributes}
    loads = [Dimension(name) for name in sorted(named - {"time", "distance"})]
    return Dimensions(Dimension("time", slack_max=math.inf), Dimension("distance"), loads)


def every_dimension(model):
    config = dimensions_of(model)
    return [each for each in (config.time, config.distance, *config.loads) if each]


def class_of(model, vehicle):
    if vehicle.class_id is not None:
        return by_id(model.vehicle_classes, vehicle.class_id)
    return VehicleClass("", [ClassAttribute(each.id, each.id) for each in model.transit_generators])


def permits(relation, name):
    return relation is None or not relation.ids or (name in relation.ids) == (relation.type == "inclusive")
