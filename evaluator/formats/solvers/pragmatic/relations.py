"""Relations: jobs that are bound to one shift of one vehicle, perhaps in order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from evaluator.formats.base.binding import bind
from evaluator.formats.reading.keys import Keys
from evaluator.formats.solvers.pragmatic.ids import tour_id
from evaluator.formats.solvers.pragmatic.jobs import words
from evaluator.formats.solvers.pragmatic.places import whole
from evaluator.model.errors import shown, suggestion
from evaluator.model.fleet import Vehicle
from evaluator.model.tasks import Job, Relation, tasks_of
from evaluator.model.ties import Together

_TYPES = ("any", "sequence", "strict")
_ENDS = ("departure", "arrival")


def apply_relations(relations: list[Keys], jobs: Sequence[Job], vehicles: Sequence[Vehicle]) -> list[Together]:
    """Bind the jobs to their vehicles, and give the orders that must hold."""
    job_by_id, vehicle_by_id = {job.id: job for job in jobs}, {vehicle.id: vehicle for vehicle in vehicles}
    nobody = Relation("exclusive", [each.id for each in vehicles])
    orders, owners = [], []
    for number, fields in enumerate(relations, 1):
        kind, names = fields.id("type"), words(fields, "jobs")
        name, shift = fields.id("vehicleId"), whole(fields, "shiftIndex") or 0
        fields.finish()
        vehicle = vehicle_by_id.get(tour_id(name, shift))
        if kind not in _TYPES:
            fields.fault("type", f"expected one of {', '.join(_TYPES)}, found {shown(kind)}")
        elif name not in vehicle_by_id:
            fields.fault("vehicleId", f"{shown(name)} is no vehicle's id{suggestion(name, vehicle_by_id)}")
        elif vehicle is None:
            fields.fault("shiftIndex", f"{shown(name)} has no shift {shift}; they count from 0")
        else:
            for job in _jobs_named(fields, names, job_by_id, vehicle):
                bind(job, vehicle.id, nobody)
                job.penalty = job.penalty if kind == "any" else None
            if kind != "any":
                orders.append(_order(fields, f"relation {number}", names, kind == "strict", job_by_id, vehicle))
                owners.append(vehicle)
    for vehicle, order in zip(owners, orders, strict=True):  # a break that is named is no longer optional
        vehicle.breaks = [
            replace(each, optional=False) if each.id in order.sequence else each for each in vehicle.breaks
        ]
    return orders


def _own_stops(vehicle: Vehicle) -> dict[str, Sequence[str]]:
    """What a relation may name besides jobs. Its first "reload" is the shift's first, and so on."""
    breaks = [each.id for each in vehicle.breaks if each.optional]
    return {"break": breaks, "reload": vehicle.reload_ids or (), "recharge": vehicle.station_ids or ()}


def _jobs_named(fields: Keys, names: list[str], jobs: dict[str, Job], vehicle: Vehicle) -> list[Job]:
    for name in names:
        if name not in jobs and name not in (*_ENDS, *_own_stops(vehicle)):
            fields.fault("jobs", f"{shown(name)} is no job's id{suggestion(name, jobs)}")
    if jobs.keys().isdisjoint(names):
        fields.fault("jobs", "names no job")
    return [jobs[name] for name in dict.fromkeys(names) if name in jobs]


def _order(fields: Keys, name: str, names: list[str], strict: bool, jobs: dict[str, Job], vehicle: Vehicle) -> Together:
    opens, closes = names[:1] == ["departure"], names[-1:] == ["arrival"]
    names = names[opens : len(names) - closes]
    stops = _own_stops(vehicle) | {each: [task.id for task in tasks_of(jobs[each])] for each in names if each in jobs}
    for each, times in Counter(names).items():
        has = len(stops.get(each, ()))
        if each in jobs and times != has:
            fields.fault("jobs", f"must name {shown(each)} once for each of its tasks, which is {has}, not {times}")
        elif each in stops and times > has:
            optional = "optional " * (each == "break")
            fields.fault("jobs", f"has {times} of {shown(each)}, but the shift's {optional}{each}s number {has}")
        elif each in _ENDS and each not in jobs:
            fields.fault("jobs", "departure can only come first, and arrival last")
    turns = {each: iter(own) for each, own in stops.items()}
    sequence = [next(turns[each], "") for each in names if each in turns]
    return Together(
        name,
        sequence=sequence,
        consecutive=strict,
        opens_route=strict and opens,
        closes_route=strict and closes,
        needs_reloads=True,
    )
