"""Compartments, by trying every assignment."""

from itertools import product

from tests.reference.lookup import by_id, class_of, permits
from tests.reference.records import exceeds


def check_compartments(tour, tracks):
    name = tour.vehicle.compartment_set_id or class_of(tour.model, tour.vehicle).compartment_set_id
    compartment_set = by_id(tour.model.compartment_sets, name)
    members = compartment_set.compartment_ids if compartment_set else []
    found, given, jobs = [], {}, {}
    for position in tour.task_positions():
        stop = tour.stops[position]
        relation = stop.job.compartment_relation
        jobs[stop.job.id] = [each for each in members if permits(relation, each)]
        if stop.compartment:
            first = given.setdefault(stop.job.id, stop.compartment) if stop.compartment in members else None
            if stop.compartment != first or stop.compartment not in jobs[stop.job.id]:
                found.append(tour.finding("compartment_not_allowed", position))
        elif not compartment_set and relation and relation.ids and relation.type == "inclusive":
            found.append(tour.finding("compartment_not_allowed", position))
    if not compartment_set:
        return found
    open_jobs = [job for job in jobs if job not in given]
    if not open_jobs:
        return [*found, *overloads(tour, tracks, compartment_set, given)]
    for choice in product(*(jobs[job] for job in open_jobs)):
        if not any(overloads(tour, tracks, compartment_set, given | dict(zip(open_jobs, choice, strict=True)))):
            return found
    return [*found, tour.finding("compartment_unassignable", None)]


def overloads(tour, tracks, compartment_set, assignment):
    """The capacities and group limits that an assignment of job ids to compartment ids breaks."""
    for track in tracks:
        dimension = track.dimension.id
        added = [dict.fromkeys(compartment_set.compartment_ids, 0) for _ in tour.stops]
        for position in tour.task_positions():
            name, point = assignment.get(tour.stops[position].job.id), track.points[position]
            if name in compartment_set.compartment_ids:
                added[position][name] += point.task + point.pickup - point.delivery
                added[tour.trip_start(position)][name] += point.delivery
                if tour.trip_end(position) is not None:
                    added[tour.trip_end(position)][name] -= point.pickup
        for position, stop in enumerate(tour.stops):
            loads = {
                name: sum(each[name] for each in added[: position + 1]) for name in compartment_set.compartment_ids
            }
            for name, load in loads.items():
                capacity = by_id(tour.model.compartments, name).capacities.get(dimension)
                if added[position][name] > 0 and exceeds(load, capacity):
                    yield tour.finding("compartment_capacity", position, dimension, load, capacity)
            for group in compartment_set.group_limits:
                checked = tour.leaves(position) or (group.check_standing_state and stop.role == "task")
                terms = zip(group.coefficients, group.compartment_ids, strict=True)
                total = sum(coefficient * loads[name] for coefficient, name in terms)
                if group.dimension_id == dimension and checked and exceeds(total, group.limit):
                    yield tour.finding("compartment_group", position, dimension, total, group.limit)
