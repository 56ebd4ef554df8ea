"""Alternatives, ranks, jobs kept together, types and the fleet, each by comparing everything with everything."""

from itertools import combinations, pairwise, product

from tests.reference.lookup import dropoffs_of, forms, jobs_of, pickups_of, stands_for, tasks_of
from tests.reference.records import Finding


def check_job_rules(tour):
    ranked = [at for at in tour.task_positions() if tour.stops[at].task.rank is not None]
    for before, after in pairwise(ranked):
        if tour.stops[after].task.rank < tour.stops[before].task.rank:
            yield tour.finding("sequence", after, related=[tour.stops[before].id])
    for together in tour.model.together:
        if any(stop.job in _members(tour.model, together) for stop in tour.stops) and not _follows(tour, together):
            yield tour.finding("sequence", None)
    yield from _incompatibilities(tour)
    yield from _requirements(tour)


def check_across_routes(model, tours):
    """``tours`` are those of every route that is not skipped."""
    served = {stop.id for tour in tours for stop in tour.stops if stop.role == "task"}
    for task in (task for job in jobs_of(model) for task in tasks_of(job)):
        chosen = tuple(form.id for form in forms([task]) if form.id in served)
        if len(chosen) > 1:
            yield Finding("group", value=len(chosen), limit=1, related=chosen)
    for together in model.together:
        jobs = _members(model, together)
        count = sum(any(stop.job in jobs for stop in tour.stops) for tour in tours)
        if count > 1:
            related = tuple(form.id for job in jobs for form in forms(tasks_of(job)) if form.id in served)
            yield Finding("same_route", value=count, limit=1, related=related)
    used = [tour.vehicle.id for tour in tours if tour.task_positions()]
    if model.max_vehicles is not None and len(used) > model.max_vehicles:
        yield Finding("max_vehicles", value=len(used), limit=model.max_vehicles)
    yield from (
        Finding("unused_vehicle", each.id) for each in model.vehicles if each.must_be_used and each.id not in used
    )


def _members(model, together):
    return [
        job
        for job in jobs_of(model)
        if job.id in together.job_ids or any(form.id in together.sequence for form in forms(tasks_of(job)))
    ]


def _follows(tour, together):
    """Try every way to match the sequence's ids to what the route lists."""
    listed = []  # each id, and whether it is a stop
    for stop in tour.stops:
        listed += [(each.id, False) for each in stop.breaks] + [(stop.id, True)] * (stop.id is not None)
    listed += [(each.id, False) for each in tour.last_breaks]
    tasks = {stop.id for stop in tour.stops if stop.role == "task"}
    refills = {each.id for each in (*tour.model.reloads, *tour.model.stations)}
    if together.needs_reloads and refills.intersection(together.sequence) - {each for each, _ in listed}:
        return False
    options = []
    for name in together.sequence:
        places = [at for at, (each, _) in enumerate(listed) if each in stands_for(tour.model, [name])]
        options += [places[:1] if listed[places[0]][0] in tasks else places] if places else []
    stops = [at for at, (_, is_stop) in enumerate(listed) if is_stop]
    for match in product(*options) if options else ():
        others = [at for at in stops if at not in match]
        faults = (
            any(one >= other for one, other in pairwise(match)),
            together.consecutive and any(match[0] < at < match[-1] for at in others),
            together.opens_route and any(at < match[0] for at in others),
            together.closes_route and any(at > match[-1] for at in others),
        )
        if not any(faults):
            return True
    return not options


def _jobs_on(tour):
    return list({stop.job.id: stop.job for stop in tour.stops if stop.job}.values())


def _aboard(tour, job):
    """The positions at which a job is aboard."""
    own, trip = tour.first_listings(tasks_of(job)), tour.trip_end
    first = own[0] if tour.first_listings(pickups_of(job)) else tour.trip_start(own[0]) + 1
    last = own[-1] if tour.first_listings(dropoffs_of(job)) else (trip(own[-1]) or len(tour.stops)) - 1
    return range(first, last + 1)


def _incompatibilities(tour):
    """Once for each job that meets one which came before it."""
    for rule in tour.model.incompatibilities:
        jobs = _jobs_on(tour)
        if rule.scope == "aboard":
            jobs.sort(key=lambda job: (_aboard(tour, job)[0], bool(tour.first_listings(pickups_of(job)))))
        rivals = {}
        for earlier, later in combinations(jobs, 2):
            differ = any(a != b and {a, b} <= set(rule.types) for a, b in product(earlier.types, later.types))
            if differ and (rule.scope == "route" or set(_aboard(tour, earlier)) & set(_aboard(tour, later))):
                rivals.setdefault(tour.first_listings(tasks_of(later))[0], []).append(earlier)
        for position, met in rivals.items():
            first = min(tour.first_listings(tasks_of(job))[0] for job in met)
            yield tour.finding("incompatible", position, related=[tour.stops[first].id])


def _requirements(tour):
    for rule, job in product(tour.model.requirements, _jobs_on(tour)):
        if set(rule.types).isdisjoint(job.types):
            continue
        helpers = [each for each in _jobs_on(tour) if each is not job and set(rule.required_types) & set(each.types)]
        if rule.scope == "route":
            unmet = [] if helpers else tour.first_listings(tasks_of(job))[:1]
        else:
            asked = tour.first_listings(pickups_of(job) if rule.scope == "pickup" else dropoffs_of(job))
            unmet = [at for at in asked if not any(at in _aboard(tour, each) for each in helpers)]
        yield from (tour.finding("missing_requirement", at) for at in unmet)
