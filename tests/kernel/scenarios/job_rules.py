"""Ranks, jobs kept together, types and rules on the fleet, which a planned schedule keeps or only just breaks."""

import evaluator as ev
from tests.reference.lookup import forms, tasks_of

_TYPES = ["food", "paint", "ice"]


def fit_job_rules(dice, model, routes):
    by_id = {form.id: (form, task, job) for job in model.jobs for task in tasks_of(job) for form in forms([task])}
    if dice.has("ranks"):
        places = {name: at for route in routes for at, name in enumerate(route.task_ids)}
        for name, (form, _, _) in by_id.items():
            form.rank = dice.pick(None, places.get(name, 2) // 2, places.get(name, 0) // 2, places.get(name, 4) - 1)
    while len(model.together) < 3 and dice.has("together", 0.6 if model.together else 1):
        model.together = [*model.together, _together(dice, f"set{len(model.together)}", dice.pick(*routes), by_id)]
    if dice.has("types"):
        _add_types(dice, model)
    if dice.has("fleet"):
        model.max_vehicles = dice.pick(None, 1, 1, 2)
        for vehicle in model.vehicles:
            vehicle.must_be_used, vehicle.drives_when_empty = dice.chance(0.3), dice.chance(0.5)


def _together(dice, name, route, by_id):
    ids = list(route.task_ids)
    first = dice.pick(0, dice.number(0, len(ids)))
    last = dice.pick(len(ids), dice.number(first, len(ids)))
    sequence = [each for each in ids[first:last] if dice.chance(0.85)] if dice.chance(0.7) else []
    sequence = [by_id[each][1].id if each in by_id and dice.chance(0.7) else each for each in sequence]
    if dice.chance(0.1):
        sequence.reverse()
    jobs = [by_id[each][2].id for each in ids if each in by_id and dice.chance(0.5)]
    if dice.chance(0.2) or not (jobs or by_id.keys() & sequence):
        jobs.append(dice.pick(*by_id.values())[2].id)
    return ev.Together(
        name,
        jobs,
        sequence=sequence,
        consecutive=dice.chance(0.5),
        opens_route=dice.chance(0.1 if first else 0.5),
        closes_route=dice.chance(0.1 if last < len(ids) else 0.5),
        needs_reloads=len(sequence) % 2 == 0,
    )


def _add_types(dice, model):
    for job in model.jobs:
        job.types = dice.some(_TYPES)[: dice.pick(0, 1, 1, 1, 2)]
    model.incompatibilities = [
        ev.Incompatibility(dice.some(_TYPES, 2), dice.pick("route", "aboard", "aboard"))
        for _ in range(dice.number(0, 2))
    ]
    model.requirements = [
        ev.Requirement(dice.some(_TYPES)[:1], dice.some(_TYPES), dice.pick("route", "pickup", "dropoff"))
        for _ in range(dice.number(0, 2))
    ]
