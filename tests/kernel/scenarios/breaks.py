"""Tiny days with every kind of break. Each number is small, so that a reference can try every moment and length."""

import random

import evaluator as ev

HORIZON = 36
_LATEST = 30  # no window closes later, and every stop has one
_PLACES = ["depot", "a", "b", "c"]


def grow_day(seed):
    """A model, and one schedule's routes."""
    rng = random.Random(seed)
    features = {each for each in ("stretches", "waits", "lags", "delays", "loads", "two") if rng.random() < 0.35}
    legs = [[rng.randint(1, 5) * (one != other) for other in _PLACES] for one in _PLACES]
    tasks, vehicles, routes = [], [], []
    for name in ["van", "bike"][: 1 + ("two" in features and "lags" in features)]:
        own = [_task(rng, f"{name} {at}", at, features) for at in range(rng.randint(1, 3))]
        vehicles.append(_vehicle(rng, name, features))
        routes.append(ev.Route(name, _listed(rng, [each.id for each in own], vehicles[-1].breaks)))
        tasks += own
    time = ev.Dimension("time", slack_max=rng.choice([0, 1, 3]) if "waits" in features else 1000)
    prices = ev.CostAttribute("time", task_cost_coef=1, slack_cost_coef=1)
    return ev.Model(
        tasks,
        vehicles,
        dimensions=ev.Dimensions(time, loads=[ev.Dimension("kg")]),
        transit_generators=[ev.TransitGenerator("time", ev.Matrix(legs, _PLACES))],
        vehicle_cost_classes=[ev.VehicleCostClass("paid", attributes=[prices])],
        lags=[_lag(rng, tasks) for _ in range(rng.randint(1, 2) * ("lags" in features and len(tasks) > 1))],
        leg_rules=[ev.LegRule(to_tags=ev.Relation("inclusive", ["gate"]), delay=2)] * ("delays" in features),
    ), routes


def _windows(rng, around, features):
    if rng.random() < 0.5:
        return [ev.Window(0, _LATEST)]
    start, found = max(0, around + rng.randint(-4, 4)), []
    for _ in range(rng.choice([1, 1, 2])):
        end = start + rng.randint(0, 6)
        found.append(ev.Window(start, end, slack_max=rng.choice([None, 0, 4]) if "waits" in features else None))
        start = end + rng.randint(2, 5)
    return [each for each in found if each.end <= _LATEST] or [ev.Window(0, _LATEST)]


def _task(rng, name, at, features):
    time = ev.Attribute("time", rng.randint(0, 4), _windows(rng, 7 + 7 * at, features))
    tags = ["gate"] * ("delays" in features and rng.random() < 0.5)
    return ev.Task(name, rng.choice(_PLACES), [time, ev.Attribute("kg", rng.randint(0, 2))], tags=tags)


def _vehicle(rng, name, features):
    leaves = ev.Attribute("time", rng.choice([0, 0, 1]), [ev.Window(0, rng.choice([0, 3, 12]))])
    returns = ev.Attribute("time", 0, [ev.Window(0, rng.randint(22, _LATEST + 4))])
    stretches = [ev.Stretch(rng.randint(5, 16), rng.randint(0, 4)) for _ in range(rng.choice([1, 1, 2]))]
    return ev.Vehicle(
        name,
        start=ev.ShiftStop("depot", [leaves]),
        end=ev.ShiftStop("depot", [returns]) if rng.random() < 0.75 else None,
        breaks=[_break(rng, f"{name} rest {at}", at, features) for at in range(rng.choice([1, 1, 2, 2, 3]))],
        stretches=stretches * ("stretches" in features),
        max_duration=rng.randint(12, 28) if rng.random() < 0.3 else None,
        cost_class_id="paid",
    )


def _break(rng, name, at, features):
    floats = rng.random() < 0.7
    whole, *others = (_form(rng, name + "'" * n, at, floats, features) for n in range(rng.choice([1, 1, 1, 2])))
    whole.alternatives, whole.floating, whole.optional = others, floats, rng.random() < 0.1
    if not whole.optional:
        whole.waived_if_start_from = rng.randint(1, 10) if rng.random() < 0.25 else None
        whole.waived_if_end_by = rng.randint(10, 25) if rng.random() < 0.25 else None
    return whole


def _form(rng, name, at, floats, features):
    kinds = [{}, {}, {"standing": True}, {"pauses_tasks": True}, *[{"location_id": rng.choice(_PLACES)}] * (not floats)]
    most = {"kg": rng.randint(0, 3)} if "loads" in features and rng.random() < 0.6 else {}
    return ev.Break(name, rng.randint(0, 4), _windows(rng, 6 + 7 * at, features), max_load=most, **rng.choice(kinds))


def _listed(rng, ids, breaks):
    at = 0
    for whole in breaks:
        may_go = whole.floating or whole.optional or whole.waived_if_start_from or whole.waived_if_end_by
        if rng.random() < (0.2 if may_go else 0.97):
            at = rng.randint(at * (rng.random() < 0.9), len(ids))
            ids.insert(at, rng.choice([whole, *whole.alternatives]).id)
            at += 1
    return ids


def _lag(rng, tasks):
    first, second = rng.sample(tasks, 2)
    least = rng.randint(-10, 6)
    return ev.Lag(first.id, second.id, least=least, most=rng.choice([None, least + rng.randint(0, 10)]))
