"""A sensible schedule for a model, and small changes to it."""

from evaluator import Route
from tests.kernel.scenarios.models import COMPARTMENTS
from tests.reference.lookup import dropoffs_of, forms, pickups_of, tasks_of


def plan(dice, model):
    """Every job on some vehicle, pickups first, with reloads and breaks in between."""
    lists = {vehicle.id: [] for vehicle in model.vehicles}
    for job in model.jobs:
        ids, at = lists[dice.pick(*lists)], -1
        for task in (*_any_order(dice, pickups_of(job)), *_any_order(dice, dropoffs_of(job))):
            at = dice.number(at + 1, len(ids))
            ids.insert(at, dice.pick(*forms([task])).id if task.alternatives else task.id)
    for vehicle in model.vehicles:
        ids = lists[vehicle.id]
        for each in (*(reload for reload in model.reloads if dice.chance(0.6)), *vehicle.breaks):
            ids.insert(dice.number(0, len(ids)), each.id)
        for each in (*model.stations, *model.stations, *(model.reloads if dice.has("once") else ())):
            if dice.chance(0.4):
                ids.insert(dice.number(0, len(ids)), each.id)
    return [Route(name, ids) for name, ids in lists.items()]


def _any_order(dice, tasks):
    return dice.some(tasks, len(tasks)) if tasks[1:] else tasks


def variations(dice, model, routes):
    for _ in range(3):
        lists = [(route.vehicle_id, list(route.task_ids)) for route in routes]
        if not dice.has("given", 0.6):
            _move(dice, lists)
        while dice.has("faults", 0.5):
            _spoil(dice, model, lists)
        if dice.has("fleet", 0.4):
            _idle(dice, lists)
        yield [Route(name, ids, _compartments(dice, ids)) for name, ids in lists]


def _move(dice, lists):
    source, target = dice.pick(*lists)[1], dice.pick(*lists)[1]
    if source:
        moved = source.pop(dice.number(0, len(source) - 1))
        if dice.chance(0.8):
            target.insert(dice.number(0, len(target)), moved)


def _idle(dice, lists):
    """Give one route's tasks to another, and leave it out or leave it its breaks and reloads."""
    at = dice.number(0, len(lists) - 1)
    name, ids = lists.pop(at)
    if lists:
        lists[0][1].extend(each for each in ids if each.startswith("job"))
    if dice.chance(0.5):
        lists.insert(at, (name, [each for each in ids if not each.startswith("job")]))


def _spoil(dice, model, lists):
    known = [*(task.id for job in model.jobs for task in forms(tasks_of(job))), "nothing", "lunch"]
    if dice.chance(0.3):
        lists.insert(dice.number(0, len(lists)), (dice.pick("van0", "nobody"), dice.some(known, 0)[:2]))
    else:
        ids = dice.pick(*lists)[1]
        ids.insert(dice.number(0, len(ids)), dice.pick(*known))


def _compartments(dice, ids):
    if not dice.has("given"):
        return ()
    options = dice.pick(COMPARTMENTS, [*COMPARTMENTS, "", "", ""])
    by_job = {name[:4]: dice.pick(*options) for name in ids}
    chosen = [by_job[name[:4]] if dice.chance(0.95) else dice.pick("", "boot", *COMPARTMENTS) for name in ids]
    return [each if name.startswith("job") else "" for each, name in zip(chosen, ids, strict=True)]
