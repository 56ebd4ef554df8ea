"""Turn the skills that jobs ask for into the vehicles that may serve them."""

from collections.abc import Sequence
from dataclasses import replace

from evaluator.model.fleet import Vehicle
from evaluator.model.tasks import Job, Relation


def with_skills_applied(jobs: Sequence[Job], vehicles: Sequence[Vehicle]) -> Sequence[Job]:
    """The jobs, with relations that rule out each vehicle that lacks one of their skills."""
    if not any(job.skills for job in jobs):
        return jobs
    by_skills: dict[frozenset[str], list[str]] = {}
    for vehicle in vehicles:
        by_skills.setdefault(frozenset(vehicle.skills), []).append(vehicle.id)
    relations: dict[object, Relation | None] = {}

    def applied(job: Job) -> Job:
        skills = frozenset(job.skills)
        key = skills, id(job.vehicle_relation)
        if key not in relations:
            able = [name for held, names in by_skills.items() if skills <= held for name in names]
            unable = [name for held, names in by_skills.items() if not skills <= held for name in names]
            relations[key] = _narrowed(job.vehicle_relation, able, unable) if unable else job.vehicle_relation
        return replace(job, vehicle_relation=relations[key])

    return [applied(job) if job.skills else job for job in jobs]


def _narrowed(relation: Relation | None, able: list[str], unable: list[str]) -> Relation:
    if relation is not None and relation.type == "exclusive":
        return Relation("exclusive", list(dict.fromkeys([*relation.ids, *unable])))
    ruled_out = set(unable)
    allowed = [name for name in relation.ids if name not in ruled_out] if relation and relation.ids else able
    return Relation("inclusive", allowed) if allowed else Relation("exclusive", [*able, *unable])
