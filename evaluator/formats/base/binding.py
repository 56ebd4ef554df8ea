"""Bind a job to one vehicle, for the formats that fix part of a schedule."""

from evaluator.model.tasks import Job, Relation


def bind(job: Job, vehicle_id: str, nobody: Relation) -> None:
    """A job that rules this vehicle out is left with ``nobody``, the relation that rules out the whole fleet."""
    own = job.vehicle_relation
    is_allowed = own is None or (vehicle_id in own.ids) == (own.type == "inclusive")
    job.vehicle_relation = Relation("inclusive", [vehicle_id]) if is_allowed else nobody
