"""A model without its windows and limits. Every time in it is a small whole number."""

import math
from itertools import permutations

import numpy as np

import evaluator as ev
from tests.reference.lookup import forms, tasks_of

PLACES = ["depot", "a", "b", "c"]
LOADS = ["kg", "litres"]
COMPARTMENTS = ["front", "middle", "back"]


def draft_model(dice):
    fleet = [
        f"van{number}"
        for number in range(2 if any(map(dice.has, ("global_span", "together", "fleet"))) else dice.pick(1, 1, 2))
    ]
    jobs = [_job(dice, f"job{number}", fleet) for number in range(dice.number(dice.jobs // 3, dice.jobs))]
    _relate(dice, jobs)
    generators, rectangle = _generators(dice)
    model = ev.Model(
        vehicles=[_vehicle(dice, name) for name in fleet],
        jobs=jobs,
        dimensions=None if dice.has("bare") else _dimensions(dice),
        locations=[_location(dice, name, fleet, rectangle) for name in PLACES],
        vehicle_classes=[_vehicle_class(dice, name) for name in ("light", "heavy")],
        vehicle_cost_classes=[_cost_class(dice, name) for name in ("cheap", "dear")],
        transit_generators=generators,
    )
    if dice.has("reloads"):
        model.reloads = [
            ev.Task(name, dice.pick("depot", "a"), [ev.Attribute("time", dice.number(0, 2))]) for name in ("r1", "r2")
        ]
    if dice.has("groups"):
        model.groups = [ev.Group("group", dice.some([job.id for job in jobs])[:3], required=dice.chance(0.5))]
        model.groups[0].penalty = 500 * (len(jobs) % 2)
    if dice.has("global_span"):
        for dimension in (model.dimensions.time, model.dimensions.distance, model.dimensions.loads[0]):
            dimension.global_span_cost_coef = dice.pick(0, 0.5, 3)
    if dice.has("compartments"):
        model.compartments = [ev.Compartment(name) for name in COMPARTMENTS]
        model.compartment_sets = [ev.CompartmentSet("three", COMPARTMENTS), ev.CompartmentSet("two", COMPARTMENTS[:2])]
    return model


def _dimensions(dice):
    def limits(slack):
        return {"slack_max": slack, "tardy_max": dice.pick(0, 2, 4, math.inf) if dice.has("tardy") else 0}

    return ev.Dimensions(
        ev.Dimension("time", "minutes", **limits(dice.pick(0, 1, 2, 4) if dice.has("slack") else math.inf)),
        ev.Dimension("distance", "kilometres", **limits(dice.pick(0, 3))),
        [ev.Dimension(name, name, **limits(dice.pick(0, 3))) for name in LOADS],
    )


def _generators(dice):
    """Also whether the locations must be a rectangle's corners, for every rounding to give whole times."""
    if not dice.has("planar"):
        return [_table(dice, name, dice.has("gaps")) for name in ("time", "distance", "patch")], False
    roundings = ("none", "round", "trunc", "ceil", "dimacs", "exact")
    metrics = ("euclidean", "euclidean", "euclidean", "manhattan", "maximum")
    time, distance = (
        ev.TransitGenerator(name, metric=dice.pick(*metrics), rounding=dice.pick(*roundings))
        for name in ("time", "distance")
    )
    return [time, distance, _table(dice, "patch", True)], time.rounding in ("none", "dimacs", "exact")


def _table(dice, name, gaps):
    gaps = gaps or name == "patch"
    if dice.chance(0.3):
        legs = [leg for leg in permutations(PLACES, 2) if not gaps or dice.chance(dice.pick(0.2, 0.2, 1))]
        legs = (legs[:3] if gaps and dice.chance(0.5) else legs) + legs[:1]
        values = np.array([dice.number(0, 4) for _ in legs], float)
        return ev.TransitGenerator(name, transits=ev.Transits([a for a, _ in legs], [b for _, b in legs], values))
    ids = dice.some(PLACES, 3 if gaps else 4) if dice.chance(0.5) else ()
    side = range(len(ids or PLACES))
    values = np.array([[dice.number(0, 4) for _ in side] for _ in side], float)
    if name == "distance" and dice.chance(0.3):
        values += 0.1
    if gaps:
        values = np.ma.masked_array(values, [[dice.chance(0.2) for _ in side] for _ in side])
    return ev.TransitGenerator(name, ev.Matrix(values, ids, drives_diagonal=dice.has("diagonals", 0.7)))


def _location(dice, name, fleet, rectangle):
    point = (dice.pick(0, 3), dice.pick(0, 4)) if rectangle else (dice.number(0, 9) / 2, dice.number(0, 9) / 2)
    attributes = [
        ev.LocationAttribute(dimension, dice.pick(None, 1, 2), vehicle_id=vehicle)
        for dimension, vehicle, chance in (("time", None, 0.7), ("time", fleet[0], 0.2), ("kg", None, 0.1))
        if dice.has("places", chance)
    ]
    return ev.Location(name, coordinates=point, attributes=attributes, depot=dice.has("trips", 0.15))


def _vehicle_class(dice, name):
    def scaled(dimension, generator):
        names = ("transit_coef", "task_coef", "location_coef")
        stated = {each: dice.pick(0, 1, 2, 2) for each in names if dice.has("coefficients", 0.3)}
        return ev.ClassAttribute(dimension, generator, **stated)

    attributes = [scaled("time", "time"), scaled("distance", dice.pick("time", "distance"))]
    attributes += [scaled(each, "patch") for each in ("time", "distance") if dice.has("layers", 0.6)]
    attributes += [scaled(each, None) for each in ("time", "kg") if dice.has("coefficients", 0.4)]
    return ev.VehicleClass(name, attributes, compartment_set_id="three" if dice.has("compartments", 0.9) else None)


def _cost_class(dice, name):
    attributes = [ev.CostAttribute(each, transit_cost_coef=dice.pick(1, 1.5, 0.25)) for each in ("time", "distance")]
    if dice.has("prices"):
        names = ("transit_cost_coef", "task_cost_coef", "location_cost_coef", "slack_cost_coef", "tardy_cost_coef")
        attributes = [
            ev.CostAttribute(each, **{price: dice.pick(0, 0.5, 1, 7) for price in names})
            for each in dice.some(["time", "distance", "kg"])
        ]
    costs = ev.VehicleCostClass(name, dice.pick(0, 100), attributes, whole_numbers=dice.has("prices", 0.15))
    costs.overtime_cost_coef = dice.pick(0.5, 2, 9) if dice.has("overtime") else 0
    return costs


def _vehicle(dice, name):
    def shift_stop():
        attributes = [ev.Attribute("time", dice.pick(None, None, 1, 2))]
        attributes += [ev.Attribute("kg", dice.number(-1, 3))] * dice.has("loads", 0.15)
        attributes += [ev.Attribute("time", dice.number(0, 2), vehicle_ids=[name])] * dice.has("overrides", 0.2)
        if dice.has("open_ends", 0.4):
            return dice.pick(None, ev.ShiftStop(None, attributes))
        return ev.ShiftStop(dice.pick("depot", "depot", "depot", "a"), attributes)

    breaks = [ev.Break(each, dice.number(0, 3)) for each in ("lunch", "tea") if dice.has("listed_breaks", 0.7)]
    return ev.Vehicle(
        name,
        start=shift_stop(),
        end=shift_stop(),
        class_id=dice.pick("light", "heavy", "heavy", None),
        cost_class_id=dice.pick("cheap", "dear", "dear", None),
        compartment_set_id=dice.pick("two", "three") if dice.has("compartments", 0.6) else None,
        breaks=breaks,
        backhaul_only_trips=dice.has("trips", 0.3),
        unloading_order=dice.pick("lifo", "fifo") if dice.has("unloading", 0.8) else None,
        reload_ids=dice.pick([], ["r1"]) if dice.has("reloads", 0.1) else None,
    )


def _job(dice, name, fleet):
    amounts = {each: dice.pick(1, 2, 2, 3, 5) for each in LOADS[: dice.pick(1, 1, 2)] if dice.has("loads")}
    if dice.has("negatives", 0.3):
        amounts = {each: -amount for each, amount in amounts.items()}
    job = ev.Job(name, _task(dice, f"{name}+", fleet, amounts), penalty=dice.pick(None, 0, 1000))
    job.priority = int(name[-1]) % 3
    if dice.has("pairs", 0.6):
        job.dropoff = _task(dice, f"{name}-", fleet, {each: -amount for each, amount in amounts.items()})
    elif dice.chance(0.3):
        job.pickup, job.dropoff = None, job.pickup
    _add_parts(dice, job, fleet, amounts)
    if dice.has("relations", 0.2):
        job.vehicle_relation = _relation(dice, fleet)
    if dice.has("compartments", 0.25):
        job.compartment_relation = _relation(dice, COMPARTMENTS)
    return job


def _add_parts(dice, job, fleet, amounts):
    """Further tasks, which carry the same again, and other forms of tasks."""
    dropped = {each: -amount for each, amount in amounts.items()}
    if dice.has("many_tasks", 0.5):
        pickups, dropoffs = dice.pick((1, 0), (0, 1), (1, 1), (2, 0))
        job.extra_pickups = [_task(dice, f"{job.id}+{at}", fleet, amounts) for at in range(pickups)]
        job.extra_dropoffs = [_task(dice, f"{job.id}-{at}", fleet, dropped) for at in range(dropoffs)]
    for task in tasks_of(job):
        while len(task.alternatives) < 2 and dice.has("forms", 0.35):
            name = task.id + "ab"[len(task.alternatives)]
            task.alternatives = [*task.alternatives, _task(dice, name, fleet, dropped if "-" in name else amounts)]


def _task(dice, name, fleet, amounts):
    def attribute(dimension, quantity, vehicles=()):
        goods = dimension in LOADS and dice.has("goods", 0.8)
        return ev.Attribute(
            dimension,
            quantity,
            vehicle_ids=vehicles,
            setup=dice.number(1, 2) if dice.has("setups", 0.4) and dimension == "time" else 0,
            delivery=dice.number(0, 4) if goods else 0,
            pickup=dice.number(0, 4) if goods and dice.has("reloads", 0.5) else 0,
        )

    attributes = [attribute("time", dice.number(0, 3)), *(attribute(each, amounts.get(each)) for each in LOADS)]
    while dice.has("overrides", 0.4):
        dimension = dice.pick("time", "time", "kg")
        quantity = dice.number(0, 3) if dimension == "time" or dice.has("loads") else None
        attributes.insert(dice.pick(0, 9, 9), attribute(dimension, quantity, dice.some(fleet)))
    trips = {each: dice.has("trips", 0.15) for each in ("first_on_trip", "last_on_trip", "backhaul")}
    return ev.Task(name, dice.pick(*PLACES), attributes, **trips)


def _relate(dice, jobs):
    tasks = [task for job in jobs for task in forms(tasks_of(job))]
    ids = [task.id for task in tasks]
    for task in tasks:
        task.predecessors, task.successors = (
            _relation(dice, ids) if dice.has("relations", 0.25) else None for _ in range(2)
        )


def _relation(dice, ids):
    return ev.Relation(dice.pick("inclusive", "exclusive"), dice.some(ids, 0))
