"""From a pragmatic problem to a model."""

import math
from typing import Any

from evaluator.formats.base.format import ModelReading
from evaluator.formats.base.tabular import Account
from evaluator.formats.reading.keys import Keys
from evaluator.formats.solvers.pragmatic.fleet import Fleet
from evaluator.formats.solvers.pragmatic.ids import KINDS, MadeIds
from evaluator.formats.solvers.pragmatic.jobs import Jobs, only_prefers_order
from evaluator.formats.solvers.pragmatic.places import Places
from evaluator.formats.solvers.pragmatic.relations import apply_relations
from evaluator.formats.solvers.pragmatic.travel import generators
from evaluator.model import limits
from evaluator.model.errors import InputError
from evaluator.model.model import Dimension, Dimensions, Model, load_ids


def read_pragmatic(data: Any, reading: ModelReading) -> Model:
    problem = Keys(data, "", [])
    for name in ("plan", "fleet"):
        if not problem.has(name):
            raise InputError(problem.problems or f"{name}: is missing")
    plan, fleet_fields = problem.object("plan"), problem.object("fleet")
    if plan.raw("clustering") is not None:
        plan.fault("clustering", "cannot be checked: it changes service times, and adds commuting and parking")
    entries = plan.objects("jobs")
    places, ids, loads = Places(), MadeIds(each.id("id") for each in entries), _loads(entries, fleet_fields)

    jobs = Jobs(places, ids, loads)
    for entry in entries:
        jobs.add(entry)
    fleet = Fleet(fleet_fields, places, ids, loads)
    jobs.settle_ranks(is_rule=not only_prefers_order(problem.raw("objectives")))
    jobs.rule_out_by_skills(fleet.vehicles)
    orders = apply_relations(plan.objects("relations"), jobs.jobs, fleet.vehicles)
    plan.finish()
    problem.finish()
    if places.is_mixed():
        problem.problems.append("some locations are coordinates and others indices; all must be of one kind")
    problem.raise_problems()
    reading.warnings += problem.remarks.sentences()
    reading.account = Account(has_clock_times=True)

    in_use = {vehicle.class_id for vehicle in fleet.vehicles}
    classes = {key: each for key, each in fleet.classes.items() if each.id in in_use}
    travel = generators(fleet.speeds, {profile for profile, _ in classes}, places, reading.matrices, reading.warnings)
    side = max((len(each.matrix.values) - places.has_unknown for each in travel if each.matrix), default=0)
    time, distance = Dimension("time", "seconds", slack_max=math.inf), Dimension("distance", "metres")
    return Model(
        vehicles=fleet.vehicles,
        jobs=jobs.jobs,
        dimensions=Dimensions(time, distance, [Dimension(name) for name in loads]),
        locations=places.locations(side),
        vehicle_classes=list(classes.values()),
        vehicle_cost_classes=list(fleet.cost_classes.values()),
        transit_generators=travel,
        reloads=list(fleet.refills["reload"].values()),
        stations=list(fleet.refills["recharge"].values()),
        stocks=fleet.stocks,
        together=[*jobs.groups(), *orders],
        incompatibilities=jobs.settle_classes(),
    )


def _loads(jobs: list[Keys], fleet: Keys) -> list[str]:
    """As many as the longest capacity or demand has."""
    lists = [each.items("capacity") for each in fleet.objects("vehicles")]
    lists += [task.items("demand") for job in jobs for key in KINDS for task in job.objects(key)]
    count = max(map(len, lists), default=0)
    limits.check_count("entries in a capacity or demand", count, limits.DIMENSIONS)
    return load_ids(count)
