"""The rules on which tasks a route holds, and in what order."""

from dataclasses import replace

from tests.reference.lookup import dropoffs_of, forms, permits, pickups_of, stands_for, tasks_of


def check_order(tour, relation_scope):
    vehicle, tasks = tour.vehicle, tour.task_positions()
    for position in tasks:
        yield from _job(tour, position)
        yield from _trip_ends(tour, position)
        yield from _relations(tour, position, relation_scope)
        yield from _backhaul(tour, position)
    yield from _unloading(tour) if vehicle.unloading_order else ()
    yield from _refills(tour)
    trips = len({tour.trip_start(position) for position in tasks})
    for kind, count, most in (
        ("max_tasks", len(tasks), vehicle.max_tasks),
        ("max_tasks", sum(stop.role not in ("start", "end") for stop in tour.stops), vehicle.max_stops),
        ("max_trips", trips, vehicle.max_trips),
    ):
        if most is not None and count > most:
            yield tour.finding(kind, None, None, count, most)


def _refills(tour):
    for position, stop in enumerate(tour.stops):
        if stop.role in ("reload", "station"):
            allowed = tour.vehicle.reload_ids if stop.role == "reload" else tour.vehicle.station_ids
            if allowed is not None and stop.id not in allowed:
                yield tour.finding("vehicle_not_allowed", position)
            if stop.task.once_per_route and stop.id in [each.id for each in tour.stops[:position]]:
                yield tour.finding("duplicate_task", position)


def _beside(tour, position, step):
    """The position of the next stop in one direction, stations aside. It may be past the last."""
    at = position + step
    while at < len(tour.stops) and tour.stops[at].role == "station":
        at += step
    return at


def _job(tour, position):
    stop = tour.stops[position]
    if not permits(stop.job.vehicle_relation, tour.vehicle.id):
        yield tour.finding("vehicle_not_allowed", position)
    if missing := [task.id for task in tasks_of(stop.job) if not tour.first_listings([task])]:
        yield tour.finding("split_job", position, related=missing)
    later = [at for at in tour.first_listings(pickups_of(stop.job)) if at > position]
    if later and _is_dropoff(stop):
        yield tour.finding("dropoff_before_pickup", position, related=[tour.stops[later[-1]].id])


def _unloading(tour):
    """Only the first listing of a task counts. A job's pickups all stay aboard until its last dropoff."""
    aboard, paired = [], [job for job in tour.model.jobs if pickups_of(job) and dropoffs_of(job)]
    for position in tour.first_listings([task for job in paired for task in tasks_of(job)]):
        job = tour.stops[position].job
        if not _is_dropoff(tour.stops[position]):
            aboard.append(position)
            continue
        own, others = tour.first_listings(pickups_of(job)), [at for at in aboard if tour.stops[at].job is not job]
        if set(own) & set(aboard):
            is_lifo = tour.vehicle.unloading_order == "lifo"
            due = [at for at in others[::-1] if at > own[0]] if is_lifo else [at for at in others if at < own[-1]]
            if due:
                yield tour.finding("unloading_order", position, related=[tour.stops[due[0]].id])
        if position == tour.first_listings(dropoffs_of(job))[-1]:
            aboard = others


def _trip_ends(tour, position):
    stop, model = tour.stops[position], tour.model
    depots = {each.location for each in tour.stops if each.role in ("start", "end")}
    depots |= {each.location_id for each in (*_counterparts(tour, stop), *model.reloads)}
    depots |= {each.id for each in model.locations if each.depot}
    for kind, asked, at in (
        ("first_on_trip", stop.task.first_on_trip, _beside(tour, position, -1)),
        ("last_on_trip", stop.task.last_on_trip, _beside(tour, position, 1)),
    ):
        if asked and at < len(tour.stops) and tour.stops[at].role not in ("start", "end"):
            neighbour = tour.stops[at]
            holds = neighbour.location != stop.location if stop.location in depots else neighbour.location in depots
            if not holds:
                yield tour.finding(kind, position, related=[neighbour.id])


def _relations(tour, position, scope):
    task, before, after = tour.stops[position].task, _beside(tour, position, -1), _beside(tour, position, 1)
    for kind, relation, concerned in (
        (
            "predecessor",
            task.predecessors,
            tour.stops[0 if scope == "route" else before : position],
        ),
        (
            "successor",
            task.successors,
            tour.stops[position + 1 : None if scope == "route" else after + 1],
        ),
    ):
        relation = relation and replace(relation, ids=stands_for(tour.model, relation.ids))
        offenders = [stop.id for stop in concerned if stop.role == "task" and not permits(relation, stop.id)]
        if offenders:
            yield tour.finding(kind, position, related=dict.fromkeys(offenders))


def _backhaul(tour, position):
    task, before = tour.stops[position].task, tour.stops[_beside(tour, position, -1)]
    if before.role != "task":
        if task.backhaul and not tour.vehicle.backhaul_only_trips:
            yield tour.finding("predecessor", position)
    elif before.task.backhaul and not task.backhaul:
        yield tour.finding("predecessor", position, related=[before.id])


def _is_dropoff(stop):
    return stop.task in forms(dropoffs_of(stop.job))


def _counterparts(tour, stop):
    """A dropoff's pickups, or a pickup's dropoffs. In a job of more than two forms, those on the route."""
    others = pickups_of(stop.job) if _is_dropoff(stop) else dropoffs_of(stop.job)
    if len(forms(tasks_of(stop.job))) > 2:
        return [tour.stops[at].task for at in tour.first_listings(others)]
    return others
