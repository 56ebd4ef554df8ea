"""A whole candidate: its ids, each of its routes, and the jobs that it leaves out."""

from evaluator import Route, ShiftStop
from tests.reference.compartments import check_compartments
from tests.reference.costs import route_cost
from tests.reference.dimensions import totals, walk_other, walk_time
from tests.reference.energy import check_energy
from tests.reference.job_rules import check_across_routes, check_job_rules
from tests.reference.loads import check_stocks
from tests.reference.lookup import by_id, dimensions_of, every_dimension, forms, jobs_of, tasks_of
from tests.reference.order import check_order
from tests.reference.records import Finding, Verdict
from tests.reference.stops import Stop, Tour
from tests.reference.timing import finish
from tests.reference.tracks import track_of


def judge(model, routes, relation_scope="direct"):
    """The verdict on a list of ``Route``."""
    verdict, vehicles, served = Verdict(), set(), set()
    tours, listed = [], [route.vehicle_id for route in routes]
    unlisted = [Route(each.id, []) for each in model.vehicles if each.drives_when_empty and each.id not in listed]
    for route in (*routes, *unlisted):
        vehicle = by_id(model.vehicles, route.vehicle_id)
        if vehicle is None or vehicle.id in vehicles:
            kind = "duplicate_vehicle" if vehicle else "unknown_vehicle"
            verdict.violations.append(Finding(kind, route.vehicle_id))
            continue
        vehicles.add(vehicle.id)
        tour = tour_of(model, vehicle, route, verdict.violations)
        _check_repeats(tour, served, verdict)
        tours.append(tour)
        if tour.is_driven():
            _check_tour(tour, relation_scope, verdict)
    verdict.violations += check_stocks(model, [tour for tour in tours if tour.is_driven()])
    _check_jobs(model, served, verdict)
    verdict.violations += check_across_routes(model, tours)
    for dimension in every_dimension(model) if verdict.extents else ():
        starts, ends = zip(*verdict.extents[dimension.id], strict=True)
        verdict.objective += dimension.global_span_cost_coef * max(0, max(ends) - min(starts))
    return verdict


def tour_of(model, vehicle, route, found):
    """The stops of a route. Ids that mean nothing on it are added to ``found``."""
    tasks = {task.id: (task, job) for job in jobs_of(model) for task in forms(tasks_of(job))}
    start = vehicle.start or ShiftStop()
    stops, breaks = [Stop("start", start.location_id, start.attributes)], []
    for name, compartment in zip(route.task_ids, route.compartment_ids or [""] * len(route.task_ids), strict=True):
        task, job = tasks.get(name, (by_id([*model.reloads, *model.stations], name), None))
        if task:
            role = "task" if job else "reload" if by_id(model.reloads, name) else "station"
            stops.append(Stop(role, task.location_id, task.attributes, task, job, compartment))
            stops[-1].breaks, breaks = breaks, []
        elif listed := by_id(vehicle.breaks, name):
            breaks.append(listed)
        else:
            found.append(Finding("unknown_task", vehicle.id, name))
    if vehicle.end:
        stops.append(Stop("end", vehicle.end.location_id, vehicle.end.attributes))
        stops[-1].breaks, breaks = breaks, []
    return Tour(model, vehicle, stops, breaks)


def _check_repeats(tour, served, verdict):
    for position in tour.task_positions():
        if tour.stops[position].id in served:
            verdict.violations.append(tour.finding("duplicate_task", position))
        served.add(tour.stops[position].id)
    listed = [each.id for breaks in (*(stop.breaks for stop in tour.stops), tour.last_breaks) for each in breaks]
    for each in tour.vehicle.breaks:
        kinds = ["duplicate_task"] * (listed.count(each.id) - 1)
        kinds += ["missing_break"] * bool(tour.is_driven() and each.id not in listed)
        verdict.violations += [Finding(kind, tour.vehicle.id, each.id) for kind in kinds]


def _check_tour(tour, relation_scope, verdict):
    walks = []
    for dimension in every_dimension(tour.model):
        track, is_time = track_of(tour, dimension), dimension == dimensions_of(tour.model).time
        steps, found = (walk_time if is_time else walk_other)(tour, track)
        verdict.violations += [*found, *totals(tour, track, steps)]
        walks.append((track, steps))
        verdict.extents.setdefault(dimension.id, []).append((steps[0].start, finish(track, steps)[0]))
        if is_time:
            verdict.starts[tour.vehicle.id] = [step.start for step in steps]
    verdict.violations += check_order(tour, relation_scope)
    verdict.violations += check_job_rules(tour)
    verdict.violations += check_energy(tour)
    verdict.violations += check_compartments(tour, [track for track, _ in walks])
    verdict.objective += route_cost(tour, walks)


def _check_jobs(model, served, verdict):
    grouped = {name for group in model.groups for name in group.job_ids}
    for job in jobs_of(model):
        missing = [task.id for task in tasks_of(job) if not any(form.id in served for form in forms([task]))]
        if missing:
            verdict.unassigned.append(job.id)
            verdict.objective += job.penalty or 0
            if job.penalty == 0 and job.id not in grouped:
                verdict.left_out.append(job)
            if job.penalty is None and job.id not in grouped:
                verdict.violations += [Finding("missing_task", task=name) for name in missing]
    for group in model.groups:
        members = [job for job in jobs_of(model) if job.id in group.job_ids]
        done = [job for job in members if job.id not in verdict.unassigned]
        free = [job for name in group.job_ids for job in members if job.id == name and job.penalty == 0]
        if free and not done and not group.penalty:
            verdict.left_out.append(max(free, key=lambda job: job.priority))
        verdict.objective += 0 if done else group.penalty
        if len(done) > 1 or (group.required and not done):
            related = tuple(task.id for job in done or members for task in tasks_of(job))
            verdict.violations.append(Finding("group", value=len(done), limit=1, related=related))
