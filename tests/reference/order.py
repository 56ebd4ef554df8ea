"""The rules on which tasks a route holds, and in what order."""

from tests.reference.lookup import permits, tasks_of


def check_order(tour, relation_scope):
    vehicle, tasks = tour.vehicle, tour.task_positions()
    for position in tasks:
        yield from _job(tour, position)
        yield from _trip_ends(tour, position)
        yield from _relations(tour, position, relation_scope)
        yield from _backhaul(tour, position)
    yield from _unloading(tour) if vehicle.unloading_order else ()
    for position, stop in enumerate(tour.stops):
        if stop.role == "reload" and vehicle.reload_ids is not None and stop.id not in vehicle.reload_ids:
            yield tour.finding("vehicle_not_allowed", position)
    trips = len({tour.trip_start(position) for position in tasks})
    for kind, count, most in (("max_tasks", len(tasks), vehicle.max_tasks), ("max_trips", trips, vehicle.max_trips)):
        if most is not None and count > most:
            yield tour.finding(kind, None, None, count, most)


def _job(tour, position):
    stop, ids = tour.stops[position], [each.id for each in tour.stops]
    if not permits(stop.job.vehicle_relation, tour.vehicle.id):
        yield tour.finding("vehicle_not_allowed", position)
    for other in _others(stop):
        if other.id not in ids:
            yield tour.finding("split_job", position, related=[other.id])
        elif stop.task is stop.job.dropoff and other.id not in ids[:position]:
            yield tour.finding("dropoff_before_pickup", position, related=[other.id])


def _unloading(tour):
    """Only the first listing of a task counts."""
    aboard, seen = [], set()
    for position in tour.task_positions():
        stop = tour.stops[position]
        if stop.id in seen or not _others(stop):
            continue
        seen.add(stop.id)
        pickup = stop.job.pickup.id
        if stop.id == pickup:
            aboard.append(pickup)
        elif pickup in aboard:
            due = aboard[-1 if tour.vehicle.unloading_order == "lifo" else 0]
            if due != pickup:
                yield tour.finding("unloading_order", position, related=[due])
            aboard.remove(pickup)


def _trip_ends(tour, position):
    stop, model = tour.stops[position], tour.model
    depots = {each.location for each in tour.stops if each.role in ("start", "end")}
    depots |= {each.location_id for each in (*_others(stop), *model.reloads)}
    depots |= {each.id for each in model.locations if each.depot}
    for kind, asked, at in (
        ("first_on_trip", stop.task.first_on_trip, position - 1),
        ("last_on_trip", stop.task.last_on_trip, position + 1),
    ):
        if asked and at < len(tour.stops) and tour.stops[at].role not in ("start", "end"):
            neighbour = tour.stops[at]
            holds = neighbour.location != stop.location if stop.location in depots else neighbour.location in depots
            if not holds:
                yield tour.finding(kind, position, related=[neighbour.id])


def _relations(tour, position, scope):
    task = tour.stops[position].task
    for kind, relation, concerned in (
        ("predecessor", task.predecessors, tour.stops[0 if scope == "route" else position - 1 : position]),
        ("successor", task.successors, tour.stops[position + 1 : None if scope == "route" else position + 2]),
    ):
        offenders = [stop.id for stop in concerned if stop.role == "task" and not permits(relation, stop.id)]
        if offenders:
            yield tour.finding(kind, position, related=dict.fromkeys(offenders))


def _backhaul(tour, position):
    task, before = tour.stops[position].task, tour.stops[position - 1]
    if before.role != "task":
        if task.backhaul and not tour.vehicle.backhaul_only_trips:
            yield tour.finding("predecessor", position)
    elif before.task.backhaul and not task.backhaul:
        yield tour.finding("predecessor", position, related=[before.id])


def _others(stop):
    return [task for task in tasks_of(stop.job) if task is not stop.task]
